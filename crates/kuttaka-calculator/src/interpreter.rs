//! The language of the prompt: a line of text in, a [`Reply`] out.
//!
//! A line is an expression, `NAME = EXPRESSION`, or an equation, or a command with its operands and
//! options: `factor 360` or `factor(360)`. A comment may follow `#`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::mem;

use kuttaka::expr::{DEFAULT_MAX_BITS, Evaluator};
use kuttaka::table::{Arity, Compute, Problem};
use kuttaka::{Control, Integer};

use crate::answer::{Answer, Format};
use crate::command::{Command, Request};
use crate::completion::Completions;
use crate::failure::{Failure, Outcome};
use crate::order::Order;
use crate::paste::{self, Notation};
use crate::words::{self, is_in_name};
use crate::{equation, listing, operand, solve, spelling, suggest};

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
    commands: Vec<Command>,
}

impl Interpreter {
    pub fn new(format: Format, base: Option<u32>) -> Self {
        Self {
            format,
            base,
            evaluator: Evaluator::new().with_variable(LATEST, 0),
            variables: BTreeSet::from([LATEST.to_owned()]),
            commands: crate::commands().collect(),
        }
    }

    /// Knows these commands, among which a front end may have its own.
    pub fn with_commands(self, commands: Vec<Command>) -> Self {
        Self { commands, ..self }
    }

    pub fn completions(&self) -> Completions {
        Completions {
            variables: self.variables.iter().cloned().collect(),
            commands: self.commands.clone(),
        }
    }

    /// Carries out `line` under `control`, which also sets the limit on sizes.
    pub fn interpret(&mut self, line: &str, control: &Control) -> Reply {
        self.evaluator = mem::take(&mut self.evaluator).with_control(control.clone());
        let mut text = Vec::new();
        let line = words::without_comment(line, self.has_operands(line));
        let outcome = match line.trim().trim_end_matches(';') {
            "" => Ok(()),
            "exit" | "quit" => return Reply::Quit,
            "help" => return Reply::Help,
            statement if self.may_divide_by_variable(statement) => {
                Err(Failure::invalid(operand::SLASHES))
            }
            statement => match self.order_in(statement) {
                Some(order) => self.obey(&order, control, &mut text),
                None => (self.calculate(statement, control, &mut text))
                    .map_err(|failure| self.as_unknown_command(statement, failure)),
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

    /// Whether `line` is a command with spaces between its operands.
    fn has_operands(&self, line: &str) -> bool {
        let (name, after) = first_word(line.trim_start());
        after.starts_with(char::is_whitespace)
            && !after.trim_start().starts_with(['=', ':', '('])
            && !self.variables.contains(name)
            && self.commands.iter().any(|it| it.is_named(name.as_bytes()))
    }

    /// Whether `statement` is like Python's `n // p`, whose divisor would pass for a comment.
    fn may_divide_by_variable(&self, statement: &str) -> bool {
        statement.split_once("//").is_some_and(|(before, after)| {
            let mut names = after.split(|it| !is_in_name(it));
            !before.trim_end().ends_with(';')
                && !before.is_empty()
                && names.any(|it| self.variables.contains(it))
        })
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

    /// The command that `statement` gives. Whatever could be read as an expression or an assignment
    /// is left to be one.
    fn order_in<'s>(&self, statement: &'s str) -> Option<Order<'s>> {
        let (name, after) = first_word(statement);
        let is_assignment = after.trim_start().starts_with(['=', ':']);
        match self.commands.iter().find(|it| it.is_named(name.as_bytes())) {
            // In a call the name is never a variable's.
            Some(&command)
                if !is_assignment && (!self.variables.contains(name) || after.starts_with('(')) =>
            {
                Order::read(command, name, after)
            }
            _ if equation::is_equation(statement) => {
                Order::of_words(equation::SOLVE, "solve", statement)
            }
            _ => None,
        }
    }

    /// A better `failure`, if `statement` begins with a word that is near a command's name.
    fn as_unknown_command(&self, statement: &str, failure: Failure) -> Failure {
        let (name, _) = first_word(statement);
        let is_known = self.variables.contains(name)
            || kuttaka::table::find(name.as_bytes()).is_some()
            || self.commands.iter().any(|it| it.name == name);
        let hint = suggest::hint(name, self.commands.iter().flat_map(Command::names));
        if is_known || hint.is_empty() || statement.contains('=') || failure.message.ends_with('?')
        {
            return failure;
        }
        let message = failure.message + &hint;
        Failure { message, ..failure }
    }

    fn obey(&mut self, order: &Order, control: &Control, text: &mut Vec<u8>) -> Outcome {
        let (options, format) = &order.options(&self.evaluator, control)?;
        let (words, format) = (&order.operands, format.unwrap_or(self.format));
        let row = &Command {
            row: order.command.given(options),
            ..order.command
        };
        if row.arity != Arity::Each || words.is_empty() {
            row.check_operand_count(words.len())?;
        }
        check_operands(row.arity, words)?;
        let evaluate = &|words: &[OsString]| {
            let value =
                |word: &OsString| operand::of_argument(&self.evaluator, word.as_encoded_bytes());
            (words.iter().enumerate())
                .map(|(index, word)| value(word).map_err(|it| it.of_operand(index)))
                .collect::<Outcome<Vec<_>>>()
        };
        let mut problem = Problem {
            operands: &[],
            options,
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

/// Refuses operands that are likely to be meant otherwise: `crt "2 mod 3" "3 mod 5"`, and the
/// pasted groups of `factor 15226 05027`.
fn check_operands(arity: Arity, words: &[OsString]) -> Outcome {
    let words = Vec::from_iter(words.iter().map(|it| it.as_encoded_bytes()));
    if arity == Arity::Pairs && words.iter().any(|it| paste::is_congruence(it)) {
        return Err(Failure::invalid(spelling::Fault::Congruence));
    }
    let is_padded = |word: &&[u8]| matches!(word, [b'0', b'0'..=b'9', ..]);
    let may_be_groups = (1..words.len()).any(|count| arity.accepts(count))
        && words.iter().any(is_padded)
        && !is_padded(&words[0])
        && paste::unwrap(&words.join(&b' '), Notation::default())
            .is_ok_and(|it| paste::is_in_base(&it, 10));
    if may_be_groups {
        return Err(Failure::invalid(
            "these spaces could group digits or separate numbers: \
             put one number in quotes, or drop the leading zeros",
        ));
    }
    Ok(())
}

fn first_word(statement: &str) -> (&str, &str) {
    statement.split_at(statement.len() - statement.trim_start_matches(is_in_name).len())
}

fn checked_name(name: &str) -> Outcome<&str> {
    let cause = if KEYWORDS.contains(&name) {
        "this word is the prompt's own"
    } else if words::is_name(name) {
        return Ok(name);
    } else {
        "expected a name before `=`: a letter, and then letters, digits or `_`"
    };
    Err(Failure::invalid(cause).pointing_at(name.as_bytes(), 0..name.len()))
}
