//! An allocator for programs, which lets them end in their own way when memory runs out.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, with a function that is told the bytes wanted in place of a failure.
/// That function must not allocate.
pub struct SystemOrElse(pub extern "C" fn(usize) -> !);

impl SystemOrElse {
    #[inline]
    fn checked(&self, block: *mut u8, bytes: usize) -> *mut u8 {
        if block.is_null() {
            self.0(bytes)
        } else {
            block
        }
    }
}

// SAFETY: every call is passed to `System`, and a function with the C ABI cannot unwind.
unsafe impl GlobalAlloc for SystemOrElse {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        self.checked(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        self.checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        self.checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}
