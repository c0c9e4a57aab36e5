//! What all the threads of a run share.

use std::sync::OnceLock;

use kuttaka::{CancelToken, Control};
use kuttaka_calculator::command::Command;
use kuttaka_calculator::failure::{Failure, Status};

use crate::options::Options;
use crate::output::Output;
use crate::progress::ProgressTracker;

pub struct Run {
    pub command: Command,
    pub options: Options,
    pub output: Output,
    pub stop: Stop,
    /// What `--seed` and `--threads` ask for, with the token of the stop.
    pub control: Control,
    /// For work on the main thread. In file mode each worker has its own.
    pub tracker: ProgressTracker,
}

impl Run {
    /// A thread may be blocked on input when the process ends, so threads cannot be scoped, and
    /// what they share must last for ever.
    pub fn begin(mut command: Command, options: Options) -> &'static Self {
        command.row = command.given(&options.values);
        let stop = Stop::default();
        Box::leak(Box::new(Self {
            command,
            output: Output::new(options.is_gnu),
            control: options.control().with_cancel_token(stop.token.clone()),
            options,
            stop,
            tracker: ProgressTracker::default(),
        }))
    }
}

/// Whether the run has been told to stop, and why.
#[derive(Default)]
pub struct Stop {
    status: OnceLock<Status>,
    token: CancelToken,
}

impl Stop {
    /// Stops the work. False if that has been done before.
    pub fn request(&self, status: Status) -> bool {
        self.status
            .set(status)
            .inspect(|()| self.token.cancel())
            .is_ok()
    }

    #[inline]
    pub fn status(&self) -> Option<Status> {
        self.status.get().copied()
    }

    /// The failure of stopped work, with `left` still to do.
    pub fn failure(&self, left: &str) -> Failure {
        let status = self.status().unwrap_or(Status::TimedOut);
        Failure::new(status, left).into_stop(status)
    }
}
