//! Problems given on the command line.

use std::ffi::OsString;
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Run;
use crate::answer::Answer;
use crate::commands::{Action, Arity, Cost, Outcome};
use crate::failure::Failure;
use crate::listing::Listing;
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};
use crate::watchdog::{self, Activity, Job};

/// Any number of this many digits fits in a word.
const WORD_DIGITS: usize = 19;

/// More operands than this may take a noticeable time, however easy each is.
const MAX_INSTANT_OPERANDS: usize = 64;

struct Direct {
    run: &'static Run,
    problems: usize,
    /// Locked while an answer is written, so that a stop sees both or neither.
    answered: Mutex<usize>,
    has_stopped: AtomicBool,
    /// Whether the work is sure to be over before anyone could stop it.
    is_instant: bool,
}

pub fn solve(run: &'static Run, operands: &[OsString]) -> Result<(), Failure> {
    let command = run.command;
    if let Action::Joint(joint) = command.action {
        return joint.answer(run, operands);
    }
    let each = matches!(command.arity, Arity::Each | Arity::Tokens);
    if !each {
        command.check_operand_count(operands.len())?;
    }
    let is_word = |operand: &OsString| {
        operand.len() <= WORD_DIGITS && operand.as_encoded_bytes().iter().all(u8::is_ascii_digit)
    };
    let job: &Direct = Box::leak(Box::new(Direct {
        run,
        problems: if each { operands.len() } else { 1 },
        answered: Mutex::new(0),
        has_stopped: AtomicBool::new(false),
        is_instant: command.cost == Cost::InstantOnWords
            && run.options.timeout().is_none()
            && operands.len() <= MAX_INSTANT_OPERANDS
            && operands.iter().all(is_word),
    }));
    if !job.is_instant {
        watchdog::start(run, job)?;
    }

    let solver = Solver::new(run)?;
    match command.action {
        Action::Answer(solve) | Action::Grouped(solve, _) | Action::Bulk(solve, _) => {
            let width = operands.len() / job.problems;
            job.answer_each(&solver, |index, answer| {
                let first = index * width;
                let values = solver.evaluate_arguments(&operands[first..first + width], first)?;
                solve(&solver.problem(&values), answer)
            });
        }
        Action::Joint(_) => unreachable!("it has a job of its own"),
        Action::Report(report) => {
            job.answer_each(&solver, |_, answer| report(&solver, operands, answer))
        }
        Action::List(list) => {
            let operands = solver.evaluate_arguments(operands, 0)?;
            let mut listing = Listing::new(run);
            match list(&solver.problem(&operands), &mut listing) {
                Ok(()) => job.conclude(|| listing.finish()),
                Err(failure) if failure.status.is_stopped() => job.give_up(),
                Err(failure) => return Err(failure),
            }
        }
    }
    Ok(())
}

impl Direct {
    /// Writes what `solve` makes of each problem, given its index.
    fn answer_each(&self, solver: &Solver, solve: impl Fn(usize, &mut Answer) -> Outcome) {
        let mut transcript = Transcript::default();
        for index in 0..self.problems {
            if self.run.watchdog.stop_status().is_some() {
                self.give_up();
            }
            let outcome = solver.answer(&mut transcript.answers, |answer| solve(index, answer));
            if let Err(failure) = &outcome {
                transcript.record_failure(failure, Origin::CommandLine, self.run);
            }
            self.conclude(|| {
                if !self.is_instant || outcome.is_err() || index + 1 == self.problems {
                    self.run.output.write(&mut transcript);
                }
            });
        }
    }

    /// Counts a problem as answered, once `write` has written its answer.
    fn conclude(&self, write: impl FnOnce()) {
        let mut answered = self.answered();
        write();
        *answered += 1;
    }

    fn give_up(&self) -> ! {
        self.has_stopped.store(true, Ordering::Release);
        watchdog::await_exit()
    }

    fn answered(&self) -> MutexGuard<'_, usize> {
        self.answered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for Direct {
    fn activities(&self) -> Vec<Activity> {
        let (problems, current) = (self.problems, *self.answered() + 1);
        let is_working = current <= problems && !self.has_stopped.load(Ordering::Acquire);
        Vec::from_iter(is_working.then(|| Activity {
            place: (problems > 1).then(|| format!("operand {current} of {problems}")),
            gauge: &self.run.gauge,
        }))
    }

    fn salvage(&self) -> Option<String> {
        let answered = self.answered();
        let first_left = *answered + 1;
        // The lock is never released: after any further answer, what is said here would be wrong.
        mem::forget(answered);
        Some(match (self.run.command.action, first_left, self.problems) {
            (_, first, last) if first > last => return None,
            (Action::List(_), ..) => "the rest of the list is left".to_owned(),
            (_, _, 1) => format!("{} did not finish", self.run.command.name),
            (_, first, last) if first == last => format!("operand {last} is left"),
            (_, first, last) => format!("operands {first} to {last} are left"),
        })
    }
}
