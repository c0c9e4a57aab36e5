//! Single passes: shifts, products with one limb, and 2×2 matrices of limbs.

use super::{Primitives, Window};
use crate::Matrix;
use crate::word::{split, wide_mul};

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
pub(super) use for_blocks;

#[inline(always)]
pub(super) fn scale<P: Primitives>(cpu: P, a: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for_blocks!(a.len(), start, W => {
        let block = &mut a[start..][..W];
        let mut window = Window::default();
        block[0] = cpu.row::<W>(&mut window, block, factor, carry);
        block[1..].copy_from_slice(&window[..W - 1]);
        carry = window[W - 1];
    });
    carry
}

/// `out += a·factor`, of one length. Returns the limb carried out.
#[inline(always)]
pub(super) fn add_scaled<P: Primitives>(cpu: P, out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    assert_eq!(out.len(), a.len());
    let mut carry = 0;
    for_blocks!(a.len(), start, W => {
        let block = &mut out[start..][..W];
        let mut window = Window::default();
        window[..W].copy_from_slice(block);
        block[0] = cpu.row::<W>(&mut window, &a[start..], factor, carry);
        block[1..].copy_from_slice(&window[..W - 1]);
        carry = window[W - 1];
    });
    carry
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
