//! Karatsuba's multiplication: three half-size products instead of four.
//!
//! With a = a₀ + a₁H and b = b₀ + b₁H, the middle term a₀b₁ + a₁b₀ is
//! a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁). Differences, unlike sums, need no extra limb.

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
fn distance(kernels: &Kernels, out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let negative = limbs::compare(limbs::trimmed(low), limbs::trimmed(high)).is_lt();
    if negative {
        let (out, padding) = out.split_at_mut(high.len());
        kernels.scalar.sub(out, high, &low[..high.len()]);
        padding.fill(0);
    } else {
        kernels.sub(out, low, high);
    }
    negative
}

/// `product` holds a₀b₀ = p₀ + p₁H and a₁b₁ = p₂ + p₃H side by side. Adding both, times H, makes
/// its middle quarters p₀ + (p₁ + p₂) and (p₁ + p₂) + p₃, which share a sum.
fn add_middle(kernels: &Kernels, product: &mut [u64], cross: &[u64], cross_is_negative: bool) {
    let half = cross.len() / 2;
    checkpoint((half.min(1 << 16) as u64).pow(2));
    let (p0, rest) = product.split_at_mut(half);
    let (p1, rest) = rest.split_at_mut(half);
    let (p2, p3) = rest.split_at_mut(half);

    let shared_carry = u64::from(kernels.scalar.add_assign(p2, p1));
    let low_carry = u64::from(kernels.scalar.add(p1, p2, p0));
    let high_carry = u64::from(kernels.add_assign(p2, p3));
    // The true product fits, so whatever these carry past its end cancels.
    limbs::add_word(p3, shared_carry + high_carry);
    limbs::add_word(rest, shared_carry + low_carry);
    if cross_is_negative {
        kernels.add_assign(&mut product[half..], cross);
    } else {
        kernels.sub_assign(&mut product[half..], cross);
    }
}
