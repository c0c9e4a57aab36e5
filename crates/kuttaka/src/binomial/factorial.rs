//! A factorial modulo any number.

use super::modular::MAX_BINOMIAL_WORK;
use super::runs::{RunProduct, work_per_term};
use super::saturated;
use crate::control::Poller;
use crate::{Control, Error, Integer, InvalidArgument, Modulus};

/// This many terms are tried first. A modulus with only small primes divides their product.
const FIRST_TERMS: u64 = 1 << 16;

/// `n! mod m`, for `n ≥ 0`. Costs `n` products, unless the answer is plainly 0.
pub(crate) fn factorial_mod(n: &Integer, m: &Modulus, control: &Control) -> Result<Integer, Error> {
    if n >= m.value() {
        return Ok(Integer::ZERO);
    }
    let (terms, poller) = (saturated(n), &mut Poller::new(control));
    let first = terms.min(FIRST_TERMS);
    let start = RunProduct::of(&Integer::ZERO, first, m, poller)?;
    if start.is_zero() {
        return Ok(Integer::ZERO);
    }
    if terms as f64 * work_per_term(n, m.value()) > MAX_BINOMIAL_WORK as f64 {
        return Err(Error::Invalid(InvalidArgument::TooMuchWork {
            task: format!("this factorial modulo {}", m.value().abbreviated()),
            limit: MAX_BINOMIAL_WORK,
        }));
    }
    Ok((start * RunProduct::of(&first.into(), terms - first, m, poller)?).to_integer())
}
