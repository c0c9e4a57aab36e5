//! The examples in the help and in the command reference are true.

use std::fs;
use std::path::Path;

use crate::support::{feed, run, shell};

const REFERENCE: &str = include_str!("../../../../docs/commands.md");

pub fn command_names() -> Vec<String> {
    let help = run("help commands").answers();
    let names: Vec<_> = (help.lines())
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next())
        .map(str::to_owned)
        .collect();
    assert!(names.len() > 1, "{help}");
    names
}

/// Runs each `$ command` of `session`, and compares what it shows with the lines under it.
///
/// A last line of `...` stands for the rest of the output.
pub fn replay(session: &str) {
    let directory = tempfile::tempdir().unwrap();
    let session = format!("\n{session}");
    assert!(session.starts_with("\n$ "), "{session}");
    for step in session.split("\n$ ").skip(1) {
        let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
        let mut command = shell(&format!("exec 2>&1\n{line}"));
        // The lowest tier is the only one that every machine has.
        command.env("KUTTAKA_CPU", "portable");
        let shown = feed(command.current_dir(&directory), "").stdout;
        match expected.trim_end().strip_suffix("\n...") {
            Some(start) => assert!(shown.starts_with(start), "{line}\n{shown}"),
            None => assert_eq!(shown.trim_end(), expected.trim_end(), "{line}"),
        }
    }
}

#[test]
fn every_command_has_a_true_example_in_its_help() {
    for name in command_names() {
        let help = run(&format!("{name} --help")).answers();
        let (_, example) = help.split_once("Example:\n").expect(&name);
        assert!(example.starts_with(&format!("  $ kuttaka {name}")));
        let lines = example.lines().map(|line| line.get(2..).unwrap_or(""));
        replay(&lines.collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn the_examples_in_the_manual_and_the_readme_are_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let manual = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|it| it.unwrap().path());
    // The page on teaching is replayed with the tests of `explain`.
    let pages = manual.filter(|path| path.is_file() && !path.ends_with("teaching.md"));
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]) {
        for block in fs::read_to_string(page)
            .unwrap()
            .split("```console\n")
            .skip(1)
        {
            replay(block.split_once("```").unwrap().0);
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_reference_names_every_command_and_function() {
    for name in command_names() {
        let is_named = [' ', '`'].map(|end| REFERENCE.contains(&format!("`{name}{end}")));
        assert!(is_named.contains(&true), "{name}");
    }
    for function in kuttaka::expr::functions() {
        let signature = function.signature();
        assert!(REFERENCE.contains(signature), "{signature}");
    }
}
