//! A command as it is typed at the prompt: `fib 100 --mod 7`, or `fib(100) --mod 7`.

use std::ffi::OsString;

use kuttaka::Control;
use kuttaka::expr::Evaluator;
use kuttaka::table::Arity;
use kuttaka::table::options::{OptionKind, OptionValue, OptionValues};

use crate::answer::Format;
use crate::command::Command;
use crate::failure::{Failure, Outcome};
use crate::words::{join_at_operators, split, unquoted};
use crate::{excerpt, explain, operand, suggest};

/// The flags that every command has at the prompt.
pub(crate) const COMMON_FLAGS: [&str; 3] = ["explain", "hex", "json"];

/// These hold for the whole conversation.
const SETTINGS: [&str; 5] = ["max-bits", "quiet", "seed", "threads", "timeout"];

pub(crate) struct Order<'s> {
    pub command: Command,
    pub operands: Vec<OsString>,
    is_call: bool,
    /// Each without its `--`, and with its value.
    options: Vec<(&'s str, Option<&'s str>)>,
}

impl<'s> Order<'s> {
    /// Reads the text that comes `after` the `name` of `command`. `None` if the two together may be
    /// an expression.
    pub fn read(command: Command, name: &str, after: &'s str) -> Option<Self> {
        let is_parted = after.is_empty() || after.starts_with(char::is_whitespace);
        Self::of_words(command, name, after).filter(|it| is_parted || it.is_call)
    }

    /// The same, however the name and the `text` were joined.
    pub fn of_words(command: Command, name: &str, text: &'s str) -> Option<Self> {
        let mut order = Self {
            command,
            operands: Vec::new(),
            is_call: false,
            options: Vec::new(),
        };
        let words = order.take_options(split(text, char::is_whitespace)?);
        let call = match words[..] {
            [only] => only.strip_prefix('(').and_then(|it| it.strip_suffix(')')),
            _ => None,
        };
        let mut operands = Vec::new();
        let is_call = match call.and_then(|inner| split(inner, |it| it == ',')) {
            Some(arguments) => {
                for argument in arguments {
                    let words = order.take_options(split(argument, char::is_whitespace)?);
                    if !words.is_empty() || argument.is_empty() && call != Some("") {
                        operands.push(unquoted(&words.join(" ")).to_owned());
                    }
                }
                true
            }
            None => {
                operands = join_at_operators(&words);
                false
            }
        };
        // `gcd (4, 6) + 1` is an expression, and `gcd (2 + 2) 6` is not.
        let has_one_operand = operands.len() == 1 || words.contains(&"mod");
        let may_be_expression = is_call
            || words
                .first()
                .is_none_or(|it| it.starts_with('(') && has_one_operand);
        if command.is_function() && may_be_expression && order.options.is_empty() {
            return None;
        }
        if command.arity == Arity::WholeLine && !operands.is_empty() {
            operands = vec![operands.join(if is_call { ", " } else { " " })];
        } else if is_call && command.splits_operands() {
            // A call is one problem, so that `factor(1,000)` is not taken for two.
            order.command.row.arity = Arity::Exactly(1);
        }
        if order.options.contains(&("explain", None)) && !explain::shows_work(&command) {
            order.command = explain::EXPLAIN;
            operands.insert(0, name.to_owned());
        }
        order.is_call = is_call;
        order.operands = operands.into_iter().map(OsString::from).collect();
        Some(order)
    }

    /// Returns the other words.
    fn take_options(&mut self, words: Vec<&'s str>) -> Vec<&'s str> {
        let mut words = words.into_iter().filter(|word| !word.is_empty());
        let mut others = Vec::new();
        while let Some(word) = words.next() {
            let is_option = |rest: &&str| rest.starts_with(|it: char| it.is_ascii_alphabetic());
            let Some(option) = word.strip_prefix("--").filter(is_option) else {
                others.push(word);
                continue;
            };
            let mut known = self
                .command
                .options
                .iter()
                .chain(explain::EXPLAIN.row.options);
            self.options.push(match option.split_once('=') {
                Some((name, value)) => (name, Some(value)),
                None if known.any(|it| it.name == option && it.kind != OptionKind::Flag) => {
                    (option, words.next())
                }
                None => (option, None),
            });
        }
        others
    }

    /// The values of the command's own options, and the format if another is asked for.
    pub fn options(
        &self,
        evaluator: &Evaluator,
        control: &Control,
    ) -> Outcome<(OptionValues, Option<Format>)> {
        let (mut values, mut format) = (OptionValues::default(), None);
        for (index, &(name, text)) in self.options.iter().enumerate() {
            let refuse = |cause: &str| {
                let name = excerpt::printable(name.as_bytes());
                Failure::invalid(format!("--{name}: {cause}"))
            };
            if self.options[..index]
                .iter()
                .any(|earlier| earlier.0 == name)
            {
                return Err(refuse("it is given twice"));
            }
            let Some(option) = self.command.options.iter().find(|it| it.name == name) else {
                match (name, text) {
                    ("explain", None) => {}
                    ("json" | "hex", None) if format.is_some() => {
                        return Err(refuse("give either --json or --hex, not both"));
                    }
                    ("json", None) => format = Some(Format::Json),
                    ("hex", None) => format = Some(Format::Hex),
                    _ => return Err(refuse(&self.why_not(name))),
                }
                continue;
            };
            let value = match (option.kind, text.map(unquoted)) {
                (OptionKind::Flag, None) => OptionValue::Flag,
                (OptionKind::Flag, Some(_)) => return Err(refuse("it takes no value")),
                (_, None) => return Err(refuse("expected a value")),
                (OptionKind::Modulus, Some(text)) => {
                    operand::of_modulus(operand::of_argument(evaluator, text.as_bytes()), control)?
                }
                (kind, Some(text)) => {
                    operand::of_option(kind, evaluator.clone(), text).map_err(|it| refuse(&it))?
                }
            };
            values.set(option, value);
        }
        Ok((values, format))
    }

    fn why_not(&self, option: &str) -> String {
        if COMMON_FLAGS.contains(&option) {
            return "it takes no value".to_owned();
        } else if SETTINGS.contains(&option) {
            return "give this option when the prompt is started".to_owned();
        }
        let names = self.command.options.iter().map(|it| it.name);
        let hint = suggest::hint(option, names.chain(COMMON_FLAGS));
        format!("{} has no such option here{hint}", self.command.name)
    }
}
