//! Raising `MemoryError`, where Rust would end the process.
//!
//! The library asks before it allocates a number or a large table, and stops if it is refused. Any
//! other allocation has to succeed. So some address space is held in reserve, never touched: when
//! one fails, it gets that space, and the work is cancelled before it has used the rest.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;

use kuttaka::{Control, Stopped};
use kuttaka_kernels::memory::{self, SystemOrElse};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// The reserve is as large as can be had, within these bounds.
const MOST_BYTES: usize = 64 << 20;
const LEAST_BYTES: usize = 1 << 20;

/// More than Python needs for the integers that are made between two calls of [`require_room`].
const ROOM_BYTES: usize = 16 << 20;

/// Nobody waits long for this lock, which in the child of a `fork` may be held for ever.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static TIMES_SPENT: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: SystemOrElse = SystemOrElse(spend_reserve);

extern "C" fn spend_reserve(bytes: usize) {
    // Another thread may be freeing it at this moment.
    let lock = |_| RESERVE.try_lock().inspect_err(|_| thread::yield_now()).ok();
    if let Some(mut reserve) = (0..1000).find_map(lock)
        && bytes <= reserve.capacity()
    {
        TIMES_SPENT.fetch_add(1, SeqCst);
        *reserve = Vec::new();
    }
}

/// A call's hold on the reserve, which all calls share.
pub struct Reserve {
    times_spent: usize,
}

impl Reserve {
    /// Fills the reserve, if it is not full.
    pub fn hold() -> PyResult<Self> {
        if let Ok(mut reserve) = RESERVE.try_lock() {
            let mut bytes = MOST_BYTES;
            while reserve.try_reserve_exact(bytes).is_err() {
                bytes /= 2;
                if bytes < LEAST_BYTES {
                    return Err(error());
                }
            }
        }
        let times_spent = TIMES_SPENT.load(SeqCst);
        Ok(Self { times_spent })
    }

    pub fn was_spent(&self) -> bool {
        TIMES_SPENT.load(SeqCst) != self.times_spent
    }
}

pub fn error() -> PyErr {
    PyMemoryError::new_err(Stopped::OutOfMemory.to_string())
}

/// Does short work that allocates large numbers, with the GIL held.
#[inline]
pub fn fallibly<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    Control::new().run(work).map_err(|_| error())
}

/// Fails if the memory is nearly full. PyO3 panics when Python cannot allocate a small integer.
pub fn require_room() -> PyResult<()> {
    fallibly(|| memory::require(ROOM_BYTES))
}
