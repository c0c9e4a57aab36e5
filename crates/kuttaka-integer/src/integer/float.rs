//! Conversion to and from floating point.

use kuttaka_kernels::limbs;

use super::Integer;

/// The stored bits of an `f64`'s significand.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: u64 = 1023;

impl Integer {
    /// `value` without its fraction, or `None` if it is infinite or NaN.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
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
    /// the type it is infinite.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(10).pow(100).to_f64(), 1e100);
    /// assert_eq!(Integer::from(-10).pow(309).to_f64(), f64::NEG_INFINITY);
    /// ```
    #[must_use]
    pub fn to_f64(&self) -> f64 {
        f64::from_bits(self.float_bits(FRACTION_BITS, EXPONENT_BIAS))
    }

    /// The bits of the nearest float in a binary format of IEEE 754. Found with integers, so that
    /// the rounding mode of the host process does not matter.
    pub(crate) fn float_bits(&self, fraction_bits: u32, bias: u64) -> u64 {
        let Some(exponent) = self.bit_length().checked_sub(1) else {
            return 0;
        };
        let infinite_exponent = 2 * bias + 1;
        let sign = u64::from(self.signum() < 0) * ((infinite_exponent + 1) << fraction_bits);
        if exponent > bias {
            return sign | infinite_exponent << fraction_bits;
        }
        let dropped = exponent.saturating_sub(63);
        let top = limbs::bits_at(self.limbs(), dropped) << (63 + dropped - exponent);
        let significand = top >> (63 - fraction_bits);
        // A tie goes up if bits were dropped or the significand is odd.
        let is_inexact = self.trailing_zeros().is_some_and(|zeros| zeros < dropped);
        let rest = top << (fraction_bits + 1) | u64::from(is_inexact) | significand & 1;
        // The leading 1 adds to the exponent, and so does a carry, as far as infinity.
        sign | (((exponent + bias - 1) << fraction_bits) + significand + u64::from(rest > 1 << 63))
    }
}
