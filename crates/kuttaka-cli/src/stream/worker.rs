//! A thread that solves batches.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use kuttaka::Integer;

use super::batch::{Batch, MAX_OUTPUT_BYTES};
use super::queue::Queue;
use crate::answer::Answer;
use crate::commands::{Outcome, Solve};
use crate::failure::{Failure, Status};
use crate::input::cursor::Entry;
use crate::input::reader::LineCounter;
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};
use crate::watchdog;

/// Long enough to hide the cost of claiming and writing, and short enough to share work evenly.
const BATCH_TIME: Duration = Duration::from_millis(2);

/// A batch is at most this many times the last, in case its problems were unusually easy.
const MAX_GROWTH: f64 = 4.0;

const MAX_BATCH_BYTES: usize = 1 << 18;

pub struct Worker {
    queue: &'static Queue,
    solver: &'static Solver,
    solve: Solve,
    // These are kept from one problem to the next, so that a small one allocates nothing.
    fields: Vec<Range<usize>>,
    operands: Vec<Integer>,
}

impl Worker {
    /// Starts a worker. It starts the next, of at most `more`, once it sees work to spare.
    pub fn spawn(
        queue: &'static Queue,
        solver: &'static Solver,
        solve: Solve,
        more: usize,
    ) -> Result<(), Failure> {
        watchdog::spawn(move || {
            let (fields, operands) = Default::default();
            Self {
                queue,
                solver,
                solve,
                fields,
                operands,
            }
            .work(more)
        })
    }

    fn work(mut self, mut more: usize) -> ! {
        let mut bytes = 1;
        loop {
            let (batch, has_spare_work) = self.queue.claim(bytes);
            if has_spare_work && more > 0 {
                // If the system has no thread to give, those already started do the work.
                let _ = Self::spawn(self.queue, self.solver, self.solve, more - 1);
                more = 0;
            }
            bytes = self.solve_batch(&batch, bytes);
        }
    }

    /// Solves a batch that was meant to have `bytes` of input, and returns the size for the next.
    fn solve_batch(&mut self, batch: &Arc<Batch>, bytes: usize) -> usize {
        let (solver, run) = (self.solver, self.solver.run);
        let mut transcript = Transcript::default();
        let start = batch.position();
        let mut lines = LineCounter::new(&batch.chunk);
        while let Some(entry) = batch.exchange(
            &mut transcript,
            run.watchdog.stop_status().is_none(),
            &mut self.fields,
        ) {
            let solve = |answer: &mut Answer| self.solve_entry(&batch.chunk.text, &entry, answer);
            if let Err(failure) = solver.answer(&mut transcript.answers, solve) {
                let origin = Origin::Line(lines.line_at(entry.span.start));
                transcript.record_failure(&failure, origin, run);
            }
        }
        let (solved, elapsed) = ((batch.position() - start) as f64, batch.started.elapsed());
        let output = self.queue.hand_in(batch);

        let by_time = solved * BATCH_TIME.div_duration_f64(elapsed);
        let by_output = solved * (MAX_OUTPUT_BYTES / 2) as f64 / output as f64;
        let by_growth = MAX_GROWTH * solved.max(bytes as f64);
        (by_time.min(by_output).min(by_growth) as usize).clamp(1, MAX_BATCH_BYTES)
    }

    #[inline]
    fn solve_entry(&mut self, text: &[u8], entry: &Entry, answer: &mut Answer) -> Outcome {
        let shown = &text[entry.span.clone()];
        let within =
            |span: &Range<usize>| span.start - entry.span.start..span.end - entry.span.start;
        if let Some((fault, span)) = &entry.fault {
            return Err(Failure::invalid(fault).pointing_at(shown, within(span)));
        }
        (self
            .solver
            .run
            .command
            .check_operand_count(self.fields.len()))
        .map_err(|failure| failure.pointing_at(shown, 0..shown.len()))?;

        self.operands.clear();
        for (index, field) in self.fields.iter().enumerate() {
            let value = self
                .solver
                .evaluator
                .evaluate(&text[field.clone()])
                .map_err(|error| {
                    Failure::in_expression(&error, shown, within(field).start).of_operand(index)
                })?;
            self.operands.push(value);
        }
        let outcome = (self.solve)(&self.solver.problem(&self.operands), answer);
        outcome.map_err(|failure| match (failure.status, failure.operand) {
            (Status::Invalid, Some(index)) => {
                failure.pointing_at(shown, within(&self.fields[index]))
            }
            _ => failure,
        })
    }
}
