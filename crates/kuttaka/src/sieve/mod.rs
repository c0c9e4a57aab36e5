//! The primes in a range, by a segmented sieve of Eratosthenes.
//!
//! The loops that cross off are in [`kuttaka_kernels::wheel`]. Around them:
//!
//! | File | Job |
//! |---|---|
//! | `tuning` | every constant, and the estimates of cost |
//! | `plan` | cuts a range into windows, and decides how deep to sieve each |
//! | `window` | sieves one window, a segment at a time |
//! | `batch` | turns sieved bytes into primes, testing survivors where it must |
//! | `walk`, `iter` | the iterators |
//! | `stream`, `tally`, `search` | listing, counting and finding the nearest, on all cores |
//!
//! `random` and `smallest_factors` stand alone.

mod batch;
mod iter;
mod plan;
mod random;
mod search;
mod smallest_factors;
mod stream;
mod tally;
mod tuning;
mod walk;
mod window;

use std::ops::{Bound, RangeBounds};

pub use batch::PrimeBatch;
pub use iter::{Primes, PrimesBetween, primes, primes_between};
pub use random::{random_prime, random_prime_with};
pub use search::{next_prime_with, prev_prime_with};
pub use smallest_factors::SmallestFactors;
pub use stream::stream_primes;
pub(crate) use tally::{Counter, count_by_sieve, sieve_cost};

use crate::Integer;

/// The primes that the wheel has no bits for.
const WHEEL_PRIMES: [u32; 3] = [2, 3, 5];

/// The least number that the sieve can find to be prime.
const FIRST_SIEVED: u64 = 7;

/// The word nearest to `n`. As a bound it adds no prime to a range: 0 and 2^64 − 1 are not prime.
pub(crate) fn clamped(n: &Integer) -> u64 {
    u64::try_from(n).unwrap_or(if n.is_negative() { 0 } else { u64::MAX })
}

/// The first and the last number of `range`, as far as its primes can tell.
pub(crate) fn ends_of(range: &impl RangeBounds<u64>) -> (u64, u64) {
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
    (low, high)
}

/// The least number that is not a word.
fn first_long() -> Integer {
    Integer::from(1u128 << 64)
}
