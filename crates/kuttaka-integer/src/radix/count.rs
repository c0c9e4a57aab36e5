//! Counting digits without producing them.

use super::Radix;
use crate::Integer;

/// Bounds the relative error of the logarithm below, with a factor of a hundred to spare.
const LOG_ERROR: f64 = 1e-13;

impl Integer {
    /// The exact number of digits of the magnitude in `radix`; 1 for zero.
    ///
    /// Costs O(1), unless the number is very near a power of the radix; then it costs that power.
    ///
    /// # Panics
    /// Unless `radix` is from 2 to 36.
    ///
    /// # Examples
    /// ```
    /// let power = kuttaka::Integer::from(10).pow(30);
    /// assert_eq!(power.digit_count(10), 31);
    /// assert_eq!((power - 1u8).digit_count(10), 30);
    /// ```
    #[must_use]
    pub fn digit_count(&self, radix: u32) -> u64 {
        if let Some(digit_bits) = Radix::of(radix).digit_bits() {
            return self.bit_length().div_ceil(digit_bits).max(1);
        }
        if let Some(magnitude) = self.small() {
            return u64::from(magnitude.max(1).ilog(radix.into())) + 1;
        }
        let dropped_bits = self.bit_length() - 64;
        let leading = kuttaka_kernels::limbs::bits_at(self.limbs(), dropped_bits);
        let log = ((leading as f64).log2() + dropped_bits as f64) / f64::from(radix).log2();
        let nearest = log.round();
        if (log - nearest).abs() > log * LOG_ERROR {
            return log as u64 + 1;
        }
        let exponent = nearest as u64;
        exponent + u64::from(self.cmp_abs(&Self::from(radix).pow(exponent)).is_ge())
    }
}
