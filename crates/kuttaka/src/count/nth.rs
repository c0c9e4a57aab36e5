//! The nth prime: estimate it, count the primes up to the estimate, and sieve the rest of the way.

use super::count_primes_with;
use crate::error::always_solved;
use crate::{Cached, Control, Error, Integer, InvalidArgument, Stopped, primes};

/// π(2^64), the index of the last prime that fits in a word (OEIS A007053).
const MAX_INDEX: u64 = 425_656_284_035_217_743;

/// The last so many primes are listed; those before them are only counted, which is faster.
const MAX_LISTED: u64 = 1024;

/// Below 2^64, later terms of Gram's series are under 2^−53 of its sum.
const GRAM_TERMS: usize = 120;

/// The `n`th prime, where 2 is the first.
///
/// Costs one [`count_primes`](crate::count_primes) up to the answer p, and a sieve of some √p
/// numbers.
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1, or above π(2^64) = 425,656,284,035,217,743.
///
/// # Examples
/// ```
/// use kuttaka::nth_prime;
///
/// assert_eq!(nth_prime(1), Ok(2));
/// assert_eq!(nth_prime(1_000_000), Ok(15_485_863));
/// assert!(nth_prime(0).is_err());
/// ```
pub fn nth_prime(n: impl Into<Integer>) -> Result<u64, InvalidArgument> {
    always_solved(|control| nth_prime_with(n, control))
}

/// [`nth_prime`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`nth_prime`], and [`Error::Stopped`] if the control ends the work.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::nth_prime_with(25, &kuttaka::Control::new()), Ok(97));
/// ```
pub fn nth_prime_with(n: impl Into<Integer>, control: &Control) -> Result<u64, Error> {
    const NAME: &str = "index of the prime";
    let n = n.into();
    InvalidArgument::require_at_least(NAME, &n, 1)?;
    InvalidArgument::require_at_most(NAME, &n, MAX_INDEX)?;
    let n = n.limbs()[0];
    let estimate = if n <= MAX_LISTED { 0 } else { inverse_r(n) };
    let count = count_primes_with(..=estimate, control)?;
    Ok(control.run(|| walk(estimate, count, n, control))??)
}

/// The `n`th prime, given that π(`at`) = `count`. Each stride aims a little short of it.
fn walk(mut at: u64, mut count: u64, n: u64, control: &Control) -> Result<u64, Stopped> {
    let span_of = |primes: u64, near: u64| (primes as f64 * (near.max(8) as f64).ln()) as u64;
    while count >= n {
        let back = at.saturating_sub(span_of(count - n + MAX_LISTED / 2, at));
        count -= count_primes_with(back + 1..=at, control)?;
        at = back;
    }
    let mut overshoots = 0;
    while n - count > MAX_LISTED {
        let ahead = at.saturating_add(span_of(n - count - MAX_LISTED / 2, at) >> overshoots);
        match count + count_primes_with(at + 1..=ahead, control)? {
            reached if reached < n => (at, count, overshoots) = (ahead, reached, 0),
            _ => overshoots += 1,
        }
    }
    // A range with an end lets the sieve see how little of it is wanted.
    loop {
        let ahead = at.saturating_add(2 * span_of(n - count + 8, at));
        for prime in primes(at + 1..=ahead) {
            count += 1;
            if count == n {
                return Ok(prime);
            }
        }
        at = ahead;
    }
}

/// The x with R(x) = `n`, by Newton's method with 1 / ln x for the slope. It saturates at 2^64 − 1.
fn inverse_r(n: u64) -> u64 {
    let n = n as f64;
    let mut x = n * (n * n.ln()).ln();
    for _ in 0..8 {
        x -= (riemann_r(x) - n) * x.ln();
    }
    x as u64
}

/// Riemann's estimate of π(x), by Gram's series: 1 + Σ (ln x)^k / (k · k! · ζ(k + 1)).
fn riemann_r(x: f64) -> f64 {
    static COEFFICIENTS: Cached<[f64; GRAM_TERMS]> = Cached::new();
    let coefficients = COEFFICIENTS.get_or_compute(|| {
        let mut factorial = 1.0;
        std::array::from_fn(|index| {
            let k = index as f64 + 1.0;
            factorial *= k;
            (k * factorial * zeta(index as i32 + 2)).recip()
        })
    });
    let log = x.ln();
    1.0 + (coefficients.iter().rev()).fold(0.0, |sum, coefficient| (sum + coefficient) * log)
}

/// ζ(s) for s ≥ 2, by Euler and Maclaurin's formula.
fn zeta(s: i32) -> f64 {
    const CUT: f64 = 16.0;
    let head: f64 = (1..CUT as u32).map(|n| f64::from(n).powi(-s)).sum();
    let t = f64::from(s);
    let corrections = t / (12.0 * CUT) - t * (t + 1.0) * (t + 2.0) / (720.0 * CUT.powi(3));
    head + CUT.powi(-s) * (CUT / (t - 1.0) + 0.5 + corrections)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_is_within_the_square_root_of_the_prime() {
        for (n, prime) in [
            (10_000, 104_729),
            (1_000_000_000, 22_801_763_489),
            (1_000_000_000_000, 29_996_224_275_833),
            (MAX_INDEX, u64::MAX - 58),
        ] {
            assert!(inverse_r(n).abs_diff(prime) < 2 * prime.isqrt(), "{n}");
        }
    }

    #[test]
    fn the_walk_arrives_from_either_side() {
        let list: Vec<_> = primes(..2_000_000).collect();
        for at in [0, 1, 2, 1000, 611_952, 611_953, 1_999_999] {
            let count = list.partition_point(|&prime| prime <= at) as u64;
            for n in [1, 2, 1024, 1025, 49_999, 50_000, 50_001, 140_000] {
                let found = walk(at, count, n, &Control::new());
                assert_eq!(found, Ok(list[n as usize - 1]), "{n} from {at}");
            }
        }
    }

    #[test]
    fn the_walk_reaches_the_last_prime_of_one_word() {
        let control = Control::new();
        assert_eq!(
            walk(u64::MAX, MAX_INDEX, MAX_INDEX, &control),
            Ok(u64::MAX - 58)
        );
        let at = u64::MAX - 100_000;
        let count = MAX_INDEX - primes(at + 1..).count() as u64;
        assert_eq!(walk(at, count, MAX_INDEX, &control), Ok(u64::MAX - 58));
    }
}
