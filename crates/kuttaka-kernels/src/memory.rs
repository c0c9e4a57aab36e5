//! Running out of memory without ending the process.
//!
//! An allocator must not unwind, so the large allocations do it themselves: a [`Buffer`] when it is
//! refused, and a table by calling [`require`] first. [`SystemOrElse`] lets a program see to the rest.
//!
//! [`Buffer`]: crate::Buffer

use std::alloc::{self, GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::{hint, panic, thread};

/// Less than this is not worth asking for twice.
const MIN_REQUIRED_BYTES: usize = 4 << 20;

thread_local! {
    static IS_RECOVERABLE: Cell<bool> = const { Cell::new(false) };
}

/// The payload with which a refused allocation unwinds.
#[derive(Debug)]
pub struct OutOfMemory;

/// Does `work`. If it `is_recoverable`, the caller promises to catch [`OutOfMemory`].
#[inline]
pub fn recoverable_if<T>(is_recoverable: bool, work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            IS_RECOVERABLE.set(self.0);
        }
    }
    let _restore = Restore(IS_RECOVERABLE.replace(is_recoverable));
    work()
}

/// What the innermost [`recoverable_if`] of this thread was given.
#[inline]
pub fn is_recoverable() -> bool {
    IS_RECOVERABLE.get()
}

/// Unwinds with [`OutOfMemory`] if that will be caught, and else aborts as Rust does.
#[cold]
pub(crate) fn refused(layout: Layout) -> ! {
    if cfg!(panic = "unwind") && is_recoverable() && !thread::panicking() {
        panic::resume_unwind(Box::new(OutOfMemory));
    }
    alloc::handle_alloc_error(layout)
}

/// Unwinds with [`OutOfMemory`], where that will be caught, unless `bytes` can be allocated now.
#[inline]
pub fn require(bytes: usize) {
    #[cold]
    fn probe(bytes: usize) {
        let mut room = Vec::<u8>::new();
        if room.try_reserve_exact(bytes).is_err() {
            refused(Layout::array::<u8>(bytes).unwrap_or(Layout::new::<u8>()));
        }
        // An allocation that is never used may be optimised away.
        hint::black_box(room);
    }

    if bytes >= MIN_REQUIRED_BYTES && is_recoverable() {
        probe(bytes);
    }
}

/// The system's allocator, with a function that is told the bytes wanted when it fails. That
/// function must not allocate. It may end the program, or free some memory for a second try.
pub struct SystemOrElse(pub extern "C" fn(usize));

impl SystemOrElse {
    #[inline]
    fn with_retry(&self, bytes: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
        let block = allocate();
        if !block.is_null() {
            return block;
        }
        self.0(bytes);
        allocate()
    }
}

// SAFETY: every call is passed to `System`, and a function with the C ABI cannot unwind.
unsafe impl GlobalAlloc for SystemOrElse {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        self.with_retry(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        self.with_retry(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's promise, which still holds after a failure has left the block alone.
        self.with_retry(bytes, || unsafe { System.realloc(block, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}
