//! The Kronecker symbol, read off the quotients of Euclid's algorithm.
//!
//! Keep a Jacobi symbol of the pair, whose odd denominator is at one of the two places. Reducing
//! the numerator changes nothing. Before the denominator d is reduced by q times the numerator n:
//! if n is odd, turn the symbol over by quadratic reciprocity; if 4 divides n, the symbol has
//! period n in d; and if n ≡ 2 (mod 4) it changes sign when q(d − 1)/2 + q(q − 1)/2 is odd. So
//! only the low two bits of each number matter. The method is Schönhage's.

use kuttaka_kernels::Kernels;

use super::lehmer::{Observer, Pair};
use super::matrix::QuotientObserver;
use crate::Integer;

/// The Kronecker symbol (a | n): −1, 0 or 1.
///
/// It extends the Legendre symbol, for odd primes n, and the Jacobi symbol, for odd n > 0, to all
/// integers. Costs about one gcd.
///
/// # Examples
/// ```
/// # use kuttaka::kronecker;
/// assert_eq!(kronecker(&2.into(), &7.into()), 1); // 3² ≡ 2 (mod 7)
/// assert_eq!(kronecker(&(-5).into(), &12.into()), 1);
/// assert_eq!(kronecker(&6.into(), &15.into()), 0);
/// ```
#[must_use]
pub fn kronecker(a: &Integer, n: &Integer) -> i8 {
    let Some(twos) = n.trailing_zeros() else {
        return (a.limbs() == [1]).into();
    };
    if twos > 0 && a.is_even() {
        return 0;
    }
    let odd = n >> twos;
    // (a | 2), then (a | −1) and (−1 | odd).
    let mut negative = twos % 2 == 1 && two_is_non_residue(a.low_limb());
    negative ^= a.is_negative() && (n.is_negative() != (odd.low_limb() % 4 == 3));

    let symbol = match odd.limbs() {
        &[word] => word_jacobi(a.magnitude_mod(word), word),
        limbs => long_jacobi(a.limbs(), limbs),
    };
    if negative { -symbol } else { symbol }
}

fn two_is_non_residue(odd: u64) -> bool {
    matches!(odd % 8, 3 | 5)
}

fn reciprocity_flips(a: u64, b: u64) -> bool {
    a & b & 2 != 0
}

/// The binary algorithm, for an odd `n`.
fn word_jacobi(mut a: u64, mut n: u64) -> i8 {
    let mut negative = false;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        negative ^= (twos % 2 == 1) & two_is_non_residue(n);
        negative ^= (a < n) & reciprocity_flips(a, n);
        // One division does the work of many subtractions where the lengths are far apart.
        (a, n) = if n >> 16 > a {
            (n % a, a)
        } else {
            (a.abs_diff(n), a.min(n))
        };
    }
    match n {
        1 if negative => -1,
        1 => 1,
        _ => 0,
    }
}

fn long_jacobi(a: &[u64], n: &[u64]) -> i8 {
    let low_words = [a.first().copied().unwrap_or(0), n[0]];
    let mut tracker = Tracker {
        low_words,
        denominator: 1,
        negative: false,
    };
    let mut pair = Pair::new(a, n);
    pair.reduce(Kernels::active(), 1, &mut tracker);
    let pair = pair.into_integers();
    let symbol = match (
        pair[1 - tracker.denominator].limbs(),
        pair[tracker.denominator].limbs(),
    ) {
        (&[a], &[n]) => word_jacobi(a, n),
        ([], [1]) => 1,
        // The numerator is zero, and the denominator a common factor.
        _ => 0,
    };
    if tracker.negative { -symbol } else { symbol }
}

struct Tracker {
    low_words: [u64; 2],
    /// The place of the denominator.
    denominator: usize,
    negative: bool,
}

impl QuotientObserver for Tracker {
    #[inline(always)]
    fn quotient(&mut self, place: usize, quotient: u64) {
        let (reduced, other) = (self.low_words[place], self.low_words[1 - place]);
        let is_denominator = self.denominator == place;
        let turns_over = is_denominator & (other % 2 == 1);
        let shift_flips = (quotient & reduced >> 1 ^ quotient >> 1) & 1 == 1;
        self.negative ^= turns_over & reciprocity_flips(reduced, other);
        self.negative ^= is_denominator & (other % 4 == 2) & shift_flips;
        self.denominator ^= usize::from(turns_over);
        self.low_words[place] = reduced.wrapping_sub(quotient.wrapping_mul(other));
    }
}

impl Observer for Tracker {}
