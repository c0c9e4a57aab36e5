//! Everything that is the same for all the problems of a run.

use std::ffi::{OsStr, OsString};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use clap_lex::OsStrExt;
use kuttaka::expr::Evaluator;
use kuttaka::table::options::{MOD, OptionValues};
use kuttaka::table::{Arity, Problem};
use kuttaka::{Control, Integer};
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::failure::{Failure, Outcome, Status};
use kuttaka_calculator::paste::{self, Notation};
use kuttaka_calculator::spelling::Fault;
use kuttaka_calculator::{excerpt, operand};

use crate::input::{self, number_file, source};
use crate::progress::ProgressTracker;
use crate::run::Run;
use crate::{gnu, watchdog};

#[derive(Clone)]
pub struct Solver {
    pub run: &'static Run,
    pub evaluator: Evaluator,
    pub tracker: &'static ProgressTracker,
    control: Control,
    options: OptionValues,
}

impl Solver {
    pub fn new(run: &'static Run) -> Outcome<Self> {
        let evaluator = Evaluator::new().with_max_bits(run.options.max_bits());
        let mut solver = Self {
            run,
            evaluator: evaluator.with_control(run.control.clone()),
            tracker: &run.tracker,
            control: run.control.clone(),
            options: run.options.values.clone(),
        };
        if let Some(text) = run.options.get::<OsString>(MOD.name) {
            let modulus = operand::of_modulus(solver.evaluate_argument(text), &run.control)?;
            solver.options.set(&MOD, modulus);
        }
        Ok(solver.reporting_to(&run.tracker))
    }

    /// The same solver, for a thread whose progress is to be told apart. A clone still draws on
    /// the same allowance of threads.
    pub fn reporting_to(mut self, tracker: &'static ProgressTracker) -> Self {
        self.tracker = tracker;
        if !self.run.options.quiet {
            self.control = (self.control).with_progress(|progress| tracker.record(progress));
        }
        self
    }

    /// Evaluates operands, the first of which has the index `first` on the command line.
    pub fn evaluate_arguments(
        &self,
        arguments: &[OsString],
        first: usize,
    ) -> Outcome<Vec<Integer>> {
        (arguments.iter().zip(first..))
            .map(|(text, index)| (self.evaluate_argument(text)).map_err(|it| it.of_operand(index)))
            .collect()
    }

    /// The value of an expression or of `@FILE`.
    fn evaluate_argument(&self, argument: &OsStr) -> Outcome<Integer> {
        if self.run.options.is_gnu {
            return gnu::parse_number(argument.as_encoded_bytes());
        }
        let (options, base) = (&self.run.options, self.run.options.input_base());
        let Some(path) = argument.strip_prefix("@") else {
            if self.run.command.arity == Arity::Pairs
                && paste::is_congruence(argument.as_encoded_bytes())
            {
                return Err(Failure::invalid(Fault::Congruence));
            }
            let notation = Notation {
                base,
                may_be_named: self.run.command.arity.accepts(1)
                    && !self.run.command.arity.accepts(2),
            };
            return operand::of_pasted(&self.evaluator, argument.as_encoded_bytes(), notation)
                .map_err(|failure| blame_file_name(argument.as_ref(), failure));
        };
        source::open(path.as_ref())
            .and_then(|file| number_file::read(file, options.max_bits(), base))
            .and_then(|text| input::operand::of_file(&self.evaluator, &text, base))
            .map_err(|failure| failure.concerning(excerpt::printable(argument.as_encoded_bytes())))
    }

    #[inline]
    pub fn problem<'a>(&'a self, operands: &'a [Integer]) -> Problem<'a> {
        Problem {
            operands,
            options: &self.options,
            control: &self.control,
            max_bits: self.run.options.max_bits(),
        }
    }

    /// Appends an answer to `out`, as [`Answer::append`] does.
    ///
    /// A panic becomes a failure, so that a fault met in one problem costs no other its answer.
    #[inline]
    pub fn answer(&self, out: &mut Vec<u8>, solve: impl FnOnce(&mut Answer) -> Outcome) -> Outcome {
        let outcome = Answer::append(out, self.run.options.format, |answer| {
            panic::catch_unwind(AssertUnwindSafe(|| solve(answer)))
                .unwrap_or_else(|_| Err(Failure::internal()))
        });
        self.tracker.reset();
        outcome.map_err(|failure| self.settle(failure))
    }

    /// Gives a stop its true cause. Work that was stopped with nothing to say goes no further.
    #[cold]
    pub fn settle(&self, failure: Failure) -> Failure {
        match self
            .run
            .stop
            .status()
            .filter(|_| failure.status.is_stopped())
        {
            Some(_) if failure.message.is_empty() => watchdog::give_up(self.tracker),
            Some(status) => failure.into_stop(status),
            None => failure,
        }
    }
}

/// Gives the `failure` of an operand its true cause, if the operand is the name of a file.
#[cold]
fn blame_file_name(operand: &Path, mut failure: Failure) -> Failure {
    let is_table = |it: &OsStr| {
        ["txt", "csv", "tsv", "json"]
            .iter()
            .any(|known| it == *known)
    };
    if failure.status == Status::Invalid
        && (operand.is_file() || operand.extension().is_some_and(is_table))
    {
        let name = operand.as_os_str().as_encoded_bytes();
        let cause = "this is the name of a file: \
                     read its problems with --input FILE, or its one number with @FILE";
        failure = Failure::invalid(cause).pointing_at(name, 0..name.len());
    }
    failure
}
