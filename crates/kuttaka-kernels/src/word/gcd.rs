//! Stein's binary gcd, without branches in the loop.
//!
//! For odd a and b, gcd(a, b) = gcd(min(a, b), |a − b| / 2^k). The count k is taken from the
//! wrapped difference, which has the same trailing zeros, so it does not wait for the comparison.

use std::hint::select_unpredictable;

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
    loop {
        let (difference, a_is_less) = a.overflowing_sub(b);
        if difference == 0 {
            return a;
        }
        let distance = select_unpredictable(a_is_less, b.wrapping_sub(a), difference);
        b = select_unpredictable(a_is_less, a, b);
        a = distance >> difference.trailing_zeros();
    }
}

/// The greatest common divisor, with gcd(0, 0) = 0.
pub fn gcd_u128(a: u128, b: u128) -> u128 {
    if let (Ok(a), Ok(b)) = (u64::try_from(a), u64::try_from(b)) {
        return gcd_u64(a, b).into();
    }
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while (a | b) >> 64 != 0 {
        let (difference, a_is_less) = a.overflowing_sub(b);
        let distance = select_unpredictable(a_is_less, b.wrapping_sub(a), difference);
        b = select_unpredictable(a_is_less, a, b);
        a = match difference as u64 {
            0 if difference == 0 => return b << twos,
            0 => distance >> difference.trailing_zeros(),
            low => distance >> low.trailing_zeros(),
        };
    }
    u128::from(odd_gcd(a as u64, b as u64)) << twos
}
