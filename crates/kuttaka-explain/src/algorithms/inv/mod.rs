//! The inverse modulo m.

mod euclid;
mod fermat;
mod trial;

use super::numbers::reduce;
use crate::algorithms::prelude::*;

methods! { euclid, fermat, trial }

pub(super) const TOPIC: Topic = Topic::new("inv", "A M", METHODS, problem)
    .with_fast_path(|n, options| printed_if_any(options, modulus(&n[1])?.inverse(&n[0])))
    .with_growth(12, |draw| vec![draw(), kuttaka::next_prime(draw())]);

fn problem(n: &[Integer]) -> String {
    text!("the inverse of ${}$ modulo ${}$", n[0], n[1])
}

fn write_title(board: &mut Board, a: &Integer, m: &Integer, method: &str) {
    title!(board, "The inverse of ${}$ modulo ${}$ by {}", a, m, method);
}

/// Calls `invert` with the residue of `a`, for a modulus of at least 2, and concludes.
fn solve(
    board: &mut Board,
    a: &Integer,
    modulus: &Modulus,
    invert: fn(&mut Board, &Integer, &Modulus) -> Working<Integer>,
) -> Working {
    let m = modulus.value();
    let x = if m.is_one() {
        say!(board, "Modulo 1 every number is 0, and $0·0 ≡ 1$.");
        Integer::ZERO
    } else {
        let residue = reduce(board, a, modulus)?;
        invert(board, &residue, modulus)?
    };
    answer!(board, x, "${:#}^[−1] ≡ {} (mod {})$", a, x, m);
    check!(
        board,
        (a * &x - 1u8).is_multiple_of(m),
        "${}·{} = {} = {}·{} + 1$",
        a,
        x,
        a * &x,
        (a * &x - 1u8) / m,
        m
    );
    Ok(())
}

/// Ends the working, because `a` and `m` share the factor `g`.
fn not_invertible<T>(board: &mut Board, a: &Integer, m: &Integer, g: &Integer) -> Working<T> {
    no_solution!(
        board,
        "${0}$ has no inverse modulo ${1}$: both are divisible by ${2}$, so ${0}·x mod {1}$ \
         is always a multiple of ${2}$, and never 1.",
        a,
        m,
        g
    )
}
