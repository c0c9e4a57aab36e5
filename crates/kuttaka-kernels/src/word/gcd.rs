//! Stein's binary gcd, without branches in the loop.
//!
//! For odd a and b, gcd(a, b) = gcd(min(a, b), |a − b| / 2^k). The count k is taken from a xor b,
//! which has the same trailing zeros, so it does not wait for the comparison.

use std::hint::select_unpredictable;
use std::num::NonZero;

use super::{cold_path, join, split};

/// With this many bits between the operands' lengths, one division beats the steps it replaces.
const DIVIDE_FIRST_BITS: u32 = 12;

/// The greatest common divisor, with gcd(0, 0) = 0.
#[inline]
pub fn gcd_u64(a: u64, b: u64) -> u64 {
    let (mut a, b) = (a.max(b), a.min(b));
    if b == 0 {
        return a;
    }
    if a >> DIVIDE_FIRST_BITS > b {
        a %= b;
        if a == 0 {
            return b;
        }
    }
    odd_gcd(a >> a.trailing_zeros(), b >> b.trailing_zeros()) << (a | b).trailing_zeros()
}

#[inline]
fn odd_gcd(mut a: u64, mut b: u64) -> u64 {
    // Most pairs are coprime, and reach 1 a few steps before they meet.
    while a != b && b != 1 {
        (a, b) = (a.abs_diff(b) >> (a ^ b).trailing_zeros(), a.min(b));
    }
    b
}

/// The greatest common divisor, with gcd(0, 0) = 0.
pub fn gcd_u128(a: u128, b: u128) -> u128 {
    if let (Ok(a), Ok(b)) = (u64::try_from(a), u64::try_from(b)) {
        return gcd_u64(a, b).into();
    }
    let (mut a, b) = (a.max(b), a.min(b));
    if b != 0 && a >> (2 * DIVIDE_FIRST_BITS) > b {
        a %= b;
    }
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let [[mut a0, mut a1], [mut b0, mut b1]] = [a, b].map(|x| split(x >> x.trailing_zeros()));
    while a1 | b1 != 0 {
        if a0 == b0 {
            // The difference has at most a word.
            cold_path();
            let Some(difference) = NonZero::new(a1.abs_diff(b1)) else {
                return join(a0, a1) << twos;
            };
            (a0, a1, b1) = (
                difference.get() >> difference.trailing_zeros(),
                0,
                a1.min(b1),
            );
            continue;
        }
        let zeros = (a0 ^ b0).trailing_zeros();
        let (difference, a_is_less) = join(a0, a1).overflowing_sub(join(b0, b1));
        // The low word is not zero, so negating carries nothing into the high one.
        let [low, high] = split(difference);
        let low = select_unpredictable(a_is_less, b0.wrapping_sub(a0), low);
        let high = select_unpredictable(a_is_less, !high, high);
        b0 = select_unpredictable(a_is_less, a0, b0);
        b1 = select_unpredictable(a_is_less, a1, b1);
        a0 = low >> zeros | high.wrapping_shl(zeros.wrapping_neg());
        a1 = high >> zeros;
    }
    u128::from(odd_gcd(a0, b0)) << twos
}
