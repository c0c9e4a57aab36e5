//! The shapes that a result can have. A front end knows these, and no function by name.

use std::slice::ChunksExact;

use super::error::Outcome;
use super::problem::Problem;
use crate::{Certificate, Factorization, Integer, Inverses, Primality, WordFactors};

/// Takes the integers of a record.
pub(super) type Fields<'a> = &'a mut dyn FnMut(&[&Integer]);

/// How a row is computed, by the shape of its result.
#[derive(Clone, Copy, Debug)]
pub enum Compute {
    /// The operand itself, in the base that is asked for.
    Operand,
    Integer(fn(&Problem) -> Outcome<Integer>),
    /// Integers with these names, on one line. An expression has the first.
    Record(&'static [&'static str], fn(&Problem, Fields) -> Outcome),
    /// An expression has 1 or 0.
    Primality(fn(&Problem) -> Outcome<Primality>),
    Certificate(fn(&Problem) -> Outcome<Certificate>),
    Factors(fn(&Problem) -> Factors),
    /// Any number of lines.
    List(fn(&Problem) -> Outcome<List>),
    /// An integer for each operand, which depends on them all.
    Joint(fn(&Problem) -> Outcome<Vec<Integer>>),
    /// Any text, from operands that are words. The layer that declares the row computes it.
    Report,
}

impl Compute {
    /// Whether a file of problems can be answered, with a line for each.
    pub fn takes_many_problems(self) -> bool {
        !matches!(self, Self::List(_) | Self::Report)
    }
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a word must allocate nothing")]
pub enum Factors {
    OfWord(WordFactors),
    /// What is known, and why that is not all that was asked for.
    Long(Factorization, Outcome),
}

/// A list that is found while it is written. Those that outrun a virtual call for each entry have
/// variants of their own.
#[expect(missing_debug_implementations)]
pub enum List {
    Integers(Box<dyn Iterator<Item = Integer>>),
    Inverses(Box<Inverses>),
    PrimesBetween(Integer, Integer),
}

/// The operands of many problems, each with the same number of them.
pub type Group<'a> = ChunksExact<'a, Integer>;

/// How to solve a [`Group`] faster than one problem at a time, with the same answers under
/// any options. A problem that gets `None` is then solved alone.
#[derive(Clone, Copy, Debug)]
pub enum Batch {
    /// For operands of one word.
    Words(fn(Group) -> Vec<Option<u64>>),
    /// The same.
    Primality(fn(Group) -> Vec<Primality>),
    /// For operands of up to this many bits. The worst problem must take a millisecond at most.
    Integers(u64, fn(Group) -> Vec<Option<Integer>>),
}

/// The magnitude of an operand that fits in a word.
#[inline]
pub(super) fn low_word(n: &Integer) -> u64 {
    n.limbs().first().copied().unwrap_or(0)
}
