//! Modular powers that can be stopped.

use std::iter;

use crate::control::Poller;
use crate::{Control, Integer, Residue, Stopped};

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
    Poller::new(control).pow(base, exponent)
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
