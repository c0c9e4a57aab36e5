//! The command's modules use each other in one direction only.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// The code of each module under `directory`, by its path.
fn read_modules(directory: &Path, parent: &str, modules: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(directory).unwrap() {
        let file = entry.unwrap().path();
        let name = match file.file_stem().unwrap().to_str().unwrap() {
            "main" | "mod" => parent.to_owned(),
            stem => format!("{parent}::{stem}"),
        };
        if file.is_dir() {
            read_modules(&file, &name, modules);
        } else {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            // An indented `use super` is in a module of this same file.
            let code = code.replace("    use super::", "");
            let lines = code.lines().map(|line| line.split("//").next().unwrap());
            modules.insert(name, lines.collect::<Vec<_>>().join(" "));
        }
    }
}

/// Every path with a `::` in `code`, with the braces of `a::{b, c}` multiplied out.
fn paths_in(code: &str) -> Vec<String> {
    let (mut paths, mut prefixes) = (Vec::new(), Vec::<String>::new());
    for piece in code.split_inclusive(|c: char| !c.is_alphanumeric() && !"_:".contains(c)) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let path = prefixes.last().cloned().unwrap_or_default() + word;
        if piece.ends_with("::{") {
            prefixes.push(path);
            continue;
        }
        if !word.is_empty() && path.contains("::") {
            paths.push(path);
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    paths
}

/// The modules that are in a cycle, or that use one.
fn entangled(modules: &BTreeMap<String, String>) -> Vec<&str> {
    let owner = |user: &str, path: String| {
        let (mut base, mut rest) = (user, &*path);
        while let Some(below) = rest.strip_prefix("super::") {
            (base, rest) = (base.rsplit_once("::")?.0, below);
        }
        let full = match rest.strip_prefix("crate::") {
            Some(_) => format!("{rest}::"),
            None => format!("{base}::{rest}::"),
        };
        let owners = modules
            .keys()
            .filter(|it| full.starts_with(&format!("{it}::")));
        owners.max().filter(|it| *it != user).map(String::as_str)
    };
    let mut uses = BTreeMap::new();
    for (name, code) in modules {
        let used = paths_in(code).into_iter().filter_map(|it| owner(name, it));
        uses.insert(name.as_str(), Vec::from_iter(used));
    }
    while let Some((&leaf, _)) =
        (uses.iter()).find(|(_, used)| !used.iter().any(|it| uses.contains_key(it)))
    {
        uses.remove(leaf);
    }
    uses.into_keys().collect()
}

#[test]
fn no_modules_import_each_other() {
    let mut modules = BTreeMap::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    read_modules(&source, "crate", &mut modules);
    assert_eq!(entangled(&modules), [""; 0]);

    for (module, code) in [
        ("crate::pipe", "use crate::{gnu, stream::{self, joint}};"),
        ("crate::input::fault", "const N: usize = super::row::N;"),
    ] {
        let mut spoilt = modules.clone();
        *spoilt.get_mut(module).unwrap() += code;
        assert!(entangled(&spoilt).contains(&module));
    }
}
