//! `n·(n − 1)·…·(n − k + 1) / k!` term by term, for a small `k`.

use super::digits::Indices;
use super::runs::{RunProduct, quotient, work_per_term};
use super::saturated;
use crate::control::Poller;
use crate::{Integer, Modulus, Residue, Stopped};

/// What it costs to start a run, or to take a term outside the fast loop, in word products.
const RUN_OVERHEAD: f64 = 32.0;

/// The word products that [`coefficient`] takes.
pub(super) fn work(n: &Integer, k: &Integer, m: &Integer) -> f64 {
    saturated(k) as f64 * (work_per_term(n, m) + work_per_term(k, m))
}

/// `C(n, k)` modulo a number that is coprime to `k!`.
pub(super) fn coefficient<'m>(
    n: &Integer,
    k: u64,
    m: &'m Modulus,
    poller: &mut Poller,
) -> Result<Residue<'m>, Stopped> {
    let (mut numerator, mut denominator) = (RunProduct::new(m), RunProduct::new(m));
    numerator.include(&(n - k), k, poller)?;
    denominator.include(&Integer::ZERO, k, poller)?;
    Ok(quotient(numerator, denominator))
}

/// The word products that [`unit()`] takes.
pub(super) fn unit_work(indices: &Indices, m: &Integer) -> f64 {
    let [n, k, _] = &indices.values;
    let runs = 2.0 * saturated(k) as f64 / saturated(&indices.prime) as f64;
    let divisions = (indices.len - indices.idle_places) as f64 * n.limbs().len() as f64;
    work(n, k, m) + runs * RUN_OVERHEAD + divisions
}

/// `C(n, k)` without its factors `p`, modulo a power of `p`.
///
/// The multiples of `p` in a range are `p` times a shorter range, which the next round takes.
pub(super) fn unit<'m>(
    indices: Indices,
    m: &'m Modulus,
    poller: &mut Poller,
) -> Result<Residue<'m>, Stopped> {
    let Indices {
        prime, mut values, ..
    } = indices;
    let (mut numerator, mut denominator) = (RunProduct::new(m), RunProduct::new(m));
    while values[0] != values[2] {
        let [n, k, rest] = &values;
        include_units(&mut numerator, rest.clone(), n, &prime, poller)?;
        include_units(&mut denominator, Integer::ZERO, k, &prime, poller)?;
        values.iter_mut().for_each(|value| *value /= &prime);
    }
    Ok(quotient(numerator, denominator))
}

/// Multiplies by the integers in `base + 1..=last` that `prime` does not divide.
fn include_units(
    product: &mut RunProduct,
    mut base: Integer,
    last: &Integer,
    prime: &Integer,
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let mut next_multiple = &base - &base % prime + prime;
    while next_multiple <= *last {
        product.include(&base, saturated(&(&next_multiple - &base)) - 1, poller)?;
        base = next_multiple;
        next_multiple = &base + prime;
    }
    product.include(&base, saturated(&(last - &base)), poller)
}
