//! What the library has reported about the problem in one thread's hands, put into words.

use std::f64::consts::LOG10_2;
use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use kuttaka::{Progress, Stage};

/// A long number with small factors is done within this time, and then deserves no warning.
const WARNING_DELAY: Duration = Duration::from_secs(1);

/// A pace that has been measured for less time says too little about the time left.
const MIN_MEASURED: Duration = Duration::from_millis(300);

const BAR_WIDTH: usize = 16;

#[derive(Default)]
pub struct ProgressTracker {
    /// Whether there is a reading. This spares easy problems the lock.
    is_in_use: AtomicBool,
    reading: Mutex<Option<Reading>>,
    /// Whether the thread has been stopped with nothing to say, and will do no more.
    pub has_given_up: AtomicBool,
}

struct Reading {
    first_report: Instant,
    has_warned: bool,
    /// Whether the current number has had an open-ended stage. Other stages interrupt that.
    is_beyond_reach: bool,
    /// The first report of the current stage.
    start: Report,
    latest: Report,
}

#[derive(Clone, Copy)]
struct Report {
    time: Instant,
    stage: Stage,
    bits: u64,
    steps: u64,
    total: Option<u64>,
}

impl ProgressTracker {
    pub fn record(&self, progress: &Progress) {
        self.take_in(Report {
            time: Instant::now(),
            stage: progress.stage,
            bits: progress.bits,
            steps: progress.steps,
            total: progress.total,
        });
    }

    fn take_in(&self, report: Report) {
        self.is_in_use.store(true, Relaxed);
        let mut reading = self.lock();
        let Reading {
            start,
            latest,
            is_beyond_reach,
            ..
        } = reading.get_or_insert(Reading {
            first_report: report.time,
            has_warned: false,
            is_beyond_reach: false,
            start: report,
            latest: report,
        });
        if (report.stage, report.bits) != (latest.stage, latest.bits) || report.steps < latest.steps
        {
            *start = report;
        }
        *is_beyond_reach &= report.bits == latest.bits;
        *is_beyond_reach |= report.stage == Stage::OpenEndedEcm;
        *latest = report;
    }

    /// Forgets a problem that is over.
    #[inline]
    pub fn reset(&self) {
        if self.is_in_use.load(Relaxed) {
            self.is_in_use.store(false, Relaxed);
            *self.lock() = None;
        }
    }

    /// The stage, with a bar and the time left if its length is known, or else the time `elapsed`.
    pub fn describe(&self, now: Instant, elapsed: Duration) -> String {
        let elapsed = format!(" ({})", rounded(elapsed.as_secs_f64()));
        let reading = self.lock();
        let Some(reading @ Reading { latest, .. }) = &*reading else {
            return elapsed;
        };
        let mut text = format!(": {}", latest.stage);
        if latest.bits > u64::BITS.into() {
            let _ = write!(text, ", ~{} digits", digits(latest.bits));
        }
        let Some(total) = latest.total.filter(|&total| total > 0) else {
            if matches!(latest.stage, Stage::Ecm | Stage::OpenEndedEcm) {
                let _ = write!(text, ", {} tried", latest.steps);
            }
            return text + &elapsed;
        };
        let share = (latest.steps as f64 / total as f64).min(1.0);
        let bar = "=".repeat((share * BAR_WIDTH as f64) as usize);
        let _ = write!(text, " [{bar:BAR_WIDTH$}] {}%", (share * 100.0) as u8);
        if let Some(seconds) = reading.seconds_left(total, now) {
            let _ = write!(text, ", {} left", rounded(seconds.ceil()));
        }
        text
    }

    /// Says, once for each problem, that it may never be finished.
    pub fn take_warning(&self, now: Instant) -> Option<String> {
        let mut reading = self.lock();
        let reading = reading.as_mut().filter(|it| {
            it.is_beyond_reach && !it.has_warned && now >= it.first_report + WARNING_DELAY
        })?;
        reading.has_warned = true;
        Some(format!(
            "a composite of about {} digits is beyond the quadratic sieve: the search goes on, \
             but will end only if all its primes except the largest are small",
            digits(reading.latest.bits)
        ))
    }

    fn lock(&self) -> MutexGuard<'_, Option<Reading>> {
        self.reading.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reading {
    /// At the pace of the stage so far.
    fn seconds_left(&self, total: u64, now: Instant) -> Option<f64> {
        let Self { start, latest, .. } = self;
        let (measured, done) = (latest.time - start.time, latest.steps - start.steps);
        (measured >= MIN_MEASURED && done > 0).then(|| {
            let to_do = total.saturating_sub(latest.steps) as f64;
            let since_report = (now - latest.time).as_secs_f64();
            (measured.as_secs_f64() * to_do / done as f64 - since_report).max(0.0)
        })
    }
}

/// The digits of a number of `bits` bits, or one more.
fn digits(bits: u64) -> u64 {
    (bits as f64 * LOG10_2).ceil() as u64
}

/// A time in the largest unit of which it has at least two.
fn rounded(seconds: f64) -> String {
    let (length, unit) = [(86_400.0, "days"), (3600.0, "h"), (60.0, "min")]
        .into_iter()
        .find(|&(length, _)| seconds >= 2.0 * length)
        .unwrap_or((1.0, "s"));
    format!("{:.0} {unit}", seconds / length)
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Scene {
        tracker: ProgressTracker,
        start: Instant,
    }

    impl Scene {
        fn new() -> Self {
            let (tracker, start) = (ProgressTracker::default(), Instant::now());
            Self { tracker, start }
        }

        fn at(&self, second: u64) -> Instant {
            self.start + Duration::from_secs(second)
        }

        fn report(&self, second: u64, stage: Stage, steps: u64, total: Option<u64>) {
            self.tracker.take_in(Report {
                time: self.at(second),
                stage,
                bits: 232,
                steps,
                total,
            });
        }

        fn text(&self, second: u64) -> String {
            (self.tracker).describe(self.at(second), Duration::from_secs(second))
        }
    }

    #[test]
    fn the_time_left_follows_the_pace_of_the_current_stage() {
        let scene = Scene::new();
        assert_eq!(scene.text(2), " (2 s)");
        scene.report(2, Stage::Ecm, 40, None);
        let expected = ": elliptic curves, ~70 digits, 40 tried (3 min)";
        assert_eq!(scene.text(180), expected);

        let sieve = |rest: &str| format!(": quadratic sieve, ~70 digits {rest}");
        scene.report(200, Stage::QuadraticSieve, 50, Some(1000));
        assert_eq!(scene.text(200), sieve("[                ] 5%"));
        scene.report(210, Stage::QuadraticSieve, 250, Some(1000));
        assert_eq!(scene.text(212), sieve("[====            ] 25%, 36 s left"));
        scene.report(220, Stage::QuadraticSieve, 1200, Some(1000));
        assert_eq!(scene.text(230), sieve("[================] 100%, 0 s left"));
        // The same stage begins again.
        scene.report(230, Stage::QuadraticSieve, 0, Some(1000));
        scene.report(250, Stage::QuadraticSieve, 1, Some(1000));
        assert_eq!(scene.text(250), sieve("[                ] 0%, 6 h left"));

        scene.tracker.reset();
        assert_eq!(scene.text(3), " (3 s)");
    }

    #[test]
    fn each_problem_beyond_reach_is_warned_of_once_unless_it_ends_quickly() {
        let scene = Scene::new();
        let warning = |second| scene.tracker.take_warning(scene.at(second));
        scene.report(0, Stage::Ecm, 0, None);
        assert_eq!(warning(5), None);
        for second in [10, 20] {
            scene.tracker.reset();
            scene.report(second, Stage::OpenEndedEcm, 0, None);
            assert_eq!(warning(second), None);
            scene.report(second, Stage::PMinusOne, 0, None);
            assert!(warning(second + 1).unwrap().contains("about 70 digits"));
            scene.report(second + 2, Stage::OpenEndedEcm, 8, None);
            assert_eq!(warning(second + 3), None);
        }
    }
}
