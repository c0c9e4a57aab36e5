//! Counting primes. This file chooses between sieving a range and taking the difference of two
//! values of π, which `gourdon` finds without listing the primes. `nth` inverts π.

mod gourdon;
mod nth;

use std::ops::RangeBounds;

pub use nth::{nth_prime, nth_prime_with};

use crate::control::to_the_end;
use crate::error::always_solved;
use crate::sieve::{clamped, count_by_sieve, ends_of, sieve_cost};
use crate::{Control, Error, Integer, InvalidArgument, Stopped};

/// The most numbers of one word that a count may sieve: days of work for a core. A test of a number
/// of w words takes about w³ times as long, so the limit for those is that much lower.
const MAX_SIEVED: u64 = 10u64.pow(15);

/// The number of primes in `range`. Any range of `u64` will do.
///
/// Takes the cheaper of two ways, on all cores: sieving the range, or Gourdon's algorithm at each
/// end. That needs O(x^(2/3) / log² x) time and O(x^(1/3) log³ x) memory for the primes up to x.
///
/// # Examples
/// ```
/// use kuttaka::count_primes;
///
/// assert_eq!(count_primes(..=10_000_000_000), 455_052_511);
/// assert_eq!(count_primes(90..110), 5);
/// ```
#[must_use]
pub fn count_primes(range: impl RangeBounds<u64>) -> u64 {
    to_the_end(|control| count_primes_with(range, control))
}

/// [`count_primes`] under a [`Control`], at the same cost.
///
/// # Errors
/// [`Stopped`] if the control ends the work.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Stopped, count_primes_with};
///
/// let control = Control::new().with_timeout(Duration::from_millis(10));
/// assert_eq!(count_primes_with(.., &control), Err(Stopped::TimedOut));
/// ```
pub fn count_primes_with(range: impl RangeBounds<u64>, control: &Control) -> Result<u64, Stopped> {
    // The count is π(high) − π(below). Saturating is harmless, as 0 is not prime.
    let (low, high) = ends_of(&range);
    let below = low.saturating_sub(1);
    if below >= high {
        return Ok(0);
    }
    let (first, last) = (Integer::from(below + 1), Integer::from(high));
    let lower_cost = gourdon::cost(below).min(sieve_cost(&Integer::ZERO, &below.into()));
    if sieve_cost(&first, &last) <= gourdon::cost(high) + lower_cost {
        return count_by_sieve(&first, &last, control);
    }
    Ok(gourdon::pi(high, control)? - count_primes_with(0..=below, control)?)
}

/// The number of primes `p` with `low ≤ p ≤ high`, for bounds of any size and sign.
///
/// Below 2^64 this is [`count_primes`]. The rest of the range is counted as by
/// [`count_primes_by_sieve`].
///
/// # Errors
/// [`InvalidArgument::TooLarge`] if the part from 2^64 on is too long to sieve.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, count_primes_between};
///
/// let googol = Integer::from(10).pow(100);
/// assert_eq!(count_primes_between(&googol, &(&googol + 1000)), Ok(2));
/// assert_eq!(count_primes_between(-10, 10), Ok(4));
/// assert!(count_primes_between(&Integer::ZERO, &googol).is_err());
/// ```
pub fn count_primes_between(
    low: impl Into<Integer>,
    high: impl Into<Integer>,
) -> Result<u64, InvalidArgument> {
    always_solved(|control| count_primes_between_with(low, high, control))
}

/// [`count_primes_between`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`count_primes_between`], and [`Error::Stopped`] if the control ends the work.
///
/// # Examples
/// ```
/// use kuttaka::{Control, count_primes_between_with};
///
/// assert_eq!(count_primes_between_with(2, 97, &Control::new()), Ok(25));
/// ```
pub fn count_primes_between_with(
    low: impl Into<Integer>,
    high: impl Into<Integer>,
    control: &Control,
) -> Result<u64, Error> {
    let (low, high) = (&low.into(), &high.into());
    let long_low = low.clone().max(Integer::ONE << 64u32);
    let longer = sieve_within_limit("length of the range from 2^64 on", &long_low, high, control)?;
    Ok(count_primes_with(clamped(low)..=clamped(high), control)? + longer)
}

/// The number of primes `p` with `low ≤ p ≤ high`, always by sieving. It serves as a check on
/// [`count_primes`], and takes time in proportion to the length of the range, on all cores.
///
/// From 2^64 on it counts probable primes, as [`primes_between`](crate::primes_between) lists them.
///
/// # Errors
/// [`InvalidArgument::TooLarge`] if the range has more than 10¹⁵ / w³ positive numbers, and more
/// than one, where `high` has w words of 64 bits.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::count_primes_by_sieve(0, 1_000_000), Ok(78_498));
/// ```
pub fn count_primes_by_sieve(
    low: impl Into<Integer>,
    high: impl Into<Integer>,
) -> Result<u64, InvalidArgument> {
    always_solved(|control| count_primes_by_sieve_with(low, high, control))
}

/// [`count_primes_by_sieve`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`count_primes_by_sieve`], and [`Error::Stopped`] if the control ends the work.
///
/// # Examples
/// ```
/// use kuttaka::{Control, count_primes_by_sieve_with};
///
/// assert_eq!(count_primes_by_sieve_with(2, 97, &Control::new()), Ok(25));
/// ```
pub fn count_primes_by_sieve_with(
    low: impl Into<Integer>,
    high: impl Into<Integer>,
    control: &Control,
) -> Result<u64, Error> {
    let (low, high) = (&low.into(), &high.into());
    let low = low.clone().max(Integer::ONE);
    sieve_within_limit("length of a range to sieve", &low, high, control)
}

/// Counts by sieving, or refuses the length of the range under the given name.
fn sieve_within_limit(
    name: &'static str,
    low: &Integer,
    high: &Integer,
    control: &Control,
) -> Result<u64, Error> {
    if low > high {
        return Ok(0);
    }
    let limit = MAX_SIEVED / (high.limbs().len() as u64).saturating_pow(3);
    InvalidArgument::require_at_most(name, &(high - low + 1), limit.max(1))?;
    Ok(count_by_sieve(low, high, control)?)
}
