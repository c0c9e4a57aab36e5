//! Deadlines, cancellation, threads and progress: the one context that all long work runs under.
//!
//! An algorithm takes a [`Control`], counts its steps on a [`Poller`], gets its threads from
//! [`Threads`], and returns [`Stopped`]. Arithmetic takes no such argument. It finds the control
//! of the enclosing [`Control::run`] through `current`, and its threads in [`pool`].
//!
//! `kuttaka` re-exports the stable part of this module. The rest is for its own crates.

mod current;
mod poller;
pub mod pool;
mod progress;
mod threads;

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub use current::{
    checkpoint, checkpoint_before_push, checkpoint_in_loop, to_the_end, uncontrolled, unwind,
};
pub use poller::Poller;
pub use progress::{Progress, Stage};
use threads::Allowance;
pub use threads::Threads;

type ProgressCallback = dyn Fn(&Progress) + Send + Sync;

/// Limits and settings for a computation that may run long.
///
/// Functions whose names end in `_with` take one, and [`run`](Self::run) puts any other work under
/// it. The default never stops, uses seed 0 and allows every core. A running computation looks at
/// its `Control` about once a millisecond, so a very short one finishes even after the deadline.
///
/// # Examples
/// ```
/// # use kuttaka::Control;
/// use std::time::Duration;
///
/// let control = Control::new().with_timeout(Duration::from_secs(60)).with_seed(7);
/// let digits = control.run(|| kuttaka::Integer::from(3).pow(100_000).to_string());
/// assert_eq!(digits.map(|it| it.len()), Ok(47_713));
/// ```
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    cancel_token: Option<CancelToken>,
    seed: u64,
    max_bits: Option<u64>,
    threads: Option<Arc<Allowance>>,
    progress: Option<Arc<ProgressCallback>>,
    listener: Option<Arc<dyn Fn() + Send + Sync>>,
}

impl Control {
    /// A control that never stops the work.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            deadline: None,
            cancel_token: None,
            seed: 0,
            max_bits: None,
            threads: None,
            progress: None,
            listener: None,
        }
    }

    /// Stops the work once `deadline` has come.
    ///
    /// ```
    /// # use kuttaka::{Control, Stopped};
    /// let control = Control::new().with_deadline(std::time::Instant::now());
    /// assert_eq!(control.check(), Err(Stopped::TimedOut));
    /// ```
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Sets the deadline to `timeout` from now. One too far off for the clock never comes.
    ///
    /// ```
    /// # use {kuttaka::Control, std::time::Duration};
    /// assert!(Control::new().with_timeout(Duration::ZERO).check().is_err());
    /// assert!(Control::new().with_timeout(Duration::MAX).check().is_ok());
    /// ```
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Stops the work once `token`, or any clone of it, is cancelled.
    ///
    /// ```
    /// # use kuttaka::{CancelToken, Control, Stopped};
    /// let token = CancelToken::new();
    /// let control = Control::new().with_cancel_token(token.clone());
    /// token.cancel();
    /// assert_eq!(control.check(), Err(Stopped::Cancelled));
    /// ```
    #[must_use]
    pub fn with_cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel_token = Some(token);
        self
    }

    /// Seeds the randomised methods. The same seed takes the same steps.
    ///
    /// ```
    /// # use kuttaka::Control;
    /// assert_eq!(Control::new().with_seed(7).seed(), 7);
    /// ```
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Limits the size of values, in bits. Expressions refuse every larger one. `binomial_with` and
    /// `sigma_with` refuse a result that they can tell beforehand to be larger.
    #[must_use]
    pub const fn with_max_bits(mut self, max_bits: u64) -> Self {
        self.max_bits = Some(max_bits);
        self
    }

    /// Allows the work at most `threads` threads, its arithmetic included. Clones share them:
    /// computations that run at the same time start no more threads once that many are at work.
    ///
    /// ```
    /// # use kuttaka::Control;
    /// let control = Control::new().with_threads(std::num::NonZeroUsize::MIN);
    /// assert_eq!(control.threads().get(), 1);
    /// ```
    #[must_use]
    pub fn with_threads(mut self, threads: NonZeroUsize) -> Self {
        self.threads = Some(Arc::new(Allowance::new(threads)));
        self
    }

    /// Calls `callback` from a working thread, up to twenty times a second in each stage.
    ///
    /// ```
    /// # use kuttaka::Control;
    /// let control = Control::new()
    ///     .with_progress(|progress| eprintln!("{}: {} steps", progress.stage, progress.steps));
    /// ```
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    /// Calls `listener` before every [`check`](Self::check), which the calling thread goes on
    /// making while it waits for others. It is for a host that hears signals only when asked.
    #[doc(hidden)]
    #[must_use]
    pub fn with_listener(mut self, listener: impl Fn() + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// When the work must stop, if it ever must.
    #[must_use]
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The seed of the randomised methods.
    #[must_use]
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The limit on the size of values, if one was set.
    #[must_use]
    pub const fn max_bits(&self) -> Option<u64> {
        self.max_bits
    }

    /// The most threads that the work may use: one per core unless set, and always one without
    /// the `threads` feature.
    ///
    /// ```
    /// # use kuttaka::Control;
    /// let cores = std::thread::available_parallelism()?;
    /// assert_eq!(Control::new().threads(), cores);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn threads(&self) -> NonZeroUsize {
        self.allowance().limit
    }

    /// Tells whether the work may go on, for use in the caller's own loops.
    ///
    /// # Errors
    /// The reason to stop. Cancellation comes first when both apply.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Control;
    /// let control = Control::new();
    /// assert_eq!((0..25).take_while(|_| control.check().is_ok()).count(), 25);
    /// ```
    pub fn check(&self) -> Result<(), Stopped> {
        if let Some(listener) = &self.listener {
            uncontrolled(&**listener);
        }
        if (self.cancel_token.as_ref()).is_some_and(CancelToken::is_cancelled) {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stopped::TimedOut)
        } else {
            Ok(())
        }
    }

    /// A control that shares this one's threads, and has nothing else of it.
    #[doc(hidden)]
    #[must_use]
    pub fn threads_only(&self) -> Self {
        Self {
            threads: self.threads.clone(),
            ..Self::new()
        }
    }

    fn allowance(&self) -> &Allowance {
        (self.threads.as_deref()).unwrap_or_else(|| Allowance::of_process())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("deadline", &self.deadline)
            .field("cancel_token", &self.cancel_token)
            .field("seed", &self.seed)
            .field("threads", &self.threads())
            .finish_non_exhaustive()
    }
}

/// A flag, shared by its clones, that stops work from another thread or a signal handler.
///
/// ```
/// # use kuttaka::CancelToken;
/// let token = CancelToken::new();
/// assert!(!token.is_cancelled());
/// token.clone().cancel();
/// assert!(token.is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not yet cancelled.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this token to stop. It cannot be undone.
    pub fn cancel(&self) {
        // The flag guards no other data, so it needs no ordering.
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether this token or a clone of it has been cancelled.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why work under a [`Control`] ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The deadline came.
    #[error("the time ran out")]
    TimedOut,
    /// The [`CancelToken`] was cancelled.
    #[error("the work was cancelled")]
    Cancelled,
    /// The system refused the memory for a number or a large table.
    #[error("the memory ran out")]
    OutOfMemory,
}
