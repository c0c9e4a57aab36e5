//! Congruences merged one at a time, whatever their moduli.

use super::{Congruence, TOPIC, conclude, pairs, state_problem};
use crate::algorithms::prelude::*;
use crate::algorithms::xgcd::iterative::extended_euclid;

pub(super) const METHOD: Method = Method {
    name: "merge",
    step: "congruence",
    idea: "The solutions so far are $x = a + m·t$. Put that into the next congruence, \
           $x ≡ r (mod n)$, and solve $m·t ≡ r − a (mod n)$ for $t$. That is possible just when \
           $gcd(m, n)$ divides $r − a$, so the moduli need not be coprime.",
    invariant: "$x ≡ a (mod m)$ says the same as all the congruences taken in, and $m$ is the lcm \
                of their moduli.",
    run: |n, options| merge(&pairs(n), options),
};

/// Explains a system of congruences, each a residue and any modulus of at least 1, with one
/// extended gcd for each. The result is the least solution and the lcm of the moduli.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, crt};
///
/// let trace = crt::merge(&[(1.into(), 2.into()), (3.into(), 4.into())], &Options::default())?;
/// assert_eq!(trace.result(), Some("3 4"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn merge(system: &[(Integer, Integer)], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        let system = state_problem(board, system, "merging")?;
        let mut merged = (Integer::ZERO, Integer::ONE);
        for (index, next) in system.iter().enumerate() {
            board.step(1)?;
            merged = if index == 0 {
                board.equations("rlw");
                row!(
                    board,
                    "x & = {} + {}·t & the first congruence",
                    next.0,
                    next.1
                );
                next.clone()
            } else {
                merge_pair(board, &merged, next)?
            };
        }
        conclude(board, &system, &merged.0, &merged.1);
        Ok(())
    })
}

fn merge_pair(board: &mut Board, (a, m): &Congruence, (r, n): &Congruence) -> Working<Congruence> {
    board.spend(2 * division_work(m, n) + 4 * product_work(m, n))?;
    say!(board, "Take in $x ≡ {} (mod {})$.", r, n);
    board.equations("rlw");
    row!(board, "{} + {}·t & ≡ {} (mod {})", a, m, r, n);
    let gap = (r - a).rem_euclid(n);
    row!(board, "{}·t & ≡ {} (mod {}) & subtract ${}$", m, gap, n, a);
    let gcd = board.aside(|board| extended_euclid(board, &(m % n), n))?;
    let g = &gcd.value;
    if !g.is_one() {
        warn_of_the_trap(board);
    }
    if !gap.is_multiple_of(g) {
        no_solution!(
            board,
            "There is no solution. Modulo $gcd({0}, {1}) = {2}$, $x ≡ {3} (mod {0})$ needs \
             $x ≡ {4}$, but $x ≡ {5} (mod {1})$ needs $x ≡ {6}$.",
            m,
            n,
            g,
            a,
            a % g,
            r,
            r % g
        );
    }
    let (gap, n) = (gap / g, n / g);
    if !g.is_one() {
        row!(
            board,
            "{}·t & ≡ {} (mod {}) & divide all three by the gcd, ${}$",
            m / g,
            gap,
            n,
            g
        );
    }
    let inverse = gcd.x.rem_euclid(&n);
    let t = gap * &inverse % &n;
    if n.is_one() {
        row!(board, "t & ≡ 0 (mod 1) & every $t$ will do");
    } else {
        row!(
            board,
            "t & ≡ {} (mod {}) & times ${}$, the inverse of ${}$",
            t,
            n,
            inverse,
            m / g
        );
    }
    let merged = (a + m * &t, m * &n);
    row!(
        board,
        "x & = {} + {}·t & ${} + {}·({} + {}·t)$, with a new $t$",
        merged.0,
        merged.1,
        a,
        m,
        t,
        n
    );
    Ok(merged)
}

fn warn_of_the_trap(board: &mut Board) {
    if board.trace().is_some_and(|trace| trace.notes.is_empty()) {
        note!(
            board,
            "When moduli share a factor, it is wrong just to divide one by the gcd. With moduli 2 \
             and 4, that can weaken $x ≡ 3 (mod 4)$ to $x ≡ 1 (mod 2)$, or drop $x ≡ 0 (mod 2)$ \
             and miss that it contradicts $x ≡ 1 (mod 4)$."
        );
    }
}
