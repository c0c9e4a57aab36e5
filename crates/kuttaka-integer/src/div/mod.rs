//! Division of limb slices. This file normalises the operands and picks the algorithm.

mod recursive;

use kuttaka_kernels::word::{Reciprocal2, join};
use kuttaka_kernels::{Buffer, Kernels};

/// A divisor of two or more limbs, prepared for any number of divisions.
#[derive(Clone)]
pub(crate) struct Divisor {
    /// The divisor, shifted until its top bit is set.
    normalised: Buffer,
    shift: u32,
    reciprocal: Reciprocal2,
}

impl Divisor {
    /// `limbs` must have no leading zero.
    #[inline]
    pub(crate) fn new(kernels: &Kernels, limbs: &[u64]) -> Self {
        let len = limbs.len();
        let shift = limbs[len - 1].leading_zeros();
        let mut normalised = Buffer::dirty(len);
        kernels.scalar.shift_left(&mut normalised, limbs, shift);
        let reciprocal = Reciprocal2::new(join(normalised[len - 2], normalised[len - 1]));
        Self {
            normalised,
            shift,
            reciprocal,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.normalised.len()
    }

    /// The quotient and the remainder of a `numerator` that is at least as long as the divisor.
    /// Either may have leading zeros; the remainder is as long as the divisor.
    #[inline]
    pub(crate) fn div_rem(&self, kernels: &Kernels, numerator: &[u64]) -> (Buffer, Buffer) {
        let mut remainder = Buffer::dirty(self.len());
        (self.divide(kernels, &mut remainder, numerator), remainder)
    }

    /// [`div_rem`](Self::div_rem), with the remainder written to the caller's limbs.
    #[inline]
    pub(crate) fn divide(
        &self,
        kernels: &Kernels,
        remainder: &mut [u64],
        numerator: &[u64],
    ) -> Buffer {
        let (len, divisor) = (numerator.len(), &self.normalised[..]);
        let mut shifted = Buffer::dirty(len + 1);
        shifted[len] = kernels
            .scalar
            .shift_left(&mut shifted[..len], numerator, self.shift);
        // The extra limb is needed unless the limbs below it already start under the divisor.
        let starts_below = shifted[len] == 0 && shifted[len - 1] < divisor[divisor.len() - 1];
        let shifted = &mut shifted[..len + usize::from(!starts_below)];

        let mut quotient = Buffer::dirty(shifted.len() - divisor.len());
        divide(kernels, &mut quotient, shifted, divisor, &self.reciprocal);
        kernels
            .scalar
            .shift_right(remainder, &shifted[..divisor.len()], self.shift);
        quotient
    }
}

/// Divides in place, under the contract of the schoolbook kernel.
#[inline]
fn divide(
    kernels: &Kernels,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    reciprocal: &Reciprocal2,
) {
    let threshold = kernels.thresholds.recursive_div.max(recursive::MIN_LIMBS);
    if quotient.len().min(divisor.len()) < threshold {
        kernels
            .scalar
            .divide(quotient, numerator, divisor, reciprocal);
    } else {
        recursive::divide(kernels, quotient, numerator, divisor, reciprocal);
    }
}
