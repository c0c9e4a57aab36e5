//! The operands of a function: their names, their domains, and how many make a problem.

use super::error::{Error, Outcome};
use crate::{Integer, InvalidArgument};

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    /// As a command's help shows it. A signature has it in lower case.
    pub name: &'static str,
    /// The least value of its domain, if there is one. The computation refuses what is below it,
    /// and this tells a front end which operand to point at.
    pub least: Option<u64>,
}

pub(super) const A: Operand = Operand::any("A");
pub(super) const B: Operand = Operand::any("B");
pub(super) const N: Operand = Operand::any("N");
pub(super) const MODULUS: Operand = Operand::any("M").at_least(1);

impl Operand {
    pub const fn any(name: &'static str) -> Self {
        Self { name, least: None }
    }

    pub(super) const fn at_least(mut self, least: u64) -> Self {
        self.least = Some(least);
        self
    }

    /// Refuses `value` if it is outside the domain.
    pub fn admit(&self, value: &Integer) -> Outcome {
        let check = |least| InvalidArgument::require_at_least("number", value, least);
        self.least.map_or(Ok(()), check).map_err(Error::from)
    }
}

/// How operands make up problems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arity {
    Exactly(usize),
    /// The first of two may be left out.
    OneOrTwo,
    AtLeast(usize),
    Pairs,
    /// Every operand or field is a problem of its own.
    Each,
    /// The same, but a file has no syntax beyond the white space between its problems.
    Tokens,
    /// One operand, which in a file is the whole line.
    WholeLine,
}

impl Arity {
    /// Whether one problem can have `count` operands.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        match self {
            Self::Exactly(wanted) => count == wanted,
            Self::OneOrTwo => count == 1 || count == 2,
            Self::AtLeast(least) => count >= least,
            Self::Pairs => count > 0 && count.is_multiple_of(2),
            Self::Each | Self::Tokens | Self::WholeLine => count == 1,
        }
    }
}
