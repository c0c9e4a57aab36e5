//! Numbers whose answers depend on one another, so that all are read before any is answered.
//!
//! In a file, a bad one keeps its line of the output. The others are solved without it, and are
//! marked as incomplete. On the command line it would have no line, and the answers after it could
//! be taken for those of other operands, so there it is the end of the run.

use std::ffi::OsString;
use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use kuttaka::Integer;

use super::recorder::Recorder;
use super::{chunks, worker};
use crate::answer::{Answer, Format};
use crate::commands::Outcome;
use crate::failure::Failure;
use crate::input::cursor::Cursor;
use crate::solver::{Problem, Solver};
use crate::transcript::{Origin, Transcript};
use crate::watchdog::{Activity, Job};
use crate::{Run, watchdog};

/// How a command answers a whole list at once.
#[derive(Clone, Copy)]
pub struct Joint {
    /// Whether one number may take part.
    pub admit: fn(&Integer) -> Outcome,
    /// An answer for each operand, in order.
    pub solve: fn(&Problem) -> Result<Vec<Integer>, Failure>,
}

#[derive(Default)]
struct Gathered {
    numbers: Vec<Integer>,
    /// What to say of each bad entry, and how many good ones came before it.
    refusals: Vec<(usize, Transcript)>,
}

struct JointJob {
    run: &'static Run,
    /// Locked while the answers are written, so that a stop sees all of them or none.
    is_answered: Mutex<bool>,
}

impl Joint {
    /// Answers `operands`, or the input if there are none.
    pub fn answer(self, run: &'static Run, operands: &[OsString]) -> Outcome {
        let is_answered = Mutex::new(false);
        let job: &JointJob = Box::leak(Box::new(JointJob { run, is_answered }));
        watchdog::start(run, job)?;
        let solver: &Solver = Box::leak(Box::new(Solver::new(run)?));

        let Gathered { numbers, refusals } = match operands {
            [] => self.gather_input(solver)?,
            _ => self.gather_arguments(solver, operands)?,
        };
        let answers = match (self.solve)(&solver.problem(&numbers)) {
            Err(failure) if failure.status.is_stopped() => watchdog::await_exit(),
            answers => answers?,
        };

        let (mut transcript, format) = (Transcript::default(), Format::of(&run.options));
        let left_out = refusals.len();
        let last = (answers.len(), Transcript::default());
        let mut written = 0;
        for (position, mut refusal) in refusals.into_iter().chain([last]) {
            for value in &answers[mem::replace(&mut written, position)..position] {
                Answer::new(&mut transcript.answers, format)
                    .qualified_integer(value, left_out == 0);
            }
            transcript.append(&mut refusal);
        }
        if left_out > 0 && !answers.is_empty() {
            let warning = Failure::invalid(format!(
                "the answers are incomplete: they take no account of {left_out} bad {}",
                if left_out == 1 { "entry" } else { "entries" }
            ));
            transcript.record_note(&warning, Origin::CommandLine);
        }
        let mut is_answered = job.is_answered();
        run.output.write(&mut transcript);
        *is_answered = true;
        Ok(())
    }

    fn gather_arguments(self, solver: &Solver, operands: &[OsString]) -> Result<Gathered, Failure> {
        let numbers = solver.evaluate_arguments(operands, 0)?;
        for (index, number) in numbers.iter().enumerate() {
            (self.admit)(number).map_err(|failure| failure.of_operand(index))?;
        }
        let refusals = Vec::new();
        Ok(Gathered { numbers, refusals })
    }

    fn gather_input(self, solver: &'static Solver) -> Result<Gathered, Failure> {
        let (mut gathered, mut fields, mut value) = (Gathered::default(), Vec::new(), Vec::new());
        for chunk in chunks(solver.run)? {
            let chunk = chunk?;
            let mut cursor = Cursor::new(&chunk, solver.run.command.arity);
            let mut recorder = Recorder::new(solver, &chunk);
            while let Some(entry) = cursor.next(&chunk, &mut fields) {
                let outcome = worker::evaluate(solver, &chunk.text, &entry, &fields, &mut value)
                    .and_then(|()| self.include(&mut value, &mut gathered));
                if let Err(failure) = outcome {
                    recorder.fail(failure, entry.span, &fields);
                    let refusal = mem::take(&mut recorder.transcript);
                    gathered.refusals.push((gathered.numbers.len(), refusal));
                }
            }
        }
        Ok(gathered)
    }

    /// Takes the one number of an entry, if it is admitted.
    fn include(self, value: &mut Vec<Integer>, gathered: &mut Gathered) -> Outcome {
        value.iter().try_for_each(self.admit)?;
        gathered.numbers.append(value);
        Ok(())
    }
}

impl JointJob {
    fn is_answered(&self) -> MutexGuard<'_, bool> {
        self.is_answered
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for JointJob {
    fn activities(&self) -> Vec<Activity> {
        // There is no partial answer for a stop to wait for.
        let is_working = self.run.watchdog.stop_status().is_none() && !*self.is_answered();
        Vec::from_iter(is_working.then_some(Activity {
            place: None,
            gauge: &self.run.gauge,
        }))
    }

    fn salvage(&self) -> Option<String> {
        let is_answered = self.is_answered();
        let left = (!*is_answered).then(|| "every number is left".to_owned());
        // Kept for ever, so that no answer can follow and make that untrue.
        mem::forget(is_answered);
        left
    }
}
