//! `--timeout`, signals and progress, on threads beside the work.
//!
//! A stop has three stages, and takes under a second in all. The work is cancelled, and may give a
//! partial answer. Even if it is blocked on input, the answers found are written. Even if the output
//! is blocked, the process ends.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use kuttaka_calculator::answer::Format;
use kuttaka_calculator::failure::{Failure, Outcome, Status};

use crate::progress::ProgressTracker;
use crate::run::Run;
use crate::{pipe, signals};

/// How long the work has to give a partial answer.
const GRACE: Duration = Duration::from_millis(400);

/// How long after a stop the process ends, even if its output is blocked.
const LAST_MOMENT: Duration = Duration::from_millis(700);

const POLL: Duration = Duration::from_millis(2);

/// Too short for a person to notice, and too long to cost anything.
const TICK: Duration = Duration::from_millis(50);

/// A problem that is being worked on.
pub struct Activity {
    /// Which it is, if there are several: `line 3`.
    pub place: Option<String>,
    pub tracker: &'static ProgressTracker,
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

pub fn start(run: &'static Run, job: &'static dyn Job) -> Outcome {
    // GNU `factor` has no partial answers, and lets the signal end it.
    if !run.options.is_gnu {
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
        match (self.tracker.take_warning(Instant::now()), &self.place) {
            (Some(warning), Some(place)) => run.output.warn(&format!("{place}: {warning}")),
            (Some(warning), None) => run.output.warn(&warning),
            (None, _) => {}
        }
    }

    fn describe(&self, run: &Run, start: Instant) -> String {
        let subject = self.place.as_deref().unwrap_or(run.command.name);
        subject.to_owned() + &self.tracker.describe(Instant::now(), start.elapsed())
    }
}

pub fn unwatched(cause: io::Error) -> Failure {
    Failure::invalid(cause).concerning("cannot watch for Ctrl-C")
}

/// Leaves it to the watchdog, which has begun a stop, to say what is left and to end the process.
pub fn give_up(tracker: &ProgressTracker) -> ! {
    tracker.has_given_up.store(true, Ordering::Release);
    loop {
        thread::park();
    }
}

/// Starts a thread that is never joined.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Outcome {
    match thread::Builder::new().spawn(work) {
        Ok(_) => Ok(()),
        Err(cause) => Err(Failure::invalid(cause).concerning("cannot start a thread")),
    }
}

fn stop(run: &'static Run, job: &'static dyn Job, status: Status) {
    if !run.stop.request(status) {
        return;
    }
    let start = Instant::now();
    // Without this thread, only a blocked output could keep the process alive.
    let _ = spawn(move || {
        thread::sleep(LAST_MOMENT);
        let reason = run
            .stop
            .failure("the output is blocked, and its last line may be cut short");
        // Standard error may be blocked too.
        let _ = spawn(move || pipe::write_stderr(format!("kuttaka: {}\n", reason.message)));
        thread::sleep(TICK);
        signals::exit(status);
    });
    let is_working = |it: &Activity| !it.tracker.has_given_up.load(Ordering::Acquire);
    while job.activities().iter().any(is_working) && start.elapsed() < GRACE {
        thread::sleep(POLL);
    }
    match job.salvage() {
        Some(left) => {
            (run.output).exit_stopped(&run.stop.failure(&left), run.options.format == Format::Json)
        }
        None => signals::exit(run.output.status()),
    }
}
