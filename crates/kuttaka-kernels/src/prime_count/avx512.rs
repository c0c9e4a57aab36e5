//! The loops on AVX-512. [`CountLoops`] describes them.

use crate::arch::avx512::intrinsics::*;

use bytemuck::{cast, pod_read_unaligned};

use super::segment::{STEP_BYTES, StepCounts};
use super::{Block, CountLoops, FIRST_NUMBERS, LeafSum, Ranks, Segment, avx2};
use crate::arch::Avx512;

impl CountLoops for Avx512 {
    fn pattern_limit(self) -> u32 {
        450
    }

    avx512_methods! {
        fn apply_pattern(self, steps: &mut [[Block; 2]], counts: &mut [StepCounts], pattern: &[u8], phase: usize) -> u64 {
            /// The low bytes of the sixteen 64-bit lanes of two vectors.
            const LOW_BYTES: [u8; 64] = const_table!(64, |i| (8 * i % 128) as u8);
            let (period, mut phase) = (pattern.len() - STEP_BYTES, phase);
            let (advance, mut total) = (STEP_BYTES % period, _mm_setzero_si128());
            for (step, counts) in steps.iter_mut().zip(counts) {
                let masks: [__m512i; 2] = pod_read_unaligned(&pattern[phase..phase + STEP_BYTES]);
                let [first, second] = [0, 1].map(|half| {
                    let left = _mm512_and_si512(cast(step[half]), masks[half]);
                    step[half] = cast(left);
                    _mm512_popcnt_epi64(left)
                });
                let words = _mm512_maskz_permutex2var_epi8(u64::MAX, first, cast(LOW_BYTES), second);
                let pairs = _mm_maddubs_epi16(_mm512_castsi512_si128(words), _mm_set1_epi8(1));
                let sums = _mm_madd_epi16(pairs, _mm_set1_epi16(1));
                *counts = cast(_mm_cvtsi128_si64(_mm_packus_epi32(sums, sums)));
                total = _mm_add_epi32(total, sums);
                phase = (phase + advance).min((phase + advance).wrapping_sub(period));
            }
            cast::<_, [u32; 4]>(total).iter().sum::<u32>().into()
        }

        fn fill_ranks(self, blocks: &[[u8; 64]], entries: &mut [[u64; 16]]) {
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
            avx2::sum_leaves::<SIGNED>(table, n, divisors)
        }

        fn scan(self, segment: &Segment, dividend: u64, divisors: &[u32]) -> LeafSum {
            avx2::scan(segment, dividend, divisors)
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
