//! Pollard's rho method, with Floyd's cycle finding.

use super::{Powers, TOPIC, solve};
use crate::algorithms::numbers::{primality, root_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "rho",
    step: "iteration",
    idea: "Iterate $x → x^2 + c$ modulo $n$. Modulo an unknown prime factor $p$ the values must \
           soon repeat, usually within about $√p$ steps. Let $y$ run twice as fast as $x$: when \
           they meet modulo $p$, $gcd(x − y, n)$ reveals it.",
    invariant: "After $i$ iterations, $x$ is term $i$ of the sequence and $y$ is term $2i$.",
    run: |n, options| rho(&n[0], options),
};

/// Explains the factorisation of `n` by Pollard's rho, in about √p iterations for a factor p. The
/// library's test says which parts are prime.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::factor::rho(&8051.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("8051: 83 97"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn rho(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The factors of ${}$ by Pollard's rho method", n);
        solve(board, n, split_fully)
    })
}

fn split_fully(board: &mut Board, n: &Integer) -> Working<Powers> {
    let mut powers = Powers::new();
    let twos = n.trailing_zeros().unwrap_or(0);
    if twos > 0 {
        say!(
            board,
            "First take out the 2s: ${} = 2^{}·{}$.",
            n,
            twos,
            n >> twos
        );
        powers.insert(2.into(), twos);
    }
    let (mut parts, mut most) = (vec![n >> twos], Integer::ZERO);
    while let Some(part) = parts.pop().filter(|part| !part.is_one()) {
        forecast!(
            board,
            "Splitting ${}$ may take about {}.",
            part,
            counted(root_bound(&root_bound(&part)), METHOD.step)
        );
        let verdict = primality(board, &part)?;
        if verdict.is_prime() {
            say!(
                board,
                "${}$ is {}.",
                part,
                if part.bit_length() <= 64 {
                    "prime"
                } else {
                    "a probable prime"
                }
            );
            *powers.entry(part).or_default() += 1;
            continue;
        }
        // A run rarely fails, and the budget ends the search if all do.
        for c in 1u64.. {
            most += root_bound(&part);
            bound!(
                board,
                &most,
                "At most {}: a run on $n$ ends within $p ≤ √n$ iterations, as there are only \
                 $p$ residues. The usual $√p$ is the birthday paradox, and is not proved."
            );
            let d = run(board, &part, c)?;
            if d != part {
                say!(board, "So ${} = {}·{}$.", part, d, &part / &d);
                parts.extend([&part / &d, d]);
                break;
            }
            say!(
                board,
                "They met modulo every factor at once, so try another $c$."
            );
        }
    }
    Ok(powers)
}

/// The first gcd above 1, which may be `n` itself.
fn run(board: &mut Board, n: &Integer, c: u64) -> Working<Integer> {
    say!(
        board,
        "Split ${}$ with $x → x^2 + {}$, from $x = y = 2$.",
        n,
        c
    );
    board.table("rrrr", "$i$ & $x$ & $y$ & $gcd(x − y, n)$");
    let next = |x: &Integer| (x.square() + c) % n;
    let (mut i, mut x, mut y, mut d) = (0u64, Integer::from(2), Integer::from(2), Integer::ONE);
    while d.is_one() {
        // The gcd costs more than the three products.
        board.step(4 * modular_product_work(n) + 160 * linear_work(n))?;
        (i, x, y) = (i + 1, next(&x), next(&next(&y)));
        d = kuttaka::gcd(&(&x - &y), n);
        row!(board, "{} & {} & {} & {}", i, x, y, d);
    }
    Ok(d)
}
