//! Exact powers.

use super::Integer;

impl Integer {
    /// The square, which takes about half the digit products of a multiplication. Costs M(n).
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-12).square(), 144);
    /// ```
    #[inline]
    #[must_use]
    pub fn square(&self) -> Self {
        // The product squares when both operands are the same memory.
        self * self
    }

    /// The power, with 0⁰ = 1. Costs O(M(n)) for a result of n limbs; factors of two are free.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-10).pow(31).to_string().len(), 33);
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        if exponent == 0 {
            return Self::ONE;
        }
        let twos = self.trailing_zeros().unwrap_or(0);
        let odd = self >> twos;
        let mut power = odd.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = power.square();
            if exponent >> bit & 1 == 1 {
                power *= &odd;
            }
        }
        if twos == 0 {
            power
        } else {
            power << twos.saturating_mul(exponent)
        }
    }
}
