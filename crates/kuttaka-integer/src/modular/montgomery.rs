//! Montgomery products on limbs, with R = B^n.

use kuttaka_kernels::word::inverse_mod_2_64;
use kuttaka_kernels::{Buffer, Kernels, Multiplier, REGISTER_LIMBS};

use crate::mul;

/// An odd modulus, prepared.
#[derive(Clone)]
pub(super) struct LimbMontgomery {
    kernels: &'static Kernels,
    modulus: Buffer,
    /// −1/M mod B.
    inverse: u64,
}

impl LimbMontgomery {
    pub(super) fn new(kernels: &'static Kernels, modulus: &[u64]) -> Self {
        Self {
            kernels,
            modulus: modulus.into(),
            inverse: inverse_mod_2_64(modulus[0]).wrapping_neg(),
        }
    }
}

impl Multiplier for LimbMontgomery {
    #[inline]
    fn width(&self) -> usize {
        self.modulus.len()
    }

    #[inline]
    fn scratch_len(&self) -> usize {
        2 * self.width()
    }

    #[inline(always)]
    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        if self.width() <= REGISTER_LIMBS {
            return self
                .kernels
                .scalar
                .montgomery_mul(a, b, &self.modulus, self.inverse);
        }
        let product = &mut scratch[..self.scratch_len()];
        mul::mul(self.kernels, product, a, b);
        self.kernels
            .scalar
            .montgomery_reduce(a, product, &self.modulus, self.inverse);
    }

    #[inline(always)]
    fn square(&self, a: &mut [u64], scratch: &mut [u64]) {
        if self.width() <= REGISTER_LIMBS {
            return self
                .kernels
                .scalar
                .montgomery_square(a, &self.modulus, self.inverse);
        }
        let square = &mut scratch[..self.scratch_len()];
        mul::square(self.kernels, square, a);
        self.kernels
            .scalar
            .montgomery_reduce(a, square, &self.modulus, self.inverse);
    }
}
