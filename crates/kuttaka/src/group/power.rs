//! Modular powers that can be stopped.

use std::iter;

use crate::{Control, Integer, Residue, Stopped};

/// A whole power is faster than its steps taken singly, but cannot be interrupted. With up to this
/// many word products (as for 8,192 bits) it takes a small fraction of a second.
const MAX_UNWATCHED_WORK: u64 = 1 << 27;

/// The bits of the exponent that a power in single steps takes at a time. It divides 64.
const WINDOW: u64 = 4;

/// About the word products in one product of residues like `x`.
pub(super) fn product_cost(x: &Residue) -> u64 {
    (x.modulus().value().limbs().len() as u64).saturating_pow(2)
}

/// Tells whether work modulo `m` may go on. Modulo one word it is about to end, so it may.
pub(super) fn check_if_long(m: &Integer, control: &Control) -> Result<(), Stopped> {
    if m.limbs().len() > 1 {
        control.check()?;
    }
    Ok(())
}

/// `base^exponent`, for `exponent ≥ 0`.
pub(super) fn power<'m>(
    base: &Residue<'m>,
    exponent: &Integer,
    control: &Control,
) -> Result<Residue<'m>, Stopped> {
    check_if_long(base.modulus().value(), control)?;
    if product_cost(base).saturating_mul(exponent.bit_length()) <= MAX_UNWATCHED_WORK {
        return Ok(base.pow(exponent).expect("the exponent is not negative"));
    }
    let mut result = base.modulus().one();
    let mut table = vec![result.clone()];
    for place in (0..exponent.bit_length().div_ceil(WINDOW)).rev() {
        for _ in 0..WINDOW {
            control.check()?;
            result = result.square();
        }
        let bit = place * WINDOW;
        let digit =
            ((exponent.limbs()[(bit / 64) as usize] >> (bit % 64)) % (1 << WINDOW)) as usize;
        while table.len() <= digit {
            control.check()?;
            table.push(&table[table.len() - 1] * base);
        }
        result *= &table[digit];
    }
    Ok(result)
}

/// For each of `factors`, `base` to the product of all the others.
///
/// By halves, which for `k` factors costs `log k` powers in place of `k`.
pub(super) fn cofactor_powers<'m>(
    base: &Residue<'m>,
    factors: &[Integer],
    control: &Control,
) -> Result<Vec<Residue<'m>>, Stopped> {
    if factors.len() <= 1 {
        return Ok(iter::repeat_n(base.clone(), factors.len()).collect());
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    let mut powers = Vec::with_capacity(factors.len());
    for (half, others) in [(low, high), (high, low)] {
        let raised = power(base, &others.iter().product(), control)?;
        powers.extend(cofactor_powers(&raised, half, control)?);
    }
    Ok(powers)
}
