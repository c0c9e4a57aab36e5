//! Signed sums, and joining many values.

use std::mem;

use kuttaka_kernels::{Buffer, Kernels};

use super::{Integer, Magnitude};
use crate::control::checkpoint;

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
