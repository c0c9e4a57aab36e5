//! The table of commands. To add one, define a [`Command`] beside its kin and list it in [`FAMILIES`].
//!
//! Its [`Action`] says what shape the answer has. Help, file mode, the options of every command
//! and the exit status follow from the entry. An option of its own is a function that returns a
//! [`clap::Arg`], and [`Options::get`](crate::options::Options::get) reads its value.

mod arithmetic;
mod batchgcd;
mod congruences;
mod count;
mod euclid;
mod exercises;
mod explain;
mod factor;
mod factor_words;
mod groups;
mod primality;
mod primes;
mod shell;

use std::ffi::{OsStr, OsString};

use kuttaka::Integer;

use crate::answer::Answer;
use crate::failure::Failure;
pub use crate::input::arity::Arity;
use crate::listing::Listing;
use crate::solver::{Problem, Solver};
use crate::stream::{Grouping, Joint, SolveWords};
pub use factor::GNU_FACTOR;
pub use groups::variant;

/// In the order of the help.
static FAMILIES: &[&[&Command]] = &[
    &[
        &arithmetic::EVAL,
        &arithmetic::DIGITS,
        &euclid::GCD,
        &euclid::LCM,
        &euclid::XGCD,
        &batchgcd::BATCHGCD,
        &congruences::INV,
        &congruences::INVERSES,
        &congruences::POW,
        &congruences::CONGRUENCE,
        &congruences::CRT,
        &congruences::GEOSUM,
        &arithmetic::FIB,
        &euclid::KRONECKER,
    ],
    groups::COMMANDS,
    primality::COMMANDS,
    primes::COMMANDS,
    count::COMMANDS,
    &[
        &factor::FACTOR,
        &exercises::DIVISORS,
        &exercises::PHI,
        &exercises::MOBIUS,
        &exercises::SIGMA,
        &exercises::BINOMIAL,
        &explain::EXPLAIN,
        &explain::COMPARE,
        &arithmetic::CPU,
        &shell::COMPLETIONS,
        &shell::MAN,
    ],
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    FAMILIES.iter().copied().flatten().copied()
}

pub fn find(name: &OsStr) -> Option<&'static Command> {
    all().find(|command| name == command.name)
}

/// The magnitude of an operand that fits in a word.
#[inline]
fn low_word(n: &Integer) -> u64 {
    n.limbs().first().copied().unwrap_or(0)
}

pub struct Command {
    pub name: &'static str,
    /// The operands, as the help shows them.
    pub operands: &'static str,
    pub arity: Arity,
    pub about: &'static str,
    pub example: Example,
    /// Its options, beyond those of every command.
    pub options: &'static [fn() -> clap::Arg],
    pub cost: Cost,
    pub action: Action,
}

/// Shown in the help, from which a test runs it.
pub struct Example {
    pub arguments: &'static str,
    pub output: &'static str,
}

#[derive(PartialEq)]
pub enum Cost {
    /// Operands that fit in a word are answered at once, so they need no watchdog, and a
    /// file of them is solved in groups.
    InstantOnWords,
    Unbounded,
}

pub type Outcome = Result<(), Failure>;

pub type Solve = fn(&Problem, &mut Answer) -> Outcome;

#[derive(Clone, Copy)]
pub enum Action {
    /// Gives one line for each problem.
    Answer(Solve),
    /// The same, with a faster way through a file of easy problems.
    Grouped(Solve, Grouping),
    /// The same, for problems of one operand, with the fastest way through a file of words.
    Bulk(Solve, SolveWords),
    /// Gives one line for each number, which depends on all the numbers.
    Joint(Joint),
    /// Gives any number of lines for one problem.
    List(fn(&Problem, &mut Listing) -> Outcome),
    /// Takes its operands as words, such as a topic or a path, and writes any text at all with
    /// [`Answer::text`]. [`Solver::evaluate_arguments`] reads the words that are numbers.
    Report(fn(&Solver, &[OsString], &mut Answer) -> Outcome),
}

impl Command {
    /// The example as a terminal would show it, indented.
    pub fn example_text(&self) -> String {
        let line = format!("$ kuttaka {} {}", self.name, self.example.arguments);
        let lines = std::iter::once(line.trim_end()).chain(self.example.output.lines());
        Vec::from_iter(lines.map(|line| format!("  {line}"))).join("\n")
    }

    /// Whether it reads its problems from a file when it has no operands.
    pub fn reads_input(&self) -> bool {
        self.solves_lines().is_some() || matches!(self.action, Action::Joint(_))
    }

    /// How it solves one problem, if the answer is one line.
    pub fn solves_lines(&self) -> Option<Solve> {
        match self.action {
            Action::Answer(solve) | Action::Grouped(solve, _) | Action::Bulk(solve, _) => {
                Some(solve)
            }
            _ => None,
        }
    }

    pub fn solves_words(&self) -> Option<SolveWords> {
        match self.action {
            Action::Bulk(_, solve) => Some(solve),
            _ => None,
        }
    }

    pub fn grouping(&self) -> Option<Grouping> {
        match self.action {
            Action::Grouped(_, grouping) => Some(grouping),
            _ => None,
        }
    }

    /// The length of operand, if there is one, up to which every problem is quick.
    #[inline]
    pub fn easy_bits(&self) -> Option<u64> {
        match self.grouping() {
            Some(grouping) => Some(grouping.max_bits),
            // A group would admit negative numbers.
            None if self.arity == Arity::Tokens => None,
            None => (self.cost == Cost::InstantOnWords).then_some(u64::BITS.into()),
        }
    }

    #[inline]
    pub fn check_operand_count(&self, found: usize) -> Outcome {
        if self.arity.accepts(found) {
            Ok(())
        } else {
            Err(self.wrong_operand_count(found))
        }
    }

    #[cold]
    fn wrong_operand_count(&self, found: usize) -> Failure {
        let Self { name, operands, .. } = self;
        let wanted = match self.arity {
            Arity::Exactly(0) => "no operands".to_owned(),
            Arity::Exactly(1) | Arity::Each | Arity::Tokens => format!("1 operand ({operands})"),
            Arity::Exactly(count) => format!("{count} operands ({operands})"),
            Arity::OneOrTwo => format!("1 or 2 operands ({operands})"),
            Arity::AtLeast(count) => format!("at least {count} operands ({operands})"),
            Arity::Pairs => format!("operands in pairs ({operands})"),
            Arity::WholeLine => "1 operand (put an expression with spaces in quotes)".to_owned(),
        };
        Failure::invalid(format!("{name} takes {wanted}, but found {found}"))
    }
}
