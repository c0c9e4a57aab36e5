//! Spreading long work over threads.
//!
//! The calling thread works, and between its steps takes on as many others as its [`Control`] has
//! to spare. So many hard problems at once get a thread each, and the last of them gets them all.
//! The threads are scoped: none outlives the call, which keeps the library safe across a `fork`.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

use crate::{Control, Stopped};

/// How many threads may work at once, and how many do.
pub(crate) struct Allowance {
    limit: NonZeroUsize,
    working: AtomicUsize,
}

impl Allowance {
    pub(crate) fn new(limit: NonZeroUsize) -> Self {
        let has_threads = cfg!(feature = "threads");
        Self {
            limit: if has_threads {
                limit
            } else {
                NonZeroUsize::MIN
            },
            working: AtomicUsize::new(0),
        }
    }

    /// A thread a core, shared by all controls that set no limit.
    pub(crate) fn of_process() -> &'static Self {
        static SHARED: OnceLock<Allowance> = OnceLock::new();
        SHARED
            .get_or_init(|| Self::new(thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)))
    }

    pub(crate) fn limit(&self) -> NonZeroUsize {
        self.limit
    }

    /// The seat of a calling thread, which works whether there is room or not.
    fn insist(&self) -> Seat<'_> {
        self.working.fetch_add(1, Relaxed);
        Seat(self)
    }

    fn spare(&self) -> Option<Seat<'_>> {
        let one_more = |working| (working < self.limit.get()).then_some(working + 1);
        let taken = self.working.fetch_update(Relaxed, Relaxed, one_more);
        taken.ok().map(|_| Seat(self))
    }
}

struct Seat<'a>(&'a Allowance);

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.working.fetch_sub(1, Relaxed);
    }
}

/// The threads of one piece of work.
#[derive(Clone, Copy)]
pub(crate) struct Crew<'c> {
    control: &'c Control,
    max_threads: usize,
}

impl<'c> Crew<'c> {
    pub(crate) fn new(control: &'c Control) -> Self {
        Self {
            control,
            max_threads: usize::MAX,
        }
    }

    /// Limits the threads, the caller's included. Starting one costs some 50 µs.
    pub(crate) fn at_most(mut self, threads: usize) -> Self {
        self.max_threads = self.max_threads.min(threads);
        self
    }

    /// Each thread makes a state, and calls `step` on it until that breaks or fails. Returns the
    /// states. The control is checked between steps.
    pub(crate) fn repeat<S: Send>(
        self,
        new_state: impl Fn() -> S + Sync,
        step: impl Fn(&mut S) -> Result<ControlFlow<()>, Stopped> + Sync,
    ) -> Result<Vec<S>, Stopped> {
        let work = |before_step: &mut dyn FnMut()| {
            before_step();
            let mut state = new_state();
            while step(&mut state)?.is_continue() {
                self.control.check()?;
                before_step();
            }
            Ok(state)
        };
        if self.max_threads <= 1 {
            return work(&mut || ()).map(|state| vec![state]);
        }

        let allowance = self.control.allowance();
        let max_threads = self.max_threads.min(allowance.limit.get());
        thread::scope(|scope| {
            let seat = allowance.insist();
            let mut others = Vec::new();
            let own = work(&mut || {
                while others.len() + 1 < max_threads
                    && let Some(seat) = allowance.spare()
                    && let Ok(other) = thread::Builder::new().spawn_scoped(scope, || {
                        let _seat = seat;
                        work(&mut || ())
                    })
                {
                    others.push(other);
                }
            });
            drop(seat);
            let others = (others.into_iter())
                .map(|other| other.join().unwrap_or_else(|it| panic::resume_unwind(it)));
            [own].into_iter().chain(others).collect()
        })
    }

    /// Calls `task` once with each index below `count`, handing them out in order.
    pub(crate) fn for_each<S: Send>(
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
            let lists = Crew::new(&control).for_each(count, Vec::new, |list, index| {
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
        let inner_crews = Crew::new(&control).repeat(
            || 0,
            |size| {
                all_seated.wait();
                let clone = control.clone();
                *size = Crew::new(&clone).for_each(9, || (), |(), _| Ok(()))?.len();
                all_seated.wait();
                Ok(ControlFlow::Break(()))
            },
        );
        assert_eq!(inner_crews, Ok(vec![1; 3]));
    }
}
