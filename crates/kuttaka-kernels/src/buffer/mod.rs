//! Heap storage for limbs, recycled through a small per-thread pool.
//!
//! `malloc` and `free` together cost more than a 256-bit product, and zeroing a result that is
//! about to be overwritten is wasted. A recycled buffer costs neither. Memory is zeroed once, when
//! it is first allocated, so every limb of every buffer is always initialised.

mod pool;

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::{array, slice};

/// Pooled capacities are the powers of two in this range. Above it the arithmetic dwarfs `malloc`.
const MIN_POOLED: usize = 8;
const MAX_POOLED: usize = 2048;

/// Limbs on the heap, of a length that can change within a fixed capacity.
pub struct Buffer {
    /// Owns `capacity` initialised limbs from the global allocator.
    start: NonNull<u64>,
    len: usize,
    capacity: usize,
}

// SAFETY: a buffer owns its memory, as a `Vec<u64>` does, and any thread's pool may take it.
unsafe impl Send for Buffer {}
// SAFETY: a shared buffer only reads.
unsafe impl Sync for Buffer {}

impl Buffer {
    /// The capacity of the smallest buffers.
    pub const MIN_CAPACITY: usize = MIN_POOLED;

    /// `len` limbs of arbitrary value, for the caller to overwrite.
    #[inline(always)]
    pub fn dirty(len: usize) -> Self {
        let (start, capacity) = if len <= MAX_POOLED {
            let log_capacity = u32::from(LOG_CAPACITIES[len.div_ceil(MIN_POOLED)]);
            let capacity = 1 << log_capacity;
            (
                pool::take(log_capacity).unwrap_or_else(|| allocate(capacity)),
                capacity,
            )
        } else {
            (allocate(len), len)
        };
        let mut buffer = Self {
            start,
            len,
            capacity,
        };
        if cfg!(debug_assertions) {
            // Makes a read before the first write show in the tests.
            buffer.fill(0xdead_beef_dead_beef);
        }
        buffer
    }

    /// [`dirty`](Self::dirty), if this thread has such a buffer at hand. It makes no call.
    #[inline(always)]
    pub fn recycled(len: usize) -> Option<Self> {
        let log_capacity = u32::from(*LOG_CAPACITIES.get(len.div_ceil(MIN_POOLED))?);
        Some(Self {
            start: pool::take(log_capacity)?,
            len,
            capacity: 1 << log_capacity,
        })
    }

    /// `len` zero limbs.
    #[inline]
    pub fn zeroed(len: usize) -> Self {
        Self::padded(&[], len)
    }

    /// A copy of `limbs`, followed by zeros up to `len`.
    #[inline(always)]
    pub fn padded(limbs: &[u64], len: usize) -> Self {
        assert!(limbs.len() <= len);
        let mut buffer = Self::dirty(len.max(MIN_POOLED));
        match buffer.first_chunk_mut::<MIN_POOLED>() {
            // A fixed length spares the calls to `memcpy` and `memset`.
            Some(all) if len <= MIN_POOLED => {
                *all = array::from_fn(|i| limbs.get(i).copied().unwrap_or(0))
            }
            _ => crate::limbs::copy_padded(&mut buffer, limbs),
        }
        buffer.truncate(len);
        buffer
    }

    /// How many limbs fit without moving.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Keeps at most the low `len` limbs.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Drops the top limb if `condition` holds, with no branch.
    #[inline(always)]
    pub fn pop_if(&mut self, condition: bool) {
        self.len -= usize::from(condition & (self.len != 0));
    }

    /// Takes any length within the capacity. The limbs that it gains have arbitrary values.
    #[inline]
    pub fn resize_dirty(&mut self, len: usize) {
        assert!(len <= self.capacity);
        self.len = len;
    }

    /// Appends a limb, in amortised constant time.
    #[inline]
    pub fn push(&mut self, limb: u64) {
        let len = self.len;
        if len == self.capacity {
            *self = Self::padded(self, len + len / 8 + 1);
        }
        self.len = len + 1;
        self[len] = limb;
    }
}

impl From<&[u64]> for Buffer {
    #[inline]
    fn from(limbs: &[u64]) -> Self {
        Self::padded(limbs, limbs.len())
    }
}

impl Clone for Buffer {
    #[inline]
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        // SAFETY: `len <= capacity`, and that many limbs are owned and initialised.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        // SAFETY: as for `deref`, and the borrow is exclusive.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

impl Drop for Buffer {
    #[inline(always)]
    fn drop(&mut self) {
        let (start, capacity) = (self.start, self.capacity);
        // SAFETY: the memory came from `allocate(capacity)`, and goes to one new owner only.
        unsafe {
            if capacity > MAX_POOLED || !pool::keep(start, capacity.trailing_zeros()) {
                release(start, capacity);
            }
        }
    }
}

fn layout(capacity: usize) -> Layout {
    // Some 32-bit targets align a limb to less, and then no whole number of limbs reaches a line.
    let limbs = Layout::array::<u64>(capacity).and_then(|limbs| limbs.align_to(8));
    limbs.expect("the integer is too large for the address space")
}

#[cold]
#[inline(never)]
fn allocate(capacity: usize) -> NonNull<u64> {
    pool::open();
    let layout = layout(capacity);
    // SAFETY: the capacity is at least `MIN_POOLED`, so the size is not zero.
    let start = unsafe { alloc::alloc_zeroed(layout) };
    let start = NonNull::new(start).unwrap_or_else(|| crate::memory::refused(layout));
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(start, layout.size());
    start.cast()
}

/// One fault then maps 2 MiB rather than 4 KiB, and a transform's long strides stay in the TLB.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(start: NonNull<u8>, size: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    if size >= 2 * HUGE_PAGE {
        let skipped = start.addr().get().wrapping_neg() % HUGE_PAGE;
        let len = (size - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies within the allocation, and this advice changes no contents. If it
        // fails, the pages are merely small.
        unsafe { libc::madvise(start.as_ptr().add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

/// # Safety
/// `start` came from `allocate(capacity)` and is not used again.
#[cold]
#[inline(never)]
unsafe fn release(start: NonNull<u64>, capacity: usize) {
    // SAFETY: the caller's promise.
    unsafe { alloc::dealloc(start.as_ptr().cast(), layout(capacity)) }
}

/// The logarithm of the capacity for each length over [`MIN_POOLED`]. Without LZCNT, which the
/// baseline lacks, a look-up is faster than finding the top bit.
const LOG_CAPACITIES: &[u8; MAX_POOLED / MIN_POOLED + 1] = &{
    let mut logs = [0; _];
    let mut index = 0;
    while index < logs.len() {
        logs[index] = (index.next_power_of_two() * MIN_POOLED).ilog2() as u8;
        index += 1;
    }
    logs
};
