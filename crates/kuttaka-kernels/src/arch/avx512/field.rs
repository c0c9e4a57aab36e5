//! Residues in 52-bit digits. Narrow is [0, 2p), and wide is [0, 4p), which still fits a digit.

use crate::arch::avx512::intrinsics::*;

use super::Avx512;
use super::digits::{DIGIT_MASK, splat};
use crate::arch::transform::Field;
use crate::ntt::{PRIMES, Prime, Twiddle};
use crate::word::wide_mul;

/// Only [`Field::new`] makes one, from an [`Avx512`], so it proves the CPU's extensions.
#[derive(Clone, Copy)]
pub(super) struct DigitField {
    p: u64,
    inverse: u64,
}

impl DigitField {
    intrinsic_methods! {
        /// Subtracts `bound` from the lanes that reach it.
        fn below(self, a: __m512i, bound: u64) -> __m512i {
            _mm512_min_epu64(a, _mm512_sub_epi64(a, splat(bound)))
        }
    }
}

impl Field for DigitField {
    type Cpu = Avx512;
    type Point = __m512i;
    type Factor = [__m512i; 2];

    const FINDS_COEFFICIENTS: bool = true;
    const PRODUCT_SHIFT: u32 = 52;

    #[inline(always)]
    fn new(_: Avx512, prime: &Prime) -> Self {
        Self {
            p: prime.value,
            inverse: prime.inverse,
        }
    }

    intrinsic_methods! {
        fn factor(self, twiddle: &Twiddle) -> [__m512i; 2] {
            [splat(twiddle.value), splat(twiddle.quotient)]
        }
    }

    #[inline(always)]
    fn narrow(self, a: __m512i) -> __m512i {
        self.below(a, 2 * self.p)
    }

    #[inline(always)]
    fn canonical(self, a: __m512i) -> __m512i {
        self.below(a, self.p)
    }

    #[inline(always)]
    fn words(self, a: __m512i) -> __m512i {
        a
    }

    intrinsic_methods! {
        /// 2^50 ≡ 2^50 − p, which is below 2^37; so the result is below 2^50 + 2^51.
        fn residues(self, limbs: __m512i) -> __m512i {
            let low = _mm512_and_si512(limbs, splat((1 << 50) - 1));
            _mm512_madd52lo_epu64(low, _mm512_srli_epi64::<50>(limbs), splat((1 << 50) - self.p))
        }

        fn coefficients(self, digits: [__m512i; 3]) -> [__m512i; 3] {
            let [v0, v1, v2] = digits;
            let [p0, p1, p2] = [PRIMES[0].value, PRIMES[1].value, PRIMES[2].value];
            let weight = u128::from(p0) * u128::from(p1);
            let (low_weight, high_weight) = (weight as u64 & DIGIT_MASK, (weight >> 52) as u64);
            // A negative coefficient is less by p₀p₁p₂, here in digits that need not be reduced.
            let (low, high) = (wide_mul(low_weight, p2), wide_mul(high_weight, p2));
            let all = [low as u64 & DIGIT_MASK, (low >> 52) as u64 + (high as u64 & DIGIT_MASK), (high >> 52) as u64];
            let is_negative = _mm512_cmpgt_epu64_mask(v2, splat(p2 / 2));
            let d0 = self.add(v0, _mm512_maskz_mov_epi64(is_negative, splat(all[0].wrapping_neg())));
            let d1 = _mm512_maskz_mov_epi64(is_negative, splat(all[1].wrapping_neg()));
            let d2 = _mm512_maskz_mov_epi64(is_negative, splat(all[2].wrapping_neg()));

            let d0 = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(d0, v1, splat(p0)), v2, splat(low_weight));
            let d1 = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(d1, v1, splat(p0)), v2, splat(low_weight));
            let d1 = self.add(_mm512_madd52lo_epu64(d1, v2, splat(high_weight)), _mm512_srai_epi64::<52>(d0));
            let d2 = self.add(_mm512_madd52hi_epu64(d2, v2, splat(high_weight)), _mm512_srai_epi64::<52>(d1));
            let (d0, d1) = (_mm512_and_si512(d0, splat(DIGIT_MASK)), _mm512_and_si512(d1, splat(DIGIT_MASK)));
            [
                _mm512_or_si512(d0, _mm512_slli_epi64::<52>(d1)),
                _mm512_or_si512(_mm512_srli_epi64::<12>(d1), _mm512_slli_epi64::<40>(d2)),
                _mm512_srai_epi64::<24>(d2),
            ]
        }

        fn add(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(a, b)
        }

        fn sub(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_sub_epi64(_mm512_add_epi64(a, splat(2 * self.p)), b)
        }

        /// Shoup's product: the estimated quotient is at most one too small.
        fn scale(self, a: __m512i, factor: [__m512i; 2]) -> __m512i {
            let zero = _mm512_setzero_si512();
            let estimate = _mm512_madd52hi_epu64(zero, a, factor[1]);
            let low = _mm512_madd52lo_epu64(zero, a, factor[0]);
            let difference = _mm512_madd52lo_epu64(low, estimate, splat(self.p.wrapping_neg()));
            _mm512_and_si512(difference, splat(DIGIT_MASK))
        }

        /// Eight products and one Montgomery reduction leave less than 2^56, which folds to narrow.
        fn product(self, a: &__m512i, b: __m512i, wrapped: __m512i) -> __m512i {
            let a: &[u64; 8] = bytemuck::cast_ref(a);
            let zero = _mm512_setzero_si512();
            // Even and odd terms sum apart, which halves the chains of dependent products.
            let (mut low, mut high) = ([zero; 2], [zero, splat(self.p)]);
            macro_rules! add_terms {
                ($($i:literal)*) => {$(
                    let shifted = if $i == 0 { b } else { _mm512_alignr_epi64::<{ (8 - $i) % 8 }>(b, wrapped) };
                    low[$i % 2] = _mm512_madd52lo_epu64(low[$i % 2], shifted, splat(a[$i]));
                    high[$i % 2] = _mm512_madd52hi_epu64(high[$i % 2], shifted, splat(a[$i]));
                )*};
            }
            add_terms!(0 1 2 3 4 5 6 7);
            let low = self.add(low[0], low[1]);
            let high = self.add(self.add(high[0], high[1]), _mm512_srli_epi64::<52>(low));
            let multiple = _mm512_madd52lo_epu64(zero, low, splat(self.inverse));
            let excess = _mm512_madd52hi_epu64(zero, multiple, splat(self.p));
            self.residues(_mm512_sub_epi64(high, excess))
        }
    }
}
