//! C(n, k) for a small k, as n·(n − 1)·…·(n − k + 1) with the primes of k! cancelled.
//!
//! Any k consecutive numbers hold at least ⌊k/q⌋ multiples of q. Taking one p from that many, for
//! each power q of p, takes just what Legendre's formula finds in k!. Nothing is divided modulo m,
//! so the modulus need not be factored.

use crate::algorithms::prelude::*;

/// The factors are few if n is this many times their number, and a modulus too.
const RATIO: u64 = 8;
/// Past this, the prime powers of the modulus are the better hope within the default budget.
const MOST_MODULAR_FACTORS: u64 = 500_000;
/// The work charged for a limb of a factor that goes into the whole coefficient.
const PRODUCT_SHARE: u64 = 1024;

/// The smaller of `k` and `n − k`, if it is small enough for this way.
pub(super) fn few_factors(n: &Integer, k: &Integer, m: Option<&Modulus>) -> Option<u64> {
    let count = u64::try_from((n - k).min(k.clone())).ok()?;
    let least = count.checked_mul(RATIO)?;
    let suits = |m: &Modulus| count <= MOST_MODULAR_FACTORS && *m.value() >= least;
    (*n >= least && m.is_none_or(suits)).then_some(count)
}

/// The coefficient, or its residue, from its `count` factors.
pub(super) fn multiply(
    board: &mut Board,
    n: &Integer,
    k: &Integer,
    count: u64,
    m: Option<&Modulus>,
) -> Working<Integer> {
    bound!(
        board,
        count,
        "Exactly {}: the smaller of $k$ and $n − k$, however large $n$ is."
    );
    if *k != count {
        say!(board, "By symmetry, $C(n, {}) = C(n, {})$.", k, count);
    }
    if count == 0 {
        say!(board, "There is just one way to choose nothing.");
        return Ok(m.map_or(Integer::ONE, |m| m.reduce(&Integer::ONE)));
    }
    say!(
        board,
        "Most of $n!$ cancels at once. That leaves {} from $n$ downwards, over ${}!$.",
        counted(count, "factor"),
        count
    );
    // Before the factors are allocated, at a step for each limb.
    board.reserve(count.saturating_mul(linear_work(n)))?;
    let mut factors: Vec<Integer> = (0..count).map(|i| n - i).collect();
    cancel(board, n, &mut factors)?;

    let Some(m) = m else {
        board.table("rr", "factor & what is left");
        for (left, i) in factors.iter().zip(0u64..) {
            board.step(PRODUCT_SHARE * linear_work(n))?;
            row!(board, "{} & {}", n - i, left);
        }
        say!(board, "The product of the last column is the coefficient.");
        return Ok(factors.iter().product());
    };
    board.table("rrr", "factor & what is left & product modulo $m$");
    let mut product = Integer::ONE;
    for (left, i) in factors.iter().zip(0u64..) {
        board.step(division_work(left, m.value()) + modular_product_work(m.value()))?;
        product = m.reduce(&(product * m.reduce(left)));
        row!(board, "{} & {} & {}", n - i, left, product);
    }
    Ok(product)
}

/// Divides the product of `factors`, which run from `n` downwards, by the factorial of their number.
fn cancel(board: &mut Board, n: &Integer, factors: &mut [Integer]) -> Working {
    let count = factors.len() as u64;
    if count < 2 {
        return Ok(());
    }
    say!(
        board,
        "Cancel each prime of ${}!$ from its multiples among them.",
        count
    );
    table!(board, "rr", "$p$ & in ${}!$", count);
    for p in kuttaka::primes(..=count) {
        let mut exponent = 0;
        let powers = std::iter::successors(Some(p), |q| q.checked_mul(p));
        for q in powers.take_while(|&q| q <= count) {
            let multiples = factors[n.rem_euclid_u64(q) as usize..]
                .iter_mut()
                .step_by(q as usize);
            for multiple in multiples.take((count / q) as usize) {
                board.spend(2 * linear_work(n))?;
                *multiple /= p;
            }
            exponent += count / q;
        }
        row!(board, "{} & {}", p, exponent);
    }
    Ok(())
}
