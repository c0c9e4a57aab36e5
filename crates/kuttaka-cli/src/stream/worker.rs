//! A thread that solves batches.

use std::mem;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use kuttaka::Integer;

use super::batch::{Batch, InHand, MAX_OUTPUT_BYTES};
use super::group::Members;
use super::queue::{Queue, Request};
use super::recorder::Recorder;
use super::words::{SolveWords, WordList};
use crate::answer::Answer;
use crate::commands::{Outcome, Solve};
use crate::failure::Failure;
use crate::gnu;
use crate::input::chunk::MAX_LINE_BYTES;
use crate::input::cursor::Entry;
use crate::solver::Solver;

/// Long enough to hide the cost of claiming and writing, and short enough to share work evenly.
const BATCH_TIME: Duration = Duration::from_millis(2);

/// A batch is at most this many times the last, in case its problems were unusually easy.
const MAX_GROWTH: f64 = 4.0;

const MAX_BATCH_BYTES: usize = 1 << 18;

/// What all the workers share.
#[derive(Clone, Copy)]
pub struct Crew {
    pub queue: &'static Queue,
    pub solver: &'static Solver,
    pub solve: Solve,
}

struct Worker {
    /// With a solver of its own.
    crew: Crew,
    solve_words: Option<SolveWords>,
    // These are kept from one problem to the next, so that a small one allocates nothing.
    words: WordList,
    group: Members,
    fields: Vec<Range<usize>>,
    operands: Vec<Integer>,
}

impl Crew {
    /// Works until all is written. Each thread starts another once it has work itself, so that a
    /// short input costs few threads.
    pub fn work(self) {
        let gauge = Box::leak(Box::default());
        let solver: &Solver = Box::leak(Box::new(self.solver.clone().reporting_to(gauge)));
        let mut worker = Worker {
            crew: Self { solver, ..self },
            solve_words: (solver.run.command.solves_words()).filter(|_| solver.takes_plain_words()),
            words: WordList::default(),
            group: Members::default(),
            fields: Vec::new(),
            operands: Vec::new(),
        };
        let mut request = Request::new(solver.gauge);
        let mut is_first = true;
        while let Some(batch) = self.queue.claim(&mut request) {
            if mem::take(&mut is_first) {
                self.queue.start_worker();
            }
            request.bytes = worker.solve_batch(batch, request.bytes);
        }
    }
}

impl Worker {
    /// Solves a batch that was meant to have `bytes` of input, and returns the size for the next.
    fn solve_batch(&mut self, batch: Arc<Batch>, bytes: usize) -> usize {
        let start = batch.position();
        let mut recorder = Recorder::new(self.crew.solver, &batch.chunk);
        while self.solve_next(&batch, &mut recorder) {}
        let (solved, elapsed) = ((batch.position() - start) as f64, batch.started.elapsed());
        let output = self.crew.queue.hand_in(&batch);

        let by_time = solved * BATCH_TIME.div_duration_f64(elapsed);
        let by_output = solved * (MAX_OUTPUT_BYTES / 2) as f64 / output as f64;
        let by_growth = MAX_GROWTH * solved.max(bytes as f64);
        (by_time.min(by_output).min(by_growth) as usize).clamp(1, MAX_BATCH_BYTES)
    }

    /// Hands in what has been recorded, and solves a group or a problem. False if there is none.
    fn solve_next(&mut self, batch: &Batch, recorder: &mut Recorder) -> bool {
        let Crew { solver, solve, .. } = self.crew;
        let (command, chunk) = (solver.run.command, &*batch.chunk);
        let (mut entry, mut solve_words) = (None, None);
        let has_work = batch.exchange(&mut recorder.transcript, |cursor| {
            if solver.run.watchdog.stop_status().is_some() {
                return None;
            }
            if self.solve_words.is_some()
                && let Some(start) = self.words.gather(cursor, chunk)
            {
                solve_words = self.solve_words;
                return Some(InHand::Group(start));
            }
            if let Some(max_bits) = command.easy_bits()
                && let Some(start) = self.group.gather(cursor, chunk, solver, max_bits)
            {
                return Some(InHand::Group(start));
            }
            entry = cursor.next(chunk, &mut self.fields);
            entry.as_ref().map(|it| InHand::Problem(it.span.start))
        });
        if let Some(entry) = entry {
            let outcome = solver.answer(&mut recorder.transcript.answers, |answer| {
                self.solve_entry(&chunk.text, &entry, answer)
            });
            if let Err(failure) = outcome {
                recorder.fail(failure, entry.span, &self.fields);
            }
        } else if let Some(solve_words) = solve_words {
            let (words, out) = (
                self.words.in_text(&chunk.text),
                &mut recorder.transcript.answers,
            );
            let attempt = AssertUnwindSafe(|| solve_words(&words, &solver.run.options, out));
            if panic::catch_unwind(attempt).is_err() {
                // A fault met in one problem must cost no other its answer.
                recorder.discard();
                self.group.replace_with(words.each());
                self.group.solve(recorder, solve, None);
            }
        } else if has_work {
            let together = command.grouping().map(|grouping| grouping.solve);
            self.group.solve(recorder, solve, together);
        }
        has_work
    }

    fn solve_entry(&mut self, text: &[u8], entry: &Entry, answer: &mut Answer) -> Outcome {
        let Crew { solver, solve, .. } = self.crew;
        evaluate(solver, text, entry, &self.fields, &mut self.operands)?;
        solve(&solver.problem(&self.operands), answer)
    }
}

/// Replaces `operands` with the values of an entry's `fields`.
pub fn evaluate(
    solver: &Solver,
    text: &[u8],
    entry: &Entry,
    fields: &[Range<usize>],
    operands: &mut Vec<Integer>,
) -> Outcome {
    operands.clear();
    if solver.run.is_gnu {
        if entry.is_flawed() {
            let limit = MAX_LINE_BYTES >> 20;
            return Err(Failure::invalid(format!(
                "a token is longer than the limit of {limit} MiB"
            )));
        }
        operands.push(gnu::parse_number(&text[entry.span.clone()])?);
        return Ok(());
    }
    entry.check(text)?;
    solver.run.command.check_operand_count(fields.len())?;
    for (index, field) in fields.iter().enumerate() {
        let value = entry.operand(&solver.evaluator, text, field);
        operands.push(value.map_err(|failure| failure.of_operand(index))?);
    }
    Ok(())
}
