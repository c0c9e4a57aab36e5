//! What kuttaka's front ends share. It does no I/O, and has no stable API.
//!
//! A [`command`] is a row of `kuttaka::table`, or one that shows its work or solves an [`equation`].
//! Text becomes its
//! [`operand`]s, and [`solve`] turns its result into an [`answer`], a [`listing`] or a
//! [`failure`]. The [`interpreter`] does all of that for a typed line.

#![expect(missing_docs, reason = "only kuttaka's own crates use this one")]

pub mod answer;
pub mod command;
pub mod completion;
pub mod equation;
pub mod excerpt;
pub mod explain;
pub mod failure;
pub mod interpreter;
pub mod listing;
pub mod operand;
mod order;
pub mod paste;
pub mod solve;
pub mod spelling;
pub mod suggest;
pub mod words;

use command::Command;

pub fn commands() -> impl Iterator<Item = Command> {
    subjects().flat_map(|(_, commands)| commands)
}

/// The commands under their titles, in the order of the help.
pub fn subjects() -> impl Iterator<Item = (&'static str, impl Iterator<Item = Command>)> {
    static OWN: [Command; 3] = [equation::SOLVE, explain::EXPLAIN, explain::COMPARE];
    let subjects = (kuttaka::table::SUBJECTS.iter()).map(|&(title, rows)| (title, rows, &OWN[..0]));
    (subjects.chain([("Equations, and showing the work", &[][..], &OWN[..])])).map(
        |(title, rows, own)| {
            let rows = rows.iter().filter(|row| row.example.is_some());
            let commands = rows.map(|&row| Command { row, report: None });
            (title, commands.chain(own.iter().copied()))
        },
    )
}
