//! A row of the table, as a command.

use std::ffi::OsString;
use std::ops::Deref;

use kuttaka::Integer;
use kuttaka::table::{Arity, Compute, Problem, Row};

use crate::answer::Answer;
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy)]
pub struct Command {
    pub row: Row,
    /// How the row is computed, if its shape is `Compute::Report`.
    pub report: Option<Report>,
}

pub type Report = fn(&Request, &mut Answer) -> Outcome;

/// A problem whose operands are words, such as a topic or a path.
pub struct Request<'a> {
    pub words: &'a [OsString],
    /// With no operands.
    pub problem: Problem<'a>,
    /// Reads those words that are numbers.
    pub evaluate: &'a dyn Fn(&[OsString]) -> Outcome<Vec<Integer>>,
}

impl Request<'_> {
    pub fn answer(&self, report: Report, answer: &mut Answer) -> Outcome {
        self.problem.control.run(|| report(self, answer))?
    }
}

impl Deref for Command {
    type Target = Row;

    #[inline]
    fn deref(&self) -> &Row {
        &self.row
    }
}

impl Command {
    pub const fn reporting(report: Report, row: Row) -> Self {
        let report = Some(report);
        Self { row, report }
    }

    /// The operands, as the help shows them.
    pub fn usage(&self) -> String {
        let names = Vec::from_iter(self.operands.iter().map(|it| it.name));
        match (self.arity, &names[..]) {
            (Arity::OneOrTwo, [first, second]) => format!("[{first}] {second}"),
            (Arity::Pairs, [a, b]) => format!("{a}1 {b}1 {a}2 {b}2..."),
            (Arity::AtLeast(_) | Arity::Each | Arity::Tokens, _) => names.join(" ") + "...",
            _ => names.join(" "),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Whether each operand is a problem that needs no other.
    pub fn splits_operands(&self) -> bool {
        matches!(self.arity, Arity::Each | Arity::Tokens)
            && !matches!(self.compute, Compute::Joint(_))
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
        let (name, operands) = (self.name, self.usage());
        let wanted = match self.arity {
            Arity::Exactly(0) => "no operands".to_owned(),
            Arity::Exactly(1) | Arity::Each | Arity::Tokens => format!("1 operand ({operands})"),
            Arity::Exactly(count) => format!("{count} operands ({operands})"),
            Arity::OneOrTwo => format!("1 or 2 operands ({operands})"),
            Arity::AtLeast(count) => format!("at least {count} operands ({operands})"),
            Arity::Pairs => format!("operands in pairs ({operands})"),
            Arity::WholeLine if found == 0 => format!("1 operand ({operands})"),
            Arity::WholeLine => "1 operand (put an expression with spaces in quotes)".to_owned(),
        };
        Failure::invalid(format!("{name} takes {wanted}, but found {found}"))
    }
}
