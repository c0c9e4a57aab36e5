//! Room for transforms, recycled within each thread.
//!
//! Fresh memory costs a page fault and a clearing for every page, which together take as long as
//! the transforms themselves. So a thread keeps the room of its last few, up to a limit.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use kuttaka_kernels::{Buffer, limbs};

/// A thread keeps at most 128 MiB.
const MAX_KEPT_WORDS: usize = 16 << 20;
/// It gives up all but 24 MiB before it takes more, so that what it keeps adds little to its peak.
const MAX_IDLE_WORDS: usize = 3 << 20;
/// A product of two matrices uses seven at once.
const MAX_KEPT_BUFFERS: usize = 12;

thread_local! {
    /// The most recently used comes last.
    static KEPT: RefCell<Vec<Buffer>> = const { RefCell::new(Vec::new()) };
}

/// An operand's transform under one plan.
pub(super) struct Spectrum {
    pub(super) points: Points,
    pub(super) operand_len: usize,
}

/// Words of arbitrary value that start on a cache line.
pub(super) struct Points {
    /// `None` only while it is being dropped.
    buffer: Option<Buffer>,
    len: usize,
}

impl Points {
    pub(super) fn new(len: usize) -> Self {
        let room = len + 7;
        // A stored transform may live long, so it must not pin a much larger buffer.
        let take = |kept: &RefCell<Vec<Buffer>>| {
            let mut kept = kept.borrow_mut();
            let place = kept
                .iter()
                .rposition(|buffer| (room..=2 * room).contains(&buffer.len()));
            if place.is_none() {
                trim(&mut kept, MAX_IDLE_WORDS);
            }
            Some(kept.remove(place?))
        };
        let buffer = KEPT
            .try_with(take)
            .ok()
            .flatten()
            .unwrap_or_else(|| Buffer::dirty(room));
        Self {
            buffer: Some(buffer),
            len,
        }
    }
}

impl Drop for Points {
    fn drop(&mut self) {
        let Some(buffer) = self
            .buffer
            .take()
            .filter(|buffer| buffer.len() <= MAX_KEPT_WORDS)
        else {
            return;
        };
        // A thread that is ending keeps nothing.
        let _ = KEPT.try_with(|kept| {
            let mut kept = kept.borrow_mut();
            kept.push(buffer);
            trim(&mut kept, MAX_KEPT_WORDS);
        });
    }
}

fn trim(kept: &mut Vec<Buffer>, max_words: usize) {
    while kept.len() > MAX_KEPT_BUFFERS
        || kept.iter().map(|buffer| buffer.len()).sum::<usize>() > max_words
    {
        kept.remove(0);
    }
}

impl Deref for Points {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        let words = self.buffer.as_deref().unwrap_or_default();
        &words[limbs::before_cache_line(words)..][..self.len]
    }
}

impl DerefMut for Points {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut limbs::cache_aligned(self.buffer.as_deref_mut().unwrap_or_default())[..self.len]
    }
}
