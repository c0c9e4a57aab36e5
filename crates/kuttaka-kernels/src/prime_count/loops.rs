//! The loops, in their portable form.

use super::segment::STEP_BYTES;
use super::{Block, LeafSum, NEGATIVE, Ranks, number_at, positions_to, split_sign};

/// A tier overrides the loops that it can beat.
pub(crate) trait CountLoops: Copy {
    /// The primes below this are best crossed off by pattern. That costs a popcount of the whole
    /// segment, against eight stores in every p bytes.
    fn pattern_limit(self) -> u32 {
        48
    }

    /// Masks the blocks with a [`Sifter`](super::Sifter)'s pattern from the byte `phase` on, and counts
    /// the bits that are left.
    #[inline(always)]
    fn apply_pattern(self, steps: &mut [[Block; 2]], pattern: &[u8], mut phase: usize) -> u64 {
        let period = pattern.len() - STEP_BYTES;
        let advance = STEP_BYTES % period;
        let mut count = 0;
        for step in steps {
            let words: &mut [u64; STEP_BYTES / 8] = bytemuck::cast_mut(step);
            let masks = pattern[phase..phase + STEP_BYTES].as_chunks().0;
            for (word, &mask) in words.iter_mut().zip(masks) {
                *word &= u64::from_ne_bytes(mask);
                count += u64::from(word.count_ones());
            }
            phase = (phase + advance).min((phase + advance).wrapping_sub(period));
        }
        count
    }

    /// Fills in the entries of [`Ranks`].
    #[inline(always)]
    fn fill_ranks(self, blocks: &[Block], entries: &mut [[u64; 16]]) {
        let mut count = 0;
        let pieces: &[u32] = bytemuck::cast_slice(blocks);
        for (entry, &bits) in entries.as_flattened_mut().iter_mut().zip(pieces) {
            *entry = count << 32 | u64::from(u32::from_le(bits));
            count += u64::from(bits.count_ones());
        }
    }

    /// See [`Ranks::sum`]; the dividend is `n`.
    #[inline(always)]
    fn sum_leaves<const SIGNED: bool>(self, table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
        let mut sum = LeafSum::default();
        for &divisor in divisors {
            let (divisor, is_negative) = split_sign(divisor);
            // Doubles divide faster than words on most CPUs, and below 2^52 their floor is exact
            // in any rounding mode: see `Dividend` in `avx512`.
            let quotient = if n < 1 << 52 {
                (n as i64 as f64 / divisor as f64) as i64 as u64
            } else {
                n / divisor
            };
            add_leaf(&mut sum, table.rank(quotient), SIGNED && is_negative);
        }
        sum
    }

    /// See [`Segment::scan`](super::Segment::scan).
    #[inline(always)]
    fn scan(self, blocks: &[Block], low: u64, dividend: u64, divisors: &[u32]) -> LeafSum {
        let words: &[u64] = bytemuck::cast_slice(blocks);
        let (mut sum, mut passed, mut count) = (LeafSum::default(), 0, 0);
        for &divisor in divisors.iter().rev() {
            let (divisor, is_negative) = split_sign(divisor);
            let bits = positions_to(dividend / divisor - low) as usize;
            for word in &words[passed..bits / 64] {
                count += u64::from(word.count_ones());
            }
            passed = bits / 64;
            let rest = u64::from_le(words[passed]) & ((1 << (bits % 64)) - 1);
            add_leaf(&mut sum, count + u64::from(rest.count_ones()), is_negative);
        }
        sum
    }

    /// Writes the numbers whose entries are above `bar`, and returns how many there are. The entries
    /// start at the position `first`.
    #[inline(always)]
    fn select(self, entries: &[u16], first: usize, bar: u16, out: &mut [u32]) -> usize {
        let mut count = 0;
        for (position, &entry) in (first as u64..).zip(entries) {
            out[count] = number_at(position) as u32 | (u32::from(entry & 1) * NEGATIVE);
            count += usize::from(entry > bar);
        }
        count
    }
}

#[inline(always)]
fn add_leaf(sum: &mut LeafSum, rank: u64, is_negative: bool) {
    let sign = 1 - 2 * i64::from(is_negative);
    sum.ranks += sign * rank as i64;
    sum.signs += sign;
}
