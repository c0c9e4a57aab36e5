//! Schoolbook division: Knuth's algorithm D, on operands that need not be shifted.
//!
//! Each limb q of the quotient comes from an [`Estimator`]. For a divisor d of n limbs,
//! r − q·d = r + q·!d + q − q·B^n, which turns the subtraction into a row with an addend. What that
//! leaves above the n limbs is zero, unless q was one too large.
//!
//! `short` has code for each length of divisor, and `long` builds blocks from it.

mod long;
mod short;

use std::array::from_fn;

use super::Primitives;
use crate::SHORT_DIVISORS;
use crate::word::{Estimator, join};

/// `with_width!` for the lengths of [`SHORT_DIVISORS`].
macro_rules! with_short_divisor {
    ($len:expr, $N:ident => $body:expr) => {
        with_width!($len, $N => $body; 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
    };
}

#[inline(always)]
pub(super) fn divide<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    assert!(divisor.len() >= 2 && numerator.len() == quotient.len() + divisor.len());
    if divisor.len() > *SHORT_DIVISORS.end() {
        return with_features!(
            cpu,
            long::divide(cpu, quotient, numerator, divisor, estimator)
        );
    }
    with_short_divisor!(divisor.len(), N => with_features!(cpu, {
        let (low, high) = numerator.split_last_chunk::<N>().expect("its length");
        let complemented = from_fn(|i| !divisor[i]);
        let remainder = short::divide(cpu, quotient, *high, low, &complemented, *estimator, None);
        numerator[..N].copy_from_slice(&remainder);
    }));
}

/// A whole division, which leaves its operands as they are.
#[inline(always)]
pub(super) fn divide_short<P: Primitives>(
    cpu: P,
    quotient: &mut [u64],
    out: &mut [u64],
    numerator: &[u64],
    divisor: &[u64],
) {
    with_short_divisor!(divisor.len(), N => with_features!(cpu, {
        assert!(divisor.len() == N && out.len() == N);
        assert!(!quotient.is_empty() && numerator.len() == quotient.len() + N - 1);
        let estimator = Estimator::new(divisor);
        let start = &numerator[quotient.len() - 1..][..N];
        // A top limb of the quotient that is 0 or 1 need not wait for the estimator.
        let top = |limbs: &[u64]| join(limbs[N - 2], limbs[N - 1]);
        let first = (start[N - 1] / 2 < divisor[N - 1]).then(|| (top(start) >= top(divisor)).into());
        let high: [u64; N] = from_fn(|i| start.get(i + 1).copied().unwrap_or(0));
        let complemented = from_fn(|i| !divisor[i]);
        let remainder = short::divide(cpu, quotient, high, numerator, &complemented, estimator, first);
        out.copy_from_slice(&remainder);
    }));
}

/// Adds the divisor to a remainder that has gone negative.
#[cold]
#[inline(never)]
fn add_back<'a>(remainder: impl IntoIterator<Item = &'a mut u64>, complemented: &[u64]) {
    let mut carry = false;
    for (limb, complemented) in remainder.into_iter().zip(complemented) {
        (*limb, carry) = limb.carrying_add(!complemented, carry);
    }
}
