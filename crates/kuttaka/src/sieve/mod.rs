//! The primes in a range, by a segmented sieve of Eratosthenes.
//!
//! `wheel` lays the numbers out as bits and crosses off the multiples of one prime, `presieve`
//! starts each segment with the smallest primes already crossed off, and `segments` moves along the
//! range and decides how far to sieve. This file turns the survivors into primes.

mod presieve;
mod segments;
mod tally;
mod wheel;

use std::iter::FusedIterator;
use std::ops::{Bound, RangeBounds};
use std::slice;

pub(crate) use segments::Sieve;
#[allow(unused_imports)]
pub(crate) use tally::{Counter, count_by_sieve, sieve_cost};

use self::segments::Survivors;
use crate::Integer;
use crate::prime::{bpsw, table};

/// The primes in `range`, ascending. Any range of `u64` will do, even one without an end.
///
/// Work is done as the primes are asked for, so the first comes quickly wherever the range starts.
/// A long range costs O(log log n) for each number in it. Where that would not pay, in short ranges
/// and above 2^52, the sieve stops early and its survivors are tested, which is just as exact.
/// Memory is about 1 MiB up to 10¹², and never above 33 MiB.
///
/// # Examples
/// ```
/// use kuttaka::primes;
///
/// assert_eq!(primes(10..=29).collect::<Vec<_>>(), [11, 13, 17, 19, 23, 29]);
/// assert_eq!(primes(..1_000_000).count(), 78_498);
/// assert_eq!(primes(u64::MAX - 60..).next(), Some(u64::MAX - 58));
/// ```
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    let low = match range.start_bound() {
        Bound::Included(&low) => low,
        // Saturating lets in 2^64 − 1 at worst, and 0 below. Neither is prime.
        Bound::Excluded(&low) => low.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let high = match range.end_bound() {
        Bound::Included(&high) => high,
        Bound::Excluded(&high) => high.saturating_sub(1),
        Bound::Unbounded => u64::MAX,
    };
    let listed = &table::PRIMES[..table::PRIMES.partition_point(|&p| u64::from(p) <= high)];
    let listed = &listed[listed.partition_point(|&p| u64::from(p) < low)..];
    let low = low.max(table::LIMIT);
    Primes {
        listed: listed.iter(),
        sieve: (low <= high).then(|| Sieve::new(&low.into(), &high.into())),
        segment_start: 0,
    }
}

/// The iterator that [`primes`] returns.
#[derive(Clone, Debug)]
pub struct Primes {
    /// The part of the range that the table of small primes covers.
    listed: slice::Iter<'static, u16>,
    sieve: Option<Sieve>,
    segment_start: u64,
}

impl Iterator for Primes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if let Some(&prime) = self.listed.next() {
            return Some(prime.into());
        }
        let sieve = self.sieve.as_mut()?;
        loop {
            while let Some(offset) = sieve.next_offset() {
                let survivor = self.segment_start + offset;
                if sieve.survivors_are_prime() || bpsw::passes_unwatched(&survivor.into()) {
                    return Some(survivor);
                }
            }
            let start = sieve.next_segment()?;
            self.segment_start = u64::try_from(start).expect("the range ends below 2^64");
        }
    }
}

impl FusedIterator for Primes {}

/// The primes `p` with `low ≤ p ≤ high`, ascending, for bounds of any size and sign.
///
/// Below 2^64 this is [`primes`]. Above, the numbers are probable primes, as for
/// [`primality`](crate::primality), and nearly all the time goes into one test for each survivor of
/// a partial sieve. Memory is bounded as for [`primes`].
///
/// # Examples
/// ```
/// use kuttaka::{Integer, primes_between};
///
/// let edge = Integer::from(2).pow(64);
/// let near = primes_between(&(&edge - 60), &(&edge + 40));
/// assert_eq!(near.map(|prime| prime - &edge).collect::<Vec<_>>(), [-59, 13, 37]);
/// ```
pub fn primes_between(low: &Integer, high: &Integer) -> PrimesBetween {
    // Neither 0 nor 2^64 − 1 is prime, so clamping adds nothing to the range.
    let clamp =
        |n: &Integer| u64::try_from(n).unwrap_or(if n.is_negative() { 0 } else { u64::MAX });
    let long_low = low.clone().max(u64::MAX.into());
    PrimesBetween {
        words: primes(clamp(low)..=clamp(high)),
        longer: (long_low <= *high).then(|| Sieve::new(&long_low, high).survivors()),
    }
}

/// The iterator that [`primes_between`] returns.
#[derive(Clone, Debug)]
pub struct PrimesBetween {
    words: Primes,
    longer: Option<Survivors>,
}

impl Iterator for PrimesBetween {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        match self.words.next() {
            Some(prime) => Some(prime.into()),
            None => self.longer.as_mut()?.find(bpsw::passes_unwatched),
        }
    }
}

impl FusedIterator for PrimesBetween {}
