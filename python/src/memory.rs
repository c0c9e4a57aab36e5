//! Raising `MemoryError`, where Rust would end the process.
//!
//! The library asks before it allocates a number or a large table, and stops if it is refused. Any
//! other allocation has to succeed. So some address space is held in reserve, never touched: when
//! one fails, it gets that space, and the work is cancelled before it has used the rest.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;

use kuttaka::{Control, Stopped};
use kuttaka_kernels::memory::{self, SystemOrElse};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// The reserve is a quarter of what is free, up to this.
const MOST_BYTES: usize = 64 << 20;

/// With this much free it is kept between calls, which saves each a few microseconds.
const PLENTY_BYTES: usize = 1 << 30;

/// More than Python needs for the integers that are made between two calls of [`require_room`].
const ROOM_BYTES: usize = 4 << 20;

/// Nobody waits long for this lock, which in the child of a `fork` may be held for ever.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static HOLDERS: AtomicUsize = AtomicUsize::new(0);
static IS_PLENTY: AtomicBool = AtomicBool::new(false);
static TIMES_SPENT: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: SystemOrElse = SystemOrElse(spend_reserve);

extern "C" fn spend_reserve(bytes: usize) {
    // Another thread may be freeing it at this moment, or this one may be filling it.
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
    /// Fills the reserve, if it is empty.
    pub fn hold() -> Self {
        HOLDERS.fetch_add(1, SeqCst);
        if let Ok(mut reserve) = RESERVE.try_lock()
            && reserve.capacity() == 0
        {
            let mut sizes = (0..12).map(|halvings| PLENTY_BYTES >> halvings);
            let free = sizes.find(|&bytes| reserve.try_reserve_exact(bytes).is_ok());
            reserve.shrink_to(MOST_BYTES.min(free.unwrap_or(0) / 4));
            IS_PLENTY.store(free == Some(PLENTY_BYTES), SeqCst);
        }
        let times_spent = TIMES_SPENT.load(SeqCst);
        Self { times_spent }
    }

    pub fn was_spent(&self) -> bool {
        TIMES_SPENT.load(SeqCst) != self.times_spent
    }
}

impl Drop for Reserve {
    fn drop(&mut self) {
        if HOLDERS.fetch_sub(1, SeqCst) == 1
            && !IS_PLENTY.load(SeqCst)
            && let Ok(mut reserve) = RESERVE.try_lock()
        {
            *reserve = Vec::new();
        }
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
