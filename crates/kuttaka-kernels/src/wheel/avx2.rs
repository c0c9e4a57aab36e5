//! The loops on AVX2. [`WheelLoops`] describes them.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::first_hits::{BATCH, FirstHits};
use super::marks::Leap;
use super::patterns::{self, Cursor};
use super::{SPOKES, SPOKES_BELOW, WheelLoops};
use crate::arch::Avx2;

/// By `i`, how many spokes are below `2i + 1`, and the least spoke that is not.
const RANKS: [u8; 32] = const_table!(32, |i| SPOKES_BELOW[2 * (i % 16 % 15) + 1]);
const NEXT_SPOKES: [u8; 32] = const_table!(32, |i| SPOKES[RANKS[i] as usize]);

impl WheelLoops for Avx2 {
    intrinsic_methods! {
        fn apply_patterns(self, strips: &mut [u8], cursors: &mut [Cursor]) -> () {
            patterns::apply(strips, cursors, #[inline(always)] |a, b| _mm256_and_si256(a, b))
        }

        /// Two passes keep the chains of dependent operations short. The second looks up the
        /// multiplier on the wheel of 30, which fits a shuffle, so it may be a multiple of 7.
        fn first_hits(self, hits: &mut FirstHits, primes: &[u32], origin: u64, len: u64) -> (usize, usize) {
            let vectors = primes.as_chunks::<8>().0;
            let mut divided = [[_mm256_setzero_si256(); 3]; BATCH / 8];
            for (divided, &primes) in divided.iter_mut().zip(vectors) {
                let primes: __m256i = cast(primes);
                let exponent = _mm256_set1_epi32(0x4330_0000);
                let first = self.divide(origin, cast(_mm256_unpacklo_epi32(primes, exponent)));
                let second = self.divide(origin, cast(_mm256_unpackhi_epi32(primes, exponent)));
                for i in 0..3 {
                    divided[i] = cast(_mm256_shuffle_ps::<0b10_00_10_00>(cast(first[i]), cast(second[i])));
                }
            }

            let (len, mut count) = (_mm256_set1_epi32(len.min(i32::MAX as u64) as i32), 0);
            for (&[phase, half, quotient], &primes) in divided.iter().zip(vectors) {
                // Products with these give quotients by 15 and by 30, of numbers below 2^13.
                let (fifteenth, thirtieth) = (_mm256_set1_epi32(4370), _mm256_set1_epi32(34_953));
                let turn = _mm256_mulhi_epu16(half, fifteenth);
                let within = _mm256_sub_epi32(half, _mm256_mullo_epi16(turn, _mm256_set1_epi32(15)));
                let spoke = _mm256_and_si256(_mm256_shuffle_epi8(cast(NEXT_SPOKES), within), _mm256_set1_epi32(0xff));
                let q = _mm256_add_epi32(_mm256_mullo_epi16(turn, _mm256_set1_epi32(30)), spoke);
                let position = _mm256_add_epi32(_mm256_slli_epi32::<3>(turn), _mm256_shuffle_epi8(cast(RANKS), within));

                let residue = _mm256_sub_epi32(cast(primes), _mm256_mullo_epi32(quotient, _mm256_set1_epi32(30)));
                let class = _mm256_shuffle_epi8(cast(RANKS), _mm256_srli_epi32::<1>(residue));
                let step = _mm256_add_epi32(_mm256_slli_epi32::<3>(position), class);
                let carry = _mm256_srli_epi32::<4>(_mm256_mulhi_epu16(_mm256_mullo_epi16(residue, q), thirtieth));
                // The terms wrap, but the place is below 2^31.
                let place = _mm256_add_epi32(_mm256_mullo_epi32(quotient, q), _mm256_sub_epi32(carry, phase));

                let kept = self.words_below(place, len);
                hits.store(count, [self.pack_words(place, kept), self.pack_words(quotient, kept), self.pack_words(step, kept)]);
                count += kept.count_ones() as usize;
            }
            (count, 8 * vectors.len())
        }

        fn leap(self, leap: &Leap, place: u32, quotient: u32, len: u32, out: &mut [u32; 8]) -> usize {
            self::leap(leap, place, quotient, len, out)
        }
    }
}

/// The wider tier uses this too.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn leap(leap: &Leap, place: u32, quotient: u32, len: u32, out: &mut [u32; 8]) -> usize {
    let all = |value: u32| _mm256_set1_epi32(value.cast_signed());
    let gaps = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(leap.gaps)));
    let bytes = _mm256_add_epi32(all(place), _mm256_mullo_epi32(gaps, all(quotient)));
    let bits = _mm256_slli_epi32::<3>(_mm256_min_epu32(bytes, all(len)));
    let bits = _mm256_add_epi32(bits, _mm256_cvtepu16_epi32(cast(leap.bits)));
    *out = cast(bits);
    _mm256_movemask_ps(cast(_mm256_cmpgt_epi32(all(8 * len), bits))).count_ones() as usize
}

impl Avx2 {
    intrinsic_methods! {
        /// From 2^52 + p for four primes, in the low half of each lane: the phase of `origin`, half
        /// of the next odd multiplier, and ⌊p/30⌋. See the loop for AVX-512 for why they are exact.
        fn divide(self, origin: u64, shifted: __m256d) -> [__m256d; 3] {
            let shift = _mm256_set1_pd((1u64 << 52) as f64);
            let (high, low) = (_mm256_set1_pd((origin & !0x7ff) as f64), _mm256_set1_pd((origin & 0x7ff) as f64));
            let prime = _mm256_sub_pd(shifted, shift);
            let period = _mm256_mul_pd(prime, _mm256_set1_pd(7.0));
            let reciprocal = _mm256_div_pd(_mm256_set1_pd(1.0), period);
            let rough = _mm256_fnmadd_pd(_mm256_floor_pd(_mm256_mul_pd(high, reciprocal)), period, high);
            let rough = _mm256_add_pd(rough, low);
            let periods = _mm256_mul_pd(_mm256_add_pd(rough, _mm256_set1_pd(0.5)), reciprocal);
            let phase = _mm256_fnmadd_pd(_mm256_floor_pd(periods), period, rough);
            let half = _mm256_fmadd_pd(_mm256_mul_pd(phase, _mm256_set1_pd(105.0)), reciprocal, _mm256_set1_pd(0.5));
            let quotient = _mm256_floor_pd(_mm256_mul_pd(prime, _mm256_set1_pd(1.0 / 30.0)));
            [_mm256_add_pd(phase, shift), _mm256_add_pd(_mm256_floor_pd(half), shift), _mm256_add_pd(quotient, shift)]
        }
    }
}
