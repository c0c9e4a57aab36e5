//! Primality: trial division, then the Baillie-PSW test.

pub(crate) mod batch;
pub(crate) mod bpsw;
mod nearest;
pub(crate) mod remainder;
pub(crate) mod table;
pub(crate) mod trial;

use std::fmt;

pub use nearest::{next_prime, prev_prime};

use self::trial::TrialDivision;
use crate::control::Poller;
use crate::{Control, Integer, Stage, Stopped, kronecker};

/// Odd primes tried on a word before the full test. They expose three odd numbers in four, and
/// each further one would cost more than it saves.
const WORD_TRIAL_PRIMES: usize = 32;

/// What is known of whether a number is prime.
///
/// It displays as `prime`, `probable prime`, `composite` or `not prime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primality {
    /// Proven prime.
    Prime,
    /// Passes the Baillie-PSW test, as no known composite does, but is not proven prime.
    ProbablePrime,
    /// Proven composite.
    Composite,
    /// Below 2, so neither prime nor composite.
    NotPrime,
}

impl Primality {
    /// Whether the number is prime, proven or probable.
    ///
    /// ```
    /// assert!(kuttaka::Primality::ProbablePrime.is_prime());
    /// assert!(!kuttaka::Primality::NotPrime.is_prime());
    /// ```
    #[must_use]
    pub fn is_prime(self) -> bool {
        matches!(self, Self::Prime | Self::ProbablePrime)
    }
}

impl fmt::Display for Primality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Prime => "prime",
            Self::ProbablePrime => "probable prime",
            Self::Composite => "composite",
            Self::NotPrime => "not prime",
        })
    }
}

/// Tests a primitive integer or an [`Integer`] for primality.
///
/// The answer is exact below 2^64; a larger prime is reported as [`Primality::ProbablePrime`].
/// A prime costs about three modular products for each of its bits, and a composite rarely more
/// than one.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Primality, primality};
///
/// assert_eq!(primality(561), Primality::Composite);
/// assert_eq!(primality((1u64 << 61) - 1), Primality::Prime);
/// assert_eq!(primality(Integer::from(2).pow(521) - 1), Primality::ProbablePrime);
/// assert_eq!(primality(-7), Primality::NotPrime);
/// ```
#[inline]
#[must_use]
pub fn primality(n: impl Into<Integer>) -> Primality {
    let n = &n.into();
    of_word(n).unwrap_or_else(|| Poller::to_the_end(|poller| of_long(n, poller)))
}

/// [`primality`] under a [`Control`], at the same cost, for numbers long enough to need one.
///
/// # Errors
/// [`Stopped`] if `control` ends the test before it has an answer.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Integer, Stopped, primality_with};
///
/// let control = Control::new().with_timeout(Duration::from_millis(1));
/// let n = Integer::from(2).pow(216_091) - 1;
/// assert_eq!(primality_with(&n, &control), Err(Stopped::TimedOut));
/// ```
pub fn primality_with(n: impl Into<Integer>, control: &Control) -> Result<Primality, Stopped> {
    let n = &n.into();
    of_word(n).map_or_else(
        || control.run(|| of_long(n, &mut Poller::new(control)))?,
        Ok,
    )
}

/// Whether `n` is prime: exactly below 2^64, and by the Baillie-PSW test above.
///
/// It is [`primality`] without the distinction between proven and probable, at the same cost.
///
/// # Examples
/// ```
/// assert!(kuttaka::is_prime(1_000_000_007));
/// assert!(!kuttaka::is_prime(&kuttaka::fibonacci(100)));
/// ```
#[inline]
#[must_use]
pub fn is_prime(n: impl Into<Integer>) -> bool {
    primality(n).is_prime()
}

/// The answer, if `n` is below 2^64.
fn of_word(n: &Integer) -> Option<Primality> {
    match u64::try_from(n) {
        _ if *n < 2u64 => Some(Primality::NotPrime),
        Ok(word) if word_is_prime(word) => Some(Primality::Prime),
        Ok(_) => Some(Primality::Composite),
        Err(_) => None,
    }
}

fn of_long(n: &Integer, poller: &mut Poller) -> Result<Primality, Stopped> {
    if !has_small_factor(n, poller)? && bpsw::passes(n, poller)? {
        Ok(Primality::ProbablePrime)
    } else {
        Ok(Primality::Composite)
    }
}

/// Whether trial division, as far as it pays before a modular power, splits `n ≥ 2^64`.
pub(crate) fn has_small_factor(n: &Integer, poller: &mut Poller) -> Result<bool, Stopped> {
    poller.begin(Stage::TrialDivision, n);
    let divisor = TrialDivision::new(2..=trial::limit(n)).next_divisor(n, poller)?;
    Ok(divisor.is_some())
}

/// The least number whose Jacobi symbol over the odd `n` is −1. Only a square has none.
pub(crate) fn non_residue(n: &Integer) -> Option<Integer> {
    if n.exact_root(2).is_some() {
        return None;
    }
    (2u64..).map(Integer::from).find(|a| kronecker(a, n) == -1)
}

fn word_is_prime(n: u64) -> bool {
    if n < table::LIMIT {
        return table::PRIMES.binary_search(&(n as u16)).is_ok();
    }
    let has_small_factor = n.is_multiple_of(2)
        || table::ODD_DIVISORS[..WORD_TRIAL_PRIMES]
            .iter()
            .any(|prime| prime.divides(n));
    !has_small_factor && bpsw::passes_to_the_end(&n.into())
}
