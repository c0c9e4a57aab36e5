//! The loops on AVX-512. [`CountLoops`] describes them.

use crate::arch::avx512::intrinsics::*;

use bytemuck::{cast, pod_read_unaligned};

use super::segment::STEP_BYTES;
use super::{
    Block, CountLoops, ENTRY_SPAN, FIRST_NUMBERS, LeafSum, NEGATIVE, OUT_OF_RANGE, POSITIONS_TO,
    Ranks, positions_to, split_sign,
};
use crate::arch::Avx512;

/// An offset below 2^32 times this has the index of its entry above bit 52, and below that its
/// place r in the entry as the fraction r/120, too large by less than 2^−20.
const ENTRY_RECIPROCAL: u64 = (1u64 << 52).div_ceil(ENTRY_SPAN);

/// By the first seven bits of that fraction: the left shift that keeps an entry's bits up to r.
const SHIFTS: [[u8; 64]; 2] = {
    let mut shifts = [[0; 64]; 2];
    let mut place = 0;
    while place < POSITIONS_TO.len() {
        let fraction = place * 128 / POSITIONS_TO.len();
        shifts[fraction / 64][fraction % 64] = 64 - POSITIONS_TO[place];
        place += 1;
    }
    shifts
};

impl CountLoops for Avx512 {
    fn pattern_limit(self) -> u32 {
        450
    }

    avx512_methods! {
        fn apply_pattern(self, steps: &mut [[Block; 2]], pattern: &[u8], phase: usize) -> u64 {
            let (period, mut phase) = (pattern.len() - STEP_BYTES, phase);
            let advance = STEP_BYTES % period;
            let mut counts = [_mm512_setzero_si512(); 2];
            for step in steps {
                let masks: [__m512i; 2] = pod_read_unaligned(&pattern[phase..phase + STEP_BYTES]);
                for half in 0..2 {
                    let left = _mm512_and_si512(cast(step[half]), masks[half]);
                    step[half] = cast(left);
                    counts[half] = _mm512_add_epi64(counts[half], _mm512_popcnt_epi64(left));
                }
                phase = (phase + advance).min((phase + advance).wrapping_sub(period));
            }
            _mm512_reduce_add_epi64(_mm512_add_epi64(counts[0], counts[1])) as u64
        }

        fn fill_ranks(self, blocks: &[Block], entries: &mut [[u64; 16]]) {
            let zero = _mm512_setzero_si512();
            let first_pairs = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            let last_pairs = _mm512_add_epi32(first_pairs, _mm512_set1_epi32(8));
            let mut passed = zero;
            for (&block, entries) in blocks.iter().zip(entries) {
                let bits: __m512i = cast(block);
                let counts = _mm512_popcnt_epi32(bits);
                let mut sums = _mm512_add_epi32(counts, _mm512_alignr_epi32::<15>(counts, zero));
                sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<14>(sums, zero));
                sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<12>(sums, zero));
                sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<8>(sums, zero));
                let before = _mm512_add_epi32(passed, _mm512_sub_epi32(sums, counts));
                *entries = cast([
                    _mm512_permutex2var_epi32(bits, first_pairs, before),
                    _mm512_permutex2var_epi32(bits, last_pairs, before),
                ]);
                let total = _mm512_permutexvar_epi32(_mm512_set1_epi32(15), sums);
                passed = _mm512_add_epi32(passed, total);
            }
        }

        fn sum_leaves<const SIGNED: bool>(self, table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
            let (entries, zero) = (&table.entries[..], _mm512_setzero_si512());
            let (low, dividend) = (_mm512_set1_epi64(table.low as i64), Dividend::new(n));
            let (mut all, mut negative, mut negative_count) = (zero, zero, 0);
            let mut greatest = zero;
            let mut add = |mut divisors: __m256i, lanes: __mmask8| {
                let signs = _mm256_movepi32_mask(divisors);
                if SIGNED {
                    divisors = _mm256_and_si256(divisors, _mm256_set1_epi32(!NEGATIVE as i32));
                }
                let offsets = _mm512_sub_epi64(dividend.over(divisors), low);
                greatest = _mm512_mask_mov_epi64(greatest, lanes, _mm512_max_epu64(greatest, offsets));
                let ranks = ranks(entries, offsets, lanes);
                all = _mm512_add_epi64(all, ranks);
                if SIGNED {
                    negative = _mm512_mask_add_epi64(negative, signs, negative, ranks);
                    negative_count += i64::from(signs.count_ones());
                }
            };
            let (vectors, rest) = divisors.as_chunks::<8>();
            for &vector in vectors {
                add(cast(vector), u8::MAX);
            }
            if !rest.is_empty() {
                let lanes = (1 << rest.len()) - 1;
                let ones = _mm256_set1_epi32(1);
                // SAFETY: only the lanes that lie in `rest` are read.
                add(unsafe { _mm256_mask_loadu_epi32(ones, lanes, rest.as_ptr().cast()) }, lanes);
            }
            let end = _mm512_set1_epi64(entries.len() as i64 * ENTRY_SPAN as i64);
            assert!(divisors.is_empty() || _mm512_cmple_epu64_mask(end, greatest) == 0, "{OUT_OF_RANGE}");
            let signed = _mm512_sub_epi64(all, _mm512_add_epi64(negative, negative));
            LeafSum {
                ranks: _mm512_reduce_add_epi64(signed),
                signs: divisors.len() as i64 - 2 * negative_count,
            }
        }

        fn scan(self, blocks: &[Block], low: u64, dividend: u64, divisors: &[u32]) -> LeafSum {
            let zero = _mm512_setzero_si512();
            let lane_ends = _mm512_setr_epi64(64, 128, 192, 256, 320, 384, 448, 512);
            // Counts stay spread over the lanes until the end.
            let (mut sums, mut counts, mut signs, mut passed) = (zero, zero, 0, 0);
            for &divisor in divisors.iter().rev() {
                let (divisor, is_negative) = split_sign(divisor);
                let bits = positions_to(dividend / divisor - low) as usize;
                for &block in &blocks[passed..bits / 512] {
                    counts = _mm512_add_epi64(counts, _mm512_popcnt_epi64(cast(block)));
                }
                passed = bits / 512;
                let excess = _mm512_subs_epu16(lane_ends, _mm512_set1_epi64(bits as i64 % 512));
                let rest = _mm512_popcnt_epi64(_mm512_sllv_epi64(cast(blocks[passed]), excess));
                let rank = _mm512_add_epi64(counts, rest);
                let sign = 1 - 2 * i64::from(is_negative);
                sums = _mm512_add_epi64(sums, _mm512_mul_epi32(rank, _mm512_set1_epi64(sign)));
                signs += sign;
            }
            LeafSum {
                ranks: _mm512_reduce_add_epi64(sums),
                signs,
            }
        }

        fn select(self, entries: &[u16], first: usize, bar: u16, out: &mut [u32]) -> usize {
            assert!(out.len() >= entries.len() + 16);
            let pattern = bytemuck::cast_slice(&FIRST_NUMBERS[first % 8..][..16]);
            let start = _mm512_set1_epi32((first / 8 * 30) as i32);
            let mut numbers = _mm512_add_epi32(start, pod_read_unaligned(pattern));
            let (bar, mut count) = (_mm512_set1_epi32(bar.into()), 0);
            let mut keep = |entries: __m256i| {
                let entries = _mm512_cvtepu16_epi32(entries);
                let kept = _mm512_cmpgt_epu32_mask(entries, bar);
                let signed = _mm512_or_si512(numbers, _mm512_slli_epi32::<31>(entries));
                // Merging into the source avoids a false dependency of the zeroing form.
                let packed = _mm512_mask_compress_epi32(signed, kept, signed);
                // SAFETY: `count` is at most the number of entries, and `out` has 16 places more.
                unsafe { _mm512_storeu_si512(out.as_mut_ptr().add(count).cast(), packed) };
                count += kept.count_ones() as usize;
                numbers = _mm512_add_epi32(numbers, _mm512_set1_epi32(60));
            };
            let (vectors, rest) = entries.as_chunks::<16>();
            for &vector in vectors {
                keep(cast(vector));
            }
            // SAFETY: only the lanes that lie in `rest` are read.
            keep(unsafe { _mm256_maskz_loadu_epi16((1 << rest.len()) - 1, rest.as_ptr().cast()) });
            count
        }
    }
}

avx512! {
    /// The ranks at `offsets` in the given lanes. It is 0 in the others, and past the entries.
    #[inline]
    fn ranks(entries: &[u64], offsets: __m512i, lanes: __mmask8) -> __m512i {
        const LOW_BYTES: __mmask64 = 0x0101_0101_0101_0101;
        let zero = _mm512_setzero_si512();
        let reciprocal = _mm512_set1_epi64(ENTRY_RECIPROCAL as i64);
        let indices = _mm512_madd52hi_epu64(zero, offsets, reciprocal);
        let places = _mm512_srli_epi64::<45>(_mm512_madd52lo_epu64(zero, offsets, reciprocal));
        let shifts =
            _mm512_maskz_permutex2var_epi8(LOW_BYTES, cast(SHIFTS[0]), places, cast(SHIFTS[1]));
        let length = _mm512_set1_epi64(entries.len() as i64);
        let inside = _mm512_mask_cmplt_epu64_mask(lanes, indices, length);
        // SAFETY: only the lanes whose indices lie in `entries` are read.
        let found = unsafe {
            _mm512_mask_i64gather_epi64::<8>(zero, inside, indices, entries.as_ptr().cast())
        };
        let within = _mm512_popcnt_epi64(_mm512_sllv_epi64(found, shifts));
        _mm512_add_epi64(_mm512_srli_epi64::<32>(found), within)
    }
}

/// A word in every lane, to be divided in double precision.
///
/// Its double is rounded up. Rounding in any mode is monotonic and the true quotient k is a double,
/// so the estimate is at least k. Two roundings add under 2^−51 of it, so for k < 2^50 it is at most
/// k + 1. Below 2^52 it is exact: the fraction is 1/m or more short of k + 1, and as mk < 2^52 the
/// doubles there are closer than that.
struct Dividend {
    word: __m512i,
    double: __m512d,
    needs_correction: bool,
}

impl Dividend {
    avx512! {
        #[inline]
        fn new(dividend: u64) -> Self {
            const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
            let word = _mm512_set1_epi64(dividend as i64);
            Self {
                word,
                double: _mm512_cvt_roundepu64_pd::<UP>(word),
                needs_correction: dividend >= 1 << 52,
            }
        }

        #[inline]
        fn over(&self, divisors: __m256i) -> __m512i {
            let fractions = _mm512_div_pd(self.double, _mm512_cvtepi32_pd(divisors));
            let estimates = _mm512_cvttpd_epi64(fractions);
            if !self.needs_correction {
                return estimates;
            }
            // The product may wrap, but the remainder is small, so its sign is right.
            let products = _mm512_mullo_epi64(estimates, _mm512_cvtepu32_epi64(divisors));
            let remainders = _mm512_sub_epi64(self.word, products);
            _mm512_add_epi64(estimates, _mm512_srai_epi64::<63>(remainders))
        }
    }
}
