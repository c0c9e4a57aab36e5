//! The caller's hold on long work: when to stop, how to seed it, and where to report.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Stopped;
use crate::crew::Allowance;

type ProgressCallback = dyn Fn(&Progress) + Send + Sync;

/// Limits and settings for a computation that may run long.
///
/// The default never stops, uses seed 0 and allows every core. A running computation looks at its
/// `Control` between steps, so a very short one finishes even after the deadline. Every method
/// takes constant time.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Integer, factor_with};
///
/// let control = Control::new().with_timeout(Duration::from_secs(60)).with_seed(7);
/// assert!(factor_with(u128::MAX, &control).is_complete());
/// ```
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    cancel_token: Option<CancelToken>,
    seed: u64,
    threads: Option<Arc<Allowance>>,
    progress: Option<Arc<ProgressCallback>>,
}

impl Control {
    /// A control that never stops the work.
    ///
    /// ```
    /// assert!(kuttaka::Control::new().check().is_ok());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self {
            deadline: None,
            cancel_token: None,
            seed: 0,
            threads: None,
            progress: None,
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
    /// assert_eq!(kuttaka::Control::new().with_seed(7).seed(), 7);
    /// ```
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Allows the work at most `threads` threads. Clones share them: computations that run at the
    /// same time start no more threads once that many are at work.
    ///
    /// A single product of millions of bits is apart from this: it uses the current rayon pool, as
    /// it does everywhere.
    ///
    /// ```
    /// let control = kuttaka::Control::new().with_threads(std::num::NonZeroUsize::MIN);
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
    /// let control = kuttaka::Control::new()
    ///     .with_progress(|progress| eprintln!("{}: {} steps", progress.stage, progress.steps));
    /// assert!(kuttaka::factor_with(u128::MAX, &control).is_complete());
    /// ```
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    /// When the work must stop, if it ever must.
    ///
    /// ```
    /// assert_eq!(kuttaka::Control::new().deadline(), None);
    /// ```
    #[must_use]
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The seed of the randomised methods.
    ///
    /// ```
    /// assert_eq!(kuttaka::Control::new().seed(), 0);
    /// ```
    #[must_use]
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The most threads that the work may use: one per core unless set, and always one without
    /// the `threads` feature.
    ///
    /// ```
    /// let cores = std::thread::available_parallelism()?;
    /// assert_eq!(kuttaka::Control::new().threads(), cores);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn threads(&self) -> NonZeroUsize {
        self.allowance().limit()
    }

    /// Tells whether the work may go on, for use in the caller's own loops.
    ///
    /// # Errors
    /// The reason to stop. Cancellation comes first when both apply.
    ///
    /// # Examples
    /// ```
    /// let control = kuttaka::Control::new();
    /// let listed = kuttaka::primes(..100).take_while(|_| control.check().is_ok());
    /// assert_eq!(listed.count(), 25);
    /// ```
    pub fn check(&self) -> Result<(), Stopped> {
        if self
            .cancel_token
            .as_ref()
            .is_some_and(CancelToken::is_cancelled)
        {
            Err(Stopped::Cancelled)
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            Err(Stopped::TimedOut)
        } else {
            Ok(())
        }
    }

    pub(crate) fn allowance(&self) -> &Allowance {
        self.threads
            .as_deref()
            .unwrap_or_else(|| Allowance::of_process())
    }

    pub(crate) fn progress_callback(&self) -> Option<&ProgressCallback> {
        self.progress.as_deref()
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
/// Every method takes constant time.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not yet cancelled.
    ///
    /// ```
    /// assert!(!kuttaka::CancelToken::new().is_cancelled());
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this token to stop. It cannot be undone.
    ///
    /// ```
    /// let token = kuttaka::CancelToken::new();
    /// token.clone().cancel();
    /// assert!(token.is_cancelled());
    /// ```
    pub fn cancel(&self) {
        // The flag guards no other data, so it needs no ordering.
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether this token or a clone of it has been cancelled.
    ///
    /// ```
    /// assert!(!kuttaka::CancelToken::new().is_cancelled());
    /// ```
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a computation tells the callback of [`Control::with_progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The method that is running.
    pub stage: Stage,
    /// The size, in bits, of the number that it is running on.
    pub bits: u64,
    /// The steps that it has taken on that number.
    pub steps: u64,
    /// The steps that the stage is expected to take, where that is known. Steps then take roughly
    /// equal times, so the time left can be estimated. The figure may change from call to call.
    pub total: Option<u64>,
}

/// A part of a long computation. It displays as a short name for a progress bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Dividing by small primes. A step is a division.
    TrialDivision,
    /// Looking for exact roots. A step is an exponent tried.
    PerfectPowers,
    /// The Baillie-PSW test. A step is a bit of an exponent.
    PrimalityTest,
    /// Pollard's rho method. A step is an iteration.
    Rho,
    /// A binomial coefficient, exact or modulo one part of the modulus. A step is a few products.
    Binomial,
    /// Pollard's p − 1 method. A step is a modular product.
    PMinusOne,
    /// The elliptic curve method. A step is a curve.
    Ecm,
    /// The same, on a composite that is too long for the quadratic sieve. It ends only if all but
    /// the largest factor are small.
    OpenEndedEcm,
    /// The quadratic sieve's search for relations. A step is a fixed share of the work.
    QuadraticSieve,
    /// Combining the quadratic sieve's relations. A step is an iteration.
    LinearAlgebra,
    /// A discrete logarithm in one subgroup. A step is a modular product.
    Logarithm,
    /// The sieve of Eratosthenes. A step is a fixed share of the work.
    Sieve,
    /// Counting primes without listing them. A step is a fixed share of the work.
    Count,
    /// Proving a number prime. A step is a fixed share of the work.
    Proof,
    /// Checking a certificate. A step is a fixed share of the work.
    Verification,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TrialDivision => "trial division",
            Self::PerfectPowers => "perfect powers",
            Self::PrimalityTest => "primality test",
            Self::Rho => "Pollard's rho",
            Self::Binomial => "binomial coefficient",
            Self::PMinusOne => "Pollard's p - 1",
            Self::Ecm | Self::OpenEndedEcm => "elliptic curves",
            Self::QuadraticSieve => "quadratic sieve",
            Self::LinearAlgebra => "linear algebra",
            Self::Logarithm => "discrete logarithm",
            Self::Sieve => "sieving",
            Self::Count => "counting primes",
            Self::Proof => "proving",
            Self::Verification => "verifying",
        })
    }
}
