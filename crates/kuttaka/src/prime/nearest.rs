//! The primes on either side of a number.
//!
//! Words are tested one by one. For longer numbers a test is dear, so a window is sieved first.

use super::{bpsw, word_is_prime};
use crate::Integer;
use crate::sieve::Sieve;

/// The least prime above `n`. Above 2^64 it is a probable prime, as for
/// [`primality`](crate::primality).
///
/// Costs a short sieve and, on average, one modular power for every 20 to 40 bits of `n`.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, next_prime};
///
/// assert_eq!(next_prime(&7.into()), 11);
/// let googol = Integer::from(10).pow(100);
/// assert_eq!(next_prime(&googol) - googol, 267);
/// ```
pub fn next_prime(n: &Integer) -> Integer {
    if n.is_negative() {
        return 2.into();
    }
    if let Ok(word) = u64::try_from(n)
        && let Some(prime) = (word..=u64::MAX).skip(1).find(|&n| word_is_prime(n))
    {
        return prime.into();
    }
    Sieve::new(&(n + 1u64), &(n << 1u32))
        .survivors()
        .find(bpsw::passes_unwatched)
        .expect("there is a prime between n and 2n")
}

/// The greatest prime below `n`, or `None` if `n ≤ 2`. Above 2^64 it is a probable prime.
///
/// Costs the same as [`next_prime`].
///
/// # Examples
/// ```
/// use kuttaka::prev_prime;
///
/// assert_eq!(prev_prime(&11.into()), Some(7.into()));
/// assert_eq!(prev_prime(&2.into()), None);
/// ```
pub fn prev_prime(n: &Integer) -> Option<Integer> {
    if n.is_negative() {
        return None;
    }
    // Nearly three times the mean gap, so one window is usually enough.
    let width = 2 * n.bit_length();
    let mut end = n.clone();
    loop {
        if let Ok(word) = u64::try_from(&end) {
            return (0..word).rfind(|&n| word_is_prime(n)).map(Integer::from);
        }
        let start = &end - width;
        let survivors: Vec<_> = Sieve::new(&start, &(end - 1u64)).survivors().collect();
        if let Some(prime) = survivors.into_iter().rfind(bpsw::passes_unwatched) {
            return Some(prime);
        }
        end = start;
    }
}
