//! Sharing a sieve among threads.
//!
//! A leaf needs the count of all survivors below it, which a thread that starts in the middle does
//! not know. So each chunk counts from its own start, and notes how often the missing part is owed.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

use kuttaka_kernels::prime_count::{LeafSum, SPAN};

use super::plan::Plan;
use crate::control::{Poller, Threads};
use crate::{Control, Stage, Stopped};

/// With this, the control is checked about once a millisecond.
const STEPS_PER_LIMB_PRODUCT: u64 = 256;

/// The last chunk leaves a thread idle for at most its share of the work divided by this.
const CHUNKS_PER_THREAD: u64 = 32;

/// Chunks grow by at least this fraction of their start, which keeps them few.
const MAX_GROWTH_DIVISOR: u64 = 16;

/// The leaves in a stretch of a sieve, as if the sieve began with that stretch.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The sum of their ranks, with their signs.
    pub ranks: i128,
    /// The sum of their signs.
    pub signs: i64,
    /// The survivors in the stretch.
    pub count: u64,
}

impl Tally {
    /// Adds leaves that were ranked from the end of the stretch on.
    #[inline]
    pub fn add(&mut self, leaves: LeafSum) {
        self.append(Self {
            ranks: leaves.ranks.into(),
            signs: leaves.signs,
            count: 0,
        });
    }

    /// Extends the stretch by the one that follows it.
    #[inline]
    pub fn append(&mut self, next: Self) {
        self.ranks += next.ranks + i128::from(next.signs) * i128::from(self.count);
        self.signs += next.signs;
        self.count += next.count;
    }
}

/// The threads and the progress of one count.
pub(super) struct Work<'c> {
    pub workers: Threads<'c>,
    threads: u64,
    progress: Poller<'c>,
}

impl<'c> Work<'c> {
    pub fn new(plan: &Plan, control: &'c Control, steps: u64) -> Self {
        let bits = plan.x.ilog2() + 1;
        Self {
            workers: Threads::new(control).at_most(plan.max_threads),
            threads: control.threads().get().min(plan.max_threads) as u64,
            progress: Poller::of_stage(control, Stage::Count, bits.into(), Some(steps)),
        }
    }

    /// Cuts `range` into chunks, whose lengths are multiples of [`SPAN`] but for the last.
    ///
    /// Leaves crowd towards the start, about as many in each doubling from `scale` on. So chunks
    /// grow in proportion to their start, until sieving is the main cost and they can be equal.
    pub fn chunks(&self, range: Range<u64>, scale: u64) -> Vec<Range<u64>> {
        let longest = (range.end / (CHUNKS_PER_THREAD * self.threads)).max(scale);
        let (mut chunks, mut start) = (Vec::new(), range.start);
        while start < range.end {
            let length = start.max(scale) / self.threads.min(MAX_GROWTH_DIVISOR);
            let end = start + length.clamp(1, longest).next_multiple_of(SPAN);
            chunks.push(start..end.min(range.end));
            start = end;
        }
        chunks
    }

    /// Runs `task` on each chunk, and gives the results to `merge` in the order of the chunks.
    pub fn run<S: Send, T: Send>(
        &self,
        chunks: &[Range<u64>],
        new_state: impl Fn() -> S + Sync,
        task: impl Fn(&mut S, Range<u64>, &mut Poller) -> Result<T, Stopped> + Sync,
        merge: impl FnMut(T) + Send,
    ) -> Result<(), Stopped> {
        let queue = Mutex::new((0, BTreeMap::new(), merge));
        let relay = |steps| self.progress.advance(steps);
        let run_one = |state: &mut S, index: u64| {
            let mut poller = Poller::relaying(&relay);
            let result = task(state, chunks[index as usize].clone(), &mut poller)?;
            poller.flush()?;
            let (next, waiting, merge) = &mut *queue.lock().expect("merging does not panic");
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(next) {
                merge(result);
                *next += 1;
            }
            Ok(())
        };
        (self
            .workers
            .for_each(chunks.len() as u64, new_state, run_one))
        .map(drop)
    }
}

/// Counts `steps` of the work.
#[inline]
pub(super) fn spend(poller: &mut Poller, steps: u64) -> Result<(), Stopped> {
    poller.spend(steps, steps / STEPS_PER_LIMB_PRODUCT + 1)
}

/// Cuts `range` into pieces of `length`, but for the last.
pub(super) fn pieces(range: Range<u64>, length: u64) -> impl Iterator<Item = Range<u64>> {
    let end = range.end;
    (range.step_by(length as usize)).map(move |start| start..end.min(start + length))
}
