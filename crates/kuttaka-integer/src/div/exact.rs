//! Division that is known to leave no remainder.
//!
//! Such a quotient is fixed from either end. Its high limbs follow from as many high limbs of the
//! operands, by ordinary division. Its low limbs follow from as many low ones, by division modulo a
//! power of B (Hensel's), which needs no estimates. Each end costs the square of its length, so
//! meeting in the middle halves the work, and the divisor's other limbs are never read. See Krandick
//! and Jebelean, *Bidirectional Exact Integer Division* (1996).

use kuttaka_kernels::word::inverse_mod_2_64;
use kuttaka_kernels::{Buffer, Kernels, limbs};

use crate::mul;

/// Up to this length, a triangle of word products costs less than the calls that would replace it.
const SCHOOLBOOK_LIMBS: usize = 12;

/// Kept in a divisor beyond the quotient's length, so that what is left of it exceeds the quotient.
const GUARD_LIMBS: usize = 2;

/// Whether [`divide`] does less than ordinary division, which costs the product of the lengths.
pub(crate) fn pays(kernels: &Kernels, quotient_len: usize, divisor_len: usize) -> bool {
    if quotient_len < kernels.thresholds.newton_div {
        // Half the square of the quotient breaks even at twice the divisor.
        divisor_len >= 2 && 2 * quotient_len <= 3 * divisor_len
    } else {
        quotient_len + GUARD_LIMBS < divisor_len
    }
}

/// The quotient of a `numerator` that is at least as long as the `divisor`, which has two or more
/// limbs and no leading zero. If there is a remainder, it is some number of the quotient's length.
pub(crate) fn divide(kernels: &Kernels, numerator: &[u64], divisor: &[u64]) -> Buffer {
    let len = numerator.len() - divisor.len() + 1;
    if len <= SCHOOLBOOK_LIMBS {
        return low_limbs(kernels, numerator, divisor, len);
    }
    // With Newton's method, two halves cost as much as the whole.
    if len >= kernels.thresholds.newton_div {
        return high_limbs(kernels, numerator, divisor, len);
    }
    // The ends share a limb, whose parity tells whether the high one is too large.
    let middle = len / 2;
    let low = low_limbs(kernels, numerator, divisor, middle + 1);
    let mut high = high_limbs(kernels, numerator, divisor, len - middle);
    let excess = (high[0] ^ low[middle]) & 1;
    limbs::sub_word(&mut high, excess);
    let mut quotient = Buffer::padded(&low, len);
    quotient[middle..].copy_from_slice(&high);
    quotient
}

/// The top `count` limbs of the quotient q, perhaps plus 1 unless they are all of it.
///
/// Cutting the same low limbs from both operands leaves n and d with q ≤ n/d < q + q/d, and q/d is
/// less than a unit of the lowest limb that is wanted.
fn high_limbs(kernels: &Kernels, numerator: &[u64], divisor: &[u64], count: usize) -> Buffer {
    let kept = divisor.len().min(count + GUARD_LIMBS);
    let numerator = &numerator[numerator.len() - (kept + count - 1)..];
    super::div_rem(kernels, numerator, &divisor[divisor.len() - kept..]).0
}

/// The low `count` limbs of the quotient.
fn low_limbs(kernels: &Kernels, numerator: &[u64], divisor: &[u64], count: usize) -> Buffer {
    let zeros = divisor.iter().take_while(|&&limb| limb == 0).count();
    let twos = 64 * zeros as u64 + u64::from(divisor[zeros].trailing_zeros());
    let [mut quotient, odd_divisor] = [numerator, divisor].map(|operand| {
        let mut window = Buffer::dirty(count);
        for (limb, index) in window.iter_mut().zip(0..) {
            *limb = limbs::bits_at(operand, twos + 64 * index);
        }
        window
    });
    let inverse = inverse_mod_2_64(odd_divisor[0]);
    hensel(kernels, &mut quotient, &odd_divisor, inverse);
    quotient
}

/// `a = a / divisor` modulo B^`a.len()`, for a `divisor` at least as long, whose lowest limb has
/// this `inverse` modulo B.
fn hensel(kernels: &Kernels, a: &mut [u64], divisor: &[u64], inverse: u64) {
    let len = a.len();
    if len <= SCHOOLBOOK_LIMBS {
        return hensel_schoolbook(a, divisor, inverse);
    }
    let (low, high) = a.split_at_mut(len / 2);
    hensel(kernels, low, divisor, inverse);
    // The product's low limbs are those that `a` had, so nothing is borrowed from the high ones.
    let mut product = Buffer::dirty(low.len() + len);
    mul::mul(kernels, &mut product, &divisor[..len], low);
    kernels.scalar.sub_assign(high, &product[low.len()..len]);
    hensel(kernels, high, divisor, inverse);
}

fn hensel_schoolbook(mut a: &mut [u64], divisor: &[u64], inverse: u64) {
    while let [digit, rest @ ..] = a {
        *digit = digit.wrapping_mul(inverse);
        let mut carry = digit.carrying_mul(divisor[0], 0).1;
        for (limb, &factor) in rest.iter_mut().zip(&divisor[1..]) {
            let (low, high) = digit.carrying_mul(factor, carry);
            let borrow;
            (*limb, borrow) = limb.overflowing_sub(low);
            // The high word is B − 1 only if the low one is 0.
            carry = high + u64::from(borrow);
        }
        a = rest;
    }
}
