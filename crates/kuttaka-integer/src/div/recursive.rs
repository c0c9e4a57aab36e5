//! Divide-and-conquer division, which moves the work into multiplications.
//!
//! A quotient of k limbs is estimated from the divisor's top k + 2 limbs alone. The estimate is
//! never too small, and almost never too large; one product with the rest of the divisor corrects
//! the remainder. See Burnikel and Ziegler, *Fast Recursive Division* (1998).

use kuttaka_kernels::word::Estimator;
use kuttaka_kernels::{Buffer, Kernels, REGISTER_LIMBS, limbs};

use crate::control::checkpoint;
use crate::mul;

/// A quotient must have two halves.
pub(super) const MIN_LIMBS: usize = 2;

/// The top limb may be as small as 1, so it takes two to make the estimate precise.
const GUARD_LIMBS: usize = 2;

/// The divisor for a quotient as wide as the registers, which is not worth splitting.
pub(super) const LONGEST_LEAF: usize = REGISTER_LIMBS + GUARD_LIMBS;

pub(super) fn divide(
    kernels: &Kernels,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    if quotient.len() + GUARD_LIMBS < divisor.len() {
        return divide_by_top(kernels, quotient, numerator, divisor, estimator);
    }
    checkpoint(quotient.len() as u64 * divisor.len().min(64) as u64);
    // The quotient is longer than the registers, since the divisor is or a pass would be too long.
    let half = (quotient.len() / 2).next_multiple_of(REGISTER_LIMBS);
    let (low, high) = quotient.split_at_mut(half);
    super::divide(kernels, high, &mut numerator[half..], divisor, estimator);
    super::divide(
        kernels,
        low,
        &mut numerator[..half + divisor.len()],
        divisor,
        estimator,
    );
}

fn divide_by_top(
    kernels: &Kernels,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    let len = quotient.len();
    let (divisor_rest, divisor_top) = divisor.split_at(divisor.len() - len - GUARD_LIMBS);
    let numerator_top = &mut numerator[divisor_rest.len()..];

    // Counts multiples of B^divisor.len() in the remainder, which must end at zero.
    let mut excess = 0;
    if limbs::compare(&numerator_top[len..], divisor_top).is_lt() {
        super::divide(kernels, quotient, numerator_top, divisor_top, estimator);
    } else {
        // The leading limbs are equal, and the estimate would not fit. Take B^len − 1.
        quotient.fill(u64::MAX);
        let remainder_top = &mut numerator_top[..divisor_top.len()];
        remainder_top[len..].fill(0);
        excess = i8::from(kernels.scalar.add_assign(remainder_top, divisor_top));
    }

    let remainder = &mut numerator[..divisor.len()];
    let mut product = Buffer::dirty(len + divisor_rest.len());
    mul::mul(kernels, &mut product, quotient, divisor_rest);
    excess -= i8::from(kernels.sub_assign(remainder, &product));
    while excess < 0 {
        limbs::sub_word(quotient, 1);
        excess += i8::from(kernels.scalar.add_assign(remainder, divisor));
    }
}
