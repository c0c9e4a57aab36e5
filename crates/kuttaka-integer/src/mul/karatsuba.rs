//! Karatsuba's multiplication: three half-size products instead of four.
//!
//! With a = a₀ + a₁H and b = b₀ + b₁H, the middle term a₀b₁ + a₁b₀ is
//! a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁). Differences, unlike sums, need no extra limb.

use std::hint::select_unpredictable;

use kuttaka_kernels::{Buffer, Kernels, limbs};

use crate::control::checkpoint;

/// Below this the high product could be shorter than a half.
pub(super) const MIN_LIMBS: usize = 4;

/// Whether both operands reach into the high half, far enough that its product spans a half.
pub(super) fn is_balanced(longer: usize, shorter: usize) -> bool {
    let half = longer.div_ceil(2);
    shorter > half && longer + shorter >= 3 * half
}

pub(super) fn mul(kernels: &Kernels, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
    let half = longer.len().div_ceil(2);
    let ((a_low, a_high), (b_low, b_high)) = (longer.split_at(half), shorter.split_at(half));
    let mut cross = Buffer::dirty(2 * half);

    // The differences borrow the product's space until it is needed.
    let (a_distance, b_distance) = product[..2 * half].split_at_mut(half);
    let cross_is_negative = distance(kernels, a_distance, a_low, a_high)
        != distance(kernels, b_distance, b_low, b_high);
    super::mul(kernels, &mut cross, a_distance, b_distance);

    let (low, high) = product.split_at_mut(2 * half);
    super::mul(kernels, low, a_low, b_low);
    super::mul(kernels, high, a_high, b_high);
    add_middle(kernels, product, &cross, cross_is_negative);
}

pub(super) fn square(kernels: &Kernels, square: &mut [u64], a: &[u64]) {
    let half = a.len().div_ceil(2);
    let (a_low, a_high) = a.split_at(half);
    let mut cross = Buffer::dirty(2 * half);

    distance(kernels, &mut square[..half], a_low, a_high);
    super::square(kernels, &mut cross, &square[..half]);

    let (low, high) = square.split_at_mut(2 * half);
    super::square(kernels, low, a_low);
    super::square(kernels, high, a_high);
    add_middle(kernels, square, &cross, false);
}

/// `out = |low − high|`, as long as `low`. Returns whether the difference is negative.
#[inline(always)]
fn distance(kernels: &Kernels, out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let (low, extra) = low.split_at(high.len());
    let (out, out_extra) = out.split_at_mut(high.len());
    let negative = limbs::trimmed(extra).is_empty() && limbs::is_less(low, high);
    let (larger, smaller) = select_unpredictable(negative, (high, low), (low, high));
    let mut borrow = kernels.scalar.sub(out, larger, smaller);
    for (out, limb) in out_extra.iter_mut().zip(extra) {
        (*out, borrow) = limb.overflowing_sub(borrow.into());
    }
    negative
}

#[inline(always)]
fn add_middle(kernels: &Kernels, product: &mut [u64], cross: &[u64], cross_is_negative: bool) {
    checkpoint(((cross.len() / 2).min(1 << 16) as u64).pow(2));
    kernels
        .scalar
        .add_middle_term(product, cross, !cross_is_negative);
}
