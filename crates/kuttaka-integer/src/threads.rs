//! Spreading one large operation over the current rayon pool.
//!
//! A thread that waits here runs other jobs of the pool meanwhile. So no lock may be held across a
//! large operation, and that includes the initialiser of a `OnceLock`.

use std::sync::OnceLock;

use kuttaka_kernels::Kernels;

#[cfg(feature = "threads")]
mod pool {
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

    pub(super) use rayon::{join, scope};

    /// A `fork` copies the global pool without its threads, so that a job sent to it would wait
    /// for ever. The child works alone, unless it has made a pool of its own.
    pub(super) fn has_threads() -> bool {
        /// The process that first used the global pool, or 0.
        static OWNER: AtomicU32 = AtomicU32::new(0);
        if cfg!(unix) && rayon::current_thread_index().is_none() {
            let process = std::process::id();
            let claim = OWNER.compare_exchange(0, process, Relaxed, Relaxed);
            if claim.is_err_and(|owner| owner != process) {
                return false;
            }
        }
        rayon::current_num_threads() > 1
    }
}

/// Without the feature, the pool is the calling thread.
#[cfg(not(feature = "threads"))]
mod pool {
    pub(super) fn has_threads() -> bool {
        false
    }

    pub(super) fn scope<R>(work: impl FnOnce(()) -> R) -> R {
        work(())
    }

    pub(super) fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
        (a(), b())
    }
}

/// Whether an operation uses several threads.
#[derive(Clone, Copy)]
pub(crate) struct Threads(bool);

impl Threads {
    /// For a result of `len` limbs. Short ones never start the pool.
    #[inline]
    pub(crate) fn for_len(kernels: &Kernels, len: usize) -> Self {
        Self(len >= kernels.thresholds.threads && pool::has_threads())
    }

    pub(crate) fn are_several(self) -> bool {
        self.0
    }

    /// Moves into the pool for `work`, since every join from outside it would wake a thread.
    pub(crate) fn enter<R: Send>(self, work: impl FnOnce() -> R + Send) -> R {
        if self.0 {
            pool::scope(|_| work())
        } else {
            work()
        }
    }

    #[inline]
    pub(crate) fn join<A: Send, B: Send>(
        self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.0 { pool::join(a, b) } else { (a(), b()) }
    }
}

/// Like `get_or_init`, but holds no lock while it computes. Threads that race both do the work.
#[inline]
pub(crate) fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
