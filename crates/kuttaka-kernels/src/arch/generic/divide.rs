//! Schoolbook division: Knuth's algorithm D, with three limbs divided by two for each estimate.
//!
//! Such an estimate is exact or one too large, and it settles the top two limbs of the new
//! remainder as well. The lower limbs are kept complemented, since !(r − q·d) = !r + q·d turns the
//! subtraction into the rows that the tier has.

use super::Primitives;
use super::linear::add_scaled;
use crate::word::{Reciprocal2, join, split};

#[inline(always)]
pub(super) fn divide<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    reciprocal: &Reciprocal2,
) {
    assert!(divisor.len() >= 2 && numerator.len() == quotient.len() + divisor.len());
    // A known length turns the rows into straight-line code.
    match divisor.len() - 2 {
        width @ 1..=8 => with_width!(width, W => cpu.with_features(#[inline(always)] move || {
            divide_by_rows(cpu, quotient, numerator, &divisor[..W], reciprocal);
        })),
        width => cpu.with_features(
            #[inline(always)]
            move || {
                divide_by_rows(cpu, quotient, numerator, &divisor[..width], reciprocal);
            },
        ),
    }
}

/// `lower` is the divisor without the two limbs that `reciprocal` holds.
#[inline(always)]
fn divide_by_rows<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    lower: &[u64],
    reciprocal: &Reciprocal2,
) {
    let (width, upper) = (lower.len(), reciprocal.divisor());
    let (limbs, top) = numerator.split_at_mut(quotient.len() + width);
    let mut top = join(top[0], top[1]);
    complement(limbs);
    for (position, digit) in quotient.iter_mut().enumerate().rev() {
        let (next, rest) = limbs[position..][..=width]
            .split_last_mut()
            .expect("not empty");
        // The top three limbs less `digit·upper`, and whether that needs a 129th bit.
        let overflow;
        (*digit, top, overflow) = if top == upper {
            // The estimate would not fit a limb. B − 1 is then exact, and leaves `upper + next`.
            let (sum, overflow) = upper.overflowing_add((!*next).into());
            (u64::MAX, sum, overflow)
        } else {
            let (estimate, remainder) = reciprocal.div_rem(!*next, top);
            (estimate, remainder, false)
        };
        let borrow;
        (top, borrow) = top.overflowing_sub(add_scaled(cpu, rest, lower, *digit).into());
        if borrow && !overflow {
            *digit -= 1;
            top = top
                .wrapping_add(upper)
                .wrapping_add(add_back(cpu, rest, lower).into());
        }
    }
    complement(&mut limbs[..width]);
    numerator[width..][..2].copy_from_slice(&split(top));
}

#[cold]
fn add_back<P: Primitives>(cpu: P, complemented: &mut [u64], lower: &[u64]) -> bool {
    cpu.add_or_sub::<true>(complemented, None, lower)
}

#[inline(always)]
fn complement(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
}
