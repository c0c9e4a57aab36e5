//! A thread that solves batches.

use std::mem;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use kuttaka::Integer;
use kuttaka::table::options::EXPONENTS;
use kuttaka::table::{Arity, Batch as Together, Compute};
use kuttaka_calculator::answer::Format;
use kuttaka_calculator::solve;
use kuttaka_integer::control::Threads;

use super::batch::{Batch, InHand, MAX_OUTPUT_BYTES};
use super::group::Members;
use super::queue::{Queue, Request};
use super::recorder::Recorder;
use super::words::WordList;
use super::{factor_lines, reading};
use crate::solver::Solver;

/// Long enough to hide the cost of claiming and writing, and short enough to share work evenly.
const BATCH_TIME: Duration = Duration::from_millis(2);

/// A batch is at most this many times the last, in case its problems were unusually easy.
const MAX_GROWTH: f64 = 4.0;

const MAX_BATCH_BYTES: usize = 1 << 18;

struct Worker {
    queue: &'static Queue,
    /// Its own, so that its progress is told apart.
    solver: &'static Solver,
    /// Whether words go to [`factor_lines`].
    factors_words: bool,
    /// The length of operand, if there is one, up to which every problem is quick.
    easy_bits: Option<u64>,
    // These are kept from one problem to the next, so that a small one allocates nothing.
    words: WordList,
    group: Members,
    fields: Vec<Range<usize>>,
    operands: Vec<Integer>,
}

/// Works until all is written. Each thread starts another once it has work itself, so that a short
/// input costs few threads.
pub fn work(queue: &'static Queue, solver: &'static Solver) {
    let (command, options) = (&solver.run.command, &solver.run.options);
    let tracker = Box::leak(Box::default());
    let mut worker = Worker {
        queue,
        solver: Box::leak(Box::new(solver.clone().reporting_to(tracker))),
        factors_words: matches!(command.compute, Compute::Factors(_))
            && options.format == Format::Decimal
            && options.max_bits() >= u64::BITS.into(),
        easy_bits: match command.batch {
            Some(Together::Integers(max_bits, _)) => Some(max_bits),
            // A group would admit negative numbers.
            _ if command.arity == Arity::Tokens => None,
            _ => command.is_instant_on_words().then_some(u64::BITS.into()),
        },
        words: WordList::default(),
        group: Members::default(),
        fields: Vec::new(),
        operands: Vec::new(),
    };
    let mut request = Request::new(tracker);
    let mut is_first = true;
    while let Some(batch) = queue.claim(&mut request) {
        if mem::take(&mut is_first) {
            queue.start_worker();
        }
        request.bytes = worker.solve_batch(batch, request.bytes);
    }
}

impl Worker {
    /// Solves a batch that was meant to have `bytes` of input, and returns the size for the next.
    fn solve_batch(&mut self, batch: Arc<Batch>, bytes: usize) -> usize {
        let start = batch.position();
        let mut recorder = Recorder::new(self.solver, &batch.chunk);
        // Counted as busy, so that no other worker's problem takes a thread beyond `--threads`.
        Threads::new(self.solver.problem(&[]).control)
            .occupy(|| while self.solve_next(&batch, &mut recorder) {});
        let (solved, elapsed) = ((batch.position() - start) as f64, batch.started.elapsed());
        let output = self.queue.hand_in(&batch);

        let by_time = solved * BATCH_TIME.div_duration_f64(elapsed);
        let by_output = solved * (MAX_OUTPUT_BYTES / 2) as f64 / output as f64;
        let by_growth = MAX_GROWTH * solved.max(bytes as f64);
        (by_time.min(by_output).min(by_growth) as usize).clamp(1, MAX_BATCH_BYTES)
    }

    /// Hands in what has been recorded, and solves a group or a problem. False if there is none.
    fn solve_next(&mut self, batch: &Batch, recorder: &mut Recorder) -> bool {
        let (solver, chunk) = (self.solver, &*batch.chunk);
        let (mut entry, mut has_words) = (None, false);
        let has_work = batch.exchange(&mut recorder.transcript, |cursor| {
            if solver.run.stop.status().is_some() {
                return None;
            }
            if self.factors_words
                && let Some(start) = self.words.gather(cursor, chunk)
            {
                has_words = true;
                return Some(InHand::Group(start));
            }
            if let Some(max_bits) = self.easy_bits
                && let Some(start) = self.group.gather(cursor, chunk, solver, max_bits)
            {
                return Some(InHand::Group(start));
            }
            entry = cursor.next(chunk, &mut self.fields);
            entry.as_ref().map(|it| InHand::Problem(it.span.start))
        });
        if let Some(entry) = entry {
            let outcome = solver.answer(&mut recorder.transcript.answers, |answer| {
                reading::evaluate(
                    solver,
                    &chunk.text,
                    &entry,
                    &self.fields,
                    &mut self.operands,
                )?;
                solve::line(&solver.run.command, &solver.problem(&self.operands), answer)
            });
            if let Err(failure) = outcome {
                recorder.fail(failure, entry.span, &self.fields);
            }
        } else if has_words {
            let (words, out) = (
                self.words.in_text(&chunk.text),
                &mut recorder.transcript.answers,
            );
            let as_powers = solver.run.options.values.has(&EXPONENTS);
            let attempt = AssertUnwindSafe(|| factor_lines::write(&words, as_powers, out));
            if panic::catch_unwind(attempt).is_err() {
                // A fault met in one problem must cost no other its answer.
                out.clear();
                self.group.replace_with(words.each());
                self.group.solve(recorder);
            }
        } else if has_work {
            self.group.solve(recorder);
        }
        has_work
    }
}
