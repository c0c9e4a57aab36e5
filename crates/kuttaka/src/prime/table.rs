//! The primes below 2^12, and a way to divide a word by them with one multiplication.

use kuttaka_kernels::word::inverse_mod_2_64;

/// The table holds the primes below this.
pub(crate) const LIMIT: u64 = 1 << 12;

const COUNT: usize = 564;

pub(crate) static PRIMES: [u16; COUNT] = {
    let mut is_composite = [false; LIMIT as usize];
    let mut primes = [0; COUNT];
    let (mut n, mut count) = (2, 0);
    while n < is_composite.len() {
        if !is_composite[n] {
            primes[count] = n as u16;
            count += 1;
            let mut multiple = n * n;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += n;
            }
        }
        n += 1;
    }
    assert!(count == COUNT);
    primes
};

/// The divisors for `PRIMES[1..]`, in the same order.
pub(crate) static ODD_DIVISORS: [ExactDivisor; COUNT - 1] = {
    let mut divisors = [ExactDivisor::new(1); COUNT - 1];
    let mut index = 0;
    while index < divisors.len() {
        divisors[index] = ExactDivisor::new(PRIMES[index + 1] as u64);
        index += 1;
    }
    divisors
};

/// An odd divisor `d`. Multiplying by `1/d mod 2^64` permutes the words and sends each multiple of
/// `d` to its quotient, so every other word lands above the greatest quotient.
#[derive(Clone, Copy)]
pub(crate) struct ExactDivisor {
    inverse: u64,
    max_quotient: u64,
}

impl ExactDivisor {
    const fn new(odd: u64) -> Self {
        Self {
            inverse: inverse_mod_2_64(odd),
            max_quotient: u64::MAX / odd,
        }
    }

    /// `n / d`, if `d` divides `n`.
    #[inline]
    pub(crate) fn quotient(&self, n: u64) -> Option<u64> {
        Some(n.wrapping_mul(self.inverse)).filter(|&quotient| quotient <= self.max_quotient)
    }

    #[inline]
    pub(crate) fn divides(&self, n: u64) -> bool {
        self.quotient(n).is_some()
    }
}
