//! Montgomery products for eight moduli at once. Vector i holds digit i of all eight numbers.
//!
//! R = β^N. A product a·b/R is less than m + a·b/R, so with R ≥ 4m numbers below 2m stay there.

use crate::arch::avx512::intrinsics::*;

use bytemuck::{cast_mut, cast_ref};

use super::super::digits::{Block, DIGIT_BITS, DIGIT_MASK, splat};
use crate::arch::lane_power;
use crate::limbs;

/// Eight numbers of N digits.
pub(super) type Digits<const N: usize> = [__m512i; N];

pub(super) struct Ring<const N: usize> {
    modulus: Digits<N>,
    /// −1/m mod β.
    inverse: __m512i,
}

/// Evaluates `$body` with `$j` from `$N − 1` down to 0, in straight-line code. Only that keeps the
/// sums in registers, and the compiler will not unroll this much on its own.
macro_rules! descending {
    ($N:ident, $j:ident => $body:expr) => {
        descending!($N, $j => $body; 39 38 37 36 35 34 33 32 31 30 29 28 27 26 25 24 23 22 21 20
            19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0)
    };
    ($N:ident, $j:ident => $body:expr; $($n:literal)*) => {{
        const { assert!($N <= 40) };
        $(if $n < $N {
            let $j: usize = $n % $N;
            $body;
        })*
    }};
}

/// N + 1 uncarried columns, which slide up by a digit with each row.
struct Window<const N: usize> {
    columns: Digits<N>,
    top: __m512i,
}

impl<const N: usize> Window<N> {
    avx512! {
        #[inline]
        fn new() -> Self {
            Self { columns: [splat(0); N], top: splat(0) }
        }

        #[inline]
        fn add(&mut self, j: usize, a: __m512i, b: __m512i) {
            self.columns[j] = _mm512_madd52lo_epu64(self.columns[j], a, b);
            let above = self.columns.get_mut(j + 1).unwrap_or(&mut self.top);
            *above = _mm512_madd52hi_epu64(*above, a, b);
        }

        /// Adds the multiple of the modulus that clears the lowest column, and drops that.
        #[inline]
        fn reduce(&mut self, ring: &Ring<N>) {
            let quotient = _mm512_madd52lo_epu64(splat(0), self.columns[0], ring.inverse);
            // The column is rounded up to a multiple of β, so its carry need not wait for a product.
            let carry = _mm512_srli_epi64::<52>(_mm512_add_epi64(self.columns[0], splat(DIGIT_MASK)));
            descending!(N, j => self.add(N - 1 - j, ring.modulus[N - 1 - j], quotient));
            descending!(N, j => self.columns[N - 1 - j] = *self.columns.get(N - j).unwrap_or(&self.top));
            self.columns[0] = _mm512_add_epi64(self.columns[0], carry);
            self.top = splat(0);
        }
    }
}

impl<const N: usize> Ring<N> {
    avx512! {
        #[inline]
        pub(super) fn new(modulus: Digits<N>) -> Self {
            // Newton's step x(2 + m·x) doubles the right bits of −1/m, and −m has three.
            let mut inverse = _mm512_sub_epi64(splat(0), modulus[0]);
            for _ in 0..5 {
                let factor = _mm512_madd52lo_epu64(splat(2), modulus[0], inverse);
                inverse = _mm512_madd52lo_epu64(splat(0), inverse, factor);
            }
            Self { modulus, inverse }
        }

        #[inline]
        pub(super) fn mul(&self, a: &Digits<N>, b: &Digits<N>) -> Digits<N> {
            let mut window = Window::new();
            for &digit in b {
                descending!(N, j => window.add(N - 1 - j, a[N - 1 - j], digit));
                window.reduce(self);
            }
            carried(window.columns)
        }

        /// Row i is aᵢ times aᵢ + 2·(the digits above it), for a < R/2. The multiplier drops the
        /// bit that doubling pushes out of a digit, and the digit above has taken it.
        #[inline]
        pub(super) fn square(&self, a: &Digits<N>) -> Digits<N> {
            let mut row = *a;
            for j in 1..N {
                row[j] = _mm512_or_si512(_mm512_slli_epi64::<1>(a[j]), _mm512_srli_epi64::<51>(a[j - 1]));
            }
            let mut window = Window::new();
            for (i, &digit) in a.iter().enumerate() {
                row[i] = digit;
                if i + 1 < N {
                    row[i + 1] = _mm512_slli_epi64::<1>(a[i + 1]);
                }
                'row: {
                    descending!(N, j => if j < i { break 'row } else { window.add(j, row[j], digit) });
                }
                window.reduce(self);
            }
            carried(window.columns)
        }

        /// a/R, which is at most m.
        #[inline]
        pub(super) fn decode(&self, a: &Digits<N>) -> Digits<N> {
            let mut window = Window { columns: *a, top: splat(0) };
            for _ in 0..N {
                window.reduce(self);
            }
            carried(window.columns)
        }
    }
}

avx512! {
    /// One copy of each product keeps a loop within the instruction cache.
    #[inline(never)]
    pub(super) fn mul<const N: usize>(ring: &Ring<N>, a: &Digits<N>, b: &Digits<N>) -> Digits<N> {
        ring.mul(a, b)
    }

    #[inline(never)]
    pub(super) fn square<const N: usize>(ring: &Ring<N>, a: &Digits<N>) -> Digits<N> {
        ring.square(a)
    }

    /// The digits of a sum of columns that is less than R.
    #[inline]
    pub(super) fn carried<const N: usize>(mut columns: Digits<N>) -> Digits<N> {
        descending!(N, j => if j > 0 {
            let i = N - 1 - j;
            columns[i + 1] = _mm512_add_epi64(columns[i + 1], _mm512_srli_epi64::<52>(columns[i]));
            columns[i] = _mm512_and_si512(columns[i], splat(DIGIT_MASK));
        });
        columns
    }
}

/// Writes the number in `lane` to `limbs`, which it must fit.
#[inline]
pub(super) fn gather(limbs: &mut [u64], digits: &[__m512i], lane: usize) {
    let digits = digits.iter().map(|it| cast_ref::<_, Block>(it)[lane]);
    lane_power::join(limbs, digits, DIGIT_BITS);
}

/// Writes a number, which must fit, to `lane`.
#[inline]
pub(super) fn scatter(digits: &mut [__m512i], lane: usize, limbs: &[u64]) {
    assert!(limbs::bit_length(limbs::trimmed(limbs)) <= (DIGIT_BITS * digits.len()) as u64);
    for (j, digit) in digits.iter_mut().enumerate() {
        let bits = limbs::bits_at(limbs, (DIGIT_BITS * j) as u64);
        cast_mut::<_, Block>(digit)[lane] = bits & DIGIT_MASK;
    }
}
