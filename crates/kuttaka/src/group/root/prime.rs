//! Roots modulo an odd prime `p`, whose units form a cyclic group of order `n = p − 1`.
//!
//! With `d = gcd(k, n)`, a `k`th root is a power of a `d`th root, and the order of a `k`th power
//! divides `n/d`. Where that order is coprime to `d`, one power takes the root. For each prime that
//! they share, a logarithm within that prime's subgroup corrects it, as in the method of Adleman,
//! Manders and Miller. So only `gcd(d, n/d)` is factored.

use crate::factor::remove_all;
use crate::group::log::in_prime_power_order;
use crate::group::modulus;
use crate::group::power::power;
use crate::{Control, Error, Integer, Modulus, Residue, Stopped, factor_with, gcd, xgcd};

/// A `k`th root of the unit `a`, which has one.
pub(super) fn root(a: &Residue, k: &Integer, control: &Control) -> Result<Integer, Error> {
    let n = &(a.modulus().value() - 1u64);
    let bezout = xgcd(&(k % n), n);
    let d = &bezout.gcd;
    let order = n / d;
    let shared = primes_of(&gcd(d, &order), control)?;
    let mut coprime = order.clone();
    let exponents = Vec::from_iter(shared.iter().map(|q| remove_all(&mut coprime, q)));

    let inverse = modulus(coprime).inverse(d).expect("no prime is shared");
    let mut root = power(a, &inverse, control)?;
    for (q, exponent) in shared.iter().zip(exponents) {
        // The generator's order is a power of q, so it mends this part of the error and no other.
        let mut rest = n.clone();
        let subgroup_order = q.pow(remove_all(&mut rest, q));
        let generator = of_order(a.modulus(), &subgroup_order, [q], control)?;
        let error = a * power(&root, d, control)?.inverse().expect("it is a unit");
        let cofactor = &order / q.pow(exponent);
        let base = power(&generator, &(d * &cofactor), control)?;
        let target = power(&error, &cofactor, control)?;
        let logarithm = in_prime_power_order(&base, &target, q, exponent, control)?;
        root *= power(&generator, &logarithm, control)?;
    }
    Ok(power(&root, &bezout.x.rem_euclid(n), control)?.to_integer())
}

/// A residue whose order is the divisor `d` of `n`.
pub(super) fn root_of_unity(
    field: &Modulus,
    d: &Integer,
    control: &Control,
) -> Result<Integer, Stopped> {
    Ok(of_order(field, d, &primes_of(d, control)?, control)?.to_integer())
}

/// The same, given the primes of `d`.
fn of_order<'m, 'q>(
    field: &'m Modulus,
    d: &Integer,
    primes: impl IntoIterator<Item = &'q Integer> + Copy,
    control: &Control,
) -> Result<Residue<'m>, Stopped> {
    let cofactor = (field.value() - 1u64) / d;
    'search: for base in 2u64.. {
        let candidate = power(&field.residue(base), &cofactor, control)?;
        for q in primes {
            if power(&candidate, &(d / q), control)?.is_one() {
                continue 'search;
            }
        }
        return Ok(candidate);
    }
    unreachable!("a prime has a small primitive root")
}

fn primes_of(n: &Integer, control: &Control) -> Result<Vec<Integer>, Stopped> {
    let factorization = factor_with(n, control);
    factorization.stopped().map_or(Ok(()), Err)?;
    let factors = factorization.factors().iter();
    Ok(factors.map(|it| it.value().clone()).collect())
}
