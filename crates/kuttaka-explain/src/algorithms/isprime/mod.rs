//! Tests of primality.

mod aks;
mod fermat;
mod miller_rabin;
mod odd;
mod polynomial;
mod sqrt;
mod trial;

use kuttaka::Primality;

use super::numbers::primality;
use crate::algorithms::prelude::*;

methods! { sqrt, trial, odd, fermat, miller_rabin, aks }

pub(super) const TOPIC: Topic = Topic::new("isprime", "N", METHODS, problem)
    .with_fast_path(|n, options| {
        let verdict = in_words(kuttaka::primality_with(&n[0], &options.control)?);
        printed(options, format_args!("{}: {verdict}", n[0]))
    })
    .with_growth(12, |draw| vec![kuttaka::next_prime(draw())]);

fn problem(n: &[Integer]) -> String {
    text!("is ${}$ prime?", n[0])
}

/// What a test found, and the end of the sentence "n is …" that says why.
type Finding = (Primality, &'static str);

fn write_title(board: &mut Board, n: &Integer, test: &str) {
    title!(board, "Is ${}$ prime? {}", n, test);
}

fn in_words(verdict: Primality) -> &'static str {
    match verdict {
        Primality::Prime => "prime",
        Primality::ProbablePrime => "probable prime",
        Primality::Composite => "composite",
        Primality::NotPrime => "not prime",
    }
}

/// As [`conclude`], and checks the verdict.
fn solve(board: &mut Board, n: &Integer, test: impl Fn(&mut Board) -> Working<Finding>) -> Working {
    conclude(board, n, |board| {
        let (verdict, reason) = test(board)?;
        confirm(board, n, verdict)?;
        Ok((verdict, reason))
    })
}

/// Runs `test` if `n ≥ 2`, and gives its finding as the answer.
fn conclude(
    board: &mut Board,
    n: &Integer,
    test: impl Fn(&mut Board) -> Working<Finding>,
) -> Working {
    let (verdict, reason) = match *n < 2 {
        true => (Primality::NotPrime, "not prime: the primes begin at 2"),
        false => test(board)?,
    };
    answer!(
        board,
        format_args!("{n}: {}", in_words(verdict)),
        "${}$ is {}.",
        n,
        reason
    );
    Ok(())
}

/// Checks a verdict against the library's, unless the working has given a check of its own.
fn confirm(board: &mut Board, n: &Integer, verdict: Primality) -> Working {
    if board.trace().is_some_and(|trace| trace.check.is_none()) {
        let fast = kuttaka::primality_with(n, board.control()).map_err(Error::from)?;
        check!(
            board,
            fast.is_prime() == verdict.is_prime(),
            "The library's own test agrees."
        );
    }
    Ok(())
}

/// Shows that `d` divides `n`.
fn composite_by_divisor(board: &mut Board, n: &Integer, d: &Integer) -> Finding {
    check!(
        board,
        n.is_multiple_of(d) && *d > 1 && d < n,
        "${} = {}·{}$",
        n,
        d,
        n / d
    );
    (Primality::Composite, "composite")
}

/// Divides `n` by each of `divisors`, until one leaves no remainder.
fn try_divisors(
    board: &mut Board,
    n: &Integer,
    divisors: impl Iterator<Item = u64>,
) -> Working<Finding> {
    board.equations("rlw");
    for d in divisors.map(Integer::from) {
        board.step(division_work(n, &d))?;
        let (q, r) = n.div_rem(&d);
        row!(
            board,
            "{} & = {}·{} + {} & {}",
            n,
            q,
            d,
            r,
            if r.is_zero() { "no remainder" } else { "" }
        );
        if r.is_zero() {
            return Ok(composite_by_divisor(board, n, &d));
        }
    }
    say!(board, "No candidate is left.");
    Ok((Primality::Prime, "prime"))
}
