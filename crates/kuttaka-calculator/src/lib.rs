//! What kuttaka's front ends share. It does no I/O, and has no stable API.
//!
//! A [`command`] is a row of `kuttaka::table`, or one that shows its work. Text becomes its
//! [`operand`]s, and [`solve`] turns its result into an [`answer`], a [`listing`] or a
//! [`failure`]. The [`interpreter`] does all of that for a typed line.

#![expect(missing_docs, reason = "only kuttaka's own crates use this one")]

pub mod answer;
pub mod command;
pub mod excerpt;
mod explain;
pub mod failure;
pub mod interpreter;
pub mod listing;
pub mod operand;
pub mod paste;
pub mod solve;
pub mod spelling;

use command::Command;

/// In the order of the help.
pub fn commands() -> impl Iterator<Item = Command> {
    let rows = kuttaka::table::rows().filter(|row| row.example.is_some());
    (rows.map(|&row| Command { row, report: None })).chain(explain::COMMANDS)
}
