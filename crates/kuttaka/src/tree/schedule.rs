//! How the two halves of a node are worked on: in turn, or on threads under a [`Control`].

use std::convert::Infallible;
use std::{panic, thread};

use crate::{Control, Stopped};

/// A shorter node is done about as soon as a thread could start.
const MIN_BITS_FOR_THREAD: u64 = 1 << 16;

/// A shorter node would spend a noticeable share of its time on reading the clock.
const MIN_BITS_FOR_CHECK: u64 = 1 << 11;

pub(crate) trait Schedule: Copy + Send + Sync {
    type Stop: Send;

    /// Does `work` for sides 0 and 1 of a node that is `bits` long.
    fn both<T: Send>(
        self,
        bits: u64,
        work: impl Fn(usize, Self) -> Result<T, Self::Stop> + Sync,
    ) -> Result<[T; 2], Self::Stop>;
}

/// Stays on the calling thread, and never stops.
#[derive(Clone, Copy)]
pub(crate) struct Serial;

impl Schedule for Serial {
    type Stop = Infallible;

    fn both<T: Send>(
        self,
        _: u64,
        work: impl Fn(usize, Self) -> Result<T, Infallible> + Sync,
    ) -> Result<[T; 2], Infallible> {
        Ok([work(0, self)?, work(1, self)?])
    }
}

/// Shares out the threads that a control allows, and stops when it says so.
#[derive(Clone, Copy)]
pub(super) struct Controlled<'c> {
    control: &'c Control,
    threads: usize,
}

impl<'c> Controlled<'c> {
    pub(super) fn new(control: &'c Control) -> Self {
        let threads = control.threads().get();
        Self { control, threads }
    }
}

impl Schedule for Controlled<'_> {
    type Stop = Stopped;

    fn both<T: Send>(
        self,
        bits: u64,
        work: impl Fn(usize, Self) -> Result<T, Stopped> + Sync,
    ) -> Result<[T; 2], Stopped> {
        let run = |side, threads| {
            let result = work(side, Self { threads, ..self })?;
            // Checking on the way back serves the passes that multiply as they climb.
            if bits >= MIN_BITS_FOR_CHECK {
                self.control.check()?;
            }
            Ok(result)
        };
        if self.threads == 1 || bits < MIN_BITS_FOR_THREAD {
            return Ok([run(0, 1)?, run(1, 1)?]);
        }
        self.control.check()?;
        let lent = self.threads / 2;
        thread::scope(|scope| {
            let other = thread::Builder::new().spawn_scoped(scope, || run(0, lent));
            let right = run(1, self.threads - lent);
            let left = match other {
                Ok(other) => other.join().unwrap_or_else(|it| panic::resume_unwind(it)),
                // The system has no thread to give.
                Err(_) => run(0, 1),
            };
            Ok([left?, right?])
        })
    }
}
