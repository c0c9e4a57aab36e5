//! The primes on either side of a number. The search itself belongs to the sieve.

use crate::control::to_the_end;
use crate::{Integer, next_prime_with, prev_prime_with};

/// The least prime above `n`. Above 2^64 it is a probable prime, as for
/// [`primality`](crate::primality).
///
/// Costs a short sieve and, on average, one modular power for every 20 to 40 bits of `n`. From
/// about 1,400 bits the powers are spread over all cores.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, next_prime};
///
/// assert_eq!(next_prime(7), 11);
/// let googol = Integer::from(10).pow(100);
/// assert_eq!(next_prime(&googol) - googol, 267);
/// ```
#[must_use]
pub fn next_prime(n: impl Into<Integer>) -> Integer {
    to_the_end(|control| next_prime_with(n, control))
}

/// The greatest prime below `n`, or `None` if `n ≤ 2`. Above 2^64 it is a probable prime.
///
/// Costs the same as [`next_prime`].
///
/// # Examples
/// ```
/// use kuttaka::prev_prime;
///
/// assert_eq!(prev_prime(11), Some(7.into()));
/// assert_eq!(prev_prime(2), None);
/// ```
#[must_use]
pub fn prev_prime(n: impl Into<Integer>) -> Option<Integer> {
    to_the_end(|control| prev_prime_with(n, control))
}
