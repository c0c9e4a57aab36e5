//! How a loop obeys a [`Control`] and reports its progress, without reading the clock at each step.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{fmt, mem};

use super::current::WORK_BETWEEN_CHECKS;
use super::{Control, Progress, Stage, Stopped, checkpoint, uncontrolled};
use crate::{Integer, Residue};

const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(50);

/// Is told of the steps since the last time, and says whether the work may go on.
type Relay<'c> = &'c (dyn Fn(u64) -> Result<(), Stopped> + Sync);

#[derive(Clone, Copy)]
enum Target<'c> {
    Control(&'c Control),
    Relay(Relay<'c>),
}

/// Counts the steps of a stage of the work.
///
/// One thread's fine steps go to [`step`](Self::step), which mostly just counts. Steps of some
/// microseconds, from any threads, go to [`advance`](Self::advance), which always checks.
pub struct Poller<'c> {
    target: Target<'c>,
    /// Without its steps. Until there is a stage, nothing is reported.
    stage: Option<Progress>,
    steps: AtomicU64,
    last_report: Mutex<Option<Instant>>,
    /// In limb products.
    step_cost: u64,
    uncounted_steps: u64,
    /// Carried from stage to stage, so that many short stages are checked like one long one.
    unchecked_work: u64,
}

impl<'c> Poller<'c> {
    #[inline]
    fn of(target: Target<'c>) -> Self {
        Self {
            target,
            stage: None,
            steps: AtomicU64::new(0),
            last_report: Mutex::new(None),
            step_cost: 1,
            uncounted_steps: 0,
            unchecked_work: 0,
        }
    }

    /// A poller with no stage yet.
    #[inline]
    pub fn new(control: &'c Control) -> Self {
        Self::of(Target::Control(control))
    }

    /// A poller for `stage`, on a number of `bits` bits, of which `total` steps are expected.
    pub fn of_stage(control: &'c Control, stage: Stage, bits: u64, total: Option<u64>) -> Self {
        let mut poller = Self::new(control);
        poller.set_stage(stage, bits, total);
        poller
    }

    /// A poller that asks `relay` in place of a control, and reports nothing. That is how one
    /// thread's fine steps reach a stage that several share.
    #[inline]
    pub fn relaying(relay: Relay<'c>) -> Self {
        Self::of(Target::Relay(relay))
    }

    /// Does the work of a function that takes no control, with a poller that never fails: like
    /// plain arithmetic, it unwinds to the enclosing [`Control::run`].
    #[inline]
    pub fn to_the_end<T>(work: impl FnOnce(&mut Poller) -> Result<T, Stopped>) -> T {
        let mut poller = Poller::relaying(&|_| {
            checkpoint(WORK_BETWEEN_CHECKS);
            Ok(())
        });
        let result = work(&mut poller).expect("this poller never fails");
        checkpoint(poller.unchecked_work);
        result
    }

    /// Makes each step count as a product modulo `n`, for work that has no stage to report.
    #[must_use]
    pub fn modulo(mut self, n: &Integer) -> Self {
        self.step_cost = (n.limbs().len() as u64).min(WORK_BETWEEN_CHECKS).pow(2);
        self
    }

    /// Announces that the coming steps belong to `stage` and work on `n`.
    #[inline]
    pub fn begin(&mut self, stage: Stage, n: &Integer) {
        self.set_stage(stage, n.bit_length(), None);
    }

    #[inline]
    fn set_stage(&mut self, stage: Stage, bits: u64, total: Option<u64>) {
        let limbs = bits.div_ceil(64).clamp(1, WORK_BETWEEN_CHECKS);
        self.step_cost = match stage {
            Stage::TrialDivision | Stage::PerfectPowers => limbs,
            _ => limbs * limbs,
        };
        self.stage = Some(Progress {
            stage,
            bits,
            steps: 0,
            total,
        });
        (self.steps, self.uncounted_steps) = (AtomicU64::new(0), 0);
        self.last_report = Mutex::new(None);
    }

    /// Counts a step of the stage: a pass over its number, or else a modular product.
    ///
    /// # Errors
    /// Here and below, the reason to stop.
    #[inline]
    pub fn step(&mut self) -> Result<(), Stopped> {
        self.spend(1, self.step_cost)
    }

    /// Counts `steps` that cost `work` limb products in all.
    #[inline]
    pub fn spend(&mut self, steps: u64, work: u64) -> Result<(), Stopped> {
        self.uncounted_steps += steps;
        self.unchecked_work += work;
        if self.unchecked_work < WORK_BETWEEN_CHECKS {
            Ok(())
        } else {
            self.flush()
        }
    }

    /// Passes on the steps that were only counted, and checks.
    #[cold]
    pub fn flush(&mut self) -> Result<(), Stopped> {
        self.unchecked_work = 0;
        let steps = mem::take(&mut self.uncounted_steps);
        self.advance(steps)
    }

    /// Counts `steps` more, and checks.
    pub fn advance(&self, steps: u64) -> Result<(), Stopped> {
        let control = match self.target {
            Target::Control(control) => control,
            Target::Relay(relay) => return relay(steps),
        };
        let steps = self.steps.fetch_add(steps, Relaxed).saturating_add(steps);
        if let (Some(callback), Some(stage)) = (&control.progress, self.stage)
            && let Ok(mut last) = self.last_report.try_lock()
            && last.is_none_or(|last| last.elapsed() >= TIME_BETWEEN_REPORTS)
        {
            *last = Some(Instant::now());
            let steps = steps.min(stage.total.unwrap_or(u64::MAX));
            uncontrolled(|| callback(&Progress { steps, ..stage }));
        }
        control.check()
    }

    /// Raises the count to `steps`, and checks. It is for work that can only estimate how far it is.
    pub fn reach(&self, steps: u64) -> Result<(), Stopped> {
        self.steps.fetch_max(steps, Relaxed);
        self.advance(0)
    }

    /// `base^exponent`, for `exponent ≥ 0`, with a step for each of its bits.
    #[inline]
    pub fn pow<'m>(
        &mut self,
        base: &Residue<'m>,
        exponent: &Integer,
    ) -> Result<Residue<'m>, Stopped> {
        debug_assert!(!exponent.is_negative());
        base.pow_magnitude(exponent, self)
    }
}

impl fmt::Debug for Poller<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Poller").field(&self.stage).finish()
    }
}
