//! Products by transforms. This file picks between the one in doubles and the one modulo primes.

use kuttaka_kernels::Kernels;

use super::points::Spectrum;
use super::{fft, ntt};

/// Whether there is a transform for a product of `len` limbs.
pub(super) use ntt::reaches;

pub(super) fn mul(kernels: &Kernels, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
    match fft::Plan::new(kernels, product.len(), [longer.len(), shorter.len()], 1) {
        Some(plan) => plan.mul(product, longer, shorter),
        None => ntt::mul(kernels, product, longer, shorter),
    }
}

pub(super) fn square(kernels: &Kernels, square: &mut [u64], a: &[u64]) {
    match fft::Plan::new(kernels, square.len(), [a.len(); 2], 1) {
        Some(plan) => plan.square(square, a),
        None => ntt::square(kernels, square, a),
    }
}

/// The transforms for several products that share operands.
pub(super) enum Plan {
    Fft(fft::Plan),
    Ntt(ntt::Plan),
}

impl Plan {
    /// For the products of operands of at most `lens` limbs.
    pub(super) fn for_products(kernels: &Kernels, lens @ [a, b]: [usize; 2]) -> Self {
        fft::Plan::new(kernels, a + b, lens, 1).map_or_else(
            || Self::Ntt(ntt::Plan::new(kernels, a + b, a.min(b))),
            Self::Fft,
        )
    }

    /// For the sums of two such products.
    pub(super) fn for_sums(kernels: &Kernels, lens @ [a, b]: [usize; 2]) -> Self {
        fft::Plan::new(kernels, a + b + 1, lens, 2).map_or_else(
            || Self::Ntt(ntt::Plan::new(kernels, a + b, 2 * a.min(b))),
            Self::Fft,
        )
    }

    /// The transform of non-empty `limbs`.
    pub(super) fn spectrum(&self, limbs: &[u64]) -> Spectrum {
        match self {
            Self::Fft(plan) => plan.spectrum(limbs),
            Self::Ntt(plan) => plan.spectrum(limbs),
        }
    }

    /// `out = limbs·factor`, as long as both together.
    pub(super) fn product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) {
        match self {
            Self::Fft(plan) => plan.product(out, limbs, factor),
            Self::Ntt(plan) => _ = plan.product(out, limbs, factor),
        }
    }

    /// `out` = the first pair's product ± the second's, in two's complement. It has a limb more
    /// than the planned lengths together.
    pub(super) fn two_products(&self, out: &mut [u64], pairs: [[&Spectrum; 2]; 2], subtract: bool) {
        match self {
            Self::Fft(plan) => plan.two_products(out, pairs, subtract),
            Self::Ntt(plan) => {
                let (top, low) = out.split_last_mut().expect("a limb for the sign");
                *top = plan.two_products(low, pairs, subtract) as u64;
            }
        }
    }
}
