//! The extended gcd. Only the cofactor of `a` is tracked; one exact division recovers the other.

use kuttaka_kernels::{Kernels, Matrix};

use super::cofactors::Cofactors;
use super::lehmer::{Observer, Pair};
use super::matrix::{self, IDENTITY};
use crate::Integer;

/// The gcd of a and b with its proof: a·x + b·y = gcd. See [`xgcd`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bezout {
    /// The greatest common divisor, which is never negative.
    pub gcd: Integer,
    /// The cofactor of a.
    pub x: Integer,
    /// The cofactor of b.
    pub y: Integer,
}

/// The gcd g of `a` and `b`, with the minimal cofactors for which a·x + b·y = g.
///
/// Minimal means |x| < |b|/2g and |y| < |a|/2g, which is what GMP returns too. Where no such pair
/// exists: x = 0 and y = sgn b if |a| = |b|; otherwise x = sgn a if b = 0 or |b| = 2g, and
/// y = sgn b if a = 0 or |a| = 2g. Costs O(M(n) log n), at most about twice a gcd.
///
/// # Examples
/// ```
/// # use kuttaka_integer::{Bezout, xgcd};
/// let Bezout { gcd, x, y } = xgcd(&162.into(), &60.into());
/// assert!(gcd == 6 && x == 3 && y == -8);
/// ```
pub fn xgcd(a: &Integer, b: &Integer) -> Bezout {
    if b.is_zero() {
        return Bezout {
            gcd: a.abs(),
            x: a.signum().into(),
            y: Integer::ZERO,
        };
    }
    let (gcd, x) = gcd_and_cofactor(a, b);
    let y = (&gcd - a * &x) / b;
    Bezout { gcd, x, y }
}

/// The gcd g, and the minimal x with a·x ≡ g (mod b), for b ≠ 0.
pub(crate) fn gcd_and_cofactor(a: &Integer, b: &Integer) -> (Integer, Integer) {
    let (gcd, place, cofactors) = match (a.limbs(), b.limbs()) {
        ([] | [_], &[b]) => {
            let (gcd, place, m) = finish_words([a.low_limb(), b]);
            (gcd.into(), place, m.map(|row| row[0].into()))
        }
        (a, b) => reduce_long(a, b),
    };
    // The number that became zero has the cofactor |b|/g, the period of the solutions.
    let [first, second] = cofactors;
    let (x, period) = if place == 0 {
        (first, second)
    } else {
        (&first - second, first)
    };
    let x = if (&x << 1u8) > period || period.is_one() {
        x - period
    } else {
        x
    };
    (gcd, if a.is_negative() { -x } else { x })
}

/// The gcd, the place where it ends up, and the magnitudes of both places' cofactors.
fn reduce_long(a: &[u64], b: &[u64]) -> (Integer, usize, [Integer; 2]) {
    let kernels = Kernels::active();
    // The pair stays congruent to (u₀·a, −u₁·a) modulo b, and neither magnitude exceeds b.
    let mut cofactors = Cofactors::new(b.len(), 0);
    let mut pair = Pair::new(a, b);
    pair.reduce(kernels, 1, &mut cofactors);
    let (gcd, place, last) = match pair.into_integers() {
        [a, b] if b.is_zero() => (a, 0, IDENTITY),
        [a, b] if a.is_zero() => (b, 1, IDENTITY),
        [a, b] => {
            let (gcd, place, m) = finish_words([a.low_limb(), b.low_limb()]);
            (gcd.into(), place, m)
        }
    };
    (gcd, place, finish_cofactors(kernels, cofactors, &last))
}

/// Euclid's algorithm to the end, on words of which the second is not zero. Returns the gcd, its
/// place, and the matrix, whose entries may use all 64 bits.
fn finish_words(words: [u64; 2]) -> (u64, usize, Matrix) {
    if words[0] == 0 {
        return (words[1], 1, IDENTITY);
    }
    let mut m = IDENTITY;
    // This stops with both words equal to the gcd; one more subtraction clears the second.
    let [gcd, _] = matrix::reduce_words(words, 1, &mut m, &mut ());
    m[1] = [m[1][0] + m[0][0], m[1][1] + m[0][1]];
    (gcd, 0, m)
}

/// The magnitudes after the `last` steps, whose entries may be too large for the kernel.
fn finish_cofactors(kernels: &Kernels, mut cofactors: Cofactors, last: &Matrix) -> [Integer; 2] {
    if last.as_flattened().iter().all(|entry| entry >> 63 == 0) {
        cofactors.matrix(kernels, last);
        return cofactors.into_integers();
    }
    let [first, second] = cofactors.into_integers();
    last.map(|row| &first * row[0] + &second * row[1])
}
