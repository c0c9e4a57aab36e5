//! Runs the `.jsonl` files in `tests/cases`, which hold what a `.tsv` row cannot: input, and
//! arguments with spaces.
//!
//! | Field | Meaning |
//! |---|---|
//! | `command` | the arguments, as a list |
//! | `stdin` | standard input, if any |
//! | `file` | the text of the file that the argument `@FILE` names |
//! | `stdout` | standard output, or null if it does not matter |
//! | `status` | the exit status |
//! | `stderr_has` | words that standard error must hold, if any |
//! | `shows` | what the case is about |

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{feed, kuttaka};

/// What the command did instead, if it did not do as `case` says.
fn deviation(case: &Value) -> Option<String> {
    let text = |field: &str| case[field].as_str();
    let directory = tempfile::tempdir().unwrap();
    if let Some(contents) = text("file") {
        fs::write(directory.path().join("FILE"), contents).unwrap();
    }
    let words = case["command"].as_array().unwrap();
    let found = feed(
        (kuttaka("").current_dir(&directory)).args(words.iter().map(|it| it.as_str().unwrap())),
        text("stdin").unwrap_or(""),
    );
    let is_met = case["status"] == found.status
        && text("stdout").is_none_or(|it| it == found.stdout)
        && found.stderr.contains(text("stderr_has").unwrap_or(""));
    (!is_met).then(|| format!("{case}\n  got {found:?}"))
}

#[test]
fn cases_with_input_pass() {
    let mut cases = Vec::<Value>::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|it| it == "jsonl") {
            let text = fs::read_to_string(path).unwrap();
            cases.extend(text.lines().map(|line| line.parse::<Value>().unwrap()));
        }
    }
    assert!(!cases.is_empty());
    let failures = Vec::from_iter(cases.iter().filter_map(deviation));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
