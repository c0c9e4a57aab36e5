//! Fibonacci numbers, factorials and binomial coefficients.

use super::factors::no_answer_yet;
use super::prelude::*;
use crate::InvalidArgument;

pub(super) static ROWS: &[Row] = &[
    Row::new("fib", &[N.at_least(0)])
        .aliases(&["fibonacci"])
        .about("The Nth Fibonacci number")
        .summary("the Fibonacci number, for n >= 0; modulo m")
        .options(&[MOD])
        .example("10^18 --mod 10^9+7", "209783453")
        .cost(Cubic)
        .growing_size(|x| x[0].fibonacci())
        .integer(fibonacci),
    FACTORIAL,
    PRIMORIAL,
    Row::new("binomial", &[N.at_least(0), Operand::any("K")])
        .aliases(&["comb", "choose"])
        .about("The binomial coefficient, N choose K")
        .summary("n choose k, for n >= 0; modulo m")
        .options(&[MOD])
        .example("10^18 5e17 --mod 10^10", "5014400000")
        .growing_size(|x| x[0].binomial(x[1]))
        .integer(binomial),
];

pub(crate) const FACTORIAL: Row = Row::new("factorial", &[N.at_least(0)])
    .about("The same as n!")
    .cost(Quasilinear)
    .growing_size(|x| x[0].factorial())
    .integer(|x| {
        let n = x.non_negative(0, NO_FACTORIAL)?;
        Ok(crate::factorial(x.limit().word(n)?))
    })
    .modular(0, |x, m| {
        let n = x.non_negative(0, NO_FACTORIAL)?;
        Ok(crate::binomial::factorial_mod(n, m, x.control)?)
    });

const NO_FACTORIAL: &str = "a negative number has no factorial";

pub(crate) const PRIMORIAL: Row = Row::new("primorial", &[N.at_least(0)])
    .about("The product of the primes up to n; the same as n#")
    .cost(Quasilinear)
    .growing_size(|x| x[0].primorial())
    .integer(|x| {
        let n = x.non_negative(0, "a negative number has no primorial")?;
        Ok(crate::functions::primorial(x.limit().word(n)?))
    });

/// The first operand. If it is negative, an expression gives the `reason`, and a command says that
/// the argument of this `name` is too small.
fn index<'a>(x: &'a Problem, name: &'static str, reason: &'static str) -> Outcome<&'a Integer> {
    match InvalidArgument::require_at_least(name, &x[0], 0) {
        Ok(()) => Ok(&x[0]),
        Err(invalid) => Err(Error::undefined(reason).worded(invalid.to_string())),
    }
}

fn fibonacci(x: &Problem) -> Outcome<Integer> {
    let reason = "the index of a Fibonacci number must be at least 0";
    Ok(match x.optional_modulus().transpose() {
        Some(m) => crate::fibonacci_mod(index(x, "index", reason)?, m?)?,
        None => crate::fibonacci(x.limit().word(x.non_negative(0, reason)?)?),
    })
}

fn binomial(x: &Problem) -> Outcome<Integer> {
    let n = index(x, "upper index", "binomial(n, k) needs n >= 0")?;
    let k = &x[1];
    if let Some(m) = x.optional_modulus()? {
        return crate::binomial_mod_with(n, k, m, x.control)
            .map_err(|error| Error::from(error).leaving(|| no_answer_yet(x)));
    }
    if k.is_negative() || k > n {
        return Ok(Integer::ZERO);
    }
    let k = (n - k).min(k.clone());
    x.limit().check_size(Size::of(n).binomial(Size::of(&k)))?;
    crate::binomial_with(n, &k, x.control).map_err(|error| match error {
        crate::Error::Invalid(_) => x.limit().exceeded().into(),
        stopped => stopped.into(),
    })
}
