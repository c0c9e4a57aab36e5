//! What follows from a factorisation: the divisors, and the multiplicative functions.
//!
//! Each comes in three forms: of a number, of a number under a [`Control`](crate::Control), and as
//! a method of a [`Factorization`] that is already known.

mod divisors;
mod mobius;
mod phi;
mod sigma;

pub use divisors::{Divisors, divisors, divisors_with};
pub use mobius::{mobius, mobius_with};
pub use phi::{phi, phi_with};
pub use sigma::{sigma, sigma_mod, sigma_mod_with, sigma_with};

use crate::{Error, Factor, Factorization, Integer, InvalidArgument};

fn require_positive(n: &Integer) -> Result<(), InvalidArgument> {
    InvalidArgument::require_at_least("number", n, 1)
}

impl Factorization {
    fn require_positive(&self) -> Result<(), InvalidArgument> {
        match self.signum() {
            1 => Ok(()),
            _ => require_positive(&self.product()),
        }
    }

    /// The factors, if the number is positive and they are all prime.
    fn prime_powers(&self) -> Result<&[Factor], Error> {
        self.require_positive()?;
        self.stopped()
            .map_or(Ok(self.factors()), |stopped| Err(stopped.into()))
    }
}
