//! Signed sums and products.

use std::mem;

use kuttaka_kernels::word::split;
use kuttaka_kernels::{Buffer, Kernels};

use super::{Integer, Magnitude, Sign};
use crate::control::checkpoint;
use crate::mul;

/// Up to here the general path would take as long as the product, and a square is no cheaper. The
/// result fills the smallest buffer.
const SHORT_LIMBS: usize = 4;

#[inline]
pub(super) fn add(a: &Integer, b: &Integer) -> Integer {
    signed_sum(a, b, b.is_negative())
}

#[inline]
pub(super) fn sub(a: &Integer, b: &Integer) -> Integer {
    signed_sum(a, b, !b.is_negative())
}

#[inline]
pub(super) fn add_assign(a: &mut Integer, b: &Integer) {
    accumulate(a, b, b.is_negative());
}

#[inline]
pub(super) fn sub_assign(a: &mut Integer, b: &Integer) {
    accumulate(a, b, !b.is_negative());
}

/// `a` plus the magnitude of `b` with the given sign.
#[inline]
fn signed_sum(a: &Integer, b: &Integer, b_negative: bool) -> Integer {
    if let (Some(x), Some(y)) = (a.small(), b.small()) {
        if a.is_negative() != b_negative {
            return Integer::from_u128(a.is_negative() != (x < y), x.abs_diff(y));
        }
        if let Some(sum) = x.checked_add(y) {
            return Integer::from_u128(b_negative, sum);
        }
    }
    long_sum(a, b, b_negative)
}

fn long_sum(a: &Integer, b: &Integer, b_negative: bool) -> Integer {
    let kernels = Kernels::active();
    let (x, y) = (a.limbs(), b.limbs());
    if a.is_negative() == b_negative {
        let (longer, shorter) = if x.len() >= y.len() { (x, y) } else { (y, x) };
        let mut sum = Buffer::dirty(longer.len() + 1);
        sum[longer.len()] = kernels
            .add(&mut sum[..longer.len()], longer, shorter)
            .into();
        return Integer::from_buffer(b_negative, sum);
    }
    let (larger, smaller, negative) = if a.cmp_abs(b).is_ge() {
        (x, y, a.is_negative())
    } else {
        (y, x, b_negative)
    };
    let mut difference = Buffer::dirty(larger.len());
    kernels.sub(&mut difference, larger, smaller);
    Integer::from_buffer(negative, difference)
}

/// Works in place where `a` is the larger, so adding a word to a long number is amortised O(1).
#[inline]
fn accumulate(a: &mut Integer, b: &Integer, b_negative: bool) {
    if a.small().is_none() && a.cmp_abs(b).is_gt() {
        accumulate_in_place(a, b.limbs(), b_negative);
    } else {
        *a = signed_sum(a, b, b_negative);
    }
}

fn accumulate_in_place(a: &mut Integer, smaller: &[u64], smaller_negative: bool) {
    let Magnitude::Heap(mut limbs) = mem::take(&mut a.magnitude) else {
        unreachable!("the caller checked that it is not inline");
    };
    let kernels = Kernels::active();
    if a.is_negative() != smaller_negative {
        kernels.sub_assign(&mut limbs, smaller);
    } else if kernels.add_assign(&mut limbs, smaller) {
        limbs.push(1);
    }
    *a = Integer::from_buffer(a.is_negative(), limbs);
}

#[inline]
pub(super) fn mul(a: &Integer, b: &Integer) -> Integer {
    let negative = a.is_negative() != b.is_negative();
    let (Some(x), Some(y)) = (a.small(), b.small()) else {
        return match (&a.magnitude, &b.magnitude) {
            (Magnitude::Heap(x), Magnitude::Heap(y))
                if x.len() == y.len() && x.len() <= SHORT_LIMBS =>
            {
                short_product(negative, x, y)
            }
            _ => long_product(negative, a.limbs(), b.limbs()),
        };
    };
    if (x | y) >> 64 == 0 {
        return Integer::from_u128(negative, x * y);
    }
    match x.carrying_mul(y, 0) {
        (low, 0) => Integer::from_u128(negative, low),
        (low, high) => {
            let mut product = Buffer::dirty(4);
            product.copy_from_slice([split(low), split(high)].as_flattened());
            product.truncate(3 + usize::from(high >> 64 != 0));
            Integer {
                sign: Sign::of(negative),
                magnitude: Magnitude::Heap(product),
            }
        }
    }
}

/// For operands of one length, from three limbs to [`SHORT_LIMBS`].
fn short_product(negative: bool, a: &[u64], b: &[u64]) -> Integer {
    let mut product = Buffer::dirty(2 * SHORT_LIMBS);
    product.truncate(2 * a.len());
    Kernels::active().scalar.mul_short(&mut product, a, b);
    product.truncate(product.len() - usize::from(product.last() == Some(&0)));
    Integer {
        sign: Sign::of(negative),
        magnitude: Magnitude::Heap(product),
    }
}

fn long_product(negative: bool, a: &[u64], b: &[u64]) -> Integer {
    if a.is_empty() || b.is_empty() {
        return Integer::ZERO;
    }
    let mut product = Buffer::dirty(a.len() + b.len());
    if std::ptr::eq(a, b) {
        mul::square(Kernels::active(), &mut product, a);
    } else {
        mul::mul(Kernels::active(), &mut product, a, b);
    }
    Integer::from_buffer(negative, product)
}

/// Joins `values` as a balanced tree, so that the long operations have operands of similar size.
///
/// `join` must be associative and commutative. The result is 1 for no values.
pub(crate) fn join_balanced(
    values: impl Iterator<Item = Integer>,
    join: impl Fn(Integer, Integer) -> Integer,
) -> Integer {
    // Each pending result is more than twice as long as the next.
    let mut pending: Vec<Integer> = Vec::new();
    for mut value in values {
        while let Some(last) = pending.pop_if(|last| last.limbs().len() <= 2 * value.limbs().len())
        {
            value = join(value, last);
        }
        checkpoint(64);
        pending.push(value);
    }
    pending
        .into_iter()
        .rev()
        .reduce(join)
        .unwrap_or(Integer::ONE)
}
