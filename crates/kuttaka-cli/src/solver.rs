//! What a command is given to work with.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};

use clap_lex::OsStrExt;
use kuttaka::expr::Evaluator;
use kuttaka::{Control, Integer, Modulus};

use crate::Run;
use crate::answer::{Answer, Format};
use crate::commands::Outcome;
use crate::failure::Failure;
use crate::gauge::Gauge;
use crate::input::{number_file, operand, source};
use crate::options::Options;
use crate::{excerpt, gnu};

/// Everything that is the same for all the problems of a run.
#[derive(Clone)]
pub struct Solver {
    pub run: &'static Run,
    pub evaluator: Evaluator,
    pub gauge: &'static Gauge,
    control: Control,
    format: Format,
    modulus: Option<Modulus>,
}

/// What `--seed` and `--threads` ask for.
pub fn chosen_control(options: &Options) -> Control {
    let control = Control::new().with_seed(options.get("seed").copied().unwrap_or(0));
    match options.threads() {
        Some(threads) => control.with_threads(threads),
        None => control,
    }
}

impl Solver {
    pub fn new(run: &'static Run) -> Result<Self, Failure> {
        let options = &run.options;
        let chosen = chosen_control(options);
        let control = chosen
            .clone()
            .with_cancel_token(run.watchdog.cancel_token());
        // An operand has no partial value, so the watchdog need not ask it to stop.
        let evaluator = Evaluator::new()
            .with_max_bits(options.max_bits())
            .with_control(chosen);
        let mut solver = Self {
            run,
            evaluator,
            gauge: &run.gauge,
            control,
            format: Format::of(options),
            modulus: None,
        };
        if let Some(text) = options.get::<OsString>("mod") {
            let modulus = (solver.evaluate_argument(text))
                .and_then(|value| Modulus::new(value).map_err(Failure::invalid));
            solver.modulus = Some(modulus.map_err(|failure| failure.concerning("--mod"))?);
        }
        Ok(solver.reporting_to(&run.gauge))
    }

    /// The same solver, for a thread whose progress is to be told apart. A clone still draws on
    /// the same allowance of threads.
    pub fn reporting_to(mut self, gauge: &'static Gauge) -> Self {
        self.gauge = gauge;
        if !self.run.options.quiet {
            self.control = (self.control).with_progress(|progress| gauge.record(progress));
        }
        self
    }

    /// Whether words may be read and written with no regard to the options of every command.
    pub fn takes_plain_words(&self) -> bool {
        self.format == Format::Decimal && self.run.options.max_bits() >= u64::BITS.into()
    }

    /// Evaluates operands, the first of which has the index `first` on the command line.
    pub fn evaluate_arguments(
        &self,
        arguments: &[OsString],
        first: usize,
    ) -> Result<Vec<Integer>, Failure> {
        (arguments.iter().zip(first..))
            .map(|(text, index)| {
                self.evaluate_argument(text)
                    .map_err(|it| it.of_operand(index))
            })
            .collect()
    }

    /// The value of an expression or of `@FILE`.
    fn evaluate_argument(&self, argument: &OsStr) -> Result<Integer, Failure> {
        if self.run.is_gnu {
            return gnu::parse_number(argument.as_encoded_bytes());
        }
        let Some(path) = argument.strip_prefix("@") else {
            return operand::of_argument(&self.evaluator, argument.as_encoded_bytes());
        };
        source::open(path.as_ref())
            .and_then(|file| number_file::read(file, self.run.options.max_bits()))
            .and_then(|text| operand::of_file(&self.evaluator, &text))
            .map_err(|failure| failure.concerning(excerpt::printable(argument.as_encoded_bytes())))
    }

    pub fn threads(&self) -> NonZeroUsize {
        self.control.threads()
    }

    #[inline]
    pub fn problem<'a>(&'a self, operands: &'a [Integer]) -> Problem<'a> {
        Problem {
            operands,
            solver: self,
        }
    }

    /// Appends the answer to `out`. A failure appends nothing, unless it is a stop.
    ///
    /// A panic becomes a failure, so that a fault met in one problem costs no other its answer.
    #[inline]
    pub fn answer(&self, out: &mut Vec<u8>, solve: impl FnOnce(&mut Answer) -> Outcome) -> Outcome {
        let start = out.len();
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            solve(&mut Answer::new(out, self.format))
        }))
        .unwrap_or_else(|_| Err(Failure::internal()));
        self.gauge.reset();
        outcome.map_err(|mut failure| {
            if failure.status.is_stopped() && out[start..].ends_with(b"\n") {
                failure.is_partly_answered = true;
            } else {
                out.truncate(start);
            }
            failure
        })
    }
}

/// One problem. The number of its operands is one that the command accepts.
pub struct Problem<'a> {
    pub operands: &'a [Integer],
    solver: &'a Solver,
}

impl Problem<'_> {
    pub fn options(&self) -> &Options {
        &self.solver.run.options
    }

    /// For work that can be stopped, and then writes what it knows and fails with [`Self::stopped`].
    pub fn control(&self) -> &Control {
        self.solver.run.watchdog.expect_partial_answer();
        &self.solver.control
    }

    /// The operand at `index`, as a modulus.
    pub fn modulus(&self, index: usize) -> Result<Modulus, Failure> {
        Modulus::new(&self.operands[index])
            .map_err(|cause| Failure::invalid(cause).of_operand(index))
    }

    /// The value of `--mod`.
    pub fn optional_modulus(&self) -> Option<&Modulus> {
        self.solver.modulus.as_ref()
    }

    /// Whether the product of `factors` is surely within `--max-bits`.
    pub fn admits_product<'n>(&self, factors: impl IntoIterator<Item = &'n Integer>) -> bool {
        factors.into_iter().map(Integer::bit_length).sum::<u64>() <= self.options().max_bits()
    }

    /// Calls a function of the operand language, which refuses a value past `--max-bits`.
    pub fn within_limit(&self, function: &str, arguments: &[Integer]) -> Result<Integer, Failure> {
        self.solver
            .evaluator
            .call(function, arguments)
            .map_err(Failure::invalid)
    }

    /// The failure of work that [`Problem::control`] has stopped, with `left` still to do.
    pub fn stopped(&self, left: String) -> Failure {
        self.solver.run.watchdog.stopped(left)
    }
}
