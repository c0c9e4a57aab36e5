//! The loops on AVX2. [`CountLoops`] describes them.

/// Compiles each function with the extensions that it needs, which [`Avx2`] proves.
macro_rules! avx2 {
    ($($function:item)*) => {$(
        #[inline]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
        $function
    )*};
}

mod leaves;
mod popcount;
mod quotients;

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

pub(super) use self::leaves::{scan, sum_leaves};
use self::popcount::{count_ones, count_ones_by_words};
use super::segment::{STEP_BYTES, StepCounts};
use super::{Block, CountLoops, FIRST_NUMBERS, LeafSum, Ranks, Segment};
use crate::arch::{Avx2, Portable};

impl CountLoops for Avx2 {
    fn pattern_limit(self) -> u32 {
        200
    }

    #[inline(always)]
    fn sum_leaves<const SIGNED: bool>(self, table: &Ranks, n: u64, divisors: &[u32]) -> LeafSum {
        // SAFETY: the token proves the extensions.
        unsafe { sum_leaves::<SIGNED>(table, n, divisors) }
    }

    #[inline(always)]
    fn scan(self, segment: &Segment, dividend: u64, divisors: &[u32]) -> LeafSum {
        // SAFETY: the token proves the extensions.
        unsafe { scan(segment, dividend, divisors) }
    }

    intrinsic_methods! {
        fn apply_pattern(self, steps: &mut [[Block; 2]], counts: &mut [StepCounts], pattern: &[u8], phase: usize) -> u64 {
            let (period, mut phase) = (pattern.len() - STEP_BYTES, phase);
            let (advance, mut total) = (STEP_BYTES % period, _mm_setzero_si128());
            for (step, counts) in steps.iter_mut().zip(counts) {
                let masks: [__m256i; 4] = pod_read_unaligned(&pattern[phase..phase + STEP_BYTES]);
                let mut pieces: [__m256i; 4] = cast(*step);
                for (piece, mask) in pieces.iter_mut().zip(masks) {
                    *piece = _mm256_and_si256(*piece, mask);
                }
                *step = cast(pieces);
                let first = _mm256_packus_epi32(count_ones(pieces[0]), count_ones(pieces[1]));
                let second = _mm256_packus_epi32(count_ones(pieces[2]), count_ones(pieces[3]));
                let [low, high]: [__m128i; 2] = cast(_mm256_packus_epi32(first, second));
                let sums = _mm_madd_epi16(_mm_add_epi16(low, high), _mm_set1_epi16(1));
                *counts = cast(_mm_cvtsi128_si64(_mm_packus_epi32(sums, sums)));
                total = _mm_add_epi32(total, sums);
                phase = (phase + advance).min((phase + advance).wrapping_sub(period));
            }
            cast::<_, [u32; 4]>(total).iter().sum::<u32>().into()
        }

        fn fill_ranks(self, blocks: &[[u8; 64]], entries: &mut [[u64; 16]]) -> () {
            let mut passed = _mm256_setzero_si256();
            let entries = entries.as_flattened_mut().as_chunks_mut::<8>().0;
            for (&bits, entries) in blocks.as_flattened().as_chunks::<32>().0.iter().zip(entries) {
                let bits: __m256i = cast(bits);
                let counts = count_ones_by_words(bits);
                let mut sums = _mm256_add_epi32(counts, _mm256_slli_epi64::<32>(counts));
                sums = _mm256_add_epi32(sums, _mm256_slli_si256::<8>(_mm256_shuffle_epi32::<0x55>(sums)));
                let ends = _mm256_shuffle_epi32::<0xff>(sums);
                sums = _mm256_add_epi32(sums, _mm256_permute2x128_si256::<0x08>(ends, ends));
                let before = _mm256_add_epi32(passed, _mm256_sub_epi32(sums, counts));
                // With the middle pairs exchanged, the halves of the vectors unpack into place.
                let bits = _mm256_permute4x64_epi64::<0b11_01_10_00>(bits);
                let before = _mm256_permute4x64_epi64::<0b11_01_10_00>(before);
                *entries = cast([_mm256_unpacklo_epi32(bits, before), _mm256_unpackhi_epi32(bits, before)]);
                passed = _mm256_add_epi32(passed, _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(7)));
            }
        }
    }

    #[inline(always)]
    fn select(self, entries: &[u16], first: usize, bar: u16, out: &mut [u32]) -> usize {
        // SAFETY: the token proves the extensions.
        unsafe { select(self, entries, first, bar, out) }
    }
}

avx2! {
    fn select(cpu: Avx2, entries: &[u16], first: usize, bar: u16, out: &mut [u32]) -> usize {
        assert!(out.len() >= entries.len());
        let pattern = cast_slice(&FIRST_NUMBERS[first % 8..][..8]);
        let start = _mm256_set1_epi32((first / 8 * 30) as i32);
        let mut numbers = _mm256_add_epi32(start, pod_read_unaligned(pattern));
        let ((vectors, rest), mut count) = (entries.as_chunks::<8>(), 0);
        for &vector in vectors {
            let entries = _mm256_cvtepu16_epi32(cast(vector));
            let kept = cpu.words_below(_mm256_set1_epi32(bar.into()), entries);
            let signed = _mm256_or_si256(numbers, _mm256_slli_epi32::<31>(entries));
            let packed = cpu.pack_words(signed, kept);
            // SAFETY: `count` is at most the number of entries before these.
            unsafe { out.as_mut_ptr().add(count).cast::<[u32; 8]>().write(packed) };
            count += kept.count_ones() as usize;
            numbers = _mm256_add_epi32(numbers, _mm256_set1_epi32(30));
        }
        count + Portable.select(rest, first + 8 * vectors.len(), bar, &mut out[count..])
    }
}
