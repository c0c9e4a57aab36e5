//! Residues in doubles, for AVX2 with FMA. Narrow is [−p, p], and wide is [−2p, 2p].
//!
//! Every value is an integer. A fused multiply-add recovers the rounding error of a product, so
//! a·b − q·p comes out exact whenever it is small.

use std::arch::x86_64::*;

use super::Avx2;
use crate::arch::transform::Field;
use crate::ntt::{Prime, Twiddle};

const TWO_52: f64 = (1u64 << 52) as f64;
/// Adding this to a number below 2^51 in magnitude rounds it to an integer.
const ROUNDER: f64 = 1.5 * TWO_52;

/// Only [`Field::new`] makes one, from an [`Avx2`], so it proves the CPU's extensions.
#[derive(Clone, Copy)]
pub(super) struct DoubleField {
    p: f64,
    over_p: f64,
}

impl DoubleField {
    intrinsic_methods! {
        fn splat(self, x: f64) -> __m256d {
            _mm256_set1_pd(x)
        }

        /// `words`·`unit`/2^52, for words below 2^52 and a power of two `unit`.
        fn doubles(self, words: __m256i, unit: f64) -> __m256d {
            let unit = self.splat(unit);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), unit), unit)
        }

        /// `x` − q·p, where q is the integer nearest to a·b.
        fn minus_multiple(self, x: __m256d, a: __m256d, b: __m256d) -> __m256d {
            let rounder = self.splat(ROUNDER);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(a, b, rounder), rounder);
            _mm256_fnmadd_pd(quotient, self.splat(self.p), x)
        }
    }
}

impl Field for DoubleField {
    type Cpu = Avx2;
    type Point = __m256d;
    /// w, and w/p to within 2^−52.
    type Factor = [__m256d; 2];

    const PRODUCT_SHIFT: u32 = 0;

    #[inline(always)]
    fn run<R>(cpu: Avx2, work: impl FnOnce() -> R) -> R {
        cpu.with_nearest_rounding(work)
    }

    #[inline(always)]
    fn new(_: Avx2, prime: &Prime) -> Self {
        let p = prime.value as i64 as f64;
        Self {
            p,
            over_p: p.recip(),
        }
    }

    /// Any integer below 2^53 comes to within a hair of [−p/2, p/2].
    #[inline(always)]
    fn narrow(self, a: __m256d) -> __m256d {
        self.minus_multiple(a, a, self.splat(self.over_p))
    }

    intrinsic_methods! {
        fn factor(self, twiddle: &Twiddle) -> [__m256d; 2] {
            [
                self.doubles(_mm256_set1_epi64x(twiddle.value as i64), TWO_52),
                self.doubles(_mm256_set1_epi64x(twiddle.quotient as i64), 1.0),
            ]
        }

        /// With 2^50 ≡ 2^50 − p a limb folds into [0, 3·2^50), which less p is wide.
        fn residues(self, limbs: __m256d) -> __m256d {
            let limbs = _mm256_castpd_si256(limbs);
            let low = self.doubles(_mm256_and_si256(limbs, _mm256_set1_epi64x((1 << 50) - 1)), TWO_52);
            let high = self.doubles(_mm256_srli_epi64::<50>(limbs), TWO_52);
            _mm256_fmadd_pd(high, self.splat(TWO_52 / 4.0 - self.p), self.sub(low, self.splat(self.p)))
        }

        fn canonical(self, a: __m256d) -> __m256d {
            let a = self.narrow(a);
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd());
            self.add(a, _mm256_and_pd(negative, self.splat(self.p)))
        }

        fn words(self, a: __m256d) -> __m256d {
            _mm256_xor_pd(self.add(a, self.splat(TWO_52)), self.splat(TWO_52))
        }

        fn add(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_add_pd(a, b)
        }

        fn sub(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_sub_pd(a, b)
        }

        /// The quotient is off by at most ½ from rounding, and |a|/2^52 < ½ from the factor.
        fn scale(self, a: __m256d, factor: [__m256d; 2]) -> __m256d {
            let rounded = _mm256_mul_pd(a, factor[0]);
            let error = _mm256_fmsub_pd(a, factor[0], rounded);
            self.add(self.minus_multiple(rounded, a, factor[1]), error)
        }

        fn product(self, a: &__m256d, b: __m256d, wrapped: __m256d) -> __m256d {
            let a = self.narrow(*a);
            let ratio = _mm256_mul_pd(a, self.splat(self.over_p));
            macro_rules! term {
                ($i:literal, $shifted:expr) => {
                    self.scale($shifted, [
                        _mm256_permute4x64_pd::<{ 0x55 * $i }>(a),
                        _mm256_permute4x64_pd::<{ 0x55 * $i }>(ratio),
                    ])
                };
            }
            let by_two = _mm256_permute2f128_pd::<0x21>(wrapped, b);
            let even = self.add(term!(0, b), term!(2, by_two));
            let odd = self.add(
                term!(1, _mm256_shuffle_pd::<0b0101>(by_two, b)),
                term!(3, _mm256_shuffle_pd::<0b0101>(wrapped, by_two)),
            );
            self.narrow(self.add(even, odd))
        }
    }
}
