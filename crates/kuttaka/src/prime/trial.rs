//! Trial division of a long number. Primes are multiplied together until they fill a word, so one
//! pass over the number serves several of them.

use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};

use super::remainder::{MAX_PRODUCT, remainder};
use crate::control::Poller;
use crate::{Integer, Primes, Stopped, primes};

/// The most distinct primes whose product fits in a word.
pub(crate) const MAX_PRIMES_IN_WORD: usize = 15;

/// How far trial division of `n` pays.
///
/// Trying `p` takes time linear in the length of `n`, and with probability `1/p` saves a modular
/// power, which is cubic. So the limit grows as the square of the length.
pub(crate) fn limit(n: &Integer) -> u64 {
    (n.bit_length() / 8).min(1 << 16).pow(2)
}

/// A search for prime divisors within a range, in ascending order.
pub(crate) struct TrialDivision {
    primes: Peekable<Primes>,
    group: [u64; MAX_PRIMES_IN_WORD],
    untried: Range<usize>,
    /// The number modulo the product of the group.
    remainder: u64,
}

impl TrialDivision {
    pub(crate) fn new(range: RangeInclusive<u64>) -> Self {
        Self {
            primes: primes(range).peekable(),
            group: [0; MAX_PRIMES_IN_WORD],
            untried: 0..0,
            remainder: 0,
        }
    }

    /// The next prime that divides `n`. Between calls, `n` may lose the primes already returned.
    pub(crate) fn next_divisor(
        &mut self,
        n: &Integer,
        poller: &mut Poller,
    ) -> Result<Option<u64>, Stopped> {
        loop {
            if let Some(i) = self
                .untried
                .find(|&i| self.remainder.is_multiple_of(self.group[i]))
            {
                return Ok(Some(self.group[i]));
            }
            let product = self.next_group();
            if self.untried.is_empty() {
                return Ok(None);
            }
            poller.step()?;
            self.remainder = remainder(n.limbs(), product);
        }
    }

    /// Takes as many primes as one pass can serve, and returns their product.
    fn next_group(&mut self) -> u64 {
        let (mut product, mut len) = (1u64, 0);
        while let Some(prime) = self
            .primes
            .next_if(|&prime| product == 1 || product.saturating_mul(prime) <= MAX_PRODUCT)
        {
            product *= prime;
            self.group[len] = prime;
            len += 1;
        }
        self.untried = 0..len;
        product
    }
}
