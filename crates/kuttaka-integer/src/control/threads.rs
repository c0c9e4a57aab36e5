//! Spreading long work over the threads that a [`Control`] allows.
//!
//! The calling thread works, and between its steps takes on as many others as the control has to
//! spare. So many hard problems at once get a thread each, and the last of them gets them all.
//! The threads are scoped: none outlives the call, which keeps the library safe across a `fork`.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{panic, ptr, thread};

use super::{Control, Stopped};
use crate::Cached;

/// How often a thread that waits for others gives the control's listener its turn.
const TIME_BETWEEN_LISTENS: Duration = Duration::from_millis(20);

thread_local! {
    /// The allowance that counts this thread, so that nested work does not count it again.
    static SEATED_IN: Cell<*const Allowance> = const { Cell::new(ptr::null()) };
}

/// How many threads may work at once, and how many do.
#[derive(Debug)]
pub(super) struct Allowance {
    pub(super) limit: NonZeroUsize,
    working: AtomicUsize,
    /// The process whose threads `working` counts, or 0. The child of a `fork` has none of them.
    process: AtomicU32,
}

impl Allowance {
    pub(super) fn new(limit: NonZeroUsize) -> Self {
        let limit = Some(limit).filter(|_| cfg!(feature = "threads"));
        Self {
            limit: limit.unwrap_or(NonZeroUsize::MIN),
            working: AtomicUsize::new(0),
            process: AtomicU32::new(0),
        }
    }

    /// A thread a core, shared by all controls that set no limit.
    pub(super) fn of_process() -> &'static Self {
        static SHARED: Cached<Allowance> = Cached::new();
        SHARED.get_or_compute(|| {
            Self::new(thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
        })
    }

    /// Does `work` with this thread counted, whether there is room for it or not.
    pub(super) fn occupy<T>(&self, work: impl FnOnce() -> T) -> T {
        let _seat = (!ptr::eq(SEATED_IN.get(), self)).then(|| {
            let process = if cfg!(unix) { std::process::id() } else { 0 };
            if ![0, process].contains(&self.process.swap(process, Relaxed)) {
                self.working.store(0, Relaxed);
            }
            self.working.fetch_add(1, Relaxed);
            Seat(self)
        });
        self.already_counted(work)
    }

    /// Does `work` on a thread for which somebody holds a seat.
    pub(super) fn already_counted<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(*const Allowance);
        impl Drop for Restore {
            fn drop(&mut self) {
                SEATED_IN.set(self.0);
            }
        }
        let _restore = Restore(SEATED_IN.replace(self));
        work()
    }

    pub(super) fn spare_seat(&self) -> Option<Seat<'_>> {
        let one_more = |working| (working < self.limit.get()).then_some(working + 1);
        let taken = self.working.fetch_update(Relaxed, Relaxed, one_more);
        taken.ok().map(|_| Seat(self))
    }
}

/// One thread's place in an allowance.
pub(super) struct Seat<'a>(&'a Allowance);

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.working.fetch_sub(1, Relaxed);
    }
}

impl Control {
    /// If there is a listener, calls it until the other threads have dropped their senders.
    pub(super) fn listen_while_waiting(&self, others: &Receiver<()>) {
        while self.listener.is_some() {
            // A stop is for the working threads to act on.
            let _ = self.check();
            if others.recv_timeout(TIME_BETWEEN_LISTENS) != Err(RecvTimeoutError::Timeout) {
                break;
            }
        }
    }
}

/// The threads of one piece of work.
#[derive(Clone, Copy, Debug)]
pub struct Threads<'c> {
    control: &'c Control,
    max_threads: usize,
}

impl<'c> Threads<'c> {
    /// As many as `control` has to spare.
    pub fn new(control: &'c Control) -> Self {
        Self {
            control,
            max_threads: usize::MAX,
        }
    }

    /// Limits the threads, the caller's included. Starting one costs some 50 µs.
    #[must_use]
    pub fn at_most(mut self, threads: usize) -> Self {
        self.max_threads = self.max_threads.min(threads);
        self
    }

    /// Counts the calling thread against the allowance during `work`. It is for a program that
    /// starts workers of its own, and has them share a control.
    pub fn occupy<T>(self, work: impl FnOnce() -> T) -> T {
        self.control.allowance().occupy(work)
    }

    /// Each thread makes a state, and calls `step` on it, under the control, until that breaks.
    /// Returns the states.
    ///
    /// # Errors
    /// If a step fails on any thread, or the control stops the work between steps.
    pub fn repeat<S: Send>(
        self,
        new_state: impl Fn() -> S + Sync,
        step: impl Fn(&mut S) -> Result<ControlFlow<()>, Stopped> + Sync,
    ) -> Result<Vec<S>, Stopped> {
        let (control, has_failed) = (self.control, AtomicBool::new(false));
        let work = |before_step: &mut dyn FnMut()| {
            let steps = || {
                before_step();
                let mut state = new_state();
                while step(&mut state)?.is_continue() && !has_failed.load(Relaxed) {
                    control.check()?;
                    before_step();
                }
                Ok(state)
            };
            (control.run(steps).flatten()).inspect_err(|_| has_failed.store(true, Relaxed))
        };
        if self.max_threads <= 1 {
            return work(&mut || ()).map(|state| vec![state]);
        }

        let allowance = control.allowance();
        let max_threads = self.max_threads.min(allowance.limit.get());
        thread::scope(|scope| {
            let (mut others, (is_working, working)) = (Vec::new(), mpsc::channel());
            let mut recruit = || {
                while others.len() + 1 < max_threads
                    && let Some(seat) = allowance.spare_seat()
                    && let held = (seat, is_working.clone())
                    && let Ok(other) = thread::Builder::new().spawn_scoped(scope, || {
                        let _held = held;
                        allowance.already_counted(|| work(&mut || ()))
                    })
                {
                    others.push(other);
                }
            };
            let own = allowance.occupy(|| work(&mut recruit));
            drop(is_working);
            control.listen_while_waiting(&working);
            let others = (others.into_iter())
                .map(|other| other.join().unwrap_or_else(|it| panic::resume_unwind(it)));
            [own].into_iter().chain(others).collect()
        })
    }

    /// Calls `task` once with each index below `count`, handing them out in order.
    pub fn for_each<S: Send>(
        self,
        count: u64,
        new_state: impl Fn() -> S + Sync,
        task: impl Fn(&mut S, u64) -> Result<(), Stopped> + Sync,
    ) -> Result<Vec<S>, Stopped> {
        let next = AtomicU64::new(0);
        let step = |state: &mut S| {
            let index = next.fetch_add(1, Relaxed);
            if index < count {
                task(state, index)?;
            }
            Ok(if next.load(Relaxed) < count {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        };
        self.at_most(count.try_into().unwrap_or(usize::MAX))
            .repeat(new_state, step)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    fn with_threads(count: usize) -> Control {
        Control::new().with_threads(NonZeroUsize::new(count).unwrap())
    }

    #[test]
    fn every_index_is_taken_once() {
        for (threads, count) in [(1, 5), (3, 0), (3, 2), (4, 1000)] {
            let control = with_threads(threads);
            let lists = Threads::new(&control).for_each(count, Vec::new, |list, index| {
                list.push(index);
                Ok(())
            });
            let mut taken = lists.unwrap().concat();
            taken.sort_unstable();
            assert!(taken.into_iter().eq(0..count));
            assert_eq!(control.allowance().working.load(Relaxed), 0);
        }
    }

    #[test]
    fn clones_of_a_control_share_its_threads() {
        let (control, all_seated) = (with_threads(3), Barrier::new(3));
        let inner_counts = Threads::new(&control).repeat(
            || 0,
            |size| {
                all_seated.wait();
                let clone = control.clone();
                *size = Threads::new(&clone)
                    .for_each(9, || (), |(), _| Ok(()))?
                    .len();
                all_seated.wait();
                Ok(ControlFlow::Break(()))
            },
        );
        assert_eq!(inner_counts, Ok(vec![1; 3]));
    }
}
