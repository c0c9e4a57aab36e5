//! What can go wrong in modular arithmetic.

use crate::Integer;

/// A modulus that is less than 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a modulus must be at least 1, not {}", .value.abbreviated())]
pub struct InvalidModulus {
    value: Integer,
}

impl InvalidModulus {
    pub(super) fn new(value: Integer) -> Self {
        Self { value }
    }

    /// The value that was offered.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(*kuttaka::Modulus::new(-7).unwrap_err().value(), -7);
    /// ```
    #[must_use]
    pub fn value(&self) -> &Integer {
        &self.value
    }
}

/// A number that has no inverse, with the proof: the factor it shares with the modulus.
///
/// # Examples
/// ```
/// let error = kuttaka::Modulus::new(15).unwrap().inverse(&6.into()).unwrap_err();
/// assert!(*error.value() == 6 && *error.modulus() == 15 && *error.gcd() == 3);
/// assert_eq!(error.to_string(), "6 has no inverse modulo 15: both are divisible by 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{} has no inverse modulo {}: both are divisible by {}",
    self.value().abbreviated(), self.modulus().abbreviated(), self.gcd().abbreviated()
)]
pub struct NotInvertible(
    /// Boxed, so that a `Result` is no larger than its answer.
    Box<[Integer; 3]>,
);

impl NotInvertible {
    pub(super) fn new(value: Integer, modulus: Integer, gcd: Integer) -> Self {
        Self(Box::new([value, modulus, gcd]))
    }

    /// The number that has no inverse.
    #[must_use]
    pub fn value(&self) -> &Integer {
        &self.0[0]
    }

    /// The modulus.
    #[must_use]
    pub fn modulus(&self) -> &Integer {
        &self.0[1]
    }

    /// Their greatest common divisor, which is above 1.
    #[must_use]
    pub fn gcd(&self) -> &Integer {
        &self.0[2]
    }
}
