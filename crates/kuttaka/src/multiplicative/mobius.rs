//! The Möbius function.

use super::require_positive;
use crate::error::always_solved;
use crate::factor::count_primes_if_squarefree;
use crate::{Control, Error, Factorization, Integer, InvalidArgument, factor_u64};

/// Möbius's `μ(n)`: 0 if the square of a prime divides `n`, and otherwise `(−1)^r` for `r` primes.
///
/// Costs at most as much as [`factor`](crate::factor()): the first repeated factor ends the search.
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, mobius};
///
/// assert_eq!(mobius(30)?, -1);
///
/// let too_hard_to_factor = Integer::from(2).pow(1277) - 1;
/// assert_eq!(mobius(too_hard_to_factor * 49)?, 0);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn mobius(n: impl Into<Integer>) -> Result<i8, InvalidArgument> {
    always_solved(|control| mobius_with(n, control))
}

/// [`mobius`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`mobius`], or [`Error::Stopped`] if `control` ends the factoring.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(kuttaka::mobius_with(35, &control)?, 1);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn mobius_with(n: impl Into<Integer>, control: &Control) -> Result<i8, Error> {
    let n = &n.into();
    require_positive(n)?;
    let prime_count = match *n.limbs() {
        [word] => {
            let mut powers = factor_u64(word);
            let count = powers.len();
            powers.all(|(_, exponent)| exponent == 1).then_some(count)
        }
        _ => count_primes_if_squarefree(n, control)?,
    };
    Ok(from_prime_count(prime_count))
}

impl Factorization {
    /// [`mobius`] of the number. Costs one pass over the factors.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the number is below 1, and [`Error::Stopped`] if the factorisation is
    /// not complete and shows no repeated factor.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(12).mobius()?, 0);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn mobius(&self) -> Result<i8, Error> {
        self.require_positive()?;
        Ok(from_prime_count(self.count_primes_if_squarefree()?))
    }
}

fn from_prime_count(count_if_squarefree: Option<usize>) -> i8 {
    count_if_squarefree.map_or(0, |count| if count.is_multiple_of(2) { 1 } else { -1 })
}
