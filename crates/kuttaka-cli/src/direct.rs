//! Problems given on the command line.

use std::ffi::OsString;
use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use kuttaka::table::Compute;
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::command::Request;
use kuttaka_calculator::failure::{Failure, Outcome};
use kuttaka_calculator::{listing, solve};

use crate::run::Run;
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};
use crate::watchdog::{self, Activity, Job};

/// Any number of this many digits fits in a word.
const WORD_DIGITS: usize = 19;

/// More operands than this may take a noticeable time, however easy each is.
const MAX_INSTANT_OPERANDS: usize = 64;

/// Problems that are answered in turn on the main thread.
pub struct Direct {
    run: &'static Run,
    problems: usize,
    /// Locked while an answer is written, so that a stop sees both or neither.
    answered: Mutex<usize>,
    /// Whether the work is sure to be over before anyone could stop it.
    is_instant: bool,
}

pub fn solve(run: &'static Run, operands: &[OsString]) -> Outcome {
    let command = &run.command;
    if !command.splits_operands() {
        command.check_operand_count(operands.len())?;
    } else if operands.len() > 1 && !run.options.is_gnu {
        check_is_no_expression(operands)?;
    }
    let job = Direct::start(run, operands)?;
    let solver = Solver::new(run)?;
    if let Some(report) = command.report {
        let request = Request {
            words: operands,
            problem: solver.problem(&[]),
            evaluate: &|words| solver.evaluate_arguments(words, 0),
        };
        job.answer_each(&solver, |_, answer| request.answer(report, answer));
    } else if let Compute::List(_) = command.compute {
        job.list(&solver, operands)?;
    } else {
        let width = operands.len() / job.problems;
        job.answer_each(&solver, |index, answer| {
            let first = index * width;
            let values = solver.evaluate_arguments(&operands[first..first + width], first)?;
            solve::line(command, &solver.problem(&values), answer)
        });
    }
    Ok(())
}

/// Refuses `2^61 - 1` as three operands, two of which would be answered.
fn check_is_no_expression(operands: &[OsString]) -> Outcome {
    const OPERATORS: [&str; 12] = [
        "+", "-", "\u{2212}", "*", "**", "/", "%", "^", "=", "\u{b7}", "\u{d7}", "mod",
    ];
    let is_operator = |operand: &OsString| OPERATORS.iter().any(|it| operand == it);
    operands
        .iter()
        .position(is_operator)
        .map_or(Ok(()), |index| {
            let cause = "an operator stands alone: put an expression with spaces in quotes";
            Err(Failure::invalid(cause).of_operand(index))
        })
}

impl Direct {
    /// Starts the watchdog, unless there is no need.
    pub fn start(run: &'static Run, operands: &[OsString]) -> Outcome<&'static Self> {
        let is_word = |operand: &OsString| {
            operand.len() <= WORD_DIGITS
                && operand.as_encoded_bytes().iter().all(u8::is_ascii_digit)
        };
        let job: &Self = Box::leak(Box::new(Self {
            run,
            problems: if run.command.splits_operands() {
                operands.len()
            } else {
                1
            },
            answered: Mutex::new(0),
            is_instant: run.command.is_instant_on_words()
                && !run.options.joins()
                && run.options.input_base().is_none()
                && run.options.timeout().is_none()
                && operands.len() <= MAX_INSTANT_OPERANDS
                && operands.iter().all(is_word),
        }));
        if !job.is_instant {
            watchdog::start(run, job)?;
        }
        Ok(job)
    }

    /// Writes what `solve` makes of each problem, given its index.
    pub fn answer_each(&self, solver: &Solver, solve: impl Fn(usize, &mut Answer) -> Outcome) {
        let mut transcript = Transcript::default();
        for index in 0..self.problems {
            if self.run.stop.status().is_some() {
                watchdog::give_up(solver.tracker);
            }
            let outcome = solver.answer(&mut transcript.answers, |answer| solve(index, answer));
            if let Err(failure) = &outcome {
                transcript.record_failure(failure, Origin::CommandLine, &self.run.options);
            }
            self.conclude(|| {
                if !self.is_instant || outcome.is_err() || index + 1 == self.problems {
                    self.run.output.write(&mut transcript);
                }
            });
        }
    }

    fn list(&self, solver: &Solver, operands: &[OsString]) -> Outcome {
        let (run, operands) = (self.run, solver.evaluate_arguments(operands, 0)?);
        let (problem, format) = (solver.problem(&operands), run.options.format);
        let mut end = listing::write(&run.command, &problem, format, &mut |part| {
            run.output.write_text(part, listing::incomplete_end(format));
            Ok(())
        })?;
        self.conclude(|| run.output.write_text(&mut end, ""));
        Ok(())
    }

    /// Counts a problem as answered, once `write` has written its answer.
    pub fn conclude(&self, write: impl FnOnce()) {
        let mut answered = self.answered();
        write();
        *answered += 1;
    }

    fn answered(&self) -> MutexGuard<'_, usize> {
        self.answered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for Direct {
    fn activities(&self) -> Vec<Activity> {
        let (problems, current) = (self.problems, *self.answered() + 1);
        // Joint problems have no partial answer for a stop to wait for, and may be blocked on input.
        let is_over = self.run.stop.status().is_some()
            && matches!(self.run.command.compute, Compute::Joint(_));
        Vec::from_iter((current <= problems && !is_over).then(|| Activity {
            place: (problems > 1).then(|| format!("operand {current} of {problems}")),
            tracker: &self.run.tracker,
        }))
    }

    fn salvage(&self) -> Option<String> {
        let answered = self.answered();
        let first_left = *answered + 1;
        // The lock is never released: after any further answer, what is said here would be wrong.
        mem::forget(answered);
        let command = &self.run.command;
        Some(match (command.compute, first_left, self.problems) {
            (_, first, last) if first > last => return None,
            (Compute::List(_), ..) => "the rest of the list is left".to_owned(),
            (Compute::Joint(_), ..) => "every number is left".to_owned(),
            (_, _, 1) => format!("{} did not finish", command.name),
            (_, first, last) if first == last => format!("operand {last} is left"),
            (_, first, last) => format!("operands {first} to {last} are left"),
        })
    }
}
