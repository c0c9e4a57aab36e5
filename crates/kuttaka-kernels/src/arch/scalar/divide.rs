//! Schoolbook division: Knuth's algorithm D, with three limbs divided by two for each estimate.
//!
//! Such an estimate is exact or one too large, and it settles the top two limbs of the new
//! remainder as well. The lower limbs are kept complemented, since !(r − q·d) = !r + q·d turns the
//! subtraction into the rows that the tier has.

use std::array::from_fn;

use super::linear::add_scaled;
use super::product::Schoolbook;
use super::{Primitives, Window};
use crate::word::{Reciprocal2, cold_path, join, split};

const BLOCK: usize = 8;

#[inline(always)]
pub(super) fn divide<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    reciprocal: &Reciprocal2,
) {
    assert!(divisor.len() >= 2 && numerator.len() == quotient.len() + divisor.len());
    match divisor.len() - 2 {
        width @ 1..=8 => with_width!(width, W => with_features!(cpu, {
            let start = &numerator[quotient.len()..][..W + 2];
            let mut remainder = Remainder::<W>::new(|i| start[i]);
            remainder.divide(cpu, quotient, |i| numerator[i], &divisor[..W], reciprocal);
            for (i, limb) in numerator[..W + 2].iter_mut().enumerate() {
                *limb = remainder.limb(i);
            }
        })),
        width => with_features!(cpu, {
            divide_in_memory(cpu, quotient, numerator, &divisor[..width], reciprocal);
        }),
    }
}

/// A whole division by W + 2 limbs, which shifts its operands as it reads them.
#[inline(always)]
pub(super) fn divide_short<P: Primitives, const W: usize>(
    cpu: P,
    quotient: &mut [u64],
    out: &mut [u64],
    numerator: &[u64],
    divisor: &[u64],
) {
    assert!(divisor.len() == W + 2 && out.len() == W + 2);
    assert!(!quotient.is_empty() && numerator.len() == quotient.len() + W + 1);
    let shift = divisor[W + 1].leading_zeros() % 64;
    let spill = |limb: u64| limb >> 1 >> (63 - shift);
    let shifted =
        |limbs: &[u64], i: usize| limbs[i] << shift | if i > 0 { spill(limbs[i - 1]) } else { 0 };
    let lower: [u64; W] = from_fn(|i| shifted(divisor, i));
    let reciprocal = Reciprocal2::new(join(shifted(divisor, W), shifted(divisor, W + 1)));

    let last = quotient.len() - 1;
    let (start, extra) = (&numerator[last..][..W + 2], spill(numerator[last + W + 1]));
    let (mut remainder, quotient) = if extra == 0 {
        // The top limb of the quotient is 0 or 1, which needs no estimate.
        let limb = |i| match i {
            0 => shifted(numerator, last),
            _ => shifted(start, i),
        };
        let mut remainder = Remainder::<W>::new(limb);
        let fits = remainder.subtract_if_it_fits(&lower, reciprocal.divisor());
        quotient[last] = fits.into();
        (remainder, &mut quotient[..last])
    } else {
        let limb = |i| if i <= W { shifted(start, i + 1) } else { extra };
        (Remainder::new(limb), quotient)
    };
    let limb = |i| shifted(numerator, i);
    remainder.divide(cpu, quotient, limb, &lower, &reciprocal);
    for (i, limb) in out.iter_mut().enumerate() {
        let above = if i <= W { remainder.limb(i + 1) } else { 0 };
        *limb = remainder.limb(i) >> shift | above << 1 << (63 - shift);
    }
}

/// A running remainder of W + 2 limbs, in registers.
struct Remainder<const W: usize> {
    complemented: [u64; W],
    top: u128,
}

impl<const W: usize> Remainder<W> {
    #[inline(always)]
    fn new(limb: impl Fn(usize) -> u64) -> Self {
        Self {
            complemented: from_fn(|i| !limb(i)),
            top: join(limb(W), limb(W + 1)),
        }
    }

    #[inline(always)]
    fn limb(&self, i: usize) -> u64 {
        if i < W {
            !self.complemented[i]
        } else {
            split(self.top)[i - W]
        }
    }

    /// Subtracts the divisor. Returns the borrow.
    #[inline(always)]
    fn subtract(&mut self, lower: &[u64], upper: u128) -> bool {
        let mut borrow = false;
        for (limb, &lower) in self.complemented.iter_mut().zip(lower) {
            (*limb, borrow) = limb.carrying_add(lower, borrow);
        }
        (self.top, borrow) = self.top.borrowing_sub(upper, borrow);
        borrow
    }

    #[inline(always)]
    fn subtract_if_it_fits(&mut self, lower: &[u64], upper: u128) -> bool {
        let fits = !Self { ..*self }.subtract(lower, upper);
        let mask = u64::from(fits).wrapping_neg();
        let lower: [u64; W] = from_fn(|i| lower[i] & mask);
        self.subtract(&lower, upper & join(mask, mask));
        fits
    }

    /// Brings down `numerator(i)` for each limb i of the quotient, from the top.
    #[inline(always)]
    fn divide<P: Primitives>(
        &mut self,
        cpu: P,
        quotient: &mut [u64],
        numerator: impl Fn(usize) -> u64,
        lower: &[u64],
        reciprocal: &Reciprocal2,
    ) {
        let lower = &lower[..W];
        for position in (0..quotient.len()).rev() {
            let digit = &mut quotient[position];
            let (estimate, top, overflow) =
                estimate(self.top, !self.complemented[W - 1], reciprocal);
            let mut window = Window::default();
            window[0] = !numerator(position);
            window[1..W].copy_from_slice(&self.complemented[..W - 1]);
            let lowest = cpu.row::<W>(&mut window, lower, estimate, 0);
            self.complemented = from_fn(|i| if i == 0 { lowest } else { window[i - 1] });
            let borrow;
            (self.top, borrow) = top.overflowing_sub(window[W - 1].into());
            *digit = estimate;
            if borrow && {
                cold_path();
                !overflow
            } {
                *digit -= 1;
                let mut limbs = self.complemented;
                self.top = add_back(cpu, &mut limbs, self.top, lower, reciprocal);
                self.complemented = limbs;
            }
        }
    }
}

/// `lower` is the divisor without the two limbs that `reciprocal` holds.
#[inline(always)]
fn divide_in_memory<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    lower: &[u64],
    reciprocal: &Reciprocal2,
) {
    let width = lower.len();
    let (limbs, top) = numerator.split_at_mut(quotient.len() + width);
    let mut top = join(top[0], top[1]);
    complement(limbs);
    let mut position = quotient.len();
    while position > 0 {
        if position >= BLOCK && width > BLOCK && top != reciprocal.divisor() {
            position -= BLOCK;
            let block = quotient[position..].first_chunk_mut().expect("a block");
            let limbs = &mut limbs[position..][..width + BLOCK];
            top = divide_block(cpu, block, limbs, top, lower, reciprocal);
            continue;
        }
        position -= 1;
        let digit = &mut quotient[position];
        let limbs = &mut limbs[position..][..=width];
        let (next, rest) = limbs.split_last_mut().expect("not empty");
        let (overflow, borrow);
        (*digit, top, overflow) = estimate(top, !*next, reciprocal);
        (top, borrow) = top.overflowing_sub(add_scaled(cpu, rest, lower, *digit).into());
        if borrow && !overflow {
            *digit -= 1;
            top = add_back(cpu, rest, top, lower, reciprocal);
        }
    }
    complement(&mut limbs[..width]);
    numerator[width..][..2].copy_from_slice(&split(top));
}

/// A block of quotient limbs from the divisor's top ten limbs alone, in registers; then one strip
/// for the rest of it. That is at most one too large, and takes fewer instructions than rows.
/// `top` is below the divisor's top. Returns the new top.
#[inline(never)]
fn divide_block<P: Primitives>(
    cpu: P,
    quotient: &mut [u64; BLOCK],
    complemented: &mut [u64],
    top: u128,
    lower: &[u64],
    reciprocal: &Reciprocal2,
) -> u128 {
    with_features!(cpu, {
        let (far, near) = lower.split_last_chunk::<BLOCK>().expect("a long divisor");
        let (rest, high) = complemented.split_at_mut(lower.len());
        let (low, middle) = rest.split_last_chunk_mut::<BLOCK>().expect("likewise");
        let mut remainder = Remainder::<BLOCK> {
            complemented: from_fn(|i| high[i]),
            top,
        };
        remainder.divide(cpu, quotient, |i| !middle[i], near, reciprocal);
        let carried = cpu.rows::<BLOCK, true>(Window::default(), low, quotient, far);
        let borrow = remainder.subtract(&carried, 0);
        *middle = remainder.complemented;
        if borrow {
            crate::limbs::sub_word(quotient, 1);
            return add_back(cpu, rest, remainder.top, lower, reciprocal);
        }
        remainder.top
    })
}

/// A quotient limb from the remainder's top three limbs; those less its product with the divisor's
/// top two; and whether that needs a 129th bit.
#[inline(always)]
fn estimate(top: u128, next: u64, reciprocal: &Reciprocal2) -> (u64, u128, bool) {
    if split(top)[1] == split(reciprocal.divisor())[1] && {
        cold_path();
        top == reciprocal.divisor()
    } {
        // The estimate would not fit a limb. B − 1 is then exact, and leaves `top + next`.
        let (sum, overflow) = top.overflowing_add(next.into());
        return (u64::MAX, sum, overflow);
    }
    let (digit, remainder) = reciprocal.div_rem(next, top);
    (digit, remainder, false)
}

/// Adds the divisor to a remainder that has gone negative. Returns the new top.
#[cold]
#[inline(always)]
fn add_back<P: Primitives>(
    cpu: P,
    complemented: &mut [u64],
    top: u128,
    lower: &[u64],
    reciprocal: &Reciprocal2,
) -> u128 {
    let carry = cpu.add_or_sub::<true>(complemented, None, lower);
    top.wrapping_add(reciprocal.divisor())
        .wrapping_add(carry.into())
}

#[inline(always)]
fn complement(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
}
