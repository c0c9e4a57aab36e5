//! The extended gcd. Only the cofactor of `a` is tracked; one exact division recovers the other.

use kuttaka_kernels::{Buffer, Kernels, Matrix, limbs};

use super::lehmer::{Observer, Pair};
use super::matrix::{self, IDENTITY, QuotientObserver};
use crate::{Integer, mul};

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
/// y = sgn b if a = 0 or |a| = 2g. Costs O(n²), about twice a gcd.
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
    let mut cofactors = Cofactors::new(b.len());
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
    (gcd, place, cofactors.finish(kernels, &last))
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

/// Magnitudes u₀ and u₁ such that the pair is congruent to (u₀·a, −u₁·a) modulo b. Neither ever
/// exceeds b.
struct Cofactors {
    /// Zero from `len` up.
    magnitudes: [Buffer; 2],
    len: usize,
}

impl Cofactors {
    fn new(modulus_len: usize) -> Self {
        let room = modulus_len + 2;
        Self {
            magnitudes: [Buffer::padded(&[1], room), Buffer::zeroed(room)],
            len: 1,
        }
    }

    fn finish(mut self, kernels: &Kernels, last: &Matrix) -> [Integer; 2] {
        let integer = |limbs| Integer::from_buffer(false, limbs);
        if last.as_flattened().iter().all(|entry| entry >> 63 == 0) {
            self.matrix(kernels, last);
            return self.magnitudes.map(integer);
        }
        let [first, second] = self.magnitudes.map(integer);
        last.map(|row| &first * row[0] + &second * row[1])
    }
}

impl QuotientObserver for Cofactors {}

impl Observer for Cofactors {
    fn matrix(&mut self, kernels: &Kernels, matrix: &Matrix) {
        let ([first, second], len) = (&mut self.magnitudes, self.len);
        [first[len], second[len]] =
            kernels
                .scalar
                .cross_add(&mut first[..len], &mut second[..len], matrix);
        self.len += usize::from(first[len] | second[len] != 0);
    }

    fn division(&mut self, kernels: &Kernels, place: usize, quotient: &[u64]) {
        let other = limbs::trimmed(&self.magnitudes[1 - place][..self.len]);
        if other.is_empty() {
            return;
        }
        let mut product = Buffer::dirty(other.len() + quotient.len());
        mul::mul(kernels, &mut product, other, quotient);
        let reach = self.len.max(product.len()) + 1;
        let sum = &mut self.magnitudes[place][..reach];
        kernels.add_assign(sum, &product);
        self.len = self.len.max(limbs::trimmed(sum).len());
    }
}
