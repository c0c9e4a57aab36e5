//! Ranks in constant time.

use super::{CountLoops, ENTRY_SPAN, LeafSum, OUT_OF_RANGE, POSITIONS_TO, Segment, positions_to};
use crate::Kernels;

/// The ranks of a set within a range of numbers.
///
/// An entry has the bits of 120 numbers in its low half, and the count of all the bits before them
/// in its high half, so that a rank takes one load.
pub struct Ranks {
    kernels: Kernels,
    pub(super) low: u64,
    pub(super) entries: Vec<u64>,
}

impl Ranks {
    /// The ranks up to `limit < 2^32` of `members`, which are distinct and coprime to 30.
    pub fn new(kernels: &Kernels, members: &[u32], limit: u64) -> Self {
        assert!(limit < 1 << 32);
        let mut entries = vec![0u64; (limit / ENTRY_SPAN + 1) as usize];
        for &member in members {
            let position = positions_to(member.into()) - 1;
            entries[position as usize / 32] |= 1 << (position % 32);
        }
        let mut count = 0;
        for entry in &mut entries {
            let bits = *entry;
            *entry |= count << 32;
            count += u64::from(bits.count_ones());
        }
        Self {
            kernels: *kernels,
            low: 0,
            entries,
        }
    }

    /// Becomes the ranks of what is left in `segment`.
    pub fn index(&mut self, segment: &Segment) {
        self.index_bytes(segment.low, bytemuck::cast_slice(segment.blocks()));
    }

    /// Becomes the ranks of the set bits in fewer than 2^29 bytes of a sieve. They start at `low`,
    /// a multiple of 30.
    pub fn index_bytes(&mut self, low: u64, bytes: &[u8]) {
        let (blocks, rest) = bytes.as_chunks();
        self.low = low;
        self.entries.resize(blocks.len() * 16, 0);
        let entries = self.entries.as_chunks_mut().0;
        with_cpu!(self.kernels, |cpu| cpu.fill_ranks(blocks, entries));
        for word in rest.chunks(4) {
            let bits = (word.iter().rev()).fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            self.entries.push(self.count() << 32 | bits);
        }
    }

    /// How many members the range has.
    #[inline]
    pub fn count(&self) -> u64 {
        let total = |&entry: &u64| (entry >> 32) + u64::from((entry as u32).count_ones());
        self.entries.last().map_or(0, total)
    }

    /// How many members of the range are at most `n`, which lies in it.
    #[inline(always)]
    pub fn rank(&self, n: u64) -> u64 {
        let offset = n.wrapping_sub(self.low);
        let index = usize::try_from(offset / ENTRY_SPAN).unwrap_or(usize::MAX);
        let entry = self.entries.get(index).expect(OUT_OF_RANGE);
        let below = (1 << POSITIONS_TO[(offset % ENTRY_SPAN) as usize]) - 1;
        (entry >> 32) + u64::from((entry & below).count_ones())
    }

    /// Adds up the leaves `dividend / divisor`.
    /// Only with `SIGNED` may a divisor be [`NEGATIVE`](super::NEGATIVE).
    ///
    /// # Panics
    /// If a quotient lies outside the range.
    pub fn sum<const SIGNED: bool>(&self, dividend: u64, divisors: &[u32]) -> LeafSum {
        with_cpu!(self.kernels, |cpu| {
            cpu.sum_leaves::<SIGNED>(self, dividend, divisors)
        })
    }
}
