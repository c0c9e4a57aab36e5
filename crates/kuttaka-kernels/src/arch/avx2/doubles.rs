//! Four doubles, for the fast Fourier transform.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Avx2;
use crate::arch::fft::{DigitBytes, Doubles};

impl Doubles<4> for Avx2 {
    type Vector = __m256d;

    intrinsic_methods! {
        fn splat(self, word: u64) -> __m256d {
            cast(_mm256_set1_epi64x(word as i64))
        }

        fn add(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_add_pd(a, b)
        }

        fn sub(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_sub_pd(a, b)
        }

        fn mul(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_mul_pd(a, b)
        }

        fn add_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
            _mm256_fmadd_pd(a, b, c)
        }

        fn sub_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
            _mm256_fnmadd_pd(a, b, c)
        }

        fn add_words(self, a: __m256d, b: __m256d) -> __m256d {
            cast(_mm256_add_epi64(cast(a), cast(b)))
        }

        fn and(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_and_pd(a, b)
        }

        fn xor(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_xor_pd(a, b)
        }

        fn shift_left(self, a: __m256d, bits: usize) -> __m256d {
            cast(_mm256_sll_epi64(cast(a), _mm_cvtsi64_si128(bits as i64)))
        }

        fn shift_right(self, a: __m256d, bits: usize) -> __m256d {
            cast(_mm256_srl_epi64(cast(a), _mm_cvtsi64_si128(bits as i64)))
        }

        fn transpose(self, rows: [__m256d; 4]) -> [__m256d; 4] {
            let [a, b, c, d] = rows;
            let (even_ab, odd_ab) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (even_cd, odd_cd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd::<0x20>(even_ab, even_cd),
                _mm256_permute2f128_pd::<0x20>(odd_ab, odd_cd),
                _mm256_permute2f128_pd::<0x31>(even_ab, even_cd),
                _mm256_permute2f128_pd::<0x31>(odd_ab, odd_cd),
            ]
        }

        /// The last lane starts by byte 8, so 16 bytes hold them all.
        fn fields(self, bytes: &DigitBytes, first: usize, starts: __m256d, sources: __m256d) -> __m256d {
            let both_halves = _mm256_broadcastsi128_si256(cast::<[u8; 16], _>(bytes.as_chunks().0[0]));
            let shifts = self.add_words(self.and(starts, self.splat(7)), self.splat(first as u64));
            cast(_mm256_srlv_epi64(_mm256_shuffle_epi8(both_halves, cast(sources)), cast(shifts)))
        }
    }
}
