//! Arithmetic on one or two machine words, with no allocation.

pub mod decimal;
mod estimate;
mod exact;
mod gcd;
mod hart;
mod montgomery;
mod reciprocal;
mod trial;

pub use estimate::Estimator;
pub use exact::ExactDivisor;
pub use gcd::{gcd_u64, gcd_u128};
pub use montgomery::{Montgomery64, inverse_mod_2_64};
pub use reciprocal::{Reciprocal, Reciprocal2};
pub use trial::{Suspects, TrialBlock};

/// Marks the branch that calls it as rare, so that it does not become a conditional move.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// `low + high·B`.
#[inline(always)]
pub const fn join(low: u64, high: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

/// The low and the high word.
#[inline(always)]
pub const fn split(x: u128) -> [u64; 2] {
    [x as u64, (x >> 64) as u64]
}

/// The whole product of two words.
#[inline(always)]
pub const fn wide_mul(a: u64, b: u64) -> u128 {
    a as u128 * b as u128
}

/// `a + b mod modulus`, for reduced operands.
#[inline(always)]
pub fn add_mod(a: u64, b: u64, modulus: u64) -> u64 {
    sub_mod(a, modulus - b, modulus)
}

/// `a − b mod modulus`, for `a < modulus` and `b <= modulus`.
#[inline(always)]
pub fn sub_mod(a: u64, b: u64, modulus: u64) -> u64 {
    let (difference, borrow) = a.overflowing_sub(b);
    std::hint::select_unpredictable(borrow, difference.wrapping_add(modulus), difference)
}
