//! The table of functions. It serves kuttaka's own front ends, and has no stable API.
//!
//! A function is declared once, as a [`Row`] in the file of its subject. Expressions, commands,
//! file mode, the prompt, the help, the manual and completions all read that row.

mod error;
pub mod limits;
mod operands;
pub mod options;
mod problem;
mod row;
mod shape;
pub(crate) mod size;
#[cfg(test)]
mod tests;

/// What rows are written with, so that a new one needs no import.
mod prelude {
    pub(super) use super::error::{Error, Outcome};
    pub(super) use super::row::{Cost::*, Row};
    pub(super) use super::{
        limits, operands::*, options::*, problem::Problem, shape::*, size::Size,
    };
    pub(super) use crate::Integer;
}

// The subjects.
mod arithmetic;
mod congruences;
mod euclid;
mod factors;
mod groups;
mod primes;
pub(crate) mod sequences;

pub use error::{Error, Outcome};
pub use operands::{Arity, Operand};
pub use problem::Problem;
pub use row::{Cost, Example, Row};
pub use shape::{Batch, Compute, Factors, Group, List};

/// With their titles, in the order of the help.
pub static SUBJECTS: &[(&str, &[Row])] = &[
    ("Arithmetic", arithmetic::ROWS),
    ("Euclid's algorithm", euclid::ROWS),
    ("Congruences", congruences::ROWS),
    ("Roots, orders and logarithms", groups::ROWS),
    ("Primes", primes::ROWS),
    ("Factors", factors::ROWS),
    ("Sequences", sequences::ROWS),
];

pub fn rows() -> impl Iterator<Item = &'static Row> {
    SUBJECTS.iter().flat_map(|(_, rows)| *rows)
}

/// The row that has `name` among its names.
pub fn find(name: &[u8]) -> Option<&'static Row> {
    rows().find(|row| row.is_named(name))
}
