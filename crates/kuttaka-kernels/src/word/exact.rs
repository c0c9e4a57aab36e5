//! Testing a word for a divisor with one multiplication.

use super::inverse_mod_2_64;

/// An odd divisor `d`. Multiplying by `1/d mod 2^64` permutes the words and sends each multiple of
/// `d` to its quotient, so every other word lands above the greatest quotient.
#[derive(Clone, Copy)]
pub struct ExactDivisor {
    pub(crate) inverse: u64,
    pub(crate) max_quotient: u64,
}

impl ExactDivisor {
    /// Prepares `odd`. Costs one division.
    pub const fn new(odd: u64) -> Self {
        Self {
            inverse: inverse_mod_2_64(odd),
            max_quotient: u64::MAX / odd,
        }
    }

    /// `n / d`, if `d` divides `n`.
    #[inline]
    pub fn quotient(&self, n: u64) -> Option<u64> {
        Some(n.wrapping_mul(self.inverse)).filter(|&quotient| quotient <= self.max_quotient)
    }

    /// Whether `d` divides `n`.
    #[inline]
    pub fn divides(&self, n: u64) -> bool {
        self.quotient(n).is_some()
    }
}
