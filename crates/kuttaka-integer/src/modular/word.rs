//! A modulus of one word. Residues are plain, reduced words.

use std::hint::select_unpredictable;

use kuttaka_kernels::limbs;
use kuttaka_kernels::word::{Montgomery64, Reciprocal};

use crate::control::checkpoint_in_loop;

#[derive(Clone, Copy)]
pub(super) struct WordModulus(Reciprocal);

impl WordModulus {
    pub(super) fn new(modulus: u64) -> Self {
        Self(Reciprocal::new(modulus))
    }

    #[inline]
    pub(super) fn value(&self) -> u64 {
        self.0.divisor()
    }

    #[inline]
    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        self.0.mul_mod(a, b)
    }

    /// For a reduced `base`.
    pub(super) fn pow(&self, base: u64, exponent: &[u64]) -> u64 {
        if self.value().is_multiple_of(2) {
            return binary_pow(1, base, exponent, |a, b| self.mul(a, b));
        }
        let form = Montgomery64::new(self.value());
        form.decode(binary_pow(
            form.one(),
            form.encode(base),
            exponent,
            |a, b| form.mul(a, b),
        ))
    }
}

/// From the low bit up, so that the squarings and the products overlap, and with no branch to
/// mispredict.
#[inline]
fn binary_pow(one: u64, mut base: u64, exponent: &[u64], mul: impl Fn(u64, u64) -> u64) -> u64 {
    let mut power = one;
    for bit in 0..limbs::bit_length(exponent) {
        let is_set = exponent[(bit / 64) as usize] >> (bit % 64) & 1 == 1;
        let factor = select_unpredictable(is_set, base, one);
        base = mul(base, base);
        power = mul(power, factor);
        checkpoint_in_loop(bit);
    }
    power
}
