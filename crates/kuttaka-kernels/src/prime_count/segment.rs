//! A piece of a sieve that knows, after each prime, how many numbers are left in it.

use std::ops::Range;

use super::{Block, CountLoops, LeafSum, RESIDUES, positions_to};
use crate::wheel::opaque;
use crate::{Aligned, Kernels};

/// Two blocks, which a pattern is applied to in one step.
pub(super) const STEP_BYTES: usize = 128;

/// A segment keeps a count for each *piece* of so many bytes.
pub(super) const PIECE_BYTES: usize = 32;

/// The counts of the pieces of a step.
pub(super) type StepCounts = [u16; STEP_BYTES / PIECE_BYTES];

/// A segment starts and ends at multiples of this.
pub const SPAN: u64 = 30 * STEP_BYTES as u64;

/// A prime, prepared for crossing off its multiples, itself included, from any segment.
pub struct Sifter {
    prime: u32,
    /// For each bit of a byte, the first byte of the sieve where it stands for a multiple. It does
    /// again every `prime` bytes.
    first_bytes: [u32; 8],
    /// The first `prime + STEP_BYTES` bytes of a sieve by this prime alone, or nothing.
    pattern: Box<[u8]>,
}

impl Sifter {
    /// The primes below this are best given a pattern.
    pub fn pattern_limit(kernels: &Kernels) -> u32 {
        match_cpu!(kernels.cpu, |cpu| cpu.pattern_limit())
    }

    /// Prepares a prime from 7 on. With a pattern, the time to cross off does not depend on the
    /// prime, which pays for small ones.
    pub fn new(prime: u32, with_pattern: bool) -> Self {
        assert!((7..1 << 31).contains(&prime));
        let mut first_bytes = [0; 8];
        for residue in RESIDUES {
            let position = positions_to(u64::from(prime) * u64::from(residue)) - 1;
            first_bytes[position as usize % 8] = (position / 8) as u32;
        }
        let period = prime as usize;
        let mut pattern = vec![u8::MAX; if with_pattern { period + STEP_BYTES } else { 0 }];
        for (bit, &first) in first_bytes.iter().enumerate() {
            for byte in pattern.iter_mut().skip(first as usize).step_by(period) {
                *byte &= !(1 << bit);
            }
        }
        Self {
            prime,
            first_bytes,
            pattern: pattern.into(),
        }
    }
}

/// The numbers of a range that are coprime to 30 and to the primes crossed off so far.
pub struct Segment {
    kernels: Kernels,
    pub(super) low: u64,
    /// The bits, and then a block of zeros that takes the strikes which fall past the end.
    blocks: Vec<Block>,
    /// The set bits of each piece, and then zeros for a whole vector.
    counts: Vec<u16>,
    count: u64,
}

impl Segment {
    /// An empty segment.
    pub fn new(kernels: &Kernels) -> Self {
        Self {
            kernels: *kernels,
            low: 0,
            blocks: vec![Aligned([0; 64])],
            counts: vec![0; 16],
            count: 0,
        }
    }

    /// Moves to `range`, with nothing crossed off. Its ends are multiples of [`SPAN`], less than
    /// 2^32 apart.
    pub fn reset(&mut self, range: Range<u64>) {
        let length = (range.end.checked_sub(range.start)).expect("the range ascends");
        assert!(range.start.is_multiple_of(SPAN) && length.is_multiple_of(SPAN));
        assert!(length < 1 << 32);
        let bytes = length as usize / 30;
        self.blocks.clear();
        self.blocks.reserve(bytes / 64 + 1);
        self.blocks.resize(bytes / 64, Aligned([u8::MAX; 64]));
        self.blocks.push(Aligned([0; 64]));
        self.counts.clear();
        (self.counts).resize(bytes / PIECE_BYTES, 8 * PIECE_BYTES as u16);
        self.counts.extend([0; 16]);
        (self.low, self.count) = (range.start, 8 * bytes as u64);
    }

    /// How many numbers are left.
    #[inline]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Removes the multiples of a prime.
    pub fn cross_off(&mut self, sifter: &Sifter) {
        let phase = (self.low / 30 % u64::from(sifter.prime)) as u32;
        if sifter.pattern.is_empty() {
            let bytes = bytemuck::cast_slice_mut(&mut self.blocks);
            let counts = &mut self.counts[..];
            self.count -= with_cpu!(self.kernels, |_cpu| {
                clear_multiples(bytes, counts, sifter, phase)
            });
        } else {
            // The odd block out is the one of zeros.
            let steps = self.blocks.as_chunks_mut().0;
            let counts = self.counts.as_chunks_mut().0;
            self.count = with_cpu!(self.kernels, |cpu| {
                cpu.apply_pattern(steps, counts, &sifter.pattern, phase as usize)
            });
        }
    }

    /// Adds up the leaves `dividend / divisor` in one pass over the counts. The divisors ascend, and
    /// may be [`NEGATIVE`](super::NEGATIVE). The quotients lie in the segment.
    pub fn scan(&self, dividend: u64, divisors: &[u32]) -> LeafSum {
        with_cpu!(self.kernels, |cpu| cpu.scan(self, dividend, divisors))
    }

    #[inline]
    pub(super) fn counts(&self) -> &[u16] {
        &self.counts
    }

    #[inline]
    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks[..self.blocks.len() - 1]
    }
}

/// Clears the multiples one by one, and returns how many were still there. `bytes` starts `phase`
/// bytes after a multiple of the prime, and ends with the block of zeros.
///
/// Any `prime` bytes in a row hold one multiple for each bit. So a round of eight strikes has
/// constant masks whatever the prime, and the last, partial round needs no branch.
#[inline(always)]
fn clear_multiples(bytes: &mut [u8], counts: &mut [u16], sifter: &Sifter, phase: u32) -> u64 {
    let prime = sifter.prime;
    let mut offsets = [0; 8];
    for (offset, first) in offsets.iter_mut().zip(sifter.first_bytes) {
        let ahead = first.wrapping_sub(phase);
        *offset = ahead.min(ahead.wrapping_add(prime)) as usize;
    }
    assert!(offsets.iter().all(|&offset| offset < prime as usize));

    assert!(bytes.len() / PIECE_BYTES < counts.len());

    let end = bytes.len() - size_of::<Block>();
    let mut removed = 0;
    let mut strike = |place: usize, bit: usize| {
        // SAFETY: both loops keep the place within the bytes, whose pieces all have a count.
        let (byte, count) = unsafe {
            let count = counts.get_unchecked_mut(place / PIECE_BYTES);
            (bytes.get_unchecked_mut(place), count)
        };
        let was_set = usize::from(*byte) >> bit & 1;
        *byte &= !(1 << bit);
        *count -= was_set as u16;
        removed = opaque(removed + was_set);
    };
    let (prime, rounds) = (prime as usize, end as u32 / prime);
    // Four places at a time stay in registers. Each half has its own loop, for constant masks.
    macro_rules! each_half {
        ($($first:literal)*) => {$(
            let mut places = [0, 1, 2, 3].map(|i| offsets[$first + i]);
            for _ in 0..rounds {
                for (bit, place) in ($first..).zip(&mut places) {
                    strike(*place, bit);
                    *place = opaque(*place + prime);
                }
            }
            for (bit, place) in ($first..).zip(places) {
                strike(place.min(end + bit), bit);
            }
        )*};
    }
    each_half!(0 4);
    removed as u64
}
