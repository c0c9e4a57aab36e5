//! The options of a function, and the values that they are given.

use crate::{Integer, InvalidModulus, Modulus};

#[derive(Debug)]
pub struct CommandOption {
    /// Without the `--`.
    pub name: &'static str,
    pub kind: OptionKind,
    /// What stands for its value in the help.
    pub placeholder: &'static str,
    pub help: &'static str,
    /// Lines that follow the help.
    pub details: Option<fn() -> String>,
    /// Its name in a signature, if expressions take it as an optional argument.
    pub parameter: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OptionKind {
    Flag,
    /// An integer from the first to the second.
    Between(u64, u64),
    /// An integer of at least 0.
    Natural,
    /// It is read like an operand, and the result is a residue modulo it.
    Modulus,
    /// One of these words, or any word if none is listed.
    Word(&'static [&'static str]),
}

pub const BASE: CommandOption = CommandOption::new("base")
    .help("The base, from 2 to 36 [default: 10]")
    .taking("B", OptionKind::Between(2, 36))
    .named_in_calls("base");

pub const MOD: CommandOption = CommandOption::new("mod")
    .help("Reduce the answer modulo M")
    .taking("M", OptionKind::Modulus)
    .named_in_calls("m");

pub const EXPONENTS: CommandOption =
    CommandOption::new("exponents").help("Print a repeated factor as a power");

pub const ANY: CommandOption =
    CommandOption::new("any").help("Print any one root, when there are too many to find the least");

pub(super) const PROVE: CommandOption =
    CommandOption::new("prove").help("Prove the primes above 2^64 too");

impl CommandOption {
    /// A flag, until it is said to be [`taking`](Self::taking) a value.
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            kind: OptionKind::Flag,
            placeholder: "",
            help: "",
            details: None,
            parameter: None,
        }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn taking(mut self, placeholder: &'static str, kind: OptionKind) -> Self {
        (self.placeholder, self.kind) = (placeholder, kind);
        self
    }

    pub(super) const fn named_in_calls(mut self, name: &'static str) -> Self {
        self.parameter = Some(name);
        self
    }
}

#[derive(Clone, Debug)]
pub enum OptionValue {
    Flag,
    Integer(Integer),
    /// Prepared once for all the problems of a file.
    Modulus(Result<Box<Modulus>, InvalidModulus>),
    Word(String),
}

/// The options that were given. There are seldom any, so a search costs nothing.
#[derive(Clone, Debug, Default)]
pub struct OptionValues(Vec<(&'static str, OptionValue)>);

impl OptionValues {
    pub fn set(&mut self, option: &CommandOption, value: OptionValue) {
        self.0.push((option.name, value));
    }

    #[inline]
    pub(super) fn get(&self, option: &CommandOption) -> Option<&OptionValue> {
        let (_, value) = self.0.iter().find(|(name, _)| *name == option.name)?;
        Some(value)
    }

    #[inline]
    pub fn has(&self, option: &CommandOption) -> bool {
        self.get(option).is_some()
    }

    #[inline]
    pub fn integer(&self, option: &CommandOption) -> Option<&Integer> {
        match self.get(option)? {
            OptionValue::Integer(value) => Some(value),
            OptionValue::Modulus(modulus) => modulus.as_ref().ok().map(|it| it.value()),
            _ => None,
        }
    }

    /// The value of an option whose kind makes it fit in a `T`.
    #[inline]
    pub fn small<T: for<'n> TryFrom<&'n Integer>>(&self, option: &CommandOption) -> Option<T> {
        self.integer(option)?.try_into().ok()
    }

    pub fn word(&self, option: &CommandOption) -> Option<&str> {
        match self.get(option)? {
            OptionValue::Word(word) => Some(word),
            _ => None,
        }
    }
}
