//! File mode: many problems, on all cores, in order, in bounded memory.
//!
//! Each [`worker`] claims a batch from the earliest part of the [`queue`] that is unclaimed, and
//! reads a chunk into it when there is none. Whichever finishes the earliest batch writes it.
//!
//! A batch is sized to take about two milliseconds, which is thousands of tiny problems or one slow
//! one. When that guess is wrong, the watchdog's tick writes what the batch has answered and returns
//! what it has not begun to the queue, so one hard problem delays no other's solving.
//!
//! Within a batch, easy problems are parsed and solved a [`group`] at a time, and others alone.
//! The easiest of all are [`words`].
//! [`joint`] problems cannot stream, and share only the reading.

mod batch;
mod group;
mod joint;
mod queue;
mod recorder;
mod salvage;
mod words;
mod worker;

use std::io::{self, IsTerminal, Read};
use std::iter;

use crate::commands::{Action, Arity};
use crate::failure::Failure;
use crate::input::chunk::Chunk;
use crate::input::layout::Dialect;
use crate::input::source::{self, ChunkReader};
use crate::solver::Solver;
use crate::{Run, excerpt, watchdog};
pub use group::{Group, Grouping};
pub use joint::Joint;
use queue::Queue;
pub use words::{SolveWords, Words};
use worker::Crew;

pub fn solve(run: &'static Run) -> Result<(), Failure> {
    if let Action::Joint(joint) = run.command.action {
        return joint.answer(run, &[]);
    }
    let Some(solve) = run.command.solves_lines() else {
        return run.command.check_operand_count(0);
    };
    let queue: &Queue = Box::leak(Box::new(Queue::new(run)));
    watchdog::start(run, queue)?;
    let solver: &Solver = Box::leak(Box::new(Solver::new(run)?));

    let cores = solver.threads().get();
    let crew = Crew {
        queue,
        solver,
        solve,
    };
    queue.open(Box::new(chunks(run)?), cores, move || crew.work());
    crew.work();
    queue.take_read_failure().map_or(Ok(()), Err)
}

/// Opens `--input`, or else standard input.
fn chunks(run: &'static Run) -> Result<impl Iterator<Item = Result<Chunk, Failure>>, Failure> {
    let path = run.options.input().filter(|path| path.as_os_str() != "-");
    let unreadable = move |failure: Failure| {
        let name = path.map_or("standard input".as_bytes(), |it| {
            it.as_os_str().as_encoded_bytes()
        });
        failure.concerning(format_args!("cannot read {}", excerpt::printable(name)))
    };
    let source: Box<dyn Read + Send> = match path {
        Some(path) => Box::new(source::open(path).map_err(unreadable)?),
        None => Box::new(io::stdin()),
    };
    let dialect = Dialect {
        delimiter: run.options.get("delimiter").copied(),
        columns: run.options.get("columns").cloned(),
        is_typed: path.is_none() && io::stdin().is_terminal(),
    };
    if let Some(columns) = &dialect.columns
        && run.command.arity != Arity::Each
    {
        (run.command.check_operand_count(columns.len()))
            .map_err(|it| it.concerning("--columns"))?;
    }
    let mut reader = ChunkReader::new(source, run.command.arity, dialect);
    let note = |note: &str| {
        if !run.options.quiet {
            run.output.warn(note);
        }
    };
    Ok(iter::from_fn(move || {
        reader.next_chunk(note).map_err(unreadable).transpose()
    }))
}
