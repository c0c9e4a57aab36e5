//! The limits that every front end keeps to.

use super::error::{Error, Outcome};
use super::size::{Limit, Size};
use crate::{Integer, ResidueClass};

pub const MAX_THREADS: u64 = 1024;

/// More than any machine can hold, and little enough that sizes in bits never overflow.
pub const HIGHEST_MAX_BITS: u64 = 1 << 48;

/// The most lines that an explanation may show. A trace holds them all.
pub const MAX_EXPLAIN_LINES: u64 = 1_000_000;

/// The highest budget of steps for an explanation: minutes of work.
pub const MAX_EXPLAIN_STEPS: u64 = 10_000_000_000;

pub(super) fn too_large(what: &str, max_bits: u64) -> Error {
    Error::from(Limit::new(max_bits).exceeded())
        .worded(format!("{what} is too large: the limit is {max_bits} bits"))
}

/// Refuses, before `n` is factored, a sum of `k`th powers of its divisors that is surely too long.
pub fn check_sigma(n: &Integer, k: &Integer, max_bits: u64) -> Outcome {
    let least_bits = || Size::of(n).sigma(Size::of(k)).low;
    if n.is_positive() && kuttaka_kernels::with_default_float_mode(least_bits) >= max_bits as f64 {
        return Err(too_large("the sum", max_bits));
    }
    Ok(())
}

/// Refuses a system of congruences whose period would be too long.
pub fn check_crt(classes: &[ResidueClass], max_bits: u64) -> Outcome {
    let (limit, periods) = (
        Limit::new(max_bits),
        classes.iter().map(ResidueClass::period),
    );
    if !limit.admits_product(periods.clone()) {
        lcm(&Vec::from_iter(periods.cloned()), limit)?;
    }
    Ok(())
}

/// Refuses a batch gcd whose product tree would be too long.
pub fn check_batch_gcd(numbers: &[Integer], max_bits: u64) -> Outcome {
    let least_bits = numbers.iter().map(|n| n.bit_length().saturating_sub(1));
    if least_bits.sum::<u64>() >= max_bits {
        return Err(too_large("the product of the numbers", max_bits));
    }
    Ok(())
}

/// The lcm of each half divides that of the whole, so a half past the limit settles the matter.
pub(super) fn lcm(values: &[Integer], limit: Limit) -> Outcome<Integer> {
    if limit.admits_product(values) {
        return Ok(crate::lcm_all(values));
    }
    if values.iter().any(Integer::is_zero) {
        return Ok(Integer::ZERO);
    }
    if let [only] = values {
        return Ok(limit.check(only.abs())?);
    }
    let (lower, upper) = values.split_at(values.len() / 2);
    let (left, right) = (lcm(lower, limit)?, lcm(upper, limit)?);
    let missing = &right / crate::gcd(&left, &right);
    limit.check_size(Size::of(&left).product(Size::of(&missing)))?;
    Ok(limit.check(left * missing)?)
}
