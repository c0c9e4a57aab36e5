//! Single passes: shifts, products with one limb, and 2×2 matrices of limbs.

use super::Primitives;
use crate::word::{split, wide_mul};
use crate::{Matrix, limbs};

#[inline(always)]
pub(super) fn shift_left(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    assert!(out.len() == a.len() && bits < 64);
    if bits == 0 || a.is_empty() {
        out.copy_from_slice(a);
        return 0;
    }
    out[0] = a[0] << bits;
    for (out, pair) in out[1..].iter_mut().zip(a.windows(2)) {
        *out = pair[1] << bits | pair[0] >> (64 - bits);
    }
    a[a.len() - 1] >> (64 - bits)
}

#[inline(always)]
pub(super) fn shift_right(out: &mut [u64], a: &[u64], bits: u32) {
    assert!(out.len() == a.len() && bits < 64);
    if bits == 0 || a.is_empty() {
        return out.copy_from_slice(a);
    }
    for (out, pair) in out.iter_mut().zip(a.windows(2)) {
        *out = pair[0] >> bits | pair[1] << (64 - bits);
    }
    out[a.len() - 1] = a[a.len() - 1] >> bits;
}

/// Covers `$len` limbs with blocks of eight and then one narrower block. `$body` sees each
/// block's first index as `$start` and its width as the constant `$W`.
macro_rules! for_blocks {
    ($len:expr, $start:ident, $W:ident => $body:expr) => {
        let mut $start = 0;
        while $len - $start >= 8 {
            const $W: usize = 8;
            $body;
            $start += 8;
        }
        if $start < $len {
            with_width!($len - $start, $W => $body; 1 2 3 4 5 6 7);
        }
    };
}
pub(in crate::arch) use for_blocks;

#[inline(always)]
pub(super) fn scale<P: Primitives>(cpu: P, a: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for_blocks!(a.len(), start, W => {
        let block = &mut a[start..][..W];
        let window;
        (block[0], window) = cpu.first_row::<W>(block, factor, Some(carry));
        block[1..].copy_from_slice(&window[..W - 1]);
        carry = window[W - 1];
    });
    carry
}

/// `out = start + a·factor + carry`, all of one length, where `None` stands for `out` itself.
/// Returns the limb carried out.
#[inline(always)]
pub(super) fn add_scaled<P: Primitives>(
    cpu: P,
    out: &mut [u64],
    start: Option<&[u64]>,
    a: &[u64],
    factor: u64,
    mut carry: u64,
) -> u64 {
    assert!(out.len() == a.len());
    for_blocks!(a.len(), at, W => {
        let start = start.map(|start| &start[at..]);
        carry = cpu.row_in_memory::<W>(&mut out[at..], start, &a[at..], factor, carry);
    });
    carry
}

/// `product` holds p₀ + p₁H and p₂ + p₃H side by side. Adding both, times H, makes its middle
/// quarters p₀ + (p₁ + p₂) and (p₁ + p₂) + p₃, which share a sum.
#[inline(always)]
pub(super) fn add_middle_term<P: Primitives, const SUB: bool>(
    cpu: P,
    product: &mut [u64],
    cross: &[u64],
) {
    let half = cross.len() / 2;
    assert!(cross.len() == 2 * half && (3 * half..=4 * half).contains(&product.len()));
    let (p0, rest) = product.split_at_mut(half);
    let (p1, rest) = rest.split_at_mut(half);
    let (p2, p3) = rest.split_at_mut(half);
    let (cross_low, cross_high) = cross.split_at(half);

    let shared_carry = i64::from(cpu.add_or_sub::<false>(p2, None, p1));
    let low_carry = cpu.add_three::<SUB>(p1, Some(p2), p0, cross_low);
    let (beside, beyond) = p2.split_at_mut(p3.len());
    let mut high_carry = cpu.add_three::<SUB>(beside, None, p3, &cross_high[..p3.len()]);
    if !beyond.is_empty() {
        let carry = i64::from(cpu.add_or_sub::<SUB>(beyond, None, &cross_high[p3.len()..]));
        high_carry = add_carry(beyond, high_carry) + if SUB { -carry } else { carry };
    }
    // The true product fits, so whatever these carry past its end cancels.
    add_carry(p3, shared_carry + high_carry);
    add_carry(rest, shared_carry + low_carry);
}

/// `a += carry`, with no branch on its sign. Returns the signed carry out.
#[inline(always)]
fn add_carry(a: &mut [u64], carry: i64) -> i64 {
    let [lowest, rest @ ..] = a else {
        return carry;
    };
    let wraps;
    (*lowest, wraps) = lowest.overflowing_add_signed(carry);
    if !wraps {
        return 0;
    }
    limbs::add_signed(rest, carry.signum().into()) as i64
}

/// The matrix times (a, b), with `other` applied to the limbs that it takes across.
#[inline(always)]
pub(super) fn cross(
    a: &mut [u64],
    b: &mut [u64],
    &[[m00, m01], [m10, m11]]: &Matrix,
    [mut a_carry, mut b_carry]: [u64; 2],
    other: impl Fn(u64) -> u64,
) -> [u64; 2] {
    assert_eq!(a.len(), b.len());
    for (a, b) in a.iter_mut().zip(b) {
        let (x, y) = (*a, *b);
        [*a, a_carry] = split(wide_mul(m00, x) + wide_mul(m01, other(y)) + u128::from(a_carry));
        [*b, b_carry] = split(wide_mul(m11, y) + wide_mul(m10, other(x)) + u128::from(b_carry));
    }
    [a_carry, b_carry]
}
