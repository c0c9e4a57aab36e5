//! A factor of many products, transformed once for all of them.

use kuttaka_kernels::{Buffer, Kernels};

use super::points::Spectrum;
use super::transform::{self, Plan};

pub(crate) struct Factor {
    limbs: Buffer,
    transformed: Option<(Plan, Spectrum)>,
    other_len: usize,
}

impl Factor {
    /// Prepares non-empty `limbs` for other factors of usually `other_len` limbs, or a little fewer.
    pub(crate) fn new(kernels: &Kernels, limbs: &[u64], other_len: usize) -> Self {
        let (len, terms) = (limbs.len() + other_len, limbs.len().min(other_len));
        let transformed = (terms >= kernels.thresholds.fft_shared.max(1)
            && transform::reaches(kernels, len))
        .then(|| {
            let plan = Plan::for_products(kernels, [limbs.len(), other_len]);
            let spectrum = plan.spectrum(limbs);
            (plan, spectrum)
        });
        Self {
            limbs: limbs.into(),
            transformed,
            other_len,
        }
    }

    /// The product with a non-empty `other`, as long as both together.
    pub(crate) fn times(&self, kernels: &Kernels, other: &[u64]) -> Buffer {
        let mut product = Buffer::dirty(self.limbs.len() + other.len());
        match &self.transformed {
            // Two transforms of the planned length lose to three of a much shorter one.
            Some((plan, spectrum))
                if (self.other_len / 4..=self.other_len).contains(&other.len()) =>
            {
                plan.product(&mut product, other, spectrum);
            }
            _ => super::mul(kernels, &mut product, &self.limbs, other),
        }
        product
    }
}
