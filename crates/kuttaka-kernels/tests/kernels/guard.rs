//! An allocator that sets each block against an inaccessible page, so that a kernel that strays
//! from its operands faults. Unlike a sanitizer, it sees the accesses of inline assembly too.
//!
//! A block touches the page after it or, one time in four, the page before.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::{env, ptr};

/// A multiple of the page size.
const PAGE: usize = if cfg!(target_arch = "x86_64") {
    1 << 12
} else {
    1 << 16
};

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

struct Guarded;

thread_local! {
    /// Mappings of one page that are free, each holding the address of the next.
    static FREE: Cell<*mut u8> = const { Cell::new(ptr::null_mut()) };
    static SEQUENCE: Cell<u32> = const { Cell::new(1) };
}

/// `len` accessible bytes between two guard pages.
fn map(len: usize) -> *mut u8 {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the mapping is new, and the range that is opened lies within it.
    unsafe {
        let whole = libc::mmap(
            ptr::null_mut(),
            len + 2 * PAGE,
            libc::PROT_NONE,
            flags,
            -1,
            0,
        );
        let inner = whole.wrapping_byte_add(PAGE);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        if whole == libc::MAP_FAILED || libc::mprotect(inner, len, access) != 0 {
            return ptr::null_mut();
        }
        inner.cast()
    }
}

// SAFETY: each block has whole pages to itself until it is freed, and is aligned by `padded`.
unsafe impl GlobalAlloc for Guarded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let padded = layout.pad_to_align().size();
        let len = padded.next_multiple_of(PAGE);
        let pages = match FREE.get() {
            _ if layout.align() > PAGE => ptr::null_mut(),
            page if len == PAGE && !page.is_null() => {
                // SAFETY: `dealloc` wrote the link.
                FREE.set(unsafe { page.cast::<*mut u8>().read() });
                page
            }
            _ => map(len),
        };
        SEQUENCE.set(SEQUENCE.get().wrapping_mul(747_796_405).wrapping_add(1));
        if pages.is_null() || SEQUENCE.get() >> 30 == 0 {
            return pages;
        }
        pages.wrapping_add(len - padded)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let len = layout.pad_to_align().size().next_multiple_of(PAGE);
        let pages = block.map_addr(|address| address / PAGE * PAGE);
        // SAFETY: a block begins in the first page of its mapping, which the caller gives up.
        unsafe {
            if len == PAGE {
                pages.cast::<*mut u8>().write(FREE.replace(pages));
            } else {
                libc::munmap(pages.sub(PAGE).cast(), len + 2 * PAGE);
            }
        }
    }
}

#[test]
fn a_read_past_a_block_faults() {
    const IS_CHILD: &str = "KUTTAKA_TEST_STRAY_READ";
    if env::var_os(IS_CHILD).is_some() {
        for _ in 0..20 {
            let block = std::hint::black_box(vec![1u64; 5]);
            // SAFETY: none; this process is there to be killed by it.
            unsafe { block.as_ptr().add(5).read_volatile() };
        }
        return;
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.arg("a_read_past_a_block_faults").env(IS_CHILD, "1");
    assert_eq!(child.output().unwrap().status.signal(), Some(libc::SIGSEGV));
}
