//! Why a logarithm does not exist.

use thiserror::Error;

use crate::{Integer, ResidueClass};

/// The evidence in [`NoSolution::Logarithm`](crate::NoSolution::Logarithm).
///
/// # Examples
/// ```
/// let error = kuttaka::factor(11).discrete_log(&3.into(), &2.into()).unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "no power of 3 is 2 modulo 11: modulo 11 the powers repeat with period 5, and miss it",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum LogObstacle {
    /// Modulo a prime power, the target lies outside the group that the base generates.
    #[error(
        "modulo {} the powers repeat with period {}, and miss it",
        .divisor.abbreviated(),
        .order.abbreviated()
    )]
    #[non_exhaustive]
    OutsideSubgroup {
        /// The prime power, which divides the modulus.
        divisor: Integer,
        /// The order of the base modulo it. Unless the prime is 2, the target to this power is
        /// not 1.
        order: Integer,
    },

    /// Two prime powers each have solutions, but none in common.
    #[error(
        "modulo {} the exponent must be {} (mod {}), but modulo {} it must be {} (mod {})",
        .divisors[0].abbreviated(),
        .exponents[0].residue().abbreviated(),
        .exponents[0].period().abbreviated(),
        .divisors[1].abbreviated(),
        .exponents[1].residue().abbreviated(),
        .exponents[1].period().abbreviated()
    )]
    #[non_exhaustive]
    Conflict {
        /// The two prime powers, which divide the modulus.
        divisors: Box<[Integer; 2]>,
        /// The solutions modulo each.
        exponents: Box<[ResidueClass; 2]>,
    },

    /// A prime divides the base and the modulus, and divides the target less often than the modulus.
    #[error(
        "counting factors of {} rules out every exponent but {exponent}, and that one fails",
        .prime.abbreviated()
    )]
    #[non_exhaustive]
    SharedPrime {
        /// The prime.
        prime: Integer,
        /// The greatest exponent whose power has no more factors of it than the target.
        exponent: u64,
    },
}
