//! The primes of a range from 7 on, a batch at a time, upward or downward, on one thread.

use kuttaka_kernels::wheel::SPAN;

use super::plan::{Plan, Schedule};
use super::window::Window;
use super::{PrimeBatch, tuning};
use crate::Integer;
use crate::control::to_the_end;

pub(super) trait Walk {
    fn new(schedule: Schedule) -> Self;

    fn schedule(&mut self) -> &mut Schedule;

    /// Fills `batch` with the next primes, perhaps none, in the order of the walk. At the end of
    /// the range it returns `false`.
    fn step(&mut self, batch: &mut PrimeBatch) -> bool;
}

pub(super) struct Ascent {
    schedule: Schedule,
    window: Option<Window>,
}

impl Walk for Ascent {
    fn new(schedule: Schedule) -> Self {
        Self {
            schedule,
            window: None,
        }
    }

    fn schedule(&mut self) -> &mut Schedule {
        &mut self.schedule
    }

    fn step(&mut self, batch: &mut PrimeBatch) -> bool {
        to_the_end(|control| {
            loop {
                if let Some(window) = &mut self.window {
                    let is_complete = window.plan().is_complete;
                    let most = window.plan().step_bytes(tuning::READ_BYTES);
                    if let Some((start, bytes)) = window.read(most, control)? {
                        batch.fill(start, bytes, is_complete, control)?;
                        return Ok(true);
                    }
                }
                self.window = self.schedule.next_up(false).map(Window::new);
                if self.window.is_none() {
                    return Ok(false);
                }
            }
        })
    }
}

/// Sieving goes only upward, so each window is sieved whole and then read from its end.
pub(super) struct Descent {
    schedule: Schedule,
    /// What is unread of the present window, and the number that it starts at.
    bytes: Vec<u8>,
    start: Integer,
    step_bytes: usize,
    is_complete: bool,
}

impl Descent {
    fn enter(&mut self, plan: Plan) {
        self.start = plan.start();
        self.step_bytes = plan.step_bytes(tuning::READ_BYTES);
        self.is_complete = plan.is_complete;
        self.bytes = Vec::new();
        self.bytes = to_the_end(|control| Window::new(plan).read_all(control));
    }
}

impl Walk for Descent {
    fn new(schedule: Schedule) -> Self {
        Self {
            schedule,
            bytes: Vec::new(),
            start: Integer::ZERO,
            step_bytes: 0,
            is_complete: false,
        }
    }

    fn schedule(&mut self) -> &mut Schedule {
        &mut self.schedule
    }

    fn step(&mut self, batch: &mut PrimeBatch) -> bool {
        if self.bytes.is_empty() {
            let Some(plan) = self.schedule.next_down() else {
                return false;
            };
            self.enter(plan);
        }
        let first = self.bytes.len().saturating_sub(self.step_bytes);
        let start = &self.start + SPAN * first as u64;
        to_the_end(|control| batch.fill(start, &self.bytes[first..], self.is_complete, control));
        batch.offsets.reverse();
        self.bytes.truncate(first);
        true
    }
}

/// A walk that begins when it is first needed, and the place in its present batch.
pub(super) struct Cursor<W> {
    walk: Option<Box<W>>,
    pub(super) batch: PrimeBatch,
    /// The start of the batch, if it is a word.
    pub(super) word_start: u64,
    taken: usize,
}

impl<W> Default for Cursor<W> {
    fn default() -> Self {
        Self {
            walk: None,
            batch: PrimeBatch::default(),
            word_start: 0,
            taken: 0,
        }
    }
}

impl<W: Walk> Cursor<W> {
    /// The offset of the next prime, if the batch has one.
    #[inline]
    pub(super) fn take(&mut self) -> Option<u32> {
        let &offset = self.batch.offsets.get(self.taken)?;
        self.taken += 1;
        Some(offset)
    }

    /// What the batch has left.
    #[inline]
    pub(super) fn rest(&self) -> &[u32] {
        &self.batch.offsets[self.taken..]
    }

    /// Moves to the next batch, if the range has one and `low..=high`, what is left of it, is not
    /// empty. `is_committed` says that all of that will be read.
    #[inline(never)]
    pub(super) fn refill(&mut self, low: &Integer, high: &Integer, is_committed: bool) -> bool {
        if low > high {
            return false;
        }
        let walk = (self.walk).get_or_insert_with(|| Box::new(W::new(Schedule::new(low, high))));
        if is_committed {
            walk.schedule().commit();
        }
        self.batch.offsets.clear();
        self.taken = 0;
        let has_batch = walk.step(&mut self.batch);
        self.word_start = super::clamped(&self.batch.start);
        has_batch
    }
}
