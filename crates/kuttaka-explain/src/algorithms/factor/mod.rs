//! Factorisation into primes.

mod rho;
pub(super) mod trial;

use std::collections::BTreeMap;
use std::fmt;

use crate::algorithms::prelude::*;

methods! { trial, rho }

pub(super) const TOPIC: Topic = Topic::new("factor", "N", METHODS, problem)
    .with_fast_path(|n, options| {
        let found = kuttaka::factor_with(&n[0], &options.control);
        found.stopped().map_or(Ok(()), Err)?;
        let powers = found
            .factors()
            .iter()
            .map(|factor| (factor.value(), factor.exponent()));
        printed(options, FactorLine(&n[0], powers))
    })
    .with_growth(7, |draw| {
        vec![kuttaka::next_prime(draw()) * kuttaka::next_prime(draw())]
    });

fn problem(n: &[Integer]) -> String {
    text!("the factors of ${}$", n[0])
}

/// Each prime with its exponent.
pub(super) type Powers = BTreeMap<Integer, u64>;

/// A number and its prime powers, as the command prints them.
struct FactorLine<'a, I>(&'a Integer, I);

impl<'a, I: Clone + Iterator<Item = (&'a Integer, u64)>> fmt::Display for FactorLine<'a, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}",
            self.0,
            if self.0.is_negative() { " -1" } else { "" }
        )?;
        self.1
            .clone()
            .try_for_each(|(p, e)| (0..e).try_for_each(|_| write!(f, " {p}")))
    }
}

/// `2^2·3`, or `1` for no primes.
pub(super) fn written(powers: &Powers) -> String {
    if powers.is_empty() {
        return "1".to_owned();
    }
    let power = |&(p, &e): &(&Integer, &u64)| {
        if e == 1 {
            text!("{}", p)
        } else {
            text!("{}^{}", p, e)
        }
    };
    join_shown(&powers.iter().collect::<Vec<_>>(), "·", power)
}

pub(super) fn multiply_out(powers: &Powers) -> Integer {
    powers.iter().map(|(p, &e)| p.pow(e)).product()
}

/// Calls `split` on |n| if that is at least 2, and concludes.
fn solve(
    board: &mut Board,
    n: &Integer,
    split: fn(&mut Board, &Integer) -> Working<Powers>,
) -> Working {
    let powers = if n.bit_length() < 2 {
        Powers::new()
    } else {
        split(board, &n.abs())?
    };
    let line = FactorLine(n, powers.iter().map(|(p, &e)| (p, e)));
    if n.is_zero() {
        answer!(
            board,
            line,
            "0 has no factorisation: every prime divides it."
        );
    } else if powers.is_empty() {
        answer!(board, line, "${}$ has no prime factor.", n);
    } else {
        answer!(
            board,
            line,
            "${} = {}{}$",
            n,
            if n.is_negative() { "−" } else { "" },
            written(&powers)
        );
        check!(
            board,
            multiply_out(&powers) == n.abs() && powers.keys().all(kuttaka::is_prime),
            "The factors multiply back to ${}$, and each passes the library's test of primality.",
            n.abs()
        );
    }
    Ok(())
}
