//! Products of limb slices. This file picks the algorithm; each sibling implements one.

mod depth_first;
mod factor;
mod fft;
mod karatsuba;
mod matrix;
mod ntt;
mod points;
mod transform;
mod unbalanced;
mod wrapped;

use kuttaka_kernels::{Kernels, MAX_VECTOR_LIMBS, ShortProducts};

pub(crate) use factor::Factor;
pub(crate) use matrix::{Column, cross};
pub(crate) use wrapped::WrappedFactor;

/// A schoolbook loop over more limbs than this is cut, so that it can stop in between.
pub(crate) const LONGEST_PASS: usize = 1 << 16;

/// Whether the table of short products is the fastest way for these lengths.
#[inline(always)]
pub(crate) fn is_short(kernels: &Kernels, a_len: usize, b_len: usize) -> bool {
    let limit = kernels.thresholds.vector_mul;
    ShortProducts::covers(a_len) && ShortProducts::covers(b_len) && (b_len < limit || a_len < limit)
}

/// `product = a·b`, for non-empty operands and a `product` as long as both together.
#[inline(always)]
pub(crate) fn mul(kernels: &Kernels, product: &mut [u64], a: &[u64], b: &[u64]) {
    if is_short(kernels, a.len(), b.len()) {
        kernels.short.mul(product, a, b);
        return;
    }
    let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let limits = &kernels.thresholds;
    // The commonest case goes first, as choosing among the others takes a tenth of its time.
    let first_limit = limits
        .vector_mul
        .min(limits.karatsuba_mul)
        .min(limits.fft_mul);
    if shorter.len() < first_limit && longer.len() <= LONGEST_PASS {
        kernels.scalar.mul(product, longer, shorter);
    } else {
        mul_long(kernels, product, longer, shorter);
    }
}

fn mul_long(kernels: &Kernels, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
    let limits = &kernels.thresholds;
    if shorter.len() >= limits.fft_mul && transform::reaches(kernels, product.len()) {
        return if longer.len() / shorter.len() < unbalanced::MIN_TRANSFORM_RATIO {
            transform::mul(kernels, product, longer, shorter)
        } else {
            unbalanced::mul_by_transforms(kernels, product, longer, shorter)
        };
    }
    if shorter.len() >= limits.karatsuba_mul.max(karatsuba::MIN_LIMBS) {
        if karatsuba::is_balanced(longer.len(), shorter.len()) {
            karatsuba::mul(kernels, product, longer, shorter);
        } else {
            unbalanced::mul(kernels, product, longer, shorter, shorter.len());
        }
        return;
    }
    match kernels.vector {
        Some(vector) if (limits.vector_mul..=MAX_VECTOR_LIMBS).contains(&shorter.len()) => {
            if longer.len() <= MAX_VECTOR_LIMBS {
                vector.mul(product, longer, shorter);
            } else {
                unbalanced::mul(kernels, product, longer, shorter, MAX_VECTOR_LIMBS);
            }
        }
        _ if longer.len() > LONGEST_PASS => {
            unbalanced::mul(kernels, product, longer, shorter, LONGEST_PASS);
        }
        _ => kernels.scalar.mul(product, longer, shorter),
    }
}

/// `square = a²`, for a non-empty `a` and a `square` twice as long.
#[inline]
pub(crate) fn square(kernels: &Kernels, square: &mut [u64], a: &[u64]) {
    let limits = &kernels.thresholds;
    if ShortProducts::covers(a.len()) && a.len() < limits.vector_square {
        kernels.short.square(square, a);
        return;
    }
    if a.len() >= limits.fft_square && transform::reaches(kernels, square.len()) {
        return transform::square(kernels, square, a);
    }
    if a.len() >= limits.karatsuba_square.max(karatsuba::MIN_LIMBS) {
        return karatsuba::square(kernels, square, a);
    }
    match kernels.vector {
        Some(vector) if (limits.vector_square..=MAX_VECTOR_LIMBS).contains(&a.len()) => {
            vector.square(square, a);
        }
        _ => kernels.scalar.square(square, a),
    }
}
