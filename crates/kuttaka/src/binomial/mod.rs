//! Binomial coefficients, exact and modulo any number.
//!
//! `modular` splits the modulus into coprime parts, and `part` picks a method for each: `lucas`
//! for a prime, `granville` for a prime power, or `direct` when the lower index is small. They read
//! the indices through `digits` and multiply through `runs`.

mod digits;
mod direct;
mod exact;
mod factorial;
mod granville;
mod lucas;
mod modular;
mod part;
mod runs;

pub use exact::{binomial, binomial_with};
pub(crate) use factorial::factorial_mod;
pub use modular::{binomial_mod, binomial_mod_with};

use crate::{Integer, InvalidArgument};

/// The lesser of `k` and `n − k`, which give the same coefficient. It is negative if that is 0.
fn lesser_index(n: &Integer, k: &Integer) -> Result<Integer, InvalidArgument> {
    InvalidArgument::require_at_least("upper index", n, 0)?;
    Ok((n - k).min(k.clone()))
}

/// `n ≥ 0` for an estimate of work, where anything past a word is equally hopeless.
fn saturated(n: &Integer) -> u64 {
    u64::try_from(n).unwrap_or(u64::MAX)
}
