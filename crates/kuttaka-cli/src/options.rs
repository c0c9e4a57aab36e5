//! The options: how each is spelt, and what was chosen.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::parser::MatchesError;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use kuttaka::Control;
use kuttaka::expr::{DEFAULT_MAX_BITS, Evaluator};
use kuttaka::table::Arity;
use kuttaka::table::limits::{HIGHEST_MAX_BITS, MAX_THREADS};
use kuttaka::table::options::{CommandOption, OptionKind, OptionValue, OptionValues};
use kuttaka_calculator::answer::Format;
use kuttaka_calculator::command::Command;
use kuttaka_calculator::operand;

use crate::input::{columns, layout};

/// `--timeout` is not yet known while options are read, and `count(1e19)` could take hours.
const NUMBER_TIME: Duration = Duration::from_millis(500);

/// What the command line asks for.
pub struct Invocation {
    pub command: Command,
    pub options: Options,
    pub operands: Vec<OsString>,
}

/// The options that are read for every problem have fields; [`Options::get`] reads any other.
#[derive(Default)]
pub struct Options {
    pub format: Format,
    pub quiet: bool,
    /// Whether the program stands in for GNU `factor`.
    pub is_gnu: bool,
    /// The command's own options, but for a modulus.
    pub values: OptionValues,
    max_bits: Option<u64>,
    input_base: Option<u32>,
    matches: ArgMatches,
}

impl Options {
    pub fn from_matches(matches: ArgMatches, command: &Command) -> Self {
        let given = Self {
            matches,
            ..Self::default()
        };
        let flag = |name| given.get(name) == Some(&true);
        let mut values = OptionValues::default();
        for option in command.options {
            let value = match option.kind {
                OptionKind::Flag => flag(option.name).then_some(OptionValue::Flag),
                OptionKind::Modulus => None,
                _ => given.get(option.name).cloned(),
            };
            value.into_iter().for_each(|it| values.set(option, it));
        }
        Self {
            format: match (flag("json"), flag("hex")) {
                (true, _) => Format::Json,
                (_, true) => Format::Hex,
                _ => Format::Decimal,
            },
            quiet: flag("quiet"),
            values,
            max_bits: given.number("max-bits"),
            input_base: (given.number("input-base").map(|it| it as u32)).filter(|&it| it != 10),
            ..given
        }
    }

    /// The value of `--name`, if the command has that option and it was given.
    pub fn get<T: Clone + Send + Sync + 'static>(&self, name: &str) -> Option<&T> {
        match self.matches.try_get_one(name) {
            Err(MatchesError::UnknownArgument { .. }) => None,
            value => value.expect("an option is read as the type that it is parsed to"),
        }
    }

    fn number(&self, name: &str) -> Option<u64> {
        match self.get(name)? {
            OptionValue::Integer(value) => value.try_into().ok(),
            _ => None,
        }
    }

    /// What `--seed` and `--threads` ask for.
    pub fn control(&self) -> Control {
        let control = Control::new().with_seed(self.number("seed").unwrap_or(0));
        match self
            .number("threads")
            .and_then(|it| NonZeroUsize::new(it as usize))
        {
            Some(threads) => control.with_threads(threads),
            None => control,
        }
    }

    pub fn timeout(&self) -> Option<Duration> {
        self.get("timeout").copied()
    }

    pub fn input(&self) -> Option<&PathBuf> {
        self.get("input")
    }

    /// The base of bare numbers, if it is not ten.
    pub fn input_base(&self) -> Option<u32> {
        self.input_base
    }

    pub fn joins(&self) -> bool {
        self.get("join") == Some(&true)
    }

    /// The first option that was given and that applies only to a file of problems.
    pub fn file_option(&self) -> Option<&'static str> {
        let is_given = |name: &&str| self.matches.try_contains_id(name).unwrap_or(false);
        ["input", "columns", "delimiter"]
            .into_iter()
            .find(is_given)
            .or(self.joins().then_some("join"))
    }

    pub fn max_bits(&self) -> u64 {
        self.max_bits.unwrap_or(DEFAULT_MAX_BITS)
    }
}

/// The options of every command.
pub fn global() -> [Arg; 8] {
    [
        flag("json", "Print one JSON object for each problem"),
        flag("hex", "Print integers in hexadecimal").conflicts_with("json"),
        number("input-base", "B", 2, 36).help("Read bare numbers in base B, from 2 to 36"),
        number("threads", "N", 1, MAX_THREADS).help("Use at most N threads [default: all cores]"),
        valued("timeout", "SECONDS")
            .value_parser(seconds)
            .help("Stop after this long, and print what is known"),
        number("seed", "N", 0, u64::MAX).help("Seed the randomised methods"),
        number("max-bits", "N", 1, HIGHEST_MAX_BITS)
            .help("Refuse values of more than N bits [default: 2^32]"),
        flag(
            "quiet",
            "Show no progress, no reason for `none`, and no note on headers",
        ),
    ]
    .map(|option| option.global(true).help_heading("Options of every command"))
}

/// The options of a command that reads a file of problems.
pub fn input() -> [Arg; 3] {
    [
        valued("input", "FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Read the problems from FILE instead of standard input"),
        valued("columns", "LIST")
            .value_parser(columns::parse)
            .help("Read only these fields, by header name or position, as in n,3"),
        valued("delimiter", "MARK")
            .value_parser(layout::parse_delimiter)
            .help("Split rows at MARK: tab, space, comma, semicolon or one punctuation mark"),
    ]
    .map(|option| option.help_heading("Reading a file"))
}

/// `--join`, if `command` takes any number of operands.
pub fn join(command: &Command) -> Option<Arg> {
    let join = flag(
        "join",
        "For gcd, lcm and crt: take the whole input as one problem",
    )
    .help_heading("Reading a file");
    matches!(command.arity, Arity::AtLeast(_) | Arity::Pairs).then_some(join)
}

/// An option of the table, as clap knows it.
pub fn argument(option: &CommandOption) -> Arg {
    let (name, placeholder) = (option.name, option.placeholder);
    let argument = match option.kind {
        OptionKind::Flag => flag(name, ""),
        // Left as text, because evaluating it is work that `--timeout` must cover.
        OptionKind::Modulus => valued(name, placeholder).value_parser(value_parser!(OsString)),
        OptionKind::Between(least, most) => number(name, placeholder, least, most),
        OptionKind::Word(words @ [_, ..]) => valued(name, placeholder)
            .value_parser(PossibleValuesParser::new(words).map(OptionValue::Word)),
        kind => valued(name, placeholder)
            .value_parser(move |text: &str| operand::of_option(kind, Evaluator::new(), text)),
    };
    let details = option.details.map_or_else(String::new, |details| details());
    argument.help(format!("{}{details}", option.help))
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .action(ArgAction::SetTrue)
        .help(help)
}

fn valued(name: &'static str, value_name: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .action(ArgAction::Set)
        .value_name(value_name)
}

/// An option whose value is a small expression, as in `--max-bits 2^20`.
fn number(name: &'static str, value_name: &'static str, least: u64, most: u64) -> Arg {
    valued(name, value_name).value_parser(move |text: &str| {
        let evaluator = Evaluator::new().with_control(Control::new().with_timeout(NUMBER_TIME));
        operand::of_option(OptionKind::Between(least, most), evaluator, text)
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds"),
    }
}
