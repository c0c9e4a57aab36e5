//! Factorials from their prime factorisation.
//!
//! Let `P(i)` be the product of the odd primes whose exponent in `n!` has bit `i` set. The odd part
//! of `n!` is `P(0)·(P(1)·(P(2)·…)²)²`, so most of its length comes from squarings.

use std::f64::consts::LOG2_E;
use std::iter;

use super::{BalancedProduct, require_room_for};
use crate::{Integer, primes};

/// 34! is the last factorial that fits in two words.
const LAST_IN_TWO_WORDS: u64 = 34;

/// `n!`, the product of the integers from 1 to `n`.
///
/// Costs a sieve to `n` and a few multiplications as long as the result, about `n·log₂ n` bits.
///
/// # Panics
/// If the result would have more than 2^36 bits, which is from about `n` = 2.3·10⁹.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::factorial(0), 1);
/// assert_eq!(kuttaka::factorial(25).to_string(), "15511210043330985984000000");
/// ```
#[must_use]
pub fn factorial(n: u64) -> Integer {
    if n <= LAST_IN_TWO_WORDS {
        return (1..=u128::from(n)).product::<u128>().into();
    }
    // n! > (n/e)^n.
    if let Err(error) = require_room_for(n as f64 * ((n as f64).log2() - LOG2_E)) {
        panic!("cannot compute {n}!: {error}");
    }

    // The exponent of 3 is the greatest among the odd primes.
    let mut by_bit = vec![BalancedProduct::new(); exponent_in_factorial(3, n).ilog2() as usize + 1];
    for prime in primes(3..=n) {
        let mut exponent = exponent_in_factorial(prime, n);
        while exponent != 0 {
            by_bit[exponent.trailing_zeros() as usize].push_word(prime);
            exponent &= exponent - 1;
        }
    }
    let odd_part = by_bit
        .into_iter()
        .rfold(Integer::ONE, |high, low| high.square() * low.finish());
    odd_part << exponent_in_factorial(2, n)
}

/// The exponent of `prime` in `n!`, by Legendre's formula `⌊n/p⌋ + ⌊n/p²⌋ + …`.
pub(crate) fn exponent_in_factorial(prime: u64, n: u64) -> u64 {
    let divide = |&quotient: &u64| (quotient >= prime).then(|| quotient / prime);
    iter::successors(divide(&n), divide).sum()
}

/// The product of the primes up to `n`, which has about `1.44·n` bits.
pub(crate) fn primorial(n: u64) -> Integer {
    let mut product = BalancedProduct::new();
    primes(0..=n).for_each(|prime| product.push_word(prime));
    product.finish()
}
