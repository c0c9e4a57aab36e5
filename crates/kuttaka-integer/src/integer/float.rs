//! Conversion to and from floating point.

use super::Integer;

/// The stored bits of an `f64`'s significand.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: u64 = 1023;

impl Integer {
    /// `value` without its fraction, or `None` if it is infinite or NaN. Costs O(1).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka_integer::Integer;
    /// assert_eq!(Integer::from_f64(-2.9), Some(Integer::from(-2)));
    /// assert_eq!(Integer::from_f64(1e23).unwrap().to_string(), "99999999999999991611392");
    /// assert_eq!(Integer::from_f64(f64::NAN), None);
    /// ```
    #[must_use]
    pub fn from_f64(value: f64) -> Option<Self> {
        if !value.is_finite() {
            return None;
        }
        if value.abs() < u64::MAX as f64 {
            return Some(Self::from(value as i128));
        }
        let bits = value.abs().to_bits();
        let significand = bits % (1 << FRACTION_BITS) + (1 << FRACTION_BITS);
        let shift = (bits >> FRACTION_BITS) - EXPONENT_BIAS - u64::from(FRACTION_BITS);
        Some((Self::from(significand) << shift).with_sign(value < 0.0))
    }

    /// The nearest `f64`, with ties to even, as `as f64` gives for a primitive. Past the range of
    /// the type it is infinite. Costs O(1).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka_integer::Integer;
    /// assert_eq!(Integer::from(10).pow(100).to_f64(), 1e100);
    /// assert_eq!(Integer::from(-10).pow(309).to_f64(), f64::NEG_INFINITY);
    /// ```
    #[must_use]
    pub fn to_f64(&self) -> f64 {
        let (top, scale) = self.top_and_scale();
        top as f64 * scale
    }

    /// The top 64 bits with the sign, and the power of two that they are short by. The lowest is set
    /// if any dropped bit is, so that rounding the top rounds the whole.
    pub(crate) fn top_and_scale(&self) -> (i128, f64) {
        let sign = i128::from(self.signum());
        let dropped = self.bit_length().saturating_sub(64);
        if dropped > EXPONENT_BIAS {
            return (sign, f64::INFINITY);
        }
        let limb = |index| u128::from(self.limbs().get(index).copied().unwrap_or(0));
        let index = (dropped / 64) as usize;
        let top = ((limb(index + 1) << 64 | limb(index)) >> (dropped % 64)) as u64;
        let inexact = self.trailing_zeros().is_some_and(|zeros| zeros < dropped);
        let scale = f64::from_bits((EXPONENT_BIAS + dropped) << FRACTION_BITS);
        (sign * i128::from(top | u64::from(inexact)), scale)
    }
}
