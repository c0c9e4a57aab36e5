//! Division by a constant number of limbs, with the running remainder in registers as far as they go.

use std::array::from_fn;
use std::mem;

use super::add_back;
use crate::arch::scalar::linear::add_scaled;
use crate::arch::scalar::{Primitives, Window};
use crate::word::Estimator;
use crate::{REGISTER_LIMBS, limbs};

/// The limbs of a longer remainder that stay in registers: three for the estimate, and one that
/// takes the carry from the others.
const TOP: usize = 4;

/// Brings down limb i of `numerator` to `remainder` for each limb i of the quotient, from the top.
/// Returns the last remainder. `first` is an estimate of the top limb, if the caller has one.
#[inline(always)]
pub(super) fn divide<P: Primitives, const N: usize>(
    cpu: P,
    quotient: &mut [u64],
    remainder: [u64; N],
    numerator: &[u64],
    complemented: &[u64; N],
    estimator: Estimator,
    first: Option<u64>,
) -> [u64; N] {
    let numerator = &numerator[..quotient.len()];
    let steps = quotient.iter_mut().zip(numerator).rev();
    if const { N <= REGISTER_LIMBS } {
        in_registers(cpu, steps, remainder, complemented, estimator, first)
    } else {
        in_two_parts(cpu, steps, remainder, complemented, estimator, first)
    }
}

#[inline(always)]
fn in_registers<'a, P: Primitives, const N: usize>(
    cpu: P,
    mut steps: impl Iterator<Item = (&'a mut u64, &'a u64)>,
    mut remainder: [u64; N],
    complemented: &[u64; N],
    estimator: Estimator,
    first: Option<u64>,
) -> [u64; N] {
    macro_rules! step {
        ($digit:ident, $next:ident, $estimate:expr) => {
            let (estimate, mut window, top) = ($estimate, Window::default(), remainder[N - 1]);
            window[0] = $next;
            window[1..N].copy_from_slice(&remainder[..N - 1]);
            let lowest = cpu.row::<N>(&mut window, complemented, estimate, estimate);
            remainder = from_fn(|i| if i == 0 { lowest } else { window[i - 1] });
            *$digit = estimate;
            if top.wrapping_add(window[N - 1]) != estimate {
                // A copy, so that the remainder itself needs no address.
                let mut limbs = remainder;
                add_back(&mut limbs, complemented);
                (remainder, *$digit) = (limbs, estimate - 1);
            }
        };
    }
    if let Some(estimate) = first
        && let Some((digit, &next)) = steps.next()
    {
        step!(digit, next, estimate);
    }
    for (digit, &next) in steps {
        let top = from_fn(|i| (N + i).checked_sub(3).map_or(next, |i| remainder[i]));
        step!(digit, next, estimator.digit(top));
    }
    remainder
}

/// One row would make each estimate wait for a carry to cross all N limbs. So the top is a row of
/// its own, and the next estimate does without what the others carry into it, which is at most a
/// unit of its third limb. Those others move up a limb at each step, between two arrays.
#[inline(always)]
fn in_two_parts<'a, P: Primitives, const N: usize>(
    cpu: P,
    steps: impl Iterator<Item = (&'a mut u64, &'a u64)>,
    remainder: [u64; N],
    complemented: &[u64; N],
    estimator: Estimator,
    first: Option<u64>,
) -> [u64; N] {
    let low = N - TOP;
    // Limb i of the remainder is at index i + 1.
    let (mut one, mut other) = ([0; N], [0; N]);
    let (mut from, mut to) = (&mut one, &mut other);
    from[1..=low].copy_from_slice(&remainder[..low]);
    let mut top: [u64; TOP] = from_fn(|i| remainder[N - TOP + i]);
    let mut estimate = first.unwrap_or_else(|| estimator.digit([top[1], top[2], top[3]]));
    for (digit, &next) in steps {
        let mut window = Window::default();
        window[..TOP].copy_from_slice(&[from[low], top[0], top[1], top[2]]);
        let lowest = cpu.plain_row::<TOP>(&mut window, &complemented[low..], estimate);
        let excess = top[3].wrapping_add(window[3]).wrapping_sub(estimate);
        let mut following = estimator.digit([window[0], window[1], window[2]]);

        from[0] = next;
        let (sum, lower) = (&mut to[1..=low], &complemented[..low]);
        let carry = add_scaled(cpu, sum, Some(&from[..low]), lower, estimate, estimate);
        let (lowest, carry) = lowest.overflowing_add(carry);
        let (second, carry) = window[0].overflowing_add(carry.into());
        (top, *digit) = ([lowest, second, window[1], window[2]], estimate);
        if carry || excess != 0 {
            let lowered;
            (top, lowered) = settle(&mut to[1..=low], top, carry, excess, complemented);
            *digit -= u64::from(lowered);
            following = estimator.digit([top[1], top[2], top[3]]);
        }
        estimate = following;
        mem::swap(&mut from, &mut to);
    }
    let mut remainder = [0; N];
    remainder[..low].copy_from_slice(&from[1..=low]);
    remainder[low..].copy_from_slice(&top);
    remainder
}

/// Passes a carry out of the second limb of `top` on, up to the `excess` above it, and adds the
/// divisor back if the remainder is then negative. Returns the new top, and whether it was.
#[cold]
#[inline(never)]
fn settle(
    lower: &mut [u64],
    mut top: [u64; TOP],
    carry: bool,
    excess: u64,
    complemented: &[u64],
) -> ([u64; TOP], bool) {
    let carry = limbs::add_word(&mut top[2..], carry.into());
    let is_negative = excess.wrapping_add(carry.into()) != 0;
    if is_negative {
        add_back(lower.iter_mut().chain(&mut top), complemented);
    }
    (top, is_negative)
}
