//! The methods of a topic side by side, as plain data.

mod measure;
mod run;
mod table;

use std::time::Duration;

use kuttaka::Integer;

use crate::figure::Figure;
use crate::trace::{Outcome, Section, Text};

pub use run::compare;

/// Every method of a topic, run on the same operands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The topic's name.
    pub topic: &'static str,
    /// The problem: "Methods compared: gcd(574, 252)".
    pub title: Text,
    /// One entry for each method, and last the library's fast path.
    pub entries: Vec<ComparisonEntry>,
    /// The entries as a table, ready to be set.
    pub table: Section,
    /// The answer on which the methods agree.
    pub conclusion: Text,
    /// Why a method did not finish, and how the times were taken.
    pub notes: Vec<Text>,
    /// How the step counts grow with the operands.
    pub figures: Vec<Figure>,
}

/// How one method fared in a [`Comparison`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComparisonEntry {
    /// The method's name, or `kuttaka` for the fast path.
    pub method: &'static str,
    /// How it ended, or why it does not apply.
    pub outcome: Result<Outcome, crate::Error>,
    /// The steps taken. The fast path does not count them.
    pub step_count: Option<Integer>,
    /// The most steps that the method can take.
    pub bound: Option<Integer>,
    /// The time of one run that writes nothing down.
    pub time: Option<Duration>,
}
