//! The loops on AVX-512. [`WheelLoops`] describes them.

use bytemuck::cast;

use super::bits::{BIT_VALUES, WordSlots, extract_with};
use super::first_hits::{FirstHits, NEXT_MULTIPLIER};
use super::marks::Leap;
use super::patterns::{self, Cursor};
use super::{SPOKES_BELOW, WheelLoops, avx2};
use crate::arch::Avx512;
use crate::arch::avx512::intrinsics::*;

const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

/// The lowest byte of each lane.
const LOW_BYTES: u64 = u64::MAX / 255;

impl WheelLoops for Avx512 {
    avx512_methods! {
        fn apply_patterns(self, strips: &mut [u8], cursors: &mut [Cursor]) {
            patterns::apply(strips, cursors, |a, b| _mm512_and_si512(a, b));
        }

        fn extract(self, bytes: &[u8], start: u32, numbers: &mut Vec<u32>) {
            let values = bytemuck::pod_read_unaligned(&BIT_VALUES[..64]);
            let decode = |word: u64, start: u32, room: &mut WordSlots| {
                let packed = _mm512_maskz_compress_epi8(word, values);
                let mut widen = |quarter: usize, values| {
                    let start = _mm512_set1_epi32(start as i32);
                    let numbers = _mm512_add_epi32(_mm512_cvtepu8_epi32(values), start);
                    let slots = &mut room[16 * quarter..][..16];
                    // SAFETY: sixteen slots are as long as the vector.
                    unsafe { _mm512_storeu_si512(slots.as_mut_ptr().cast(), numbers) };
                };
                widen(0, _mm512_castsi512_si128(packed));
                widen(1, _mm512_extracti32x4_epi32::<1>(packed));
                if word.count_ones() > 32 {
                    widen(2, _mm512_extracti32x4_epi32::<2>(packed));
                    widen(3, _mm512_extracti32x4_epi32::<3>(packed));
                }
            };
            // SAFETY: `decode` writes 32 slots, or all 64 if more bits are set.
            unsafe { extract_with(bytes, start, numbers, decode) }
        }

        /// For integers `a` below 2^42 and `b`, `(a + ½)/b` is further from an integer than a few
        /// roundings in any mode can move it, so a product with a reciprocal gives `⌊a/b⌋` exactly.
        fn first_hits(self, hits: &mut FirstHits, primes: &[u32], origin: u64, len: u64) -> (usize, usize) {
            let all = |value: f64| _mm512_set1_pd(value);
            let floor = |value| _mm512_roundscale_pd::<DOWN>(value);
            let look_up = |[low, high]: [__m512i; 2], index| {
                _mm512_maskz_permutex2var_epi8(LOW_BYTES, low, index, high)
            };
            let [multipliers, positions]: [[__m512i; 2]; 2] = cast(NEXT_MULTIPLIER);
            let mut spokes = [0u8; 64];
            spokes[..SPOKES_BELOW.len()].copy_from_slice(&SPOKES_BELOW);
            // Each part is exact as a double.
            let (high, low) = (all((origin & !0x7ff) as f64), all((origin & 0x7ff) as f64));
            let len = _mm512_set1_epi64(len as i64);

            let mut count = 0;
            for &primes in primes.as_chunks::<8>().0 {
                let prime = _mm512_cvtepu32_pd(cast(primes));
                let period = _mm512_mul_pd(prime, all(7.0));
                let reciprocal = _mm512_div_pd(all(1.0), period);
                // The first quotient is inexact, but leaves an exact remainder below 2^36.
                let rough = _mm512_fnmadd_pd(floor(_mm512_mul_pd(high, reciprocal)), period, high);
                let rough = _mm512_add_pd(rough, low);
                let periods = _mm512_mul_pd(_mm512_add_pd(rough, all(0.5)), reciprocal);
                let phase = _mm512_fnmadd_pd(floor(periods), period, rough);
                let half = _mm512_fmadd_pd(phase, all(105.0), _mm512_mul_pd(prime, all(3.5)));
                let half = _mm512_cvttpd_epu64(_mm512_mul_pd(half, reciprocal));

                let q = _mm512_cvtepu64_pd(look_up(multipliers, half));
                let distance = _mm512_fmsub_pd(prime, q, _mm512_mul_pd(phase, all(30.0)));
                // Neither dividend is a multiple of 30, so neither needs the half.
                let place = _mm512_cvttpd_epu64(_mm512_mul_pd(distance, all(1.0 / 30.0)));
                let quotient = _mm512_cvttpd_epu64(_mm512_mul_pd(prime, all(1.0 / 30.0)));
                let residue = _mm512_sub_epi64(
                    _mm512_cvtepu32_epi64(cast(primes)),
                    _mm512_mul_epu32(quotient, _mm512_set1_epi64(30)),
                );
                let step = _mm512_or_si512(
                    _mm512_slli_epi64::<3>(look_up(positions, half)),
                    _mm512_maskz_permutexvar_epi8(LOW_BYTES, residue, cast(spokes)),
                );

                let within = _mm512_cmplt_epu64_mask(place, len);
                // The low halves of the lanes that are kept, and then their high halves.
                let packed = |it| {
                    let halves = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
                    cast::<_, [[u32; 8]; 2]>(_mm512_permutexvar_epi32(halves, _mm512_maskz_compress_epi64(within, it)))
                };
                let [places, quotients] = packed(_mm512_or_si512(place, _mm512_slli_epi64::<32>(quotient)));
                hits.store(count, [places, quotients, packed(step)[0]]);
                count += within.count_ones() as usize;
            }
            (count, primes.len() / 8 * 8)
        }

        fn leap(self, steps: &Leap, place: u32, quotient: u32, len: u32, out: &mut [u32; 8]) -> usize {
            avx2::leap(steps, place, quotient, len, out)
        }
    }
}
