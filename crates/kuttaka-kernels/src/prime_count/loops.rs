//! The loops, in their portable form.

use super::segment::{PIECE_BYTES, STEP_BYTES, StepCounts};
use super::{
    Block, LeafSum, NEGATIVE, OUT_OF_RANGE, Ranks, Segment, number_at, positions_to, split_sign,
};

const PIECE_SPAN: u64 = 30 * PIECE_BYTES as u64;

/// A tier overrides the loops that it can beat.
pub(crate) trait CountLoops: Copy {
    /// The primes below this are best crossed off by pattern. That costs a popcount of the whole
    /// segment, against eight stores in every p bytes.
    fn pattern_limit(self) -> u32 {
        48
    }

    /// Masks the blocks with a [`Sifter`](super::Sifter)'s pattern from the byte `phase` on, and counts
    /// the bits that are left, in each piece and in all.
    #[inline(always)]
    fn apply_pattern(
        self,
        steps: &mut [[Block; 2]],
        counts: &mut [StepCounts],
        pattern: &[u8],
        mut phase: usize,
    ) -> u64 {
        let period = pattern.len() - STEP_BYTES;
        let advance = STEP_BYTES % period;
        let mut total = 0;
        for (step, counts) in steps.iter_mut().zip(counts) {
            let words: &mut [u64; STEP_BYTES / 8] = bytemuck::cast_mut(step);
            let masks = pattern[phase..phase + STEP_BYTES].as_chunks().0;
            for (word, &mask) in words.iter_mut().zip(masks) {
                *word &= u64::from_ne_bytes(mask);
            }
            for (count, piece) in counts.iter_mut().zip(words.chunks(PIECE_BYTES / 8)) {
                *count = piece.iter().map(|word| word.count_ones()).sum::<u32>() as u16;
                total += u64::from(*count);
            }
            phase = (phase + advance).min((phase + advance).wrapping_sub(period));
        }
        total
    }

    /// Fills in the entries of [`Ranks`].
    #[inline(always)]
    fn fill_ranks(self, blocks: &[[u8; 64]], entries: &mut [[u64; 16]]) {
        let mut count = 0;
        let words = blocks.as_flattened().as_chunks().0;
        for (entry, &bytes) in entries.as_flattened_mut().iter_mut().zip(words) {
            let bits = u32::from_le_bytes(bytes);
            *entry = count << 32 | u64::from(bits);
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
            // in any rounding mode: the fraction is 1/m or more short of the next integer, and the
            // doubles there are closer than that.
            let quotient = if n < 1 << 52 {
                (n as i64 as f64 / divisor as f64) as i64 as u64
            } else {
                n / divisor
            };
            add_leaf(&mut sum, table.rank(quotient), SIGNED && is_negative);
        }
        sum
    }

    /// See [`Segment::scan`].
    #[inline(always)]
    fn scan(self, segment: &Segment, dividend: u64, divisors: &[u32]) -> LeafSum {
        let pieces: &[[u64; PIECE_BYTES / 8]] = bytemuck::cast_slice(segment.blocks());
        let (mut sum, mut passed, mut before) = (LeafSum::default(), 0, 0);
        for &divisor in divisors.iter().rev() {
            let (divisor, is_negative) = split_sign(divisor);
            let offset = (dividend / divisor).wrapping_sub(segment.low);
            let index = usize::try_from(offset / PIECE_SPAN).unwrap_or(usize::MAX);
            let piece = pieces.get(index).expect(OUT_OF_RANGE);
            let counts = segment.counts()[passed..index].iter();
            before += counts.map(|&count| u32::from(count)).sum::<u32>();
            passed = index;
            let (bits, mut rank) = (positions_to(offset % PIECE_SPAN) as u32, before);
            for (&word, end) in piece.iter().zip([64u32, 128, 192, 256]) {
                let reached = u64::from_le(word).unbounded_shl(end.saturating_sub(bits));
                rank += reached.count_ones();
            }
            add_leaf(&mut sum, rank.into(), is_negative);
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
