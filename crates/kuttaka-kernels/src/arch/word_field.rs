//! Residues in plain words, for tiers without vectors. Narrow is [0, 2p), and wide is [0, 4p).

use std::array;
use std::hint::select_unpredictable;

use super::Cpu;
use super::transform::Field;
use crate::ntt::{Prime, Twiddle};
use crate::word::{split, wide_mul};

/// With four words in a point, its product costs less than the two layers that it replaces.
type Point = [u64; 4];

#[derive(Clone, Copy)]
pub(super) struct WordField<C> {
    _cpu: C,
    p: u64,
    inverse: u64,
}

/// Subtracts `bound` from the words that reach it.
#[inline(always)]
fn below(a: Point, bound: u64) -> Point {
    a.map(|x| select_unpredictable(x < bound, x, x.wrapping_sub(bound)))
}

impl<C: Cpu> Field for WordField<C> {
    type Cpu = C;
    type Point = Point;
    type Factor = [u64; 2];

    const PRODUCT_SHIFT: u32 = 64;

    #[inline(always)]
    fn new(cpu: C, prime: &Prime) -> Self {
        Self {
            _cpu: cpu,
            p: prime.value,
            inverse: prime.inverse,
        }
    }

    #[inline(always)]
    fn factor(self, twiddle: &Twiddle) -> [u64; 2] {
        [twiddle.value, twiddle.quotient << 12]
    }

    /// What is left is below 2^50 + 2^14·(2^50 − p).
    #[inline(always)]
    fn residues(self, limbs: Point) -> Point {
        limbs.map(|limb| limb - (limb >> 50) * self.p)
    }

    #[inline(always)]
    fn narrow(self, a: Point) -> Point {
        below(a, 2 * self.p)
    }

    #[inline(always)]
    fn canonical(self, a: Point) -> Point {
        below(a, self.p)
    }

    #[inline(always)]
    fn words(self, a: Point) -> Point {
        a
    }

    #[inline(always)]
    fn add(self, a: Point, b: Point) -> Point {
        array::from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn sub(self, a: Point, b: Point) -> Point {
        array::from_fn(|i| a[i] + 2 * self.p - b[i])
    }

    /// Shoup's product: the estimated quotient is at most one too small.
    #[inline(always)]
    fn scale(self, a: Point, [w, quotient]: [u64; 2]) -> Point {
        a.map(|x| {
            let [_, estimate] = split(wide_mul(x, quotient));
            x.wrapping_mul(w)
                .wrapping_sub(estimate.wrapping_mul(self.p))
        })
    }

    /// Each sum is below 2^106, and one Montgomery reduction makes it narrow.
    #[inline(always)]
    fn product(self, a: &Point, b: Point, wrapped: Point) -> Point {
        array::from_fn(
            #[inline(always)]
            |k| {
                let term = |i| wide_mul(a[i], if i <= k { b[k - i] } else { wrapped[4 + k - i] });
                let [low, high] = split(term(0) + term(1) + term(2) + term(3));
                high + self.p - split(wide_mul(low.wrapping_mul(self.inverse), self.p))[1]
            },
        )
    }
}
