//! Schoolbook division: Knuth's algorithm D, on operands that need not be shifted.
//!
//! Each limb q of the quotient comes from an [`Estimator`]. For a divisor d of n limbs,
//! r − q·d = r + q·!d + q − q·B^n, which turns the subtraction into a row with an addend. What that
//! leaves above the n limbs is zero, unless q was one too large.

use std::array::from_fn;

use super::product::Schoolbook;
use super::{Primitives, Window};
use crate::word::{Estimator, join};
use crate::{Buffer, REGISTER_LIMBS, SHORT_DIVISORS, limbs};

/// The limbs of the quotient in a block.
const BLOCK: usize = REGISTER_LIMBS;

/// The limbs of the divisor that a block is found from. The highest may be as small as 1.
const BLOCK_DIVISOR: usize = BLOCK + 2;

#[inline(always)]
pub(super) fn divide<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    assert!(divisor.len() >= 2 && numerator.len() == quotient.len() + divisor.len());
    if divisor.len() <= *SHORT_DIVISORS.end() {
        return with_width!(divisor.len(), N => with_features!(cpu, {
            let start = &numerator[quotient.len()..][..N];
            let mut remainder = Remainder::<N>(from_fn(|i| start[i]));
            remainder.divide(cpu, quotient, numerator, &from_fn(|i| !divisor[i]), estimator);
            numerator[..N].copy_from_slice(&remainder.0);
        }); 2 3 4 5 6 7 8 9 10);
    }
    with_features!(
        cpu,
        divide_long(cpu, quotient, numerator, divisor, estimator)
    );
}

/// A whole division by N limbs, which leaves its operands as they are.
#[inline(always)]
pub(super) fn divide_short<P: Primitives, const N: usize>(
    cpu: P,
    quotient: &mut [u64],
    out: &mut [u64],
    numerator: &[u64],
    divisor: &[u64],
) {
    assert!(divisor.len() == N && out.len() == N);
    assert!(!quotient.is_empty() && numerator.len() == quotient.len() + N - 1);
    let estimator = Estimator::new(divisor);
    let last = quotient.len() - 1;
    let start = &numerator[last..][..N];
    let mut remainder = Remainder::<N>(from_fn(|i| start.get(i + 1).copied().unwrap_or(0)));
    let (complemented, mut len) = (from_fn(|i| !divisor[i]), quotient.len());
    if start[N - 1] / 2 < divisor[N - 1] {
        // The top limb of the quotient is 0 or 1, which need not wait for the estimator.
        let top = |limbs: &[u64]| join(limbs[N - 2], limbs[N - 1]);
        let estimate = (top(start) >= top(divisor)).into();
        quotient[last] = remainder.step(cpu, start[0], &complemented, estimate);
        len = last;
    }
    remainder.divide(
        cpu,
        &mut quotient[..len],
        numerator,
        &complemented,
        &estimator,
    );
    out.copy_from_slice(&remainder.0);
}

/// A running remainder, in registers as far as they go. Its methods take the complemented divisor.
struct Remainder<const N: usize>([u64; N]);

impl<const N: usize> Remainder<N> {
    /// Brings down limb i of `numerator` for each limb i of the quotient, from the top.
    #[inline(always)]
    fn divide<P: Primitives>(
        &mut self,
        cpu: P,
        quotient: &mut [u64],
        numerator: &[u64],
        complemented: &[u64; N],
        estimator: &Estimator,
    ) {
        let numerator = &numerator[..quotient.len()];
        for (digit, &next) in quotient.iter_mut().zip(numerator).rev() {
            let top = from_fn(|i| (N + i).checked_sub(3).map_or(next, |i| self.0[i]));
            *digit = self.step(cpu, next, complemented, estimator.digit(top));
        }
    }

    /// Brings down `next`, and returns the quotient, which is `estimate` or one less.
    #[inline(always)]
    fn step<P: Primitives>(
        &mut self,
        cpu: P,
        next: u64,
        complemented: &[u64; N],
        estimate: u64,
    ) -> u64 {
        let (old, mut carry) = (self.0, estimate);
        let incoming: [u64; N] = from_fn(|i| if i == 0 { next } else { old[i - 1] });
        macro_rules! row {
            ($start:expr, $width:expr) => {
                with_width!(const { $width }, W => {
                    let (start, mut window) = ($start, Window::default());
                    window[..W].copy_from_slice(&incoming[start..][..W]);
                    self.0[start] = cpu.row::<W>(&mut window, &complemented[start..], estimate, carry);
                    self.0[start + 1..start + W].copy_from_slice(&window[..W - 1]);
                    carry = window[W - 1];
                })
            };
        }
        if const { N > REGISTER_LIMBS } {
            row!(0, N / 2);
            row!(N / 2, N - N / 2);
        } else {
            row!(0, N);
        }
        if old[N - 1].wrapping_add(carry) == estimate {
            return estimate;
        }
        // A copy, so that the remainder itself needs no address.
        let mut limbs = self.0;
        add_back(&mut limbs, complemented);
        self.0 = limbs;
        estimate - 1
    }
}

/// Takes blocks of the quotient where it can, and single limbs elsewhere.
#[inline(always)]
fn divide_long<P: Primitives>(
    cpu: P,
    mut quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    let len = divisor.len();
    let mut complemented = Buffer::dirty(len);
    limbs::complement(&mut complemented, divisor);
    // The strip must be long enough to repay setting up the block.
    let has_blocks = len >= if P::PREFERS_COLUMNS { 13 } else { 24 };
    while !quotient.is_empty() {
        let top = &numerator[quotient.len()..][..len];
        let takes_block =
            has_blocks && quotient.len() >= BLOCK && top[len - 2..] != divisor[len - 2..];
        let count = if has_blocks {
            quotient.len().min(BLOCK)
        } else {
            quotient.len()
        };
        let digits;
        (quotient, digits) = quotient.split_at_mut(quotient.len() - count);
        let part = &mut numerator[quotient.len()..][..count + len];
        if takes_block {
            divide_block(cpu, digits, part, &complemented, estimator);
        } else {
            let complemented = &complemented[..];
            with_width!((len - 3) % REGISTER_LIMBS, W => with_features!(cpu, {
                divide_by_rows::<P, W>(cpu, digits, part, complemented, *estimator);
            }); 0 1 2 3 4 5 6 7);
        }
    }
}

/// A block of the quotient from the divisor's top limbs alone, in registers; then one strip for
/// the rest of it. That is at most one too large, and takes fewer instructions than rows. The top two
/// limbs of `numerator` are below those of the divisor.
#[inline(never)]
fn divide_block<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    complemented: &[u64],
    estimator: &Estimator,
) {
    with_features!(cpu, {
        let quotient = &mut quotient[..BLOCK];
        let (far, near) = complemented
            .split_last_chunk::<BLOCK_DIVISOR>()
            .expect("a long divisor");
        let (low, high) = numerator.split_at_mut(far.len());
        let high = &mut high[..BLOCK + BLOCK_DIVISOR];
        let mut remainder = Remainder::<BLOCK_DIVISOR>(from_fn(|i| high[BLOCK + i]));
        remainder.divide(cpu, quotient, high, near, estimator);
        high[..BLOCK_DIVISOR].copy_from_slice(&remainder.0);

        // The strip adds q·B^far.len() too much, so the top owes q less what the strip carries out.
        let window = from_fn(|i| quotient[i]);
        let mut owed = cpu.rows::<BLOCK, true>(window, low, quotient, far);
        let mut borrow = false;
        for i in 0..BLOCK {
            (owed[i], borrow) = quotient[i].borrowing_sub(owed[i], borrow);
        }
        borrow = false;
        for i in 0..BLOCK_DIVISOR {
            (high[i], borrow) = high[i].borrowing_sub(owed.get(i).map_or(0, |&limb| limb), borrow);
        }
        if borrow {
            limbs::sub_word(quotient, 1);
            add_back(&mut numerator[..complemented.len()], complemented);
        }
    });
}

/// The top three limbs of the remainder stay in registers. Below them are W limbs, and then a
/// multiple of eight.
#[inline(always)]
fn divide_by_rows<P: Primitives, const W: usize>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    complemented: &[u64],
    estimator: Estimator,
) {
    let len = complemented.len();
    let (lower, upper) = complemented
        .split_last_chunk::<3>()
        .expect("a long divisor");
    let (lower, middle) = lower.split_last_chunk::<W>().expect("likewise");
    let eights = lower.as_chunks::<REGISTER_LIMBS>().0;
    let numerator = &mut numerator[..quotient.len() + len];
    let mut top = *numerator.last_chunk::<3>().expect("likewise");
    for position in (0..quotient.len()).rev() {
        let limbs = &mut numerator[position..position + len];
        let (low, high) = limbs.split_at_mut(lower.len());
        let estimate = estimator.digit(top);
        let mut carry = estimate;
        for (out, part) in low
            .as_chunks_mut::<REGISTER_LIMBS>()
            .0
            .iter_mut()
            .zip(eights)
        {
            carry = cpu.row_in_memory::<REGISTER_LIMBS>(out, part, estimate, carry);
        }
        carry = cpu.row_in_memory::<W>(high, middle, estimate, carry);
        let mut window = Window::default();
        window[..3].copy_from_slice(&[high[W], top[0], top[1]]);
        let lowest = cpu.row::<3>(&mut window, upper, estimate, carry);
        let is_exact = top[2].wrapping_add(window[2]) == estimate;
        (top, quotient[position]) = ([lowest, window[0], window[1]], estimate);
        if !is_exact {
            high[W..].copy_from_slice(&top);
            add_back(limbs, complemented);
            (top, quotient[position]) = (*limbs.last_chunk().expect("likewise"), estimate - 1);
        }
    }
    numerator[len - 3..][..3].copy_from_slice(&top);
}

/// Adds the divisor to a remainder that has gone negative.
#[cold]
#[inline(never)]
fn add_back(remainder: &mut [u64], complemented: &[u64]) {
    let mut carry = false;
    for (limb, complemented) in remainder.iter_mut().zip(complemented) {
        (*limb, carry) = limb.carrying_add(!complemented, carry);
    }
}
