//! Factorisations, and the functions of the factors.

use super::prelude::*;
use crate::{Factor, FactorStatus, Factorization};

pub(super) static ROWS: &[Row] = &[
    Row::new("factor", &[N])
        .about("The prime factors of each N")
        .arity(Arity::Each)
        .options(&[EXPONENTS, PROVE])
        .example(
            "3000 2^32+1 --exponents",
            "3000: 2^3 3 5^3\n4294967297: 641 6700417",
        )
        .cost(Factoring)
        .compute(Compute::Factors(factor)),
    Row::new("divisors", POSITIVE)
        .about("The divisors of N, ascending, a line each")
        .example("28", "1\n2\n4\n7\n14\n28")
        .compute(Compute::List(|x| {
            let divisors = crate::divisors_with(&x[0], x.control)?;
            Ok(List::Integers(Box::new(divisors)))
        }))
        .unfinished(no_answer_yet),
    Row::new("phi", POSITIVE)
        .about("Euler's totient: how many of 1 to N are coprime to N")
        .aliases(&["totient", "eulerphi"])
        .summary("Euler's totient")
        .example("36", "12")
        .cost(Factoring)
        .size(|x| x[0].residue())
        .integer(|x| Ok(crate::phi_with(&x[0], x.control)?))
        .unfinished(no_answer_yet),
    Row::new("mobius", POSITIVE)
        .about("The Moebius function of N: -1, 0 or 1")
        .aliases(&["moebius"])
        .summary("the Moebius function")
        .example("30", "-1")
        .cost(Factoring)
        .size(Size::unit)
        .integer(|x| Ok(crate::mobius_with(&x[0], x.control)?.into()))
        .unfinished(no_answer_yet),
    Row::new("sigma", POSITIVE)
        .about("The sum of the divisors of N, or of their Kth powers")
        .summary("the sum of the divisors, or of their kth powers; modulo m")
        .options(&[POWER, MOD])
        .example("10^18 --mod 10^9+7", "128320399")
        .size(|x| x[0].sigma(x.get(1).copied().unwrap_or(Size::of(&Integer::ONE))))
        .integer(sigma)
        .unfinished(no_answer_yet),
];

const POSITIVE: &[Operand] = &[N.at_least(1)];

const POWER: CommandOption = CommandOption::new("power")
    .help("Add the Kth powers of the divisors; 0 counts them [default: 1]")
    .taking("K", OptionKind::Natural)
    .named_in_calls("k");

pub(super) fn no_answer_yet(x: &Problem) -> String {
    format!("no answer yet for {}", x[0].abbreviated())
}

fn factor(x: &Problem) -> Factors {
    if let [magnitude] = *x[0].limbs() {
        return Factors::OfWord(crate::factor_u64(magnitude));
    }
    let mut factorization = crate::factor_with(&x[0], x.control);
    let outcome = finish(&mut factorization, x);
    Factors::Long(factorization, outcome)
}

/// Proves the factors if that is asked for, and says what is left to do.
fn finish(factorization: &mut Factorization, x: &Problem) -> Outcome {
    let list = |factorization: &Factorization, is_left: fn(&Factor) -> bool| {
        let left = factorization.factors().iter().filter(|it| is_left(it));
        Vec::from_iter(left.map(|it| it.value().abbreviated().to_string())).join(", ")
    };
    if let Some(stopped) = factorization.stopped() {
        let left = list(factorization, |it| !it.is_prime());
        return Err(Error::from(stopped).leaving(|| format!("still to be factored: {left}")));
    }
    if !x.options.has(&PROVE) {
        return Ok(());
    }
    let proof = factorization.prove_with(x.control);
    let left = list(factorization, |it| it.status() != FactorStatus::Prime);
    if left.is_empty() {
        return Ok(());
    }
    proof.map_err(|stop| Error::from(stop).leaving(|| format!("still to be proved: {left}")))?;
    let wording = format!("composite in spite of passing the Baillie-PSW test: {left}");
    Err(Error::undefined("a probable prime is composite").worded(wording))
}

fn sigma(x: &Problem) -> Outcome<Integer> {
    let (n, one) = (&x[0], Integer::ONE);
    let k = x.options.integer(&POWER).unwrap_or(&one);
    if let Some(m) = x.optional_modulus()? {
        return Ok(crate::sigma_mod_with(n, k, m, x.control)?);
    }
    limits::check_sigma(n, k, x.max_bits)?;
    let sum = crate::sigma_with(n, k, x.control)?;
    (x.limit().check(sum)).map_err(|_| limits::too_large("the sum", x.max_bits))
}
