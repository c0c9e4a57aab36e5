//! The functions that need more than a line between an expression and the library.

use super::operators::non_negative;
use super::size::{Limit, Size};
use super::{ErrorKind, Evaluator};
use crate::{Integer, InvalidArgument, Modulus, ResidueClass};

type Outcome = Result<Integer, ErrorKind>;

pub(super) fn binomial(x: &[Integer], rules: &Evaluator) -> Outcome {
    let (n, k) = (non_negative(&x[0], "binomial(n, k) needs n >= 0")?, &x[1]);
    if let Some(m) = x.get(2) {
        return Ok(crate::binomial_mod_with(
            n,
            k,
            &Modulus::new(m)?,
            &rules.control,
        )?);
    }
    if k.is_negative() || k > n {
        return Ok(Integer::ZERO);
    }
    let k = (n - k).min(k.clone());
    rules.limit.check_size(Size::of(n).binomial(Size::of(&k)))?;
    crate::binomial_with(n, &k, &rules.control).map_err(|error| match error {
        crate::Error::Invalid(_) => rules.limit.exceeded(),
        stopped => stopped.into(),
    })
}

pub(super) fn count(x: &[Integer], rules: &Evaluator) -> Outcome {
    let (low, high) = match x {
        [low, high] => (low, high),
        _ => (&Integer::ZERO, &x[0]),
    };
    Ok(crate::count_primes_between_with(low, high, &rules.control)?.into())
}

pub(super) fn crt(x: &[Integer], rules: &Evaluator) -> Outcome {
    let (pairs, []) = x.as_chunks() else {
        return Err(ErrorKind::Undefined(
            "crt needs a modulus after each residue",
        ));
    };
    let classes = pairs.iter().map(|[r, m]| ResidueClass::new(r, m));
    let classes = classes.collect::<Result<Vec<_>, _>>()?;
    // The period is a value met on the way.
    let moduli: Vec<_> = pairs.iter().map(|[_, m]| m.clone()).collect();
    if !rules.limit.admits_product(&moduli) {
        rules.limit.check(lcm(&moduli, rules.limit)?)?;
    }
    Ok(crate::crt(&classes)?.residue().clone())
}

pub(super) fn digits(x: &[Integer], _: &Evaluator) -> Outcome {
    match x.get(1).map_or(Ok(10), u32::try_from) {
        Ok(base @ 2..=36) => Ok(x[0].digit_count(base).into()),
        _ => Err(ErrorKind::Undefined("the base must be from 2 to 36")),
    }
}

pub(super) fn fibonacci(x: &[Integer], rules: &Evaluator) -> Outcome {
    let n = non_negative(&x[0], "the index of a Fibonacci number must be at least 0")?;
    Ok(match x.get(1) {
        Some(m) => crate::fibonacci_mod(n, &Modulus::new(m)?)?,
        None => crate::fibonacci(rules.limit.word(n)?),
    })
}

pub(super) fn random_prime(x: &[Integer], rules: &Evaluator) -> Outcome {
    InvalidArgument::require_at_least("number of bits", &x[0], 2)?;
    let seed = u64::try_from(&x[1])
        .map_err(|_| ErrorKind::Undefined("the seed must be from 0 to 2^64 - 1"))?;
    let (bits, mut generator) = (rules.limit.word(&x[0])?, fastrand::Rng::with_seed(seed));
    Ok(crate::random_prime_with(
        bits,
        || generator.u64(..),
        &rules.control,
    )?)
}

pub(super) fn sigma(x: &[Integer], rules: &Evaluator) -> Outcome {
    let (n, k) = (&x[0], x.get(1).cloned().unwrap_or(Integer::ONE));
    Ok(match x.get(2) {
        Some(m) => crate::sigma_mod_with(n, k, &Modulus::new(m)?, &rules.control)?,
        None => crate::sigma_with(n, k, &rules.control)?,
    })
}

pub(super) fn lcm(values: &[Integer], limit: Limit) -> Outcome {
    if values.iter().any(Integer::is_zero) {
        return Ok(Integer::ZERO);
    }
    lcm_by_halves(values, limit)
}

/// The lcm of each half divides that of the whole, so a half past the limit settles the matter.
fn lcm_by_halves(values: &[Integer], limit: Limit) -> Outcome {
    if values.len() == 1 || limit.admits_product(values) {
        return Ok(crate::lcm_all(values));
    }
    let (lower, upper) = values.split_at(values.len() / 2);
    let (left, right) = (lcm_by_halves(lower, limit)?, lcm_by_halves(upper, limit)?);
    let missing = &right / crate::gcd(&left, &right);
    limit.check_size(Size::of(&left).product(Size::of(&missing)))?;
    Ok(left * missing)
}

pub(super) fn root(n: &Integer, degree: &Integer) -> Outcome {
    if !degree.is_positive() {
        return Err(ErrorKind::Undefined(
            "the degree of a root must be at least 1",
        ));
    }
    if degree.is_even() {
        non_negative(n, "a negative number has no even root")?;
    }
    Ok(match u64::try_from(degree) {
        Ok(degree) => n.iroot(degree),
        // |n| is below 2^degree.
        Err(_) => n.signum().into(),
    })
}
