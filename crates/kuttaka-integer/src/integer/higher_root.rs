//! The k-th root R of a magnitude, for k ≥ 3, working at the precision of the root.
//!
//! Only the leading bits of each power matter, unless the radicand is very near a perfect power.

use std::cmp::Ordering;

use super::Integer;

/// ⌊R⌋.
pub(super) fn floor(n: &Integer, k: u64) -> Integer {
    let root = estimate(n, k, 0);
    if compare_power(&root, k, n).is_gt() {
        root - 1u8
    } else {
        root
    }
}

/// R, if it is an integer.
pub(super) fn exact(n: &Integer, k: u64) -> Option<Integer> {
    Some(estimate(n, k, 0)).filter(|root| compare_power(root, k, n).is_eq())
}

/// 2 to this power exceeds 16k.
fn guard_bits(k: u64) -> u64 {
    u64::from(k.ilog2()) + 5
}

/// With r = R/2^`dropped_bits`, an integer from ⌊r⌋ to r + ½.
///
/// From r + δ Newton's step lands at or above r, by less than kδ²/2r. The estimate of the leading
/// bits makes that less than ¼, and a power that is rounded down adds at most ⅛.
fn estimate(n: &Integer, k: u64, dropped_bits: u64) -> Integer {
    let root_bits = n.bit_length().div_ceil(k) - dropped_bits;
    if root_bits <= 1 {
        return root_bits.into();
    }
    let precision = root_bits + guard_bits(k);
    let low_bits = root_bits.saturating_sub(guard_bits(k)) / 2;
    if low_bits == 0 {
        // Newton's step converges quickly only from within r/k. Until then, try each bit.
        let try_bit = |root: Integer, bit| {
            let candidate = &root + (Integer::ONE << bit);
            let (power, shift) = leading_power(&candidate, k, precision);
            let fits = power <= leading_part(n, k * dropped_bits + shift);
            if fits { candidate } else { root }
        };
        return (0..root_bits - 1)
            .rev()
            .fold(Integer::ONE << (root_bits - 1), try_bit);
    }
    let above = estimate(n, k, dropped_bits + low_bits) + 1u8;
    let (power, shift) = leading_power(&above, k - 1, precision);
    let quotient = leading_part(n, k * dropped_bits + (k - 1) * low_bits + shift) / power;
    (quotient + ((above * (k - 1)) << low_bits)) / k
}

/// Compares `root`^`k` with the magnitude of `n`.
fn compare_power(root: &Integer, k: u64, n: &Integer) -> Ordering {
    // With another word of precision, a number picked at random all but never needs the whole power.
    let (power, shift) = leading_power(root, k, root.bit_length() + guard_bits(k) + 64);
    let leading = leading_part(n, shift);
    if shift == 0 || power > leading || &power + 4 * u128::from(k) <= leading {
        return power.cmp(&leading);
    }
    root.pow(k).cmp_abs(n)
}

/// The m < 2^`precision` and s with m·2^s ≤ `base`^`k` < (m + 4k)·2^s; the first is an equality if
/// s is 0. `precision` must be at least the length of `base`, and exceed that of `k` by two.
///
/// Each cut loses less than one part in 2^(`precision` − 1), and the squarings that follow make
/// that fewer than k such parts in all.
fn leading_power(base: &Integer, k: u64, precision: u64) -> (Integer, u64) {
    let (mut power, mut shift) = (base.clone(), 0);
    for bit in (0..k.ilog2()).rev() {
        power = power.square();
        if k >> bit & 1 == 1 {
            power *= base;
        }
        let excess = power.bit_length().saturating_sub(precision);
        if excess > 0 {
            power >>= excess;
        }
        shift = 2 * shift + excess;
    }
    (power, shift)
}

/// ⌊|n|/2^`shift`⌋, at the cost of its own length.
fn leading_part(n: &Integer, shift: u64) -> Integer {
    let skipped = (shift / 64).min(n.limbs().len() as u64) as usize;
    Integer::from_limbs(&n.limbs()[skipped..]) >> (shift % 64)
}
