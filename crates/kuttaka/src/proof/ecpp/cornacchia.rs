//! Cornacchia's algorithm for 4N = t² + |D|·v².
//!
//! If there is a solution, t is the first remainder below 2√N in Euclid's algorithm on 2N and a
//! square root of D. As in Lehmer's gcd, most quotients come from the leading words.

use kuttaka_kernels::{Buffer, Kernels, Matrix, limbs};

use crate::Integer;

/// Leading words that stay above this have cofactors below 2^31, so the bits that were dropped
/// cannot move them by as much.
const MARGIN: u64 = 1 << 33;

/// The element (t + v√D)/2, of trace t and norm N.
#[derive(Clone)]
pub(super) struct Frobenius {
    pub(super) t: Integer,
    pub(super) v: Integer,
}

impl Frobenius {
    /// Its products with every unit, up to conjugation: one for each twist of the curve.
    pub(super) fn associates(&self, d: i64) -> Vec<Self> {
        let Self { t, v } = self;
        let mut pairs = vec![(t.clone(), v.clone())];
        match d {
            -3 => pairs.extend([v.clone(), -v].map(|v| ((t + &v * 3) >> 1, (t - v) >> 1))),
            -4 => pairs.push((v * 2, t >> 1)),
            _ => (),
        }
        let with_signs = |(t, v): (Integer, Integer)| [Self { t: -&t, v: -&v }, Self { t, v }];
        pairs.into_iter().flat_map(with_signs).collect()
    }
}

/// Solves the equation, given `root² ≡ d` with `0 ≤ root < n`, and `limit = ⌊2√n⌋`.
pub(super) fn solve(n: &Integer, d: i64, root: Integer, limit: &Integer) -> Option<Frobenius> {
    let has_parity_of_d = root.is_odd() == (d % 2 != 0);
    let (mut larger, mut t) = (n * 2u64, if has_parity_of_d { root } else { n - root });
    while t > *limit {
        let [a, b] = reduce_above(&larger, &t, limit);
        (larger, t) = if a > b {
            (b.clone(), a % b)
        } else {
            (a.clone(), b % a)
        };
    }
    let (square, remainder) = (n * 4u64 - t.square()).div_rem(&(-d).into());
    let v = remainder.is_zero().then(|| square.exact_root(2))??;
    Some(Frobenius { t, v })
}

/// Subtracts each number from the other while the leading words show that both stay above `limit`.
fn reduce_above(larger: &Integer, smaller: &Integer, limit: &Integer) -> [Integer; 2] {
    let scalar = Kernels::active().scalar;
    let mut pair = [larger, smaller].map(|it| Buffer::padded(it.limbs(), larger.limbs().len()));
    let [a, b] = &mut pair;
    loop {
        let bits = limbs::bit_length(a).max(limbs::bit_length(b));
        let leading = |number: &[u64]| limbs::bits_at(number, bits.saturating_sub(64));
        let floor = leading(limit.limbs()).saturating_add(MARGIN);
        let Some(matrix) = leading_steps(leading(a), leading(b), floor) else {
            return pair.map(|it| Integer::from_limbs(&it));
        };
        let len = bits.div_ceil(64) as usize;
        scalar.cross_subtract(&mut a[..len], &mut b[..len], &matrix);
    }
}

/// Euclid's steps on two words for as long as both stay above `floor`, if there are any.
fn leading_steps(mut a: u64, mut b: u64, floor: u64) -> Option<Matrix> {
    let step = |x: &mut u64, y: u64, row: &mut [u64; 2], other: [u64; 2]| {
        let (quotient, remainder) = (*x / y, *x % y);
        let is_safe = remainder > floor;
        if is_safe {
            *x = remainder;
            *row = [row[0] + quotient * other[0], row[1] + quotient * other[1]];
        }
        is_safe
    };
    if a.min(b) <= floor {
        return None;
    }
    let (mut a_row, mut b_row) = ([1, 0], [0, 1]);
    while step(&mut a, b, &mut a_row, b_row) && step(&mut b, a, &mut b_row, a_row) {}
    (a_row[1] != 0 || b_row[0] != 0).then_some([a_row, b_row])
}
