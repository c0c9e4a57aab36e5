//! Squares, orders and logarithms.

use super::prelude::*;

pub(super) static ROWS: &[Row] = &[
    Row::new("kronecker", &[A, N])
        .about("The Kronecker symbol (A|N): -1, 0 or 1")
        .summary("the Kronecker symbol")
        .example("-5 12", "1")
        .cost(Quasilinear)
        .size(Size::unit)
        .integer(|x| Ok(crate::kronecker(&x[0], &x[1]).into())),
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

/// The modulus is the last operand.
fn no_answer_yet(x: &Problem) -> String {
    let m = x[x.operands.len() - 1].abbreviated();
    format!("no answer yet modulo {m}")
}
