//! Great primes in a run that is short beside them.
//!
//! There most primes hit once or twice, and to keep each in a bucket would take many times the
//! memory of the run itself. So all the hits of a prime are found at once, and the prime is
//! forgotten. They are listed by segment, and a full list is emptied into a bitmap of the whole
//! run, whose segment then stays in the cache for all of its hits.

use std::hint::black_box;

use super::first_hits::{BATCH, FirstHits, Hit, STEPS};
use super::{WheelLoops, prefetch};
use crate::{Buffer, Kernels};

/// The longest run, in bytes. Then no place overflows in a leap of eight steps.
pub const MAX_MARKED_BYTES: u64 = 1 << 26;

/// Eight steps in a row, from a hit to the eighth after it.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Leap {
    /// Hit j is at the bit `8·(place + gaps[j]·⌊p/30⌋) + bits[j]`.
    pub(super) gaps: [u8; 8],
    pub(super) bits: [u16; 8],
    /// As in a step, for all eight.
    gap: u8,
    carry: u8,
    next: u16,
}

/// Indexed like [`STEPS`].
static LEAPS: [Leap; STEPS.len()] = const_table!(STEPS.len(), |index| {
    let mut leap = Leap {
        gaps: [0; 8],
        bits: [0; 8],
        gap: 0,
        carry: 0,
        next: index as u16,
    };
    let mut j = 0;
    while j < 8 {
        let step = STEPS[leap.next as usize];
        leap.gaps[j] = leap.gap;
        leap.bits[j] = 8 * leap.carry as u16 + step.mask.trailing_ones() as u16;
        (leap.gap, leap.carry) = (leap.gap + step.gap, leap.carry + step.carry);
        leap.next = step.next;
        j += 1;
    }
    assert!(leap.gap < 63);
    leap
});

impl Leap {
    /// See [`WheelLoops::leap`].
    #[inline(always)]
    pub(super) fn singly(&self, place: u32, quotient: u32, len: u32, out: &mut [u32; 8]) -> usize {
        for (j, bit) in out.iter_mut().enumerate() {
            let byte = place + u32::from(self.gaps[j]) * quotient;
            *bit = 8 * byte.min(len) + u32::from(self.bits[j]);
        }
        out.iter().filter(|&&bit| bit < 8 * len).count()
    }
}

/// Takes one leap from each hit, and keeps the primes that are still within the first `len` bytes.
/// Returns how many `bits` it has written.
#[inline(always)]
fn leap_all(
    cpu: impl WheelLoops,
    hits: &mut FirstHits,
    len: u32,
    bits: &mut [u32; 8 * BATCH],
) -> usize {
    let mut count = 0;
    hits.retain(
        #[inline(always)]
        |Hit {
             place,
             quotient,
             step,
         }| {
            // A greater quotient would leave the run at its first step too.
            let (leap, quotient) = (&LEAPS[step as usize % LEAPS.len()], quotient.min(len));
            let out = bits[count..]
                .first_chunk_mut()
                .expect("each hit has room for eight");
            let within = cpu.leap(leap, place, quotient, len, out);
            count += within;
            if within < 8 {
                return None;
            }
            let place = place + u32::from(leap.gap) * quotient + u32::from(leap.carry);
            (place < len).then_some(Hit {
                place,
                quotient,
                step: leap.next.into(),
            })
        },
    );
    count
}

pub(super) struct Marks {
    /// The run's first byte and its length, which stay as they are while it is sieved.
    origin: u64,
    len: u32,
    segment_bits: u32,
    coming_segment: usize,
    /// The hits that a list holds, and the distance between two lists.
    capacity: u32,
    stride: usize,
    /// For each segment, the bits of the run that were hit there; and how many.
    lists: Buffer,
    counts: Vec<u32>,
    /// A set bit for each hit that has left the lists. There is none until a list fills.
    bitmap: Option<Buffer>,
}

impl Marks {
    pub(super) fn new(segment_bits: u32, origin: u64, len: u64) -> Self {
        assert!(len <= MAX_MARKED_BYTES);
        let segments = len.div_ceil(1 << segment_bits) as usize;
        // Four hits to a cache line of the bitmap repay fetching it.
        let capacity = (1u32 << segment_bits).div_ceil(16);
        // The lists fill at one pace, and must not all end in the same set of the cache.
        let stride = capacity as usize + 80;
        Self {
            origin,
            len: len as u32,
            segment_bits,
            coming_segment: 0,
            capacity,
            stride,
            lists: Buffer::dirty((segments * stride).div_ceil(2)),
            counts: vec![0; segments],
            bitmap: None,
        }
    }

    pub(super) fn add(&mut self, kernels: &Kernels, primes: &[u32]) {
        let (mut hits, len) = (FirstHits::new(), self.len);
        let mut bits = [0; 8 * BATCH];
        for batch in primes.chunks(BATCH) {
            hits.find(kernels, batch, &[self.origin], len.into());
            while !hits.is_empty() {
                let count = with_cpu!(kernels, |cpu| leap_all(cpu, &mut hits, len, &mut bits));
                with_cpu!(kernels, |_cpu| self.list(&bits[..count]));
            }
        }
    }

    /// Crosses off the hits in the segment that `bytes` starts with, and moves on to the next.
    pub(super) fn cross_off(&mut self, bytes: &mut [u8]) {
        let (segment, len) = (self.coming_segment, 1 << self.segment_bits);
        self.coming_segment += 1;
        let bytes = &mut bytes[..len];
        if let Some(bitmap) = &self.bitmap {
            let marks = &bytemuck::cast_slice::<_, u8>(bitmap)[segment * len..];
            (bytes.iter_mut().zip(marks)).for_each(|(byte, marks)| *byte &= !marks);
        }
        let list = &bytemuck::cast_slice::<_, u32>(&self.lists)[segment * self.stride..];
        for &bit in &list[..self.counts[segment] as usize] {
            bytes[(bit as usize / 8) & (len - 1)] &= !(1 << (bit % 8));
        }
    }

    /// Puts each hit in the list of its segment.
    #[inline(always)]
    fn list(&mut self, mut bits: &[u32]) {
        while let Some(segment) = self.list_until_full(&mut bits) {
            self.empty_list(segment);
        }
    }

    /// Takes hits from the front of `bits`, until there are none or a segment's list is full.
    #[inline(always)]
    fn list_until_full(&mut self, bits: &mut &[u32]) -> Option<usize> {
        let (shift, stride, capacity) = (self.segment_bits + 3, self.stride, self.capacity);
        let lists: &mut [u32] = bytemuck::cast_slice_mut(&mut self.lists);
        let counts = &mut self.counts[..];
        while let Some(&bit) = bits.split_off_first() {
            let segment = (bit >> shift) as usize;
            let count = counts[segment];
            let slot = &mut lists[segment * stride + count as usize];
            (*slot, counts[segment]) = (bit, count + 1);
            // The hardware cannot follow so many streams of stores.
            prefetch(std::ptr::from_mut(slot).wrapping_add(32));
            if count + 1 == capacity {
                return Some(segment);
            }
        }
        None
    }

    #[inline(always)]
    fn empty_list(&mut self, segment: usize) {
        let len = 1 << self.segment_bits;
        let words = (self.counts.len() * len).div_ceil(8);
        let bitmap = self.bitmap.get_or_insert_with(|| Buffer::zeroed(words));
        let marks = &mut bytemuck::cast_slice_mut::<_, u8>(bitmap)[segment * len..][..len];
        // Read in order, the lines arrive far sooner than the hits, or even prefetches, would get them.
        black_box(marks.iter().step_by(64).fold(0, |all, byte| all | byte));
        let list = &bytemuck::cast_slice::<_, u32>(&self.lists)[segment * self.stride..];
        for &bit in &list[..std::mem::take(&mut self.counts[segment]) as usize] {
            marks[(bit as usize / 8) & (len - 1)] |= 1 << (bit % 8);
        }
    }
}
