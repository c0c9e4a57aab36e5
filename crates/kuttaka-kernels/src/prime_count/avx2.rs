//! The loops that AVX2 can speed up and the compiler does not.

use std::arch::x86_64::*;

use bytemuck::{cast, pod_read_unaligned};

use super::{
    CountLoops, ENTRY_SPAN, FIRST_NUMBERS, LeafSum, NEGATIVE, OUT_OF_RANGE, POSITIONS_TO, Ranks,
};
use crate::arch::{Avx2, Portable};

/// The leaves that are located before any is looked up. Gathering is no faster than plain loads.
const BATCH: usize = 64;

/// By the place in an entry, the bits up to it.
static MASKS: [u32; 128] = const_table!(128, |place| ((1u64 << POSITIONS_TO[place % 120]) - 1)
    as u32);

/// A word rounded up to a double, and the excess. For why a quotient in doubles is exact or
/// one too large, see its namesake in `avx512`.
#[derive(Clone, Copy)]
struct Dividend {
    double: f64,
    excess: f64,
    needs_correction: bool,
}

impl Dividend {
    #[inline(always)]
    fn new(word: u64) -> Self {
        if word < 1 << 52 {
            return Self {
                double: word as i64 as f64,
                excess: 0.0,
                needs_correction: false,
            };
        }
        let unit = 1 << (word.ilog2() - 52);
        let excess = word.wrapping_neg() % unit;
        Self {
            double: (word.div_ceil(unit) as i64 as f64) * unit as i64 as f64,
            excess: excess as i64 as f64,
            needs_correction: true,
        }
    }
}

impl CountLoops for Avx2 {
    fn pattern_limit(self) -> u32 {
        200
    }

    #[inline(always)]
    fn sum_leaves<const SIGNED: bool>(self, table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
        let (entries, low) = (&table.entries[..], table.low);
        let (dividend, len) = (Dividend::new(n), entries.len() as u32);
        let (vectors, rest) = divisors.as_chunks::<4>();
        let mut sum = Portable.sum_leaves::<SIGNED>(table, n, rest);
        let (mut all, mut negative, mut negative_count) = (0, 0, 0);
        let mut located = [[[0; 4]; 2]; BATCH / 4];
        for batch in vectors.chunks(BATCH / 4) {
            let mut greatest = cast([0u32; 4]);
            for (located, &divisors) in located.iter_mut().zip(batch) {
                *located = self.locate(dividend, divisors, low as i64 as f64, &mut greatest);
            }
            assert!(self.all_below(greatest, len), "{OUT_OF_RANGE}");
            for ([indices, places], divisors) in located.iter().zip(batch) {
                for lane in 0..4 {
                    // SAFETY: the greatest index was just checked.
                    let entry = unsafe { *entries.get_unchecked(indices[lane] as usize) };
                    // SAFETY: `locate` keeps a place below 128.
                    let mask = unsafe { *MASKS.get_unchecked(places[lane] as usize) };
                    let rank = (entry >> 32) as i64 + i64::from((entry as u32 & mask).count_ones());
                    all += rank;
                    if SIGNED {
                        let sign = i64::from(divisors[lane].cast_signed()) >> 63;
                        negative += rank & sign;
                        negative_count -= sign;
                    }
                }
            }
        }
        sum.ranks += all - 2 * negative;
        sum.signs += 4 * vectors.len() as i64 - 2 * negative_count;
        sum
    }

    intrinsic_methods! {
        fn select(self, entries: &[u16], first: usize, bar: u16, out: &mut [u32]) -> usize {
            let pattern = bytemuck::cast_slice(&FIRST_NUMBERS[first % 8..][..8]);
            let start = _mm256_set1_epi32((first / 8 * 30) as i32);
            let mut numbers = _mm256_add_epi32(start, pod_read_unaligned(pattern));
            let ((vectors, rest), mut count) = (entries.as_chunks::<8>(), 0);
            for &vector in vectors {
                let entries = _mm256_cvtepu16_epi32(cast(vector));
                let kept = self.words_below(_mm256_set1_epi32(bar.into()), entries);
                let signed = _mm256_or_si256(numbers, _mm256_slli_epi32::<31>(entries));
                out[count..count + 8].copy_from_slice(&self.pack_words(signed, kept));
                count += kept.count_ones() as usize;
                numbers = _mm256_add_epi32(numbers, _mm256_set1_epi32(30));
            }
            count + Portable.select(rest, first + 8 * vectors.len(), bar, &mut out[count..])
        }
    }
}

impl Avx2 {
    intrinsic_methods! {
        /// For each quotient less `low`: its entry, and its place there. `greatest` keeps the
        /// greatest entry in each lane, unsigned.
        fn locate(self, dividend: Dividend, divisors: [u32; 4], low: f64, greatest: &mut __m128i) -> [[u32; 4]; 2] {
            let divisors = _mm_and_si128(cast(divisors), _mm_set1_epi32(!NEGATIVE as i32));
            let (double, divisors) = (_mm256_set1_pd(dividend.double), _mm256_cvtepi32_pd(divisors));
            let mut quotients = _mm256_floor_pd(_mm256_div_pd(double, divisors));
            if dividend.needs_correction {
                // The remainder is small, so it is exact.
                let remainders = _mm256_fnmadd_pd(quotients, divisors, double);
                let is_over = _mm256_cmp_pd::<_CMP_LT_OQ>(remainders, _mm256_set1_pd(dividend.excess));
                quotients = _mm256_sub_pd(quotients, _mm256_and_pd(is_over, _mm256_set1_pd(1.0)));
            }
            // Half a step up, no rounding can take an offset into another entry.
            let offsets = _mm256_sub_pd(quotients, _mm256_set1_pd(low - 0.5));
            let span = ENTRY_SPAN as f64;
            let indices = _mm256_floor_pd(_mm256_mul_pd(offsets, _mm256_set1_pd(span.recip())));
            let places = _mm256_fnmadd_pd(indices, _mm256_set1_pd(span), offsets);
            let indices = _mm256_cvttpd_epi32(indices);
            *greatest = _mm_max_epu32(*greatest, indices);
            cast([indices, _mm_and_si128(_mm256_cvttpd_epi32(places), _mm_set1_epi32(127))])
        }

        fn all_below(self, words: __m128i, bound: u32) -> bool {
            let clamped = _mm_max_epu32(words, _mm_set1_epi32(bound.cast_signed()));
            _mm_movemask_epi8(_mm_cmpeq_epi32(words, clamped)) == 0
        }
    }
}
