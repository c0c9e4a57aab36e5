//! Exact binomial coefficients.

use super::lesser_index;
use crate::control::Poller;
use crate::error::always_solved;
use crate::functions::{
    BalancedProduct, exponent_in_factorial, require_room_for, require_within_limit,
};
use crate::{Control, Error, Integer, InvalidArgument, Stage, Stopped, factorial, primes};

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
/// assert_eq!(binomial(52, 5)?, 2_598_960);
///
/// let n = Integer::from(10).pow(30);
/// assert_eq!(binomial(&n, 3)?, &n * (&n - 1) * (&n - 2) / 6);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn binomial(n: impl Into<Integer>, k: impl Into<Integer>) -> Result<Integer, InvalidArgument> {
    always_solved(|control| binomial_with(n, k, control))
}

/// [`binomial`] under a [`Control`], at the same cost. It stops while it gathers the factors, but
/// not in the few long operations that end the work.
///
/// # Errors
/// As for [`binomial`], or [`Error::Stopped`] if `control` ends the work.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(kuttaka::binomial_with(10, 3, &control)?, 120);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn binomial_with(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    control: &Control,
) -> Result<Integer, Error> {
    let (n, k) = (&n.into(), &k.into());
    let k = lesser_index(n, k)?;
    if !k.is_positive() {
        return Ok(u8::from(k.is_zero()).into());
    }
    // A k too large for a word is refused just below, like any other that is too large.
    let k = u64::try_from(k).unwrap_or(u64::MAX);
    require_within_limit(least_bits(n, k), control)?;

    let mut poller = Poller::new(control);
    poller.begin(Stage::Binomial, n);
    control.run(|| {
        if let Ok(n) = u64::try_from(n)
            && n / k < MAX_RATIO_FOR_SIEVE
        {
            return Ok(from_prime_powers(n, k, &mut poller)?);
        }
        // The numerator is longer than the result, by the length of k!.
        require_room_for(k as f64 * (n.bit_length() - 1) as f64)?;
        Ok(falling_factorial(n, k, &mut poller)? / factorial(k))
    })?
}

/// A lower bound on the result's length for `1 ≤ k ≤ n/2`, from `C(n, k) ≥ (n/k)^k`.
fn least_bits(n: &Integer, k: u64) -> f64 {
    k as f64 * ((n / k).bit_length() - 1) as f64
}

fn from_prime_powers(n: u64, k: u64, poller: &mut Poller) -> Result<Integer, Stopped> {
    let mut product = BalancedProduct::new();
    // A prime in n/2 < p ≤ n − k divides n! and (n − k)! once each, and cancels.
    for prime in primes(..=n / 2) {
        poller.step()?;
        let in_factorial = |m| exponent_in_factorial(prime, m);
        let exponent = in_factorial(n) - in_factorial(k) - in_factorial(n - k);
        // By Kummer's theorem the power is at most n.
        product.push_word(prime.pow(exponent as u32));
    }
    for prime in primes(n - k + 1..=n) {
        poller.step()?;
        product.push_word(prime);
    }
    Ok(product.finish())
}

/// `n·(n − 1)·…·(n − k + 1)`.
fn falling_factorial(n: &Integer, k: u64, poller: &mut Poller) -> Result<Integer, Stopped> {
    let mut product = BalancedProduct::new();
    for i in 0..k {
        poller.step()?;
        match *n.limbs() {
            [word] => product.push_word(word - i),
            _ => product.push(n - i),
        }
    }
    Ok(product.finish())
}
