//! Factoring a single word, without allocation.

use std::fmt;
use std::iter::FusedIterator;

use super::rho;
use crate::prime::trial::MAX_PRIMES_IN_WORD;
use crate::prime::{bpsw, table};
use crate::watch::Unwatched;

/// Trial division asks whether it has passed the square root once in this many primes.
const TRIAL_RUN: usize = 8;

/// The prime factors of `n` as `(prime, exponent)`, ascending. There are none for 0 and 1.
///
/// Every prime is proven, and nothing is allocated. Costs O(n^¼) word products at worst, when `n`
/// is the product of two primes of like size. The factors are multiplied back before they are
/// returned.
///
/// # Examples
/// ```
/// let factors: Vec<_> = kuttaka::factor_u64(3000).collect();
/// assert_eq!(factors, [(2, 3), (3, 1), (5, 3)]);
/// ```
pub fn factor_u64(n: u64) -> WordFactors {
    let mut factors = WordFactors {
        entries: [(0, 0); MAX_PRIMES_IN_WORD],
        start: 0,
        end: 0,
    };
    if n == 0 {
        return factors;
    }
    let rest = factors.remove_small_primes(n);
    if rest > 1 {
        factors.split(rest, 1);
    }
    let product = factors
        .as_slice()
        .iter()
        .try_fold(1u64, |product, &(prime, exponent)| {
            product.checked_mul(prime.checked_pow(exponent)?)
        });
    assert_eq!(product, Some(n), "the factors must multiply back");
    factors
}

/// The iterator that [`factor_u64`] returns.
#[derive(Clone)]
pub struct WordFactors {
    entries: [(u64, u32); MAX_PRIMES_IN_WORD],
    start: usize,
    end: usize,
}

impl WordFactors {
    /// The pairs that the iterator has yet to yield, in constant time.
    ///
    /// ```
    /// assert_eq!(kuttaka::factor_u64(12).as_slice(), [(2, 2), (3, 1)]);
    /// ```
    #[inline]
    pub fn as_slice(&self) -> &[(u64, u32)] {
        &self.entries[self.start..self.end]
    }

    /// Returns what is left of `n > 0`: 1, a prime, or a number with no factor in the table.
    fn remove_small_primes(&mut self, mut n: u64) -> u64 {
        let twos = n.trailing_zeros();
        if twos > 0 {
            n >>= twos;
            self.push(2, twos);
        }
        let (primes, divisors) = (&table::PRIMES[1..], &table::ODD_DIVISORS);
        for (primes, divisors) in primes.chunks(TRIAL_RUN).zip(divisors.chunks(TRIAL_RUN)) {
            if u64::from(primes[0]).pow(2) > n {
                break;
            }
            for (&prime, divisor) in primes.iter().zip(divisors) {
                let mut exponent = 0;
                while let Some(quotient) = divisor.quotient(n) {
                    n = quotient;
                    exponent += 1;
                }
                if exponent > 0 {
                    self.push(prime.into(), exponent);
                }
            }
        }
        n
    }

    /// Records the primes of `n^exponent`, where `n > 1` is prime or has no factor in the table.
    fn split(&mut self, n: u64, exponent: u32) {
        if n < table::LIMIT.pow(2) || bpsw::passes_unwatched(&n.into()) {
            self.insert(n, exponent);
        } else if let Some((root, k)) = as_perfect_power(n) {
            self.split(root, exponent * k);
        } else {
            let Ok(divisor) = rho::find_divisor(&n.into(), 0, &mut Unwatched);
            let divisor = u64::try_from(divisor).expect("a divisor of a word is a word");
            self.split(divisor, exponent);
            self.split(n / divisor, exponent);
        }
    }

    /// Records a prime that is greater than all before it.
    #[inline]
    fn push(&mut self, prime: u64, exponent: u32) {
        self.entries[self.end] = (prime, exponent);
        self.end += 1;
    }

    /// Records a prime that may be out of order, or present already.
    fn insert(&mut self, prime: u64, exponent: u32) {
        match self
            .as_slice()
            .iter()
            .position(|&(other, _)| other >= prime)
        {
            None => self.push(prime, exponent),
            Some(index) if self.entries[index].0 == prime => self.entries[index].1 += exponent,
            Some(index) => {
                self.push(prime, exponent);
                self.entries[index..self.end].rotate_right(1);
            }
        }
    }
}

/// `(root, k)` with `root^k = n` and `k` prime. A root is above 2^12, so `k` is at most 5.
fn as_perfect_power(n: u64) -> Option<(u64, u32)> {
    [2, 3, 5].into_iter().find_map(|k| {
        // A root has at most 32 bits and the estimate some 48 good ones, so rounding finds it.
        let root = (n as f64).powf(f64::from(k).recip()).round() as u64;
        (root.checked_pow(k) == Some(n)).then_some((root, k))
    })
}

impl Iterator for WordFactors {
    type Item = (u64, u32);

    #[inline]
    fn next(&mut self) -> Option<(u64, u32)> {
        let entry = *self.as_slice().first()?;
        self.start += 1;
        Some(entry)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.end - self.start, Some(self.end - self.start))
    }
}

impl ExactSizeIterator for WordFactors {}

impl FusedIterator for WordFactors {}

impl fmt::Debug for WordFactors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WordFactors")
            .field(&self.as_slice())
            .finish()
    }
}
