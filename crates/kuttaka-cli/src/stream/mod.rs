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
//! The easiest of all are the [`words`] of `factor`.
//! [`joint`] problems and a [`joined`] one cannot stream, and share only the reading.

mod batch;
mod factor_lines;
mod group;
pub mod joined;
pub mod joint;
mod queue;
mod reading;
mod recorder;
mod salvage;
mod words;
mod worker;

use kuttaka_calculator::failure::Outcome;

use crate::run::Run;
use crate::solver::Solver;
use crate::watchdog;
use queue::Queue;

pub fn solve(run: &'static Run) -> Outcome {
    // Once it has freed a block this large, glibc keeps twice as much. Otherwise it may give each
    // chunk's memory back to the system, and fault it in again for the next.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
    let queue: &Queue = Box::leak(Box::new(Queue::new(run)));
    watchdog::start(run, queue)?;
    let solver: &Solver = Box::leak(Box::new(Solver::new(run)?));

    let work = move || worker::work(queue, solver);
    queue.open(
        Box::new(reading::chunks(run)?),
        run.control.threads().get(),
        work,
    );
    work();
    queue.take_read_failure().map_or(Ok(()), Err)
}
