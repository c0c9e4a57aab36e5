//! Each thread's idle buffers, by the logarithm of their capacity.
//!
//! Searching a row of slots, unlike a list or a count, makes no operation wait for the last one's
//! stores. The slots have no destructor, which would cost every access a check; a second
//! thread-local value opens them, and empties and closes them when the thread ends.

use std::cell::Cell;
use std::ptr::{self, NonNull};

/// Idle buffers kept per capacity, so a thread holds at most 256 KiB.
const MAX_IDLE: usize = 8;

/// A power of two, so that a mask stands in for the bounds check.
const ROWS: usize = (super::MAX_POOLED.ilog2() as usize + 1).next_power_of_two();

/// Neither an empty slot, which is null, nor an allocation.
const CLOSED: *mut u64 = ptr::without_provenance_mut(1);

thread_local! {
    /// An allocation in row k came from `allocate(1 << k)`, and the slot owns it.
    static SLOTS: [[Cell<*mut u64>; MAX_IDLE]; ROWS] =
        const { [const { [const { Cell::new(CLOSED) }; _] }; _] };

    static OPENED: Opened = {
        fill(ptr::null_mut());
        Opened
    };
}

struct Opened;

impl Drop for Opened {
    fn drop(&mut self) {
        for log_capacity in 0..ROWS as u32 {
            while let Some(start) = take(log_capacity) {
                // SAFETY: the row holds allocations of this capacity, and `take` gave this one up.
                unsafe { super::release(start, 1 << log_capacity) }
            }
        }
        fill(CLOSED);
    }
}

fn fill(value: *mut u64) {
    SLOTS.with(|slots| slots.as_flattened().iter().for_each(|slot| slot.set(value)));
}

/// Lets this thread keep buffers, unless it is ending.
pub(super) fn open() {
    let _ = OPENED.try_with(|_| ());
}

#[inline(always)]
pub(super) fn take(log_capacity: u32) -> Option<NonNull<u64>> {
    SLOTS.with(|slots| {
        let slot = slots[log_capacity as usize % ROWS]
            .iter()
            .find(|slot| slot.get() > CLOSED)?;
        NonNull::new(slot.replace(ptr::null_mut()))
    })
}

/// Takes over the memory if there is room, and says whether it did.
///
/// # Safety
/// The caller owns `start`, which came from `allocate(1 << log_capacity)` with a pooled capacity.
#[inline(always)]
pub(super) unsafe fn keep(start: NonNull<u64>, log_capacity: u32) -> bool {
    SLOTS.with(|slots| {
        let empty = slots[log_capacity as usize % ROWS]
            .iter()
            .find(|slot| slot.get().is_null());
        empty.inspect(|slot| slot.set(start.as_ptr())).is_some()
    })
}
