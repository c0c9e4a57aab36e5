//! C(n, k) modulo each prime power q = p^e of the modulus.
//!
//! Let F(x) be the product of the numbers up to x that p does not divide. The others are p times
//! 1, …, ⌊x/p⌋, so x! without its factors p is F(x)·F(⌊x/p⌋)·F(⌊x/p²⌋)·…. Modulo q the factors of
//! F repeat, and a whole period multiplies to ±1 (Gauss's form of Wilson's theorem).

use std::collections::BTreeMap;

use super::legendre;
use crate::algorithms::factor::trial::divide_out;
use crate::algorithms::factor::written;
use crate::algorithms::prelude::*;

/// Up to here the check computes the whole coefficient.
const EXACT_CHECK_LIMIT: u64 = 100_000;

pub(super) fn solve(
    board: &mut Board,
    n: &Integer,
    k: &Integer,
    modulus: &Modulus,
) -> Working<Integer> {
    let m = modulus.value();
    forecast!(
        board,
        "The modulus must be factored, and each prime power $q$ in it takes up to $q$ products."
    );
    let powers = board.aside(|board| divide_out(board, m))?;
    bound!(
        board,
        powers.iter().map(|(p, &e)| p.pow(e)).sum::<Integer>(),
        "At most {}: the sum of the prime powers in the modulus, however large $n$ is."
    );
    if m.is_one() {
        say!(board, "Modulo 1 every number is 0.");
    } else if !powers.contains_key(m) {
        say!(
            board,
            "The modulus is ${}$. Take each prime power in turn.",
            written(&powers)
        );
    }
    board.paragraph();
    let mut classes = Vec::new();
    for (p, &e) in &powers {
        let q = crate::error::modulus(&p.pow(e))?;
        let residue = modulo_prime_power(board, n, k, p, e, &q)?;
        classes.push(kuttaka::ResidueClass::new(residue, q.value()).map_err(invalid)?);
    }
    let value = kuttaka::crt(&classes).map_err(invalid)?.residue().clone();
    if classes.len() > 1 {
        let residues = classes
            .iter()
            .map(|class| text!("${} (mod {})$", class.residue(), class.period()));
        say!(
            board,
            "The Chinese remainder theorem joins {}.",
            join(residues, " and ")
        );
    }
    Ok(value)
}

pub(super) fn conclude(
    board: &mut Board,
    n: &Integer,
    k: &Integer,
    modulus: &Modulus,
    value: &Integer,
) -> Working {
    let m = modulus.value();
    answer!(board, value, "$C({}, {}) ≡ {} (mod {})$", n, k, value, m);
    if *n <= EXACT_CHECK_LIMIT && board.trace().is_some() {
        let whole = kuttaka::binomial(n, k).map_err(invalid)?;
        check!(
            board,
            &whole % m == *value,
            "In full, $C({}, {}) = {} ≡ {} (mod {})$.",
            n,
            k,
            whole,
            value,
            m
        );
    } else if board.trace().is_some()
        && let Ok(fast) = kuttaka::binomial_mod_with(n, k, modulus, board.control())
    {
        check!(
            board,
            fast == *value,
            "The library's own method also gives ${}$.",
            fast
        );
    }
    Ok(())
}

fn modulo_prime_power(
    board: &mut Board,
    n: &Integer,
    k: &Integer,
    p: &Integer,
    e: u64,
    q: &Modulus,
) -> Working<Integer> {
    let [whole, chosen, rest] = legendre(board, n, k, p)?;
    let v = &whole - &chosen - &rest;
    say!(
        board,
        "Work modulo ${}$. By Legendre's formula, the exponent of ${}$ in the coefficient is ${} \
         − {} − {} = {}$.",
        q.value(),
        p,
        whole,
        chosen,
        rest,
        v
    );
    let Some(v) = u64::try_from(v).ok().filter(|&v| v < e) else {
        board.equations("l");
        row!(board, "C({}, {}) ≡ 0 (mod {})", n, k, q.value());
        return Ok(Integer::ZERO);
    };

    let levels = || {
        let first = [n.clone(), k.clone(), n - k];
        std::iter::successors(Some(first), |xs| {
            (xs[0] >= *p).then(|| xs.each_ref().map(|x| x / p))
        })
    };
    let mut partial = BTreeMap::new();
    for xs in levels() {
        board.spend(6 * division_work(&xs[0], q.value()) + 64 * linear_work(q.value()))?;
        partial.extend(xs.map(|x| (q.reduce(&x), Integer::ONE)));
    }
    fill_products(board, &mut partial, p, q)?;
    let period_is_negative = *p != 2 || e < 3;
    let f = |x: &Integer| {
        let (periods, rest) = x.div_rem(q.value());
        let negative = period_is_negative && periods.is_odd();
        q.reduce(&(&partial[&rest] * if negative { -1 } else { 1 }))
    };

    say!(
        board,
        "Let $F(x)$ be the product of the numbers up to $x$ that ${0}$ does not divide; each \
         full period of ${1}$ gives ${2}$. Without its factors ${0}$, $x!$ is $F(x)·F(⌊x / \
         {0}⌋)·…$.",
        p,
        q.value(),
        if period_is_negative { -1 } else { 1 }
    );
    board.table("rrrrrr", "$n$ & $F$ & $k$ & $F$ & $n − k$ & $F$");
    let mut units = [Integer::ONE; 3];
    for xs in levels() {
        let fs = xs.each_ref().map(f);
        row!(
            board,
            "{} & {} & {} & {} & {} & {}",
            xs[0],
            fs[0],
            xs[1],
            fs[1],
            xs[2],
            fs[2]
        );
        for (unit, factor) in units.iter_mut().zip(fs) {
            *unit = q.reduce(&(&*unit * factor));
        }
    }
    board.rule();
    row!(
        board,
        "product & {} & & {} & & {}",
        units[0],
        units[1],
        units[2]
    );
    let inverse = q.inverse(&(&units[1] * &units[2])).map_err(invalid)?;
    let residue = q.reduce(&(p.pow(v) * &units[0] * inverse));
    board.equations("l");
    row!(
        board,
        "C({}, {}) ≡ {}^{}·{}·({}·{})^[−1] ≡ {} (mod {})",
        n,
        k,
        p,
        v,
        units[0],
        units[1],
        units[2],
        residue,
        q.value()
    );
    Ok(residue)
}

/// Sets the value at each key x < q to F(x), in one sweep and with no table of them all.
fn fill_products(
    board: &mut Board,
    partial: &mut BTreeMap<Integer, Integer>,
    p: &Integer,
    q: &Modulus,
) -> Working {
    // No budget reaches a prime that does not fit in a word.
    let p = u64::try_from(p).unwrap_or(u64::MAX);
    let (mut next, mut product) = (1u64, Integer::ONE);
    for (x, value) in partial {
        while *x >= next {
            if !next.is_multiple_of(p) {
                board.step(3 * linear_work(q.value()))?;
                product = product * next % q.value();
            }
            next += 1;
        }
        value.clone_from(&product);
    }
    Ok(())
}
