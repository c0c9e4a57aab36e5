//! `--timeout`, signals and progress, on threads beside the work.
//!
//! A stop has three stages, and takes under a second in all. The work is asked to stop, and may
//! give a partial answer. Whether it does or not, the answers found are written. Whether that can
//! be done or not, the process ends.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use kuttaka::CancelToken;

use crate::failure::{Failure, Status};
use crate::gauge::Gauge;
use crate::{Run, pipe, signals};

/// How long the work has to give a partial answer.
const GRACE: Duration = Duration::from_millis(400);

/// The same for work that cannot be asked to stop, but may be about to finish.
const SHORT_GRACE: Duration = Duration::from_millis(30);

/// How long after a stop the process ends, even if its output is blocked.
const LAST_MOMENT: Duration = Duration::from_millis(700);

const POLL: Duration = Duration::from_millis(2);

/// Too short for a person to notice, and too long to cost anything.
const TICK: Duration = Duration::from_millis(50);

/// A problem that is being worked on.
pub struct Activity {
    /// Which it is, if there are several: `line 3`.
    pub place: Option<String>,
    pub gauge: &'static Gauge,
}

/// The work that is watched.
pub trait Job: Sync {
    /// What is being worked on, in the order of the problems.
    fn activities(&self) -> Vec<Activity>;

    /// Writes every answer that can still be written, and lets no other be written after it.
    /// Says what is left, if anything is.
    fn salvage(&self) -> Option<String>;

    /// Whether [`Job::tick`] has anything to do.
    fn needs_ticks(&self) -> bool {
        false
    }

    /// Called every [`TICK`].
    fn tick(&self) {}
}

#[derive(Default)]
pub struct Watchdog {
    stop_status: OnceLock<Status>,
    cancel: CancelToken,
    expects_partial_answer: AtomicBool,
}

impl Watchdog {
    /// Why the run has been told to stop, if it has.
    #[inline]
    pub fn stop_status(&self) -> Option<Status> {
        self.stop_status.get().copied()
    }

    /// Says that the work heeds the cancel token, so that a stop is to wait for it.
    #[inline]
    pub fn expect_partial_answer(&self) {
        // Reading first spares the workers a contended cache line.
        if !self.expects_partial_answer.load(Ordering::Relaxed) {
            self.expects_partial_answer.store(true, Ordering::Relaxed);
        }
    }

    /// The failure of work that has been told to stop, with `left` still to do.
    pub fn stopped(&self, left: impl Display) -> Failure {
        match self.stop_status() {
            Some(status) if status != Status::TimedOut => {
                Failure::new(status, left).concerning("interrupted")
            }
            _ => Failure::new(Status::TimedOut, left).concerning("timed out"),
        }
    }

    pub fn cancel_token(&self) -> CancelToken {
        self.cancel.clone()
    }
}

pub fn start(run: &'static Run, job: &'static dyn Job) -> Result<(), Failure> {
    // GNU `factor` has no partial answers, and lets the signal end it.
    if !run.is_gnu {
        signals::watch(move |signal| stop(run, job, signal.into())).map_err(unwatched)?;
    }
    if let Some(timeout) = run.options.timeout() {
        spawn(move || {
            thread::sleep(timeout);
            stop(run, job, Status::TimedOut);
        })?;
    }
    let shows_progress = !run.options.quiet && io::stderr().is_terminal();
    if shows_progress {
        run.output.enable_progress();
    }
    if !run.options.quiet || job.needs_ticks() {
        let start = Instant::now();
        spawn(move || {
            loop {
                thread::sleep(TICK);
                job.tick();
                let activities = job.activities();
                activities.iter().for_each(|it| it.warn_if_due(run));
                if shows_progress {
                    let first = activities.first();
                    (run.output).show_progress(first.map(|it| it.describe(run, start)));
                }
            }
        })?;
    }
    Ok(())
}

impl Activity {
    fn warn_if_due(&self, run: &Run) {
        match (self.gauge.take_warning(Instant::now()), &self.place) {
            (Some(warning), Some(place)) => run.output.warn(&format!("{place}: {warning}")),
            (Some(warning), None) => run.output.warn(&warning),
            (None, _) => {}
        }
    }

    fn describe(&self, run: &Run, start: Instant) -> String {
        let subject = self.place.as_deref().unwrap_or(run.command.name);
        subject.to_owned() + &self.gauge.describe(Instant::now(), start.elapsed())
    }
}

pub fn unwatched(cause: io::Error) -> Failure {
    Failure::invalid(cause).concerning("cannot watch for Ctrl-C")
}

/// Leaves it to the watchdog, which has begun a stop, to end the process.
pub fn await_exit() -> ! {
    loop {
        thread::park();
    }
}

/// Starts a thread that is never joined.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
    match thread::Builder::new().spawn(work) {
        Ok(_) => Ok(()),
        Err(cause) => Err(Failure::invalid(cause).concerning("cannot start a thread")),
    }
}

fn stop(run: &'static Run, job: &'static dyn Job, status: Status) {
    if run.watchdog.stop_status.set(status).is_err() {
        return;
    }
    run.watchdog.cancel.cancel();
    let start = Instant::now();
    // Without this thread, only a blocked output could keep the process alive.
    let _ = spawn(move || {
        thread::sleep(LAST_MOMENT);
        let reason = run
            .watchdog
            .stopped("the output is blocked, and its last line may be cut short");
        // Standard error may be blocked too.
        let _ = spawn(move || pipe::write_stderr(format!("kuttaka: {}\n", reason.message)));
        thread::sleep(TICK);
        status.exit();
    });
    let is_heeded = run.watchdog.expects_partial_answer.load(Ordering::Relaxed);
    let grace = if is_heeded { GRACE } else { SHORT_GRACE };
    while !job.activities().is_empty() && start.elapsed() < grace {
        thread::sleep(POLL);
    }
    match job.salvage() {
        Some(left) => (run.output).exit_stopped(&run.watchdog.stopped(left), run.options.json),
        None => run.output.status().exit(),
    }
}
