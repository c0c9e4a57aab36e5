//! Counting the primes of a range by sieving it.

// The first users come with prime counting.
#![allow(dead_code)]

use std::iter::Peekable;

use crate::meter::Meter;
use crate::{Control, Integer, Primes, Stage, Stopped, primes, primes_between};

/// The number of primes in `low..=high`.
pub(crate) fn count_by_sieve(
    low: &Integer,
    high: &Integer,
    control: &Control,
) -> Result<u64, Stopped> {
    let meter = Meter::new(control, Stage::Sieve, high.bit_length(), None);
    primes_between(low, high).try_fold(0, |count, _| {
        if count % 1024 == 0 {
            meter.advance(1)?;
        }
        Ok(count + 1)
    })
}

/// The nanoseconds that [`count_by_sieve`] is expected to take on one thread.
pub(crate) fn sieve_cost(low: &Integer, high: &Integer) -> f64 {
    if low > high {
        return 0.0;
    }
    let width = u64::try_from(high - low).unwrap_or(u64::MAX) as f64;
    let root = u64::try_from(high).map_or(f64::INFINITY, |high| high.isqrt() as f64);
    (0.15 * width + root).min(15.0 * width)
}

/// Counts the primes from a fixed start to each of many ascending bounds.
pub(crate) struct Counter {
    primes: Peekable<Primes>,
    count: u64,
}

impl Counter {
    pub(crate) fn new(low: u64, high: u64) -> Self {
        Self {
            primes: primes(low..=high).peekable(),
            count: 0,
        }
    }

    /// The number of primes in `low..=n`. From call to call `n` may not fall, nor pass `high`.
    pub(crate) fn count_to(&mut self, n: u64) -> u64 {
        while self.primes.next_if(|&prime| prime <= n).is_some() {
            self.count += 1;
        }
        self.count
    }
}
