//! Euler's totient: `φ(p^e) = p^(e − 1)·(p − 1)`.

use super::require_positive;
use crate::error::always_solved;
use crate::functions::require_room_for;
use crate::{Control, Error, Factorization, Integer, InvalidArgument, factor_u64, factor_with};

/// Euler's `φ(n)`: how many of `1..=n` are coprime to `n`.
///
/// Costs as much as [`factor`](crate::factor()).
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::phi(36)?, 12);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn phi(n: impl Into<Integer>) -> Result<Integer, InvalidArgument> {
    always_solved(|control| phi_with(n, control))
}

/// [`phi`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`phi`], or [`Error::Stopped`] if `control` ends the factoring.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(kuttaka::phi_with(36, &control)?, 12);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn phi_with(n: impl Into<Integer>, control: &Control) -> Result<Integer, Error> {
    let n = &n.into();
    require_positive(n)?;
    let &[word] = n.limbs() else {
        return control.run(|| factor_with(n, control).phi())?;
    };
    let of_power = |(prime, exponent): (u64, u32)| prime.pow(exponent - 1) * (prime - 1);
    Ok(factor_u64(word).map(of_power).product::<u64>().into())
}

impl Factorization {
    /// [`phi`] of the number. Costs a balanced product as long as the number.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the number is below 1 or has more than 2^36 bits, and
    /// [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(36).phi()?, 12);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn phi(&self) -> Result<Integer, Error> {
        let powers = self.prime_powers()?.iter();
        require_room_for(self.least_bits())?;
        Ok(powers
            .map(|power| power.value().pow(power.exponent() - 1) * (power.value() - 1u64))
            .product())
    }
}
