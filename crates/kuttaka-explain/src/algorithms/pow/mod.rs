//! Modular powers.

mod naive;
pub(super) mod squaring;

use super::numbers::{is_slow_power, reduce};
use crate::algorithms::prelude::*;

methods! { squaring, naive }

pub(super) const TOPIC: Topic = Topic::new("pow", "B E M", METHODS, problem)
    .with_fast_path(|n, options| match is_slow_power(&n[1], &n[2]) {
        true => Ok(Outcome::OverBudget),
        false => printed_if_any(options, modulus(&n[2])?.pow(&n[0], &n[1])),
    })
    .with_growth(12, |draw| vec![draw(), draw(), draw()]);

fn problem(n: &[Integer]) -> String {
    text!("${:#}^[{}] mod {}$", n[0], n[1], n[2])
}

/// Brings the problem to a residue and an exponent of at least 1 for `power`, and concludes.
fn solve(
    board: &mut Board,
    (b, e, m): (&Integer, &Integer, &Modulus),
    power: fn(&mut Board, &Integer, &Integer, &Modulus) -> Working<Integer>,
) -> Working {
    let mut base = reduce(board, b, m)?;
    if e.is_negative() {
        board.spend(linear_work(m.value()).saturating_pow(2))?;
        base = match m.inverse(&base) {
            Ok(inverse) => inverse,
            Err(cause) => no_solution!(
                board,
                "A negative power needs the inverse of ${}$ modulo ${}$, \
                 and there is none: both are divisible by ${}$.",
                b,
                m.value(),
                cause.gcd()
            ),
        };
        say!(
            board,
            "A negative power is a power of the inverse, which by Euclid's algorithm is ${}$.",
            base
        );
    }
    let value = if e.is_zero() {
        say!(board, "A product of no factors is 1.");
        m.reduce(&Integer::ONE)
    } else {
        power(board, &base, &e.abs(), m)?
    };
    answer!(
        board,
        value,
        "${:#}^[{}] ≡ {} (mod {})$",
        b,
        e,
        value,
        m.value()
    );
    check!(
        board,
        m.pow(b, e).is_ok_and(|fast| fast == value),
        "The library's own method also gives ${}$.",
        value
    );
    Ok(())
}
