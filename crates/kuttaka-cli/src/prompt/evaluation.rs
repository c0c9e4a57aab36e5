//! Evaluating a line of the prompt so that Ctrl-C and `--timeout` end only that line.
//!
//! Each line has a thread. When the line is dropped, a search stops at once. One operation of plain
//! arithmetic cannot be stopped, so it runs out unwatched, and the prompt does not wait for it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use kuttaka::{CancelToken, Integer};

use crate::Run;
use crate::failure::{Failure, Status};
use crate::input::operand;
use crate::solver::{self, Solver};
use crate::{signals, watchdog};

const POLL: Duration = Duration::from_millis(20);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Evaluations {
    solver: Solver,
}

impl Evaluations {
    pub fn new(run: &'static Run) -> Result<Self, Failure> {
        signals::watch_at_prompt(|| IS_INTERRUPTED.store(true, Ordering::Relaxed))
            .map_err(watchdog::unwatched)?;
        Ok(Self {
            solver: Solver::new(run)?,
        })
    }

    /// The value of `expression` and, if it `is_shown`, the line that `eval` prints for it.
    pub fn evaluate(
        &self,
        expression: &str,
        variables: &BTreeMap<String, Integer>,
        is_shown: bool,
    ) -> Result<(Integer, Vec<u8>), Failure> {
        let (solver, expression) = (self.solver.clone(), expression.to_owned());
        let (run, cancel) = (solver.run, CancelToken::new());
        let control = solver::chosen_control(&run.options).with_cancel_token(cancel.clone());
        let mut evaluator = solver.evaluator.clone().with_control(control);
        for (name, value) in variables {
            evaluator = evaluator.with_variable(name, value);
        }

        let (sender, receiver) = mpsc::channel();
        IS_INTERRUPTED.store(false, Ordering::Relaxed);
        watchdog::spawn(move || {
            let outcome =
                operand::of_argument(&evaluator, expression.as_bytes()).and_then(|value| {
                    let (values, mut text) = ([value], Vec::new());
                    if let Some(solve) = run.command.solves_lines().filter(|_| is_shown) {
                        solver
                            .answer(&mut text, |answer| solve(&solver.problem(&values), answer))?;
                    }
                    let [value] = values;
                    Ok((value, text))
                });
            // Nobody is listening if the line was dropped.
            let _ = sender.send(outcome);
        })?;

        let start = Instant::now();
        let stop = loop {
            match receiver.recv_timeout(POLL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(Failure::internal()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if IS_INTERRUPTED.load(Ordering::Relaxed) {
                break Failure::new(Status::Interrupted, "interrupted");
            }
            if (run.options.timeout()).is_some_and(|timeout| start.elapsed() >= timeout) {
                break Failure::new(Status::TimedOut, "timed out");
            }
        };
        cancel.cancel();
        Err(stop)
    }
}
