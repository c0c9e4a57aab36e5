//! Residues in doubles, for AVX2 with FMA. Narrow is [−p, p], and wide is [−2p, 2p].
//!
//! Every value is an integer. A fused multiply-add recovers the rounding error of a product, so
//! a·b − q·p comes out exact whenever it is small.
//!
//! The bounds, for p < 2^50 and rounding to nearest:
//!
//! - `scale` takes |a| ≤ 4p. A twiddle has |w| < p/2, so |a·w/p| < 2^51, and it is rounded once, to
//!   an integer q. That is off by ½, and by at most 0.126 from the twiddle's quotient, so the result
//!   is below 0.63p. The product's rounding error is an integer of at most 2^48, so taking q·p from
//!   the rounded product leaves an integer below 2^51, and is exact.
//! - Two forward layers narrow one input to 0.501p, and add two products to it: below 1.77p. The
//!   others are only scaled, after reaching at most 2.63p.
//! - Two inverse layers take four inputs of at most p, whose sums `scale` and `narrow` can take.
//! - `product` sums four terms of at most 0.501p·2p, each cut into a multiple of 2^51 and an integer
//!   of at most 2^50. The multiples' quotient by p is off by at most 2.01, so what it leaves, with
//!   the four integers, is below 2^53, and exact.

use std::arch::x86_64::*;

use super::Avx2;
use crate::arch::transform::Field;
use crate::ntt::{Form, Prime, Twiddle};

const TWO_52: f64 = (1u64 << 52) as f64;
/// Adding this to a number below 2^51 in magnitude rounds it to an integer.
const ROUNDER: f64 = 1.5 * TWO_52;

/// Doubles within 2^102 of this are the multiples of 2^51.
const GRID: f64 = ROUNDER * TWO_52 / 2.0;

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

        /// For words below 2^52.
        fn doubles(self, words: __m256i) -> __m256d {
            let unit = self.splat(TWO_52);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), unit), unit)
        }

        /// `grid` plus two products, as a part on the grid and the exact remainder.
        fn two_terms(self, grid: f64, terms: [[__m256d; 2]; 2]) -> [__m256d; 2] {
            let ([[a, b], [c, d]], grid) = (terms, self.splat(grid));
            let first = _mm256_fmadd_pd(a, b, grid);
            let both = _mm256_fmadd_pd(c, d, first);
            let first_rest = _mm256_fmadd_pd(a, b, _mm256_sub_pd(grid, first));
            [both, _mm256_add_pd(first_rest, _mm256_fmadd_pd(c, d, _mm256_sub_pd(first, both)))]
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
    type Factor = [__m256d; 2];

    const FORM: Form = Form::Doubles;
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

    /// Any integer below 2^53 comes below 0.501p in magnitude.
    #[inline(always)]
    fn narrow(self, a: __m256d) -> __m256d {
        self.minus_multiple(a, a, self.splat(self.over_p))
    }

    #[inline(always)]
    fn narrow_between_layers(self, a: __m256d) -> __m256d {
        a
    }

    #[inline(always)]
    fn factor(self, twiddle: &Twiddle) -> [__m256d; 2] {
        let [w, quotient] = [twiddle.value, twiddle.quotient].map(f64::from_bits);
        [self.splat(w), self.splat(quotient)]
    }

    intrinsic_methods! {
        /// With 2^50 ≡ 2^50 − p a limb folds into [0, 3·2^50), which less p is wide.
        fn residues(self, limbs: __m256d) -> __m256d {
            let limbs = _mm256_castpd_si256(limbs);
            let low = self.doubles(_mm256_and_si256(limbs, _mm256_set1_epi64x((1 << 50) - 1)));
            let high = self.doubles(_mm256_srli_epi64::<50>(limbs));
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

        fn scale(self, a: __m256d, factor: [__m256d; 2]) -> __m256d {
            let rounded = _mm256_mul_pd(a, factor[0]);
            let error = _mm256_fmsub_pd(a, factor[0], rounded);
            self.add(self.minus_multiple(rounded, a, factor[1]), error)
        }

        fn product(self, a: &__m256d, b: __m256d, wrapped: __m256d) -> __m256d {
            let a = self.narrow(*a);
            let by_two = _mm256_permute2f128_pd::<0x21>(wrapped, b);
            let [even_high, even_low] = self.two_terms(GRID, [
                [_mm256_permute4x64_pd::<0x00>(a), b],
                [_mm256_permute4x64_pd::<0xaa>(a), by_two],
            ]);
            let [odd_high, odd_low] = self.two_terms(-GRID, [
                [_mm256_permute4x64_pd::<0x55>(a), _mm256_shuffle_pd::<0b0101>(by_two, b)],
                [_mm256_permute4x64_pd::<0xff>(a), _mm256_shuffle_pd::<0b0101>(wrapped, by_two)],
            ]);
            let high = self.add(even_high, odd_high);
            let quotient = _mm256_floor_pd(_mm256_mul_pd(high, self.splat(self.over_p)));
            let rest = _mm256_fnmadd_pd(quotient, self.splat(self.p), high);
            self.narrow(self.add(rest, self.add(even_low, odd_low)))
        }
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::cast;
    use kuttaka_testkit::Operands;

    use super::*;
    use crate::arch::Cpu;
    use crate::ntt::PRIMES;

    /// Integers up to `limit` in magnitude, most of them at or near it.
    fn near_the_ends(operands: &mut Operands, limit: i64) -> [i64; 4] {
        let random = operands.uniform(4);
        [0, 1, 2, 3].map(|lane| {
            let inside = (random[lane] >> 1 >> (random[lane] >> 58)) as i64 % limit;
            (limit - inside)
                * if random[lane].is_multiple_of(2) {
                    1
                } else {
                    -1
                }
        })
    }

    fn check(found: __m256d, expected: [i128; 4], p: i64, bound: f64) {
        for (found, expected) in cast::<_, [f64; 4]>(found).into_iter().zip(expected) {
            assert!(found.fract() == 0.0 && found.abs() <= bound * p as f64);
            assert_eq!((found as i128 - expected) % i128::from(p), 0);
        }
    }

    #[test]
    fn results_are_exact_and_within_their_bounds_at_the_ends_of_the_ranges() {
        let (Some(cpu), mut operands) = (Avx2::detect(), Operands::new(1)) else {
            return;
        };
        let doubles = |a: [i64; 4]| cast(a.map(|x| x as f64));
        for prime in PRIMES.iter().cycle().take(200_000) {
            let (field, p) = (DoubleField::new(cpu, prime), prime.value as i64);
            let a = near_the_ends(&mut operands, 4 * p);
            let w = near_the_ends(&mut operands, p / 2)[0];
            let factor = field.factor(&prime.twiddle(Form::Doubles, w.rem_euclid(p) as u64));
            let products = a.map(|x| i128::from(x) * i128::from(w));
            check(field.scale(doubles(a), factor), products, p, 0.63);
            check(field.narrow(doubles(a)), a.map(i128::from), p, 0.501);

            // A first operand near ±p/2 is the largest once it is narrowed.
            let limits = [3 * p / 2, 2 * p, 2 * p];
            let [a, b, wrapped] = limits.map(|limit| near_the_ends(&mut operands, limit));
            let coefficient = |k: usize| {
                let other = |i| if i <= k { b[k - i] } else { wrapped[4 + k - i] };
                (0..4)
                    .map(|i| i128::from(a[i]) * i128::from(other(i)))
                    .sum()
            };
            let product = field.product(&doubles(a), doubles(b), doubles(wrapped));
            check(product, [0, 1, 2, 3].map(coefficient), p, 0.501);
        }
    }
}
