//! Primes that hit a segment seldom or never.
//!
//! Each waits in the bucket of the next segment that it hits, so a segment sees no prime that
//! misses it. They step by the wheel of 210, which spares a seventh of the hits. A prime that
//! leaves the run is forgotten.

use std::ptr;

use super::first_hits::{self, FirstHits, STEP_BITS, STEPS};
use super::prefetch;
use crate::{Buffer, Kernels};

/// The words of a page: a link, then entries. Pages are aligned to their size.
const PAGE: usize = 1024;
const PAGE_BYTES: usize = size_of::<[u64; PAGE]>();

/// Slabs of pages grow fourfold this often: to 16 MiB, enough to get huge pages from the system.
const SLAB_GROWTHS: usize = 5;

/// An entry holds, from its low bits up: a step, the byte of the hit, and from bit 32 `⌊p/30⌋`.
const PLACE_FIELD: u64 = u32::MAX as u64 >> STEP_BITS << STEP_BITS;

/// The end of a bucket's entries, within or just past its newest page. Null if it has none.
/// A page's link is the head that the bucket had before it.
type Head = *mut u64;

pub(super) struct Buckets {
    segment_bits: u32,
    segments_left: u64,
    /// For the coming segments, in order. The last takes what lies beyond the run, and is never
    /// read. While the run goes on further than any prime can step, nothing reaches it.
    heads: Vec<Head>,
    pages: Pages,
}

// SAFETY: the pointers lead only into slabs that the value owns, and are used only through `&mut`.
unsafe impl Send for Buckets {}
// SAFETY: the same.
unsafe impl Sync for Buckets {}

impl Buckets {
    pub(super) fn new(segment_bits: u32, len: u64) -> Self {
        assert!(segment_bits <= u32::BITS - STEP_BITS);
        Self {
            segment_bits,
            segments_left: len.div_ceil(1 << segment_bits),
            heads: vec![ptr::null_mut()],
            pages: Pages::default(),
        }
    }

    /// Files those of the ascending `primes` that hit the `len` bytes from `origin`.
    pub(super) fn add(&mut self, kernels: &Kernels, primes: &[u32], origin: &[u64], len: u64) {
        let Some(&greatest) = primes.last() else {
            return;
        };
        let reach = (first_hits::longest_step(greatest) >> self.segment_bits) + 2;
        let wanted = reach.min(self.segments_left) as usize;
        let last = self.heads.len() - 1;
        (self.heads).splice(last..last, (last..wanted).map(|_| ptr::null_mut()));

        let mut hits = FirstHits::new();
        for batch in primes.chunks(first_hits::BATCH) {
            let mut writer = self.writer();
            hits.find(kernels, batch, origin, len);
            hits.retain(|hit| {
                let tag = u64::from(hit.quotient) << 32 | u64::from(hit.step);
                writer.push(hit.place.into(), tag);
                None
            });
        }
    }

    /// Crosses off the hits in the segment that `bytes` starts with, and moves on to the next.
    pub(super) fn cross_off(&mut self, bytes: &mut [u8]) {
        assert!(bytes.len() >> self.segment_bits > 0);
        self.segments_left -= 1;
        let last = self.heads.len() - 1;
        if last == 0 {
            return;
        }
        // A prime that hits this segment again comes back to its bucket.
        while !self.heads[0].is_null() {
            let mut head = std::mem::replace(&mut self.heads[0], ptr::null_mut());
            while !head.is_null() {
                // SAFETY: the head has left its bucket, and `bytes` holds a segment.
                head = unsafe { self.drain_page(head, bytes.as_mut_ptr()) };
            }
        }
        if last as u64 > self.segments_left {
            self.heads.remove(0);
        } else {
            self.heads[..last].rotate_left(1);
        }
    }

    /// Crosses off and files anew the entries of one page, frees it, and returns its link.
    ///
    /// # Safety
    /// `head` is not null and belongs to no bucket. A segment is writable at `bytes`.
    unsafe fn drain_page(&mut self, head: Head, bytes: *mut u8) -> Head {
        let page = page_of(head);
        // SAFETY: the link and the entries up to the head are written, and nothing is filed in
        // this page until it is free.
        let (link, entries) = unsafe {
            let len = head.offset_from_unsigned(page) - 1;
            let entries = std::slice::from_raw_parts(page.add(1), len);
            (page.cast::<Head>().read(), entries)
        };
        let upcoming = if link.is_null() { page } else { page_of(link) };
        let mut writer = self.writer();
        for (index, &entry) in entries.iter().enumerate() {
            prefetch(upcoming.wrapping_add(index));
            let place = (entry & PLACE_FIELD) >> STEP_BITS;
            let step = &STEPS[entry as usize % STEPS.len()];
            // SAFETY: `push` reduced the place modulo the length of a segment.
            unsafe { *bytes.add(place as usize) &= step.mask };
            let quotient = entry >> 32;
            writer.push(
                place + quotient * u64::from(step.gap) + u64::from(step.carry),
                quotient << 32 | u64::from(step.next),
            );
        }
        self.pages.free.push(page);
        link
    }

    #[inline(always)]
    fn writer(&mut self) -> BucketWriter<'_> {
        let last = self.heads.len() - 1;
        BucketWriter {
            segment_bits: self.segment_bits,
            heads: &mut self.heads[..=last],
            pages: &mut self.pages,
        }
    }
}

/// What filing needs, held apart so that it stays in registers across the raw stores.
struct BucketWriter<'a> {
    segment_bits: u32,
    heads: &'a mut [Head],
    pages: &'a mut Pages,
}

impl BucketWriter<'_> {
    /// `place` counts from the start of the coming segment. `tag` has an empty place field.
    #[inline(always)]
    fn push(&mut self, place: u64, tag: u64) {
        let last = self.heads.len() - 1;
        let index = last.min((place >> self.segment_bits) as usize);
        let mut head = self.heads[index];
        if head.addr().is_multiple_of(PAGE_BYTES) {
            head = self.pages.open_after(head, index == last);
        }
        let place = place & ((1 << self.segment_bits) - 1);
        // SAFETY: a head that is not at a page boundary lies within a page of its bucket.
        unsafe { head.write(tag | place << STEP_BITS) };
        self.heads[index] = head.wrapping_add(1);
        // The hardware cannot follow so many streams of stores.
        prefetch(head.wrapping_add(8));
    }
}

#[derive(Default)]
struct Pages {
    /// Never borrowed again, which would invalidate the pointers into them.
    slabs: Vec<Buffer>,
    /// The last to be freed is taken first, while it is still in the cache.
    free: Vec<*mut u64>,
}

impl Pages {
    /// The head of an empty page for the bucket whose head is `full`.
    #[cold]
    #[inline(never)]
    fn open_after(&mut self, full: Head, is_never_read: bool) -> Head {
        if is_never_read && !full.is_null() {
            return page_of(full).wrapping_add(1);
        }
        if self.free.is_empty() {
            self.add_slab();
        }
        let page = self.free.pop().expect("a slab has at least one page");
        // SAFETY: a free page is ours alone, and a pointer fits in its first word.
        unsafe { page.cast::<Head>().write(full) };
        page.wrapping_add(1)
    }

    fn add_slab(&mut self) {
        let len = (2 * PAGE) << (2 * self.slabs.len().min(SLAB_GROWTHS));
        let mut slab = Buffer::dirty(len);
        (self.free).extend(pages_within(slab.as_mut_ptr(), len).rev());
        self.slabs.push(slab);
    }
}

/// The aligned pages in the `len` words from `start`. On some targets a word is aligned to only
/// four bytes, so a page may start within one.
fn pages_within(start: *mut u64, len: usize) -> impl DoubleEndedIterator<Item = *mut u64> {
    let skipped = start.addr().wrapping_neg() % PAGE_BYTES;
    let count = (len * size_of::<u64>() - skipped) / PAGE_BYTES;
    (0..count).map(move |page| start.wrapping_byte_add(skipped + page * PAGE_BYTES))
}

#[inline(always)]
fn page_of(head: Head) -> *mut u64 {
    head.map_addr(|address| address.wrapping_sub(1) & !(PAGE_BYTES - 1))
}

#[test]
fn pages_are_aligned_and_inside_a_slab_of_any_alignment() {
    for start in (PAGE_BYTES..2 * PAGE_BYTES).step_by(4) {
        let pages = pages_within(ptr::without_provenance_mut(start), 3 * PAGE);
        let whole = (start..=start + 2 * PAGE_BYTES).filter(|at| at % PAGE_BYTES == 0);
        assert!(pages.map(|page| page.addr()).eq(whole), "{start}");
    }
}
