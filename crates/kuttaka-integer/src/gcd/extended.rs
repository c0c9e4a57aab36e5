//! The extended gcd. Only the cofactor of `a` is tracked; one exact division recovers the other.

use kuttaka_kernels::{Kernels, Matrix};

use super::cofactors::Cofactors;
use super::lehmer::{Observer, Pair};
use super::matrix::equalise_words;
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
/// # use kuttaka::{Bezout, xgcd};
/// let Bezout { gcd, x, y } = xgcd(&162.into(), &60.into());
/// assert!(gcd == 6 && x == 3 && y == -8);
/// ```
#[must_use]
pub fn xgcd(a: &Integer, b: &Integer) -> Bezout {
    if b.is_zero() {
        return Bezout {
            gcd: a.abs(),
            x: a.signum().into(),
            y: Integer::ZERO,
        };
    }
    let (gcd, x) = gcd_and_cofactor(a, b);
    let mut excess = a * &x;
    excess -= &gcd;
    let y = -excess.div_assuming_exact(b);
    Bezout { gcd, x, y }
}

/// The gcd g, and the minimal x with a·x ≡ g (mod b), for b ≠ 0.
#[inline]
pub(crate) fn gcd_and_cofactor(a: &Integer, b: &Integer) -> (Integer, Integer) {
    let (gcd, [above, below]) = match (a.limbs(), b.limbs()) {
        (&[a], &[b]) => {
            let (gcd, m) = equalise_words([a, b]);
            (gcd.into(), m.map(|row| row[0].into()))
        }
        (a, b) => equalise(a, b),
    };
    let is_above = above <= below;
    let x = if is_above { above } else { below };
    (gcd, x.with_sign(is_above == a.is_negative()))
}

/// The gcd g, and the u₀ ≥ 1 and u₁ ≥ 0 with g ≡ u₀·a ≡ −u₁·a (mod b) and u₀ + u₁ = b/g. That sum is
/// the period of the solutions, so they are the two solutions nearest to zero.
///
/// Throughout, the pair is congruent to (u₀·a, −u₁·a), and neither magnitude exceeds b.
fn equalise(a: &[u64], b: &[u64]) -> (Integer, [Integer; 2]) {
    let kernels = Kernels::active();
    let mut cofactors = Cofactors::new(b.len(), 0);
    let mut pair = Pair::new(a, b);
    pair.reduce(kernels, 1, &mut cofactors);
    if let Some(words) = pair.positive_words() {
        let (gcd, last) = equalise_words(words);
        return (gcd.into(), finish_cofactors(kernels, cofactors, &last));
    }
    // One number has become zero. Adding the other back undoes a subtraction.
    match (pair.into_integers(), cofactors.into_integers()) {
        ([gcd, zero], [first, period]) if zero.is_zero() => (gcd, [first.clone(), period - first]),
        ([_, gcd], [period, second]) => (gcd, [period - &second, second]),
    }
}

/// The magnitudes after the `last` steps, whose entries may be too large for the kernel.
#[inline(always)]
fn finish_cofactors(kernels: &Kernels, mut cofactors: Cofactors, last: &Matrix) -> [Integer; 2] {
    if last.as_flattened().iter().all(|entry| entry >> 63 == 0) {
        cofactors.matrix(kernels, last);
        return cofactors.into_integers();
    }
    let [first, second] = cofactors.into_integers();
    last.map(|row| &first * row[0] + &second * row[1])
}
