//! The options: how each is spelt, and what was chosen.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::parser::MatchesError;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use kuttaka::Control;
use kuttaka::expr::{DEFAULT_MAX_BITS, Evaluator};

use crate::input::{columns, layout};

const MAX_THREADS: u64 = 1024;

/// More than any machine can hold, and little enough that sizes in bits never overflow.
const HIGHEST_MAX_BITS: u64 = 1 << 48;

/// The options that are read for every problem have fields; [`Options::get`] reads any other.
#[derive(Default)]
pub struct Options {
    pub json: bool,
    pub hex: bool,
    pub quiet: bool,
    pub exponents: bool,
    pub base: Option<u32>,
    max_bits: Option<u64>,
    matches: ArgMatches,
}

impl Options {
    pub fn from_matches(matches: ArgMatches) -> Self {
        let given = Self {
            matches,
            ..Self::default()
        };
        let flag = |name| given.get(name) == Some(&true);
        Self {
            json: flag("json"),
            hex: flag("hex"),
            quiet: flag("quiet"),
            exponents: flag("exponents"),
            base: given.get("base").map(|&base: &u64| base as u32),
            max_bits: given.get("max-bits").copied(),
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

    pub fn threads(&self) -> Option<NonZeroUsize> {
        self.get("threads")
            .and_then(|&count: &u64| NonZeroUsize::new(count as usize))
    }

    pub fn timeout(&self) -> Option<Duration> {
        self.get("timeout").copied()
    }

    pub fn input(&self) -> Option<&PathBuf> {
        self.get("input")
    }

    /// The first option that was given and that applies only to a file of problems.
    pub fn file_option(&self) -> Option<&'static str> {
        let is_given = |name: &&str| self.matches.try_contains_id(name).unwrap_or(false);
        ["input", "columns", "delimiter"].into_iter().find(is_given)
    }

    pub fn max_bits(&self) -> u64 {
        self.max_bits.unwrap_or(DEFAULT_MAX_BITS)
    }
}

/// The options of every command.
pub fn global() -> [Arg; 7] {
    [
        flag("json", "Print one JSON object for each problem"),
        flag("hex", "Print integers in hexadecimal").conflicts_with("json"),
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

pub fn base() -> Arg {
    number("base", "B", 2, 36).help("The base, from 2 to 36 [default: 10]")
}

/// Left as text, because evaluating it is work that `--timeout` must cover.
pub fn modulus() -> Arg {
    valued("mod", "M")
        .value_parser(value_parser!(OsString))
        .help("Reduce the answer modulo M")
}

pub fn exponents() -> Arg {
    flag("exponents", "Print a repeated factor as a power")
}

pub fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .action(ArgAction::SetTrue)
        .help(help)
}

pub fn valued(name: &'static str, value_name: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .action(ArgAction::Set)
        .value_name(value_name)
}

/// An option whose value is a small expression, as in `--max-bits 2^20`.
pub fn number(name: &'static str, value_name: &'static str, least: u64, most: u64) -> Arg {
    valued(name, value_name).value_parser(move |text: &str| {
        // `--timeout` is not yet known, and a function such as `count` could take hours.
        let control = Control::new().with_timeout(Duration::from_millis(500));
        let value = Evaluator::new()
            .with_max_bits(128)
            .with_control(control)
            .evaluate(text)
            .ok();
        (value.and_then(|value| u64::try_from(value).ok()))
            .filter(|value| (least..=most).contains(value))
            .ok_or_else(|| format!("expected an integer from {least} to {most}"))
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
