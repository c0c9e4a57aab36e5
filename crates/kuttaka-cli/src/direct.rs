//! Problems given on the command line.

use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::Run;
use crate::answer::Answer;
use crate::commands::{Action, Arity, Cost, Outcome};
use crate::failure::Failure;
use crate::listing::Listing;
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};
use crate::watchdog::{self, Job};

/// Any number of this many digits fits in a word.
const WORD_DIGITS: usize = 19;

struct Direct {
    run: &'static Run,
    problems: usize,
    answered: AtomicUsize,
    has_stopped: AtomicBool,
    /// Whether the work is sure to be over before anyone could stop it.
    is_instant: bool,
}

pub fn solve(run: &'static Run, operands: &[OsString]) -> Result<(), Failure> {
    let command = run.command;
    let each = command.arity == Arity::Each;
    if !each {
        command.check_operand_count(operands.len())?;
    }
    let is_word = |operand: &OsString| {
        operand.len() <= WORD_DIGITS && operand.as_encoded_bytes().iter().all(u8::is_ascii_digit)
    };
    let job: &Direct = Box::leak(Box::new(Direct {
        run,
        problems: if each { operands.len() } else { 1 },
        answered: AtomicUsize::new(0),
        has_stopped: AtomicBool::new(false),
        is_instant: command.cost == Cost::InstantOnWords
            && run.options.timeout().is_none()
            && operands.iter().all(is_word),
    }));
    if !job.is_instant {
        watchdog::start(run, job)?;
    }

    let solver = Solver::new(run)?;
    match command.action {
        Action::Answer(solve) => {
            let width = operands.len() / job.problems;
            job.answer_each(&solver, |index, answer| {
                let first = index * width;
                let values = solver.evaluate_arguments(&operands[first..first + width], first)?;
                solve(&solver.problem(&values), answer)
            });
        }
        Action::Report(report) => {
            job.answer_each(&solver, |_, answer| report(&solver, operands, answer))
        }
        Action::List(list) => {
            let operands = solver.evaluate_arguments(operands, 0)?;
            let mut listing = Listing::new(run);
            match list(&solver.problem(&operands), &mut listing) {
                Ok(()) => listing.finish(),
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
            if !self.is_instant || outcome.is_err() || index + 1 == self.problems {
                self.run.output.write(&mut transcript);
            }
            if transcript.status.is_stopped() {
                self.give_up();
            }
            self.answered.store(index + 1, Ordering::Relaxed);
        }
    }

    fn give_up(&self) -> ! {
        self.has_stopped.store(true, Ordering::Release);
        watchdog::await_exit()
    }

    /// The problem in hand, counted from 1.
    fn current(&self) -> usize {
        self.problems.min(self.answered.load(Ordering::Relaxed) + 1)
    }
}

impl Job for Direct {
    fn activity(&self) -> Option<String> {
        let name = self.run.command.name;
        (!self.has_stopped.load(Ordering::Acquire)).then(|| match self.problems {
            1 => name.to_owned(),
            problems => format!("{name}: operand {} of {problems}", self.current()),
        })
    }

    fn salvage(&self) -> String {
        match (self.run.command.action, self.current(), self.problems) {
            (Action::List(_), ..) => "the rest of the list is left".to_owned(),
            (_, _, 1) => format!("{} did not finish", self.run.command.name),
            (_, first, last) if first == last => format!("operand {last} is left"),
            (_, first, last) => format!("operands {first} to {last} are left"),
        }
    }
}
