//! Exact binomial coefficients.

use super::lesser_index;
use crate::functions::{
    BalancedProduct, checked_factorial, exponent_in_factorial, require_room_for,
};
use crate::{Integer, InvalidArgument, primes};

/// Sieving to `n` repays the division that it avoids while `n / k` is below this.
const MAX_RATIO_FOR_SIEVE: u64 = 64;

/// The binomial coefficient `C(n, k)`; 0 when `k < 0` or `k > n`.
///
/// `n` may have any size. Costs a balanced product as long as the result, and either a sieve to
/// `n` or, when `k` or `n − k` is small beside `n`, one division.
///
/// # Errors
/// [`InvalidArgument`] if `n` is negative, or the work would need more than 2^36 bits.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, binomial};
///
/// assert_eq!(binomial(&52.into(), &5.into())?, 2_598_960);
///
/// let n = Integer::from(10).pow(30);
/// assert_eq!(binomial(&n, &3.into())?, &n * (&n - 1) * (&n - 2) / 6);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn binomial(n: &Integer, k: &Integer) -> Result<Integer, InvalidArgument> {
    let k = lesser_index(n, k)?;
    if !k.is_positive() {
        return Ok(u8::from(k.is_zero()).into());
    }
    // A k too large for a word is refused just below, like any other that is too large.
    let k = u64::try_from(k).unwrap_or(u64::MAX);
    require_room_for(least_bits(n, k))?;

    if let Ok(n) = u64::try_from(n)
        && n / k < MAX_RATIO_FOR_SIEVE
    {
        return Ok(from_prime_powers(n, k));
    }
    let denominator = checked_factorial(k)?;
    Ok(falling_factorial(n, k) / denominator)
}

/// A lower bound on the result's length for `1 ≤ k ≤ n/2`, from `C(n, k) ≥ (n/k)^k`.
fn least_bits(n: &Integer, k: u64) -> f64 {
    k as f64 * ((n / k).bit_length() - 1) as f64
}

fn from_prime_powers(n: u64, k: u64) -> Integer {
    let mut product = BalancedProduct::new();
    // A prime in n/2 < p ≤ n − k divides n! and (n − k)! once each, and cancels.
    for prime in primes(..=n / 2) {
        let in_factorial = |m| exponent_in_factorial(prime, m);
        let exponent = in_factorial(n) - in_factorial(k) - in_factorial(n - k);
        // By Kummer's theorem the power is at most n.
        product.push_word(prime.pow(exponent as u32));
    }
    primes(n - k + 1..=n).for_each(|prime| product.push_word(prime));
    product.finish()
}

/// `n·(n − 1)·…·(n − k + 1)`.
fn falling_factorial(n: &Integer, k: u64) -> Integer {
    let mut product = BalancedProduct::new();
    match u64::try_from(n) {
        Ok(n) => (0..k).for_each(|i| product.push_word(n - i)),
        Err(_) => (0..k).for_each(|i| product.push(n - i)),
    }
    product.finish()
}
