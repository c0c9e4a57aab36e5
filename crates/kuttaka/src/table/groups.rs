//! Roots, orders and logarithms.

use super::prelude::*;
use crate::InvalidArgument;

pub(super) static ROWS: &[Row] = &[
    Row::new("kronecker", &[A, N])
        .about("The Kronecker symbol (A|N): -1, 0 or 1")
        .summary("the Kronecker symbol")
        .example("-5 12", "1")
        .cost(Quasilinear)
        .size(Size::unit)
        .integer(|x| Ok(crate::kronecker(&x[0], &x[1]).into())),
    Row::new("jacobi", &[A, N.at_least(1)])
        .about("The Jacobi symbol (A|N), for odd N >= 1")
        .summary("the Jacobi symbol, for odd n >= 1")
        .example("2 15", "1")
        .cost(Quasilinear)
        .size(Size::unit)
        .integer(|x| {
            let reason = "the Jacobi symbol needs an odd N >= 1: kronecker takes any";
            symbol_if(x[1].is_odd() && x[1].is_positive(), reason, x)
        }),
    Row::new("legendre", &[A, Operand::any("P").at_least(3)])
        .about("The Legendre symbol (A|P), for an odd prime P")
        .summary("the Legendre symbol, for an odd prime p")
        .example("3 7", "-1")
        .cost(Cubic)
        .size(Size::unit)
        .integer(|x| {
            let is_valid = x[1].is_odd() && crate::primality_with(&x[1], x.control)?.is_prime();
            let reason = "the Legendre symbol needs an odd prime: jacobi and kronecker do not";
            symbol_if(is_valid, reason, x)
        }),
    Row::new("sqrtmod", &[A, MODULUS])
        .about("The least square root of A modulo M, or all of them")
        .summary("the least square root of a modulo m")
        .options(&[ALL])
        .example("4 15 --all", "2\n7\n8\n13")
        .size(|x| x[1].residue())
        .integer(|x| Ok(crate::sqrt_mod_with(&x[0], &x.modulus(1)?, x.control)?))
        .variant(
            &ALL,
            Compute::List(|x| {
                let roots = crate::square_roots_with(&x[0], &x.modulus(1)?, x.control)?;
                Ok(List::Integers(Box::new(roots)))
            }),
        )
        .unfinished(no_answer_yet),
    Row::new("rootmod", &[A, Operand::any("K").at_least(1), MODULUS])
        .about("The least x with x^K = A (mod M), or all of them, or any")
        .summary("the least x >= 0 with x^k = a (mod m)")
        .options(&[ALL, ANY])
        .example("62 3 63", "5")
        .size(|x| x[2].residue())
        .integer(root)
        .variant(&ALL, Compute::List(all_roots))
        .unfinished(no_answer_yet),
    Row::new("dlog", &[B, A, MODULUS])
        .about("The least x with B^x = A (mod M)")
        .summary("the least x >= 0 with b^x = a (mod m)")
        .example("5 2 10^9+7", "381838282")
        .size(|x| x[2].residue())
        .integer(|x| {
            Ok(crate::discrete_log_with(
                &x[0],
                &x[1],
                &x.modulus(2)?,
                x.control,
            )?)
        })
        .unfinished(no_answer_yet),
    Row::new("order", &[A, MODULUS])
        .about("The least n >= 1 with A^n = 1 (mod M)")
        .example("10 49", "42")
        .cost(Factoring)
        .size(|x| x[1].residue())
        .integer(|x| {
            Ok(crate::multiplicative_order_with(
                &x[0],
                &x.modulus(1)?,
                x.control,
            )?)
        })
        .unfinished(no_answer_yet),
    Row::new("primroot", &[MODULUS])
        .about("The least primitive root modulo M")
        .example("998244353", "3")
        .cost(Factoring)
        .size(|x| x[0].residue())
        .integer(|x| Ok(crate::primitive_root_with(&x.modulus(0)?, x.control)?))
        .unfinished(no_answer_yet),
];

const ALL: CommandOption =
    CommandOption::new("all").help("Print every root, ascending, a line each");

/// The Kronecker symbol, under a name that has a narrower domain.
fn symbol_if(is_valid: bool, otherwise: &'static str, x: &Problem) -> Outcome<Integer> {
    if !is_valid {
        return Err(Error::undefined(otherwise).of_operand(1));
    }
    Ok(crate::kronecker(&x[0], &x[1]).into())
}

fn root(x: &Problem) -> Outcome<Integer> {
    let m = &x.modulus(2)?;
    if x.options.has(&ANY) {
        return Ok(crate::any_root_mod_with(&x[0], &x[1], m, x.control)?);
    }
    crate::root_mod_with(&x[0], &x[1], m, x.control).map_err(pointing_to_any)
}

fn all_roots(x: &Problem) -> Outcome<List> {
    if x.options.has(&ANY) {
        return Err(Error::undefined("give either --all or --any, not both"));
    }
    let roots = crate::roots_mod_with(&x[0], &x[1], &x.modulus(2)?, x.control);
    Ok(List::Integers(Box::new(roots.map_err(pointing_to_any)?)))
}

fn pointing_to_any(error: crate::Error) -> Error {
    match error {
        crate::Error::Invalid(InvalidArgument::TooLarge { .. }) => {
            Error::undefined("there are too many roots to put in order: rootmod --any gives one")
        }
        other => other.into(),
    }
}

/// The modulus is the last operand.
fn no_answer_yet(x: &Problem) -> String {
    let m = x[x.operands.len() - 1].abbreviated();
    format!("no answer yet modulo {m}")
}
