//! Adding up leaves: by a table of ranks, or by the counts of a segment's pieces. Plain loads are
//! faster than the gather instructions on most processors, so the wider tier uses these loops too.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use bytemuck::{cast, cast_slice};

use super::popcount::{count_ones, count_ones_by_words};
use super::quotients::{BATCH, Dividend, MAX_BYTES, map_into};
use crate::arch::Portable;
use crate::float_mode::with_nearest_rounding;
use crate::prime_count::segment::PIECE_BYTES;
use crate::prime_count::{CountLoops, ENTRY_SPAN, LeafSum, POSITIONS_TO, Ranks, Segment};

/// The counts of pieces that fill a vector.
const GROUP: usize = 16;

/// By half of the place in a byte, rounded up: the bits up to it, and how many they are.
const REACHED_BITS: [u8; 32] = const_table!(32, |i| ((1u32 << REACHED[i]) - 1) as u8);
const REACHED: [u8; 32] = const_table!(32, |i| POSITIONS_TO[(2 * (i % 16)).saturating_sub(1)]);

avx2! {
    /// The quotients of offsets by `SPAN`, and half of each remainder, rounded up.
    fn split<const SPAN: i32>(offsets: __m256i) -> [__m256i; 2] {
        // Half a step up, no rounding can carry a quotient across an integer.
        let (step, half_step) = (_mm256_set1_ps(1.0 / SPAN as f32), _mm256_set1_ps(0.5 / SPAN as f32));
        let quotients = _mm256_cvttps_epi32(_mm256_fmadd_ps(_mm256_cvtepi32_ps(offsets), step, half_step));
        let remainders = _mm256_sub_epi32(offsets, _mm256_mullo_epi32(quotients, _mm256_set1_epi32(SPAN)));
        [quotients, _mm256_avg_epu8(remainders, _mm256_setzero_si256())]
    }

    /// See [`Ranks::sum`].
    pub(in crate::prime_count) fn sum_leaves<const SIGNED: bool>(table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
        if 4 * table.entries.len() > MAX_BYTES {
            return Portable.sum_leaves::<SIGNED>(table, n, divisors);
        }
        with_nearest_rounding(|| look_up_short::<SIGNED>(table, n, divisors))
    }

    fn look_up_short<const SIGNED: bool>(table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
        const FIRST_BYTES: [u8; 32] = const_table!(32, |i| (i % 16 / 4 * 4) as u8);
        let (entries, mut dividend) = (&table.entries[..], Dividend::new(n, table.low));
        let (mut rooms, mut room) = ([[MaybeUninit::uninit(); _]; _], [MaybeUninit::uninit(); _]);
        let (mut total, mut negatives) = (_mm256_setzero_si256(), _mm256_setzero_si256());
        for batch in divisors.chunks(BATCH) {
            let leaves = dividend.leaves::<SIGNED>(batch, 4 * entries.len(), &mut rooms);
            let located = map_into(&mut room, leaves.offsets, |offsets| {
                let [indices, halves] = split::<{ ENTRY_SPAN as i32 }>(offsets);
                let halves = _mm256_shuffle_epi8(halves, cast(FIRST_BYTES));
                let halves = _mm256_subs_epu8(halves, _mm256_set1_epi32(i32::from_le_bytes([0, 15, 30, 45])));
                let masks = _mm256_shuffle_epi8(cast(REACHED_BITS), _mm256_min_epu8(halves, _mm256_set1_epi8(15)));
                (cast::<_, [u32; 8]>(indices), masks)
            });
            let mut sums = _mm256_setzero_si256();
            for (vector, (indices, masks)) in located.iter().enumerate() {
                // SAFETY: the offsets were checked to lie within the entries.
                let entry = |lane: usize| unsafe { *entries.get_unchecked(indices[lane] as usize) };
                let first = cast([entry(0), entry(1), entry(4), entry(5)]);
                let second = cast([entry(2), entry(3), entry(6), entry(7)]);
                let bits = _mm256_and_si256(*masks, cast(_mm256_shuffle_ps::<0b10_00_10_00>(first, second)));
                let before = cast(_mm256_shuffle_ps::<0b11_01_11_01>(first, second));
                // Without signs, it does not matter which lane a bit is counted in.
                let ranks = if SIGNED {
                    negatives = _mm256_add_epi32(negatives, _mm256_srli_epi32::<31>(leaves.divisors[vector]));
                    _mm256_sign_epi32(_mm256_add_epi32(before, count_ones_by_words(bits)), leaves.divisors[vector])
                } else {
                    _mm256_add_epi32(before, count_ones(bits))
                };
                sums = _mm256_add_epi32(sums, ranks);
            }
            total = add_widened(total, sums);
        }
        leaf_sum(total, negatives, divisors.len())
    }

    /// See [`Segment::scan`].
    pub(in crate::prime_count) fn scan(segment: &Segment, dividend: u64, divisors: &[u32]) -> LeafSum {
        if size_of_val(segment.blocks()) > MAX_BYTES {
            return Portable.scan(segment, dividend, divisors);
        }
        with_nearest_rounding(|| scan_short(segment, dividend, divisors))
    }

    /// Counts stay spread over the lanes until the end. Each count is added to the one a vector
    /// further on, so that any vector's worth of those sums adds up to all the counts before it.
    fn scan_short(segment: &Segment, n: u64, divisors: &[u32]) -> LeafSum {
        let (pieces, zero) = (cast_slice::<_, __m256i>(segment.blocks()), _mm256_setzero_si256());
        let mut passed = [MaybeUninit::uninit(); MAX_BYTES / PIECE_BYTES / GROUP + 1];
        let groups = &segment.counts().as_chunks::<GROUP>().0[..pieces.len().div_ceil(GROUP)];
        let mut running = *passed[0].write(zero);
        for (passed, &counts) in passed[1..=groups.len()].iter_mut().zip(groups) {
            running = *passed.write(_mm256_add_epi16(running, cast(counts)));
        }

        let mut dividend = Dividend::new(n, segment.low);
        let (mut rooms, mut room) = ([[MaybeUninit::uninit(); _]; _], [MaybeUninit::uninit(); _]);
        let (mut total, mut negatives) = (zero, zero);
        for batch in divisors.chunks(BATCH) {
            let leaves = dividend.leaves::<true>(batch, size_of_val(pieces), &mut rooms);
            // The index of a piece in the high half, and the bits that are reached there in the low.
            let located = map_into(&mut room, leaves.offsets, |offsets| {
                let [bytes, halves] = split::<30>(offsets);
                let whole = _mm256_srli_epi32::<24>(_mm256_slli_epi32::<27>(bytes));
                let bits = _mm256_add_epi32(whole, _mm256_shuffle_epi8(cast(REACHED), halves));
                _mm256_or_si256(_mm256_slli_epi32::<16>(_mm256_srli_epi32::<5>(bytes)), bits)
            });
            let mut sums = zero;
            for (&[reach, index], &divisor) in cast_slice::<_, [u16; 2]>(located).iter().zip(batch) {
                // SAFETY: the offsets were checked to lie within the pieces, and `passed` is written
                // for a vector beyond the last of those.
                let (bits, before) = unsafe {
                    let before = passed.as_ptr().cast::<u16>().add(index.into());
                    (*pieces.get_unchecked(usize::from(index)), _mm256_loadu_si256(before.cast()))
                };
                let lane_ends = _mm256_setr_epi32(32, 64, 96, 128, 160, 192, 224, 256);
                let excess = _mm256_subs_epu16(lane_ends, _mm256_set1_epi32(cast([reach, index])));
                let rank = _mm256_add_epi16(before, count_ones(_mm256_sllv_epi32(bits, excess)));
                let rank = _mm256_madd_epi16(rank, _mm256_set1_epi16(1));
                sums = _mm256_add_epi32(sums, _mm256_sign_epi32(rank, _mm256_set1_epi32(divisor.cast_signed())));
            }
            for &divisors in leaves.divisors {
                negatives = _mm256_add_epi32(negatives, _mm256_srli_epi32::<31>(divisors));
            }
            total = add_widened(total, sums);
        }
        leaf_sum(total, negatives, divisors.len())
    }

    /// Adds eight signed lanes to four wide ones.
    fn add_widened(total: __m256i, sums: __m256i) -> __m256i {
        let [low, high]: [__m128i; 2] = cast(sums);
        _mm256_add_epi64(total, _mm256_cvtepi32_epi64(_mm_add_epi32(low, high)))
    }

    fn leaf_sum(total: __m256i, negatives: __m256i, leaves: usize) -> LeafSum {
        let negatives: u32 = cast::<_, [u32; 8]>(negatives).iter().sum();
        LeafSum {
            ranks: cast::<_, [i64; 4]>(total).iter().sum(),
            signs: leaves as i64 - 2 * i64::from(negatives),
        }
    }
}
