//! The calculator that `eval` becomes on a terminal.

mod editor;
mod evaluation;

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, IsTerminal};

use kuttaka::Integer;

use crate::failure::{Failure, Status};
use crate::transcript::{Origin, Transcript};
use crate::{Run, arguments};
use editor::Editor;
use evaluation::Evaluations;

/// The variable that holds the latest value.
const LATEST: &str = "ans";

/// Words that are a whole line by themselves, and so cannot be variables.
const KEYWORDS: [&str; 3] = ["exit", "help", "quit"];

const HELP: &str = "\
Type an expression with + - * / % ^ ! and parentheses, or NAME = EXPRESSION to keep its value.
ans is the latest value, and Tab completes names. Ctrl-C drops a line or a calculation, and
Ctrl-D or quit leaves.";

/// Whether a command with no operands is to give the prompt instead of reading a file.
pub fn is_wanted(run: &Run) -> bool {
    run.command.name == "eval"
        && run.options.file_option().is_none()
        && io::stdin().is_terminal()
        && io::stdout().is_terminal()
}

pub fn converse(run: &'static Run) -> Result<(), Failure> {
    let evaluations = Evaluations::new(run)?;
    let mut editor = Editor::new()?;
    let mut variables = BTreeMap::from([(LATEST.to_owned(), Integer::ZERO)]);
    if !run.options.quiet {
        show(run, "Type an expression, help, or quit.\n".into());
    }
    while let Some(line) = editor.read_line(variables.keys())? {
        let statement = line.split('#').next().unwrap_or_default().trim();
        let outcome = match statement {
            "" => continue,
            "exit" | "quit" => break,
            "help" => Ok(help().into_bytes()),
            _ => execute(statement, &mut variables, &evaluations),
        };
        match outcome {
            Ok(text) => show(run, text),
            Err(failure) => {
                let mut transcript = Transcript::default();
                transcript.record_failure(&failure, Origin::CommandLine, run);
                // A slip at the prompt is no failure of the program.
                transcript.status = Status::Answered;
                run.output.write(&mut transcript);
            }
        }
    }
    Ok(())
}

/// Carries out `EXPRESSION` or `NAME = EXPRESSION`, and returns what is to be shown.
fn execute(
    statement: &str,
    variables: &mut BTreeMap<String, Integer>,
    evaluations: &Evaluations,
) -> Result<Vec<u8>, Failure> {
    let (name, expression) = match statement.split_once('=') {
        Some((name, expression)) => (Some(checked_name(name.trim())?), expression.trim()),
        None => (None, statement),
    };
    let (value, text) = evaluations.evaluate(expression, variables, name.is_none())?;
    variables.extend(name.map(|name| (name.to_owned(), value.clone())));
    variables.insert(LATEST.to_owned(), value);
    Ok(text)
}

fn checked_name(name: &str) -> Result<&str, Failure> {
    let cause = if KEYWORDS.contains(&name) {
        "this word is the prompt's own"
    } else if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_in_name) {
        return Ok(name);
    } else {
        "expected a name before `=`: a letter, and then letters, digits or `_`"
    };
    Err(Failure::invalid(cause).pointing_at(name.as_bytes(), 0..name.len()))
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn help() -> String {
    let mut help = arguments::function_table();
    let _ = writeln!(help, "\n{HELP}");
    help
}

fn show(run: &Run, answers: Vec<u8>) {
    run.output.write(&mut Transcript {
        answers,
        ..Transcript::default()
    });
}
