//! Splitting one large operation over the current rayon pool, within the current control's
//! allowance of threads. Its halves may take microseconds, which is too short for a new thread.
//!
//! A thread that waits here runs other jobs of the pool meanwhile. So no lock may be held across a
//! large operation, and that includes the initialiser of a `OnceLock`.

/// The right to split work, on a thread of the pool; or the lack of it.
#[derive(Clone, Copy, Debug)]
pub struct Pool {
    is_parallel: bool,
}

impl Pool {
    const NONE: Self = Self { is_parallel: false };

    /// Moves into the pool for `work`, if it `is_long` and threads are to be had. Every join from
    /// outside would have to wake a thread.
    #[inline]
    pub fn enter<T: Send>(is_long: bool, work: impl FnOnce(Self) -> T + Send) -> T {
        #[cfg(feature = "threads")]
        if is_long {
            return parallel::enter(work);
        }
        let _ = is_long;
        work(Self::NONE)
    }

    /// Whether [`join`](Self::join) may use a second thread.
    pub fn is_parallel(self) -> bool {
        self.is_parallel
    }

    /// Does `a` and `b`, side by side if the allowance has a thread to spare.
    #[inline]
    pub fn join<A: Send, B: Send>(
        self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        #[cfg(feature = "threads")]
        if self.is_parallel {
            return parallel::join(a, b);
        }
        (a(), b())
    }
}

/// Does `a` and `b`, side by side if the work `is_long` and a thread is to be had.
#[inline]
pub fn join<A: Send, B: Send>(
    is_long: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    Pool::enter(is_long, |pool| pool.join(a, b))
}

#[cfg(feature = "threads")]
mod parallel {
    use std::error::Error;
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
    use std::sync::{Mutex, mpsc};

    use super::Pool;
    use crate::control::current::{under, with_current};
    use crate::control::{Allowance, Control, uncontrolled};

    fn allowance(control: Option<&Control>) -> &Allowance {
        control.map_or_else(|| Allowance::of_process(), Control::allowance)
    }

    /// Does a job, on whichever thread takes it, as part of the work under `control`.
    fn as_part_of<T>(control: Option<&Control>, job: impl FnOnce() -> T) -> T {
        allowance(control).already_counted(|| under(control, job))
    }

    #[inline(never)]
    pub(super) fn enter<T: Send>(work: impl FnOnce(Pool) -> T + Send) -> T {
        with_current(|control| {
            let allowance = allowance(control);
            allowance.occupy(|| {
                if rayon::current_thread_index().is_some() {
                    let is_parallel = rayon::current_num_threads().min(allowance.limit.get()) > 1;
                    return work(Pool { is_parallel });
                }
                if allowance.spare_seat().is_none() || !global_pool_has_threads() {
                    return work(Pool::NONE);
                }
                // This thread only waits, and its seat passes to the one that takes the job.
                let (mut result, (is_working, working)) = (None, mpsc::channel());
                rayon::in_place_scope(|scope| {
                    scope.spawn(|_| {
                        let _is_working = is_working;
                        result = Some(as_part_of(control, || work(Pool { is_parallel: true })));
                    });
                    control.inspect(|control| control.listen_while_waiting(&working));
                });
                result.expect("the scope has ended")
            })
        })
    }

    pub(super) fn join<A: Send, B: Send>(
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        with_current(|control| {
            let Some(seat) = allowance(control).spare_seat() else {
                return (a(), b());
            };
            // The half that ends first gives the seat back, so that the other can split further.
            let seat = Mutex::new(Some(seat));
            let release = || drop(seat.lock().map(|mut seat| seat.take()));
            // The jobs that this thread takes up while it waits may be anybody's.
            uncontrolled(|| {
                rayon::join(
                    || (as_part_of(control, a), release()).0,
                    || (as_part_of(control, b), release()).0,
                )
            })
        })
    }

    /// Starts the pool if need be. A `fork` copies it without its threads, so that a job sent to it
    /// would wait for ever: the child works alone, unless it has made a pool of its own.
    fn global_pool_has_threads() -> bool {
        const UNSTARTED: u32 = 0;
        const UNUSABLE: u32 = u32::MAX;
        /// The process that started the pool.
        static OWNER: AtomicU32 = AtomicU32::new(UNSTARTED);

        let process = if cfg!(unix) { std::process::id() } else { 1 };
        if (OWNER.compare_exchange(UNSTARTED, UNUSABLE, SeqCst, SeqCst)).is_ok() {
            // An error with no source says that the program has started the pool itself.
            let start = rayon::ThreadPoolBuilder::new().build_global();
            if start.err().is_none_or(|error| error.source().is_none()) {
                OWNER.store(process, SeqCst);
            }
        }
        OWNER.load(SeqCst) == process && rayon::current_num_threads() > 1
    }
}
