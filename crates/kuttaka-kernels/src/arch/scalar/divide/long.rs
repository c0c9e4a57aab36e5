//! Division by any number of limbs, a block of the quotient at a time.

use std::array::from_fn;

use super::{add_back, short};
use crate::arch::scalar::Primitives;
use crate::arch::scalar::linear::add_scaled;
use crate::arch::scalar::product::Schoolbook;
use crate::word::Estimator;
use crate::{Buffer, REGISTER_LIMBS, limbs};

/// The limbs of the quotient in a block.
const BLOCK: usize = REGISTER_LIMBS;

/// The limbs of the divisor that a block is found from. The highest may be as small as 1.
const NEAR: usize = BLOCK + 2;

#[inline(always)]
pub(super) fn divide<P: Primitives>(
    cpu: P,
    mut quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    let len = divisor.len();
    let mut complemented = Buffer::dirty(len);
    limbs::complement(&mut complemented, divisor);
    while let Some(position) = quotient.len().checked_sub(1) {
        let (top, limbs) = numerator[position..][..=len]
            .split_last_mut()
            .expect("a divisor");
        if quotient.len() >= BLOCK && [limbs[len - 1], *top] != divisor[len - 2..] {
            let block;
            (quotient, block) = quotient.split_last_chunk_mut().expect("a block");
            let part = &mut numerator[quotient.len()..][..BLOCK + len];
            divide_block(cpu, block, part, &complemented, estimator);
            continue;
        }
        let mut digit = estimator.digit([limbs[len - 2], limbs[len - 1], *top]);
        if top.wrapping_add(add_scaled(cpu, limbs, None, &complemented, digit, digit)) != digit {
            add_back(&mut *limbs, &complemented);
            digit -= 1;
        }
        quotient[position] = digit;
        quotient = &mut quotient[..position];
    }
}

/// A block of the quotient from the divisor's top limbs alone; then one strip for the rest of it.
/// That is at most one too large, and takes fewer instructions than rows. The top two limbs of
/// `numerator` are below those of the divisor.
#[inline(never)]
fn divide_block<P: Primitives>(
    cpu: P,
    quotient: &mut [u64; BLOCK],
    numerator: &mut [u64],
    complemented: &[u64],
    estimator: &Estimator,
) {
    with_features!(cpu, {
        let (far, near) = complemented
            .split_last_chunk::<NEAR>()
            .expect("a long divisor");
        let (low, high) = numerator.split_at_mut(far.len());
        let high = &mut high[..BLOCK + NEAR];
        let top = from_fn(|i| high[BLOCK + i]);
        let remainder = short::divide(cpu, quotient, top, high, near, *estimator, None);
        high[..NEAR].copy_from_slice(&remainder);

        // The strip adds q·B^far.len() too much, so the top owes q less what the strip carries out.
        let mut owed = cpu.rows::<BLOCK, true>(*quotient, low, quotient, far);
        let mut borrow = false;
        for i in 0..BLOCK {
            (owed[i], borrow) = quotient[i].borrowing_sub(owed[i], borrow);
        }
        for (i, limb) in high[..NEAR].iter_mut().enumerate() {
            (*limb, borrow) =
                limb.borrowing_sub(owed.get(i).map_or(0, |&limb| limb), i > 0 && borrow);
        }
        if borrow {
            limbs::sub_word(quotient, 1);
            add_back(&mut numerator[..complemented.len()], complemented);
        }
    });
}
