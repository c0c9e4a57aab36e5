//! The sieve of Eratosthenes.

mod odd;
mod plain;
mod square;

use super::numbers::{Listed, MAX_FAST_LIST, ln, progression, table_size};
use crate::algorithms::prelude::*;
use crate::figure::{Crossing, SieveGrid};

methods! { square, plain, odd }

pub(super) const TOPIC: Topic = Topic::new("sieve", "N", METHODS, problem)
    .with_fast_path(
        |n, options| match u64::try_from((&n[0]).max(&Integer::ZERO)) {
            Ok(n @ ..=MAX_FAST_LIST) => printed(
                options,
                Listed(&kuttaka::primes(..=n).collect::<Vec<_>>(), "\n"),
            ),
            _ => Ok(Outcome::OverBudget),
        },
    )
    .with_growth(5, |draw| vec![draw()]);

fn problem(n: &[Integer]) -> String {
    text!("the primes up to ${}$", n[0])
}

/// The most primes that the conclusion lists in full.
const LISTED_PRIMES: usize = 200;

/// How a sieve crosses out the multiples of a prime p.
struct Variant {
    /// What the title calls it.
    name: &'static str,
    /// The first multiple to cross out.
    first: fn(u64) -> u64,
    /// Whether the even numbers above 2 are never written down, so that the stride is 2p.
    odd_only: bool,
}

fn sieve(board: &mut Board, limit: &Integer, variant: &Variant) -> Working {
    title!(board, "The primes up to ${}$ by {}", limit, variant.name);
    if *limit < 2 {
        answer!(board, "", "There is no prime up to ${}$.", limit);
        return Ok(());
    }
    let odd_only = variant.odd_only;
    let spacing = if odd_only { 2 } else { 1 };
    bound!(
        board,
        limit * ((ln(limit).ln() + 1.0) * 1e6).ceil() as u64 / (1_000_000 * spacing),
        "At most {}, which is ${}·(ln ln n + 1)$: a prime $p$ crosses out at most ${1} / p$ \
         numbers, and the sum of $1 / p$ up to $n$ is below $ln ln n + 1$.",
        if odd_only { "(n / 2)" } else { "n" }
    );
    let size = table_size(board, limit, 3)?;
    let n = size as u64;
    let (mut crossed, mut crossings) = (vec![false; size / spacing as usize + 1], Vec::new());
    let mut primes = if odd_only { vec![2] } else { Vec::new() };
    board.table("rlrr", "$p$ & crosses out & how many & new");
    for p in (1 + spacing..=n).step_by(spacing as usize) {
        if crossed[(p / spacing) as usize] {
            continue;
        }
        primes.push(p);
        let (first, stride) = ((variant.first)(p), p * spacing);
        let (mut count, mut new) = (0, 0u64);
        for number in (first..=n).step_by(stride as usize) {
            board.step(1)?;
            count += 1;
            new += u64::from(!std::mem::replace(
                &mut crossed[(number / spacing) as usize],
                true,
            ));
            if number <= SieveGrid::MAX_SHOWN && board.trace().is_some() {
                crossings.push(Crossing {
                    number,
                    prime: p,
                    moment: board.moment() + 1,
                });
            }
        }
        if count > 0 {
            row!(
                board,
                "{} & {} & {} & {}",
                p,
                progression(first, stride, first + (count - 1) * stride),
                count,
                new
            );
        }
    }
    say!(
        board,
        "There is nothing more to cross out, and what is left is prime."
    );
    board.paragraph();
    figure!(
        board,
        Figure::Sieve(SieveGrid {
            limit: n,
            odd_only,
            crossings
        })
    );
    conclude(board, n, &primes);
    Ok(())
}

fn conclude(board: &mut Board, n: u64, primes: &[u64]) {
    let list = || match primes.len() {
        ..=LISTED_PRIMES => Listed(primes, ", ").to_string(),
        _ => join(primes, ", "),
    };
    answer!(
        board,
        Listed(primes, "\n"),
        "{} up to {}: {}.",
        counted(primes.len(), "prime"),
        n,
        list()
    );
    check!(
        board,
        kuttaka::primes(..=n).eq(primes.iter().copied()),
        "The library's segmented sieve finds the same primes."
    );
    let limits = std::iter::successors(Some(10), |k| Some(k * 10))
        .take_while(|&k| k < n)
        .chain([n]);
    say!(
        board,
        "Let $π(k)$ count the primes up to $k$. By the prime number theorem, its ratio to \
         $k / ln k$ tends to 1."
    );
    board.table("rrrr", "$k$ & $π(k)$ & $k / ln k$ & ratio");
    for k in limits {
        let (count, estimate) = (
            primes.partition_point(|&p| p <= k),
            k as f64 / (k as f64).ln(),
        );
        row!(
            board,
            "{} & {} & {:.1} & {:.3}",
            k,
            count,
            estimate,
            count as f64 / estimate
        );
    }
}
