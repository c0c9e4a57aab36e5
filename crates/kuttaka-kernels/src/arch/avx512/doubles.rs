//! Eight doubles, for the fast Fourier transform.

use bytemuck::cast;

use super::Avx512;
use super::intrinsics::*;
use crate::arch::fft::{DigitBytes, Doubles};

impl Doubles<8> for Avx512 {
    type Vector = __m512d;

    intrinsic_methods! {
        fn splat(self, word: u64) -> __m512d {
            cast(_mm512_set1_epi64(word as i64))
        }

        fn add(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_add_pd(a, b)
        }

        fn sub(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_sub_pd(a, b)
        }

        fn mul(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_mul_pd(a, b)
        }

        fn add_product(self, c: __m512d, a: __m512d, b: __m512d) -> __m512d {
            _mm512_fmadd_pd(a, b, c)
        }

        fn sub_product(self, c: __m512d, a: __m512d, b: __m512d) -> __m512d {
            _mm512_fnmadd_pd(a, b, c)
        }

        fn add_words(self, a: __m512d, b: __m512d) -> __m512d {
            cast(_mm512_add_epi64(cast(a), cast(b)))
        }

        fn and(self, a: __m512d, b: __m512d) -> __m512d {
            cast(_mm512_and_si512(cast(a), cast(b)))
        }

        fn xor(self, a: __m512d, b: __m512d) -> __m512d {
            cast(_mm512_xor_si512(cast(a), cast(b)))
        }

        fn shift_left(self, a: __m512d, bits: usize) -> __m512d {
            cast(_mm512_sllv_epi64(cast(a), _mm512_set1_epi64(bits as i64)))
        }

        fn shift_right(self, a: __m512d, bits: usize) -> __m512d {
            cast(_mm512_srlv_epi64(cast(a), _mm512_set1_epi64(bits as i64)))
        }

        /// Three rounds of a perfect shuffle move the bits of a row's number into those of a lane's.
        fn transpose(self, rows: [__m512d; 8]) -> [__m512d; 8] {
            let low = cast([0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23]);
            let high = _mm512_add_epi32(low, cast([8; 16]));
            let mut rows = rows;
            for _ in 0..3 {
                let old = rows;
                for (i, pair) in rows.as_chunks_mut().0.iter_mut().enumerate() {
                    let (a, b) = (cast(old[i]), cast(old[i + 4]));
                    *pair = cast::<_, [__m512d; 2]>([_mm512_permutex2var_epi32(a, low, b), _mm512_permutex2var_epi32(a, high, b)]);
                }
            }
            rows
        }

        fn fields(self, bytes: &DigitBytes, first: usize, starts: __m512d, sources: __m512d) -> __m512d {
            let words = _mm512_permutexvar_epi8(cast(sources), cast([*bytes, [0; 32]]));
            let shifts = self.add_words(self.and(starts, self.splat(7)), self.splat(first as u64));
            cast(_mm512_srlv_epi64(words, cast(shifts)))
        }
    }
}
