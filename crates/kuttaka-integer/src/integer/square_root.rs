//! Square roots on limbs, by Zimmermann's *Karatsuba Square Root* (1999).
//!
//! Write n = (n₂·H + n₁)·H + n₀, and let n₂ have the root s and the remainder r. Dividing r·H + n₁
//! by 2s gives q and u. Then s·H + q is the root of n, with the remainder u·H + n₀ − q², unless that
//! is negative. If so the root is one less, provided that s ≥ H/2.

use kuttaka_kernels::word::{Estimator, join, split, wide_mul};
use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::Integer;
use crate::{div, mul};

/// The root of the magnitude of `n`, rounded down, and whether it is exact.
pub(super) fn floor(n: &Integer) -> (Integer, bool) {
    if let Some(n) = n.small() {
        let root = u64::try_from(n).map_or_else(|_| n.isqrt(), |word| word.isqrt().into());
        return (root.into(), root * root == n);
    }
    let (kernels, len) = (Kernels::active(), n.limbs().len().div_ceil(2));
    // An even shift that sets one of the top two bits, and so the top bit of the root.
    let shift = (128 * len as u64 - n.bit_length()) as u32 & !1;
    let (mut rest, mut root) = (Buffer::dirty(2 * len), Buffer::dirty(len));
    let (padding, shifted) = rest.split_at_mut(n.limbs().len() % 2);
    padding.iter_mut().for_each(|limb| *limb = 0);
    kernels.scalar.shift_left(shifted, n.limbs(), shift % 64);

    let mut scratch = Buffer::dirty(len);
    let top = estimate(kernels, &mut root, &mut rest, &mut scratch);
    let is_exact = match is_too_large(&root[..len / 2], &rest[..len], top) {
        Some(too_large) => {
            limbs::sub_word(&mut root, too_large.into());
            false
        }
        None => {
            let top = correct(kernels, &mut root, &mut rest[..len], top, &mut scratch);
            top == 0 && limbs::trimmed(&rest[..len]).is_empty()
        }
    };
    kernels.scalar.shift_right(&mut scratch, &root, shift / 2);
    (Integer::from_buffer(false, scratch), is_exact)
}

/// The root of `n`, which is twice as long and has one of its top two bits set. The remainder
/// replaces the low half of `n`, but for its top bit, which is returned.
fn root_and_remainder(
    kernels: &Kernels,
    root: &mut [u64],
    n: &mut [u64],
    scratch: &mut [u64],
) -> u64 {
    if let [root] = root {
        let whole = join(n[0], n[1]);
        *root = whole.isqrt() as u64;
        let top;
        [n[0], top] = split(whole - wide_mul(*root, *root));
        return top;
    }
    let top = estimate(kernels, root, n, scratch);
    correct(kernels, root, &mut n[..root.len()], top, scratch)
}

/// Sets `root` to s·H + q, and the low half of `n` to u·H + n₀. Returns the limb above that half.
fn estimate(kernels: &Kernels, root: &mut [u64], n: &mut [u64], scratch: &mut [u64]) -> u64 {
    let (len, low_len) = (root.len(), root.len() / 2);
    let (q, s) = root.split_at_mut(low_len);
    let top = root_and_remainder(kernels, s, &mut n[2 * low_len..], scratch);

    // Halving the numerator, rather than doubling s, keeps the divisor normalised.
    let (numerator, halved) = (&mut n[low_len..][..len], &mut scratch[..len]);
    let parity = numerator[0] & 1;
    kernels.scalar.shift_right(halved, numerator, 1);
    halved[len - 1] |= top << 63;
    let mut carry = false;
    if !limbs::is_less(&halved[low_len..], s) {
        // Here r = 2s and the quotient is H, which is one too large.
        q.fill(u64::MAX);
        halved[low_len..].fill(0);
        carry = kernels.scalar.add_assign(&mut halved[..s.len()], s);
    } else if let [word] = *s {
        q[0] = (join(halved[0], halved[1]) / u128::from(word)) as u64;
        halved[0] = halved[0].wrapping_sub(q[0].wrapping_mul(word));
    } else {
        div::divide(kernels, q, halved, s, &Estimator::new(s));
    }
    let u = &mut numerator[..s.len()];
    let spill = kernels.scalar.shift_left(u, &halved[..s.len()], 1);
    u[0] |= parity;
    2 * u64::from(carry) + spill
}

/// Subtracts q² from `remainder`, whose next limb is `top`, and lowers the root if that leaves it
/// negative. Returns the new `top`.
fn correct(
    kernels: &Kernels,
    root: &mut [u64],
    remainder: &mut [u64],
    top: u64,
    scratch: &mut [u64],
) -> u64 {
    let q = &root[..root.len() / 2];
    let square = &mut scratch[..2 * q.len()];
    mul::square(kernels, square, q);
    if let Some(top) = top.checked_sub(kernels.sub_assign(remainder, square).into()) {
        return top;
    }
    let mut carries = u64::from(kernels.scalar.add_assign(remainder, root));
    limbs::sub_word(root, 1);
    carries += u64::from(kernels.scalar.add_assign(remainder, root));
    carries - 1
}

/// Whether q² exceeds `remainder`, whose next limb is `top`, if the leading limbs are enough to
/// tell. The root is then not exact: if it were sH + t, then t²/H < H ≤ 2s would make q = t.
fn is_too_large(q: &[u64], remainder: &[u64], top: u64) -> Option<bool> {
    let (leading, above) = remainder[2 * q.len() - 1..].split_first()?;
    if top != 0 || above.iter().any(|&limb| limb != 0) {
        return Some(false);
    }
    // The top limb of q² is this, or up to 2 more.
    let [_, square] = split(wide_mul(*q.last()?, *q.last()?));
    (*leading < square || leading - square > 2).then_some(*leading < square)
}
