//! The signatures that every tier implements.
//!
//! Each routine panics if the lengths are not as stated.

use std::ops::RangeInclusive;

pub use crate::arch::scalar::ShortProducts;
use crate::word::Estimator;
use crate::{LaneRoutines, MontgomeryRoutines};

/// Limbs that the scalar kernels keep in registers: all that x86-64 can spare.
pub const REGISTER_LIMBS: usize = 8;

/// The lengths of divisors that have code of their own.
pub const SHORT_DIVISORS: RangeInclusive<usize> = 2..=20;

/// The longest operand or modulus of a vector routine: 64 vectors of eight 52-bit digits, less a
/// limb of headroom. A column then sums at most 1,024 terms, and a lane holds 4,096.
pub const MAX_VECTOR_LIMBS: usize = 415;

/// A 2×2 matrix, by rows, whose entries are below 2^63.
pub type Matrix = [[u64; 2]; 2];

/// Linear and quadratic loops on 64-bit limbs.
pub trait ScalarRoutines: MontgomeryRoutines {
    /// `sum = a + b`, all of one length. Returns the carry.
    fn add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) -> bool;

    /// `a += b`, of one length. Returns the carry.
    fn add_assign(&self, a: &mut [u64], b: &[u64]) -> bool;

    /// `difference = a − b`, all of one length. Returns the borrow.
    fn sub(&self, difference: &mut [u64], a: &[u64], b: &[u64]) -> bool;

    /// `a −= b`, of one length. Returns the borrow.
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) -> bool;

    /// `out = a << bits`, of one length, for `bits < 64`. Returns the bits shifted out.
    fn shift_left(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64;

    /// `out = a >> bits`, of one length, for `bits < 64`.
    fn shift_right(&self, out: &mut [u64], a: &[u64], bits: u32);

    /// `a = a·factor + addend`. Returns the limb carried out.
    fn scale(&self, a: &mut [u64], factor: u64, addend: u64) -> u64;

    /// The schoolbook product of non-empty operands. `product` is as long as both together.
    fn mul(&self, product: &mut [u64], longer: &[u64], shorter: &[u64]);

    /// The products and squares that need no loop.
    fn short_products(&self) -> &'static ShortProducts;

    /// The schoolbook square of a non-empty `a`. `square` is twice as long.
    fn square(&self, square: &mut [u64], a: &[u64]);

    /// The last step of Karatsuba's method: `product += (low + high ± cross)·H`, modulo its length.
    /// `cross` is below H², and `product` is low + high·H², of three to four times H's limbs.
    fn add_middle_term(&self, product: &mut [u64], cross: &[u64], subtract: bool);

    /// Schoolbook division by a `divisor` of two or more limbs, with no leading zero.
    ///
    /// `numerator` is as long as `quotient` and `divisor` together, and its top `divisor.len()`
    /// limbs are less than `divisor`. The remainder replaces its low `divisor.len()` limbs.
    /// `estimator` is that of the divisor's top three limbs.
    fn divide(
        &self,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
        estimator: &Estimator,
    );

    /// A whole division by a `divisor` whose length is in [`SHORT_DIVISORS`], with no leading zero.
    /// `remainder` is as long, and `quotient` has a limb more than `numerator` exceeds it by.
    fn divide_short(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        numerator: &[u64],
        divisor: &[u64],
    );

    /// `(a, b) = (m₀₀·a − m₀₁·b, m₁₁·b − m₁₀·a)` modulo `B^n`, for operands of n limbs.
    fn cross_subtract(&self, a: &mut [u64], b: &mut [u64], m: &Matrix);

    /// `(a, b) = (m₀₀·a + m₀₁·b, m₁₁·b + m₁₀·a)`, of one length. Returns the limbs carried out.
    fn cross_add(&self, a: &mut [u64], b: &mut [u64], m: &Matrix) -> [u64; 2];
}

/// Quadratic loops on 52-bit digits in vector lanes, for at most [`MAX_VECTOR_LIMBS`] limbs.
/// Their portable twins are the [`ScalarRoutines`] of the same names.
pub trait VectorRoutines: LaneRoutines {
    /// The schoolbook product of non-empty operands. `product` is as long as both together.
    fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]);

    /// The schoolbook square of a non-empty `a`. `square` is twice as long.
    fn square(&self, square: &mut [u64], a: &[u64]);
}
