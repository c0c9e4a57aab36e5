//! Roots, orders and logarithms modulo any number.
//!
//! Each is solved modulo every prime power of the modulus, and the answers are combined. Each comes
//! as a function of a [`Modulus`], and most as a method of a [`Factorization`] that is already known.

mod log;
mod merge;
mod order;
mod power;
mod primitive_root;
mod root;
mod sqrt;

pub use log::{LogObstacle, discrete_log, discrete_log_with};
pub use order::{multiplicative_order, multiplicative_order_with};
pub use primitive_root::{primitive_root, primitive_root_with};
pub use root::{
    Roots, any_root_mod, any_root_mod_with, root_mod, root_mod_with, roots_mod, roots_mod_with,
};
pub use sqrt::{SquareRoots, sqrt_mod, sqrt_mod_with, square_roots, square_roots_with};

use crate::factor::remove_all;
use crate::functions::require_room_for;
use crate::{Error, Factor, Factorization, Integer, InvalidArgument, Modulus};

impl Factorization {
    /// The number, if it is positive, short enough to hold and factored completely.
    fn to_modulus(&self) -> Result<Modulus, Error> {
        require_room_for(self.least_bits())?;
        let product = self.product();
        InvalidArgument::require_at_least("modulus", &product, 1)?;
        self.stopped().map_or(Ok(()), Err)?;
        Ok(modulus(product))
    }
}

/// A positive number as a modulus.
fn modulus(value: impl Into<Integer>) -> Modulus {
    Modulus::new(value).expect("the modulus is positive")
}

/// The modulus `p^e`.
fn prime_power(factor: &Factor) -> Modulus {
    modulus(factor.value().pow(factor.exponent()))
}

/// How often `p` divides `n`, for `0 ≤ n < p^e`. For zero it is `e`.
fn valuation(mut n: Integer, factor: &Factor) -> u64 {
    if n.is_zero() {
        return factor.exponent();
    }
    remove_all(&mut n, factor.value())
}
