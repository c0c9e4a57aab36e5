//! How an inner loop obeys a [`Control`] without reading the clock at every step.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use crate::{Control, Integer, Progress, Stage, Stopped};

/// Limb products between two looks at the control: around a millisecond, which hides the cost of
/// the clock and still stops promptly.
const WORK_BETWEEN_CHECKS: u64 = 1 << 18;

pub(crate) const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(50);

/// Told of every step of a long loop, and able to end it.
pub(crate) trait Watch {
    type Stop;

    /// Whether it is worth taking a slower route that has more steps to stop at.
    const CAN_STOP: bool;

    /// Announces that the coming steps belong to `stage` and work on `n`.
    fn begin(&mut self, stage: Stage, n: &Integer);

    fn step(&mut self) -> Result<(), Self::Stop>;
}

/// Never stops, and compiles to nothing.
pub(crate) struct Unwatched;

impl Watch for Unwatched {
    type Stop = Infallible;
    const CAN_STOP: bool = false;

    #[inline]
    fn begin(&mut self, _: Stage, _: &Integer) {}

    #[inline]
    fn step(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Stops when its [`Control`] says so, and reports progress to it.
pub(crate) struct Watcher<'c> {
    control: &'c Control,
    progress: Progress,
    step_cost: u64,
    /// Carried from stage to stage, so that many short stages are checked like one long one.
    unchecked_work: u64,
    last_report: Option<Instant>,
}

impl<'c> Watcher<'c> {
    pub(crate) fn new(control: &'c Control) -> Self {
        Self {
            control,
            progress: Progress {
                stage: Stage::TrialDivision,
                bits: 0,
                steps: 0,
                total: None,
            },
            step_cost: 1,
            unchecked_work: 0,
            last_report: None,
        }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stopped> {
        self.unchecked_work = 0;
        if let Some(callback) = self.control.progress_callback()
            && self
                .last_report
                .is_none_or(|last| last.elapsed() >= TIME_BETWEEN_REPORTS)
        {
            self.last_report = Some(Instant::now());
            callback(&self.progress);
        }
        self.control.check()
    }
}

impl Watch for Watcher<'_> {
    type Stop = Stopped;
    const CAN_STOP: bool = true;

    fn begin(&mut self, stage: Stage, n: &Integer) {
        let limbs = n.limbs().len() as u64;
        let step_cost = match stage {
            Stage::TrialDivision | Stage::PerfectPowers => limbs,
            _ => limbs.saturating_mul(limbs),
        };
        self.step_cost = step_cost.min(WORK_BETWEEN_CHECKS);
        self.progress = Progress {
            stage,
            bits: n.bit_length(),
            steps: 0,
            total: None,
        };
        self.last_report = None;
    }

    #[inline]
    fn step(&mut self) -> Result<(), Stopped> {
        self.progress.steps += 1;
        self.unchecked_work += self.step_cost;
        if self.unchecked_work < WORK_BETWEEN_CHECKS {
            Ok(())
        } else {
            self.check()
        }
    }
}

/// Another watch, which also stops, with `None`, when an allowance of steps is spent.
pub(crate) struct Rationed<'a, W> {
    pub(crate) watch: &'a mut W,
    pub(crate) steps_left: &'a mut u64,
}

impl<W: Watch> Watch for Rationed<'_, W> {
    type Stop = Option<W::Stop>;
    const CAN_STOP: bool = true;

    fn begin(&mut self, stage: Stage, n: &Integer) {
        self.watch.begin(stage, n);
    }

    #[inline]
    fn step(&mut self) -> Result<(), Self::Stop> {
        *self.steps_left = self.steps_left.checked_sub(1).ok_or(None)?;
        self.watch.step().map_err(Some)
    }
}
