//! The language of the prompt: a line of text in, a [`Reply`] out.
//!
//! A line is an expression, `NAME = EXPRESSION`, or a command with its operands: `factor 360` or
//! `factor(360)`. A comment may follow `#`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::mem;

use kuttaka::expr::{DEFAULT_MAX_BITS, Evaluator};
use kuttaka::table::options::OptionValues;
use kuttaka::table::{Arity, Compute, Problem};
use kuttaka::{Control, Integer};

use crate::answer::{Answer, Format};
use crate::command::{Command, Request};
use crate::failure::{Failure, Outcome};
use crate::{listing, operand, paste, solve};

/// The variable that holds the latest value.
const LATEST: &str = "ans";

/// Words that are a whole line by themselves, and so cannot be variables.
const KEYWORDS: [&str; 3] = ["exit", "help", "quit"];

/// A reply is held whole, and a list can be endless.
const MAX_LIST_BYTES: usize = 1 << 20;

pub enum Reply {
    /// Lines in the interpreter's format. An assignment or a blank line has none.
    Answered(Vec<u8>),
    /// With the lines that were found before the failure.
    Failed(Vec<u8>, Failure),
    Help,
    Quit,
}

pub struct Interpreter {
    format: Format,
    /// That of the values of expressions.
    base: Option<u32>,
    evaluator: Evaluator,
    variables: BTreeSet<String>,
}

pub fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl Interpreter {
    pub fn new(format: Format, base: Option<u32>) -> Self {
        Self {
            format,
            base,
            evaluator: Evaluator::new().with_variable(LATEST, 0),
            variables: BTreeSet::from([LATEST.to_owned()]),
        }
    }

    /// What a name can be completed to.
    pub fn completions(&self) -> Vec<String> {
        let functions = kuttaka::expr::functions().iter().map(|it| it.name());
        let commands = crate::commands().filter(|it| !it.is_function());
        let calls = functions.map(|name| format!("{name}("));
        let words = commands.map(|command| format!("{} ", command.name));
        Vec::from_iter(self.variables.iter().cloned().chain(calls).chain(words))
    }

    /// Carries out `line` under `control`, which also sets the limit on sizes.
    pub fn interpret(&mut self, line: &str, control: &Control) -> Reply {
        self.evaluator = mem::take(&mut self.evaluator).with_control(control.clone());
        let mut text = Vec::new();
        let outcome = match line.split('#').next().unwrap_or_default().trim() {
            "" => Ok(()),
            "exit" | "quit" => return Reply::Quit,
            "help" => return Reply::Help,
            statement => match self.command_in(statement) {
                Some((command, words)) => self.obey(&command, &words, control, &mut text),
                None => self.calculate(statement, control, &mut text),
            },
        };
        match outcome {
            Ok(()) => Reply::Answered(text),
            Err(failure) if failure.status.is_stopped() => {
                let status = failure.status;
                Reply::Failed(text, failure.into_stop(status))
            }
            Err(failure) => Reply::Failed(text, failure),
        }
    }

    /// Carries out `EXPRESSION` or `NAME = EXPRESSION`.
    fn calculate(&mut self, statement: &str, control: &Control, text: &mut Vec<u8>) -> Outcome {
        let (name, expression) = match paste::assignment(statement) {
            Some((name, expression)) => (Some(checked_name(name)?), expression),
            None => (None, statement),
        };
        let value = operand::of_argument(&self.evaluator, expression.as_bytes())?;
        match name {
            Some(name) => self.assign(name, value.clone()),
            None => Answer::append(text, self.format, |answer| {
                Ok(control.run(|| answer.integer_in_base(&value, self.base))?)
            })?,
        }
        self.assign(LATEST, value);
        Ok(())
    }

    fn assign(&mut self, name: &str, value: Integer) {
        self.evaluator = mem::take(&mut self.evaluator).with_variable(name, value);
        self.variables.insert(name.to_owned());
    }

    /// The command that `statement` begins with, and the words after it. Whatever could be read as
    /// an expression or an assignment is left to be one.
    fn command_in<'s>(&self, statement: &'s str) -> Option<(Command, Vec<&'s str>)> {
        let after = statement.trim_start_matches(is_in_name);
        let (name, rest) = (&statement[..statement.len() - after.len()], after.trim());
        let mut command = crate::commands().find(|it| it.is_named(name.as_bytes()))?;
        let is_call = command.is_function() && (rest.is_empty() || rest.starts_with('('));
        if is_call || rest.starts_with('=') || self.variables.contains(name) {
            return None;
        }
        let inner = rest.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        if let Some(arguments) = inner.and_then(|inner| split(inner, |c| c == ',')) {
            // A call is one problem, so that `factor(1,000)` is not taken for two.
            if command.splits_operands() {
                command.row.arity = Arity::Exactly(1);
            }
            return Some((command, arguments));
        }
        let mut words = split(rest, char::is_whitespace)?;
        words.retain(|word| !word.is_empty());
        (rest.is_empty() || after != rest).then_some((command, words))
    }

    fn obey(
        &mut self,
        row: &Command,
        words: &[&str],
        control: &Control,
        text: &mut Vec<u8>,
    ) -> Outcome {
        let (words, format) = (
            &Vec::from_iter(words.iter().map(OsString::from)),
            self.format,
        );
        if row.arity != Arity::Each || words.is_empty() {
            row.check_operand_count(words.len())?;
        }
        let evaluate = &|words: &[OsString]| {
            let value =
                |word: &OsString| operand::of_argument(&self.evaluator, word.as_encoded_bytes());
            (words.iter().enumerate())
                .map(|(index, word)| value(word).map_err(|it| it.of_operand(index)))
                .collect::<Outcome<Vec<_>>>()
        };
        let mut problem = Problem {
            operands: &[],
            options: &OptionValues::default(),
            control,
            max_bits: control.max_bits().unwrap_or(DEFAULT_MAX_BITS),
        };
        if let Some(report) = row.report {
            let request = Request {
                words,
                problem,
                evaluate,
            };
            return Answer::append(text, format, |answer| request.answer(report, answer));
        }
        let operands = &evaluate(words)?;
        problem.operands = operands;
        match row.compute {
            Compute::Integer(_) if !row.splits_operands() => {
                let value = solve::under_control(row, &problem, || row.value(&problem))?;
                Answer::append(text, format, |answer| {
                    Ok(control.run(|| answer.integer(&value))?)
                })?;
                self.assign(LATEST, value);
            }
            Compute::Joint(_) => Answer::append(text, format, |answer| {
                let values = solve::jointly(row, &problem)?;
                let write = |value| answer.qualified_integer(value, true);
                Ok(control.run(|| values.iter().for_each(write))?)
            })?,
            Compute::List(_) => {
                let end = listing::write(row, &problem, format, &mut |lines| {
                    text.append(lines);
                    let cause = "the list is too long to show here: the command writes it whole";
                    if text.len() > MAX_LIST_BYTES {
                        return Err(Failure::invalid(cause));
                    }
                    Ok(())
                });
                if end.is_err() && !text.is_empty() {
                    text.extend(listing::incomplete_end(format).bytes());
                }
                text.extend(end?);
            }
            _ => {
                let width = if row.splits_operands() {
                    1
                } else {
                    words.len()
                };
                for operands in operands.chunks(width) {
                    problem.operands = operands;
                    Answer::append(text, format, |answer| solve::line(row, &problem, answer))?;
                }
            }
        }
        Ok(())
    }
}

/// Splits `text` at each separator outside parentheses. `None` if a `)` closes nothing.
fn split(text: &str, is_separator: fn(char) -> bool) -> Option<Vec<&str>> {
    let (mut depth, mut is_balanced) = (0, true);
    let is_cut = |character| {
        depth += i64::from(character == '(') - i64::from(character == ')');
        is_balanced &= depth >= 0;
        depth == 0 && is_separator(character)
    };
    let pieces = text.split(is_cut).map(str::trim).collect();
    is_balanced.then_some(pieces)
}

fn checked_name(name: &str) -> Outcome<&str> {
    let cause = if KEYWORDS.contains(&name) {
        "this word is the prompt's own"
    } else if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_in_name) {
        return Ok(name);
    } else {
        "expected a name before `=`: a letter, and then letters, digits or `_`"
    };
    Err(Failure::invalid(cause).pointing_at(name.as_bytes(), 0..name.len()))
}
