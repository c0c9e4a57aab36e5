//! Progress and stopping for work in coarse steps, perhaps on several threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::watch::TIME_BETWEEN_REPORTS;
use crate::{Control, Progress, Stage, Stopped};

/// One stage of the work. Each call may read the clock, so a step should outlast a few µs; finer
/// loops take a [`Watch`](crate::watch::Watch).
pub(crate) struct Meter<'c> {
    control: &'c Control,
    start: Progress,
    steps: AtomicU64,
    last_report: Mutex<Option<Instant>>,
}

impl<'c> Meter<'c> {
    pub(crate) fn new(control: &'c Control, stage: Stage, bits: u64, total: Option<u64>) -> Self {
        Self {
            control,
            start: Progress {
                stage,
                bits,
                steps: 0,
                total,
            },
            steps: AtomicU64::new(0),
            last_report: Mutex::new(None),
        }
    }

    /// Counts `steps` more, and tells whether the work may go on.
    pub(crate) fn advance(&self, steps: u64) -> Result<(), Stopped> {
        self.report(self.steps.fetch_add(steps, Relaxed).saturating_add(steps))
    }

    /// Sets the count, for work that can only estimate how far it is.
    pub(crate) fn reach(&self, steps: u64) -> Result<(), Stopped> {
        self.report(self.steps.fetch_max(steps, Relaxed).max(steps))
    }

    fn report(&self, steps: u64) -> Result<(), Stopped> {
        if let Some(callback) = self.control.progress_callback()
            && let Ok(mut last) = self.last_report.try_lock()
            && last.is_none_or(|last| last.elapsed() >= TIME_BETWEEN_REPORTS)
        {
            *last = Some(Instant::now());
            let steps = steps.min(self.start.total.unwrap_or(u64::MAX));
            callback(&Progress {
                steps,
                ..self.start
            });
        }
        self.control.check()
    }
}
