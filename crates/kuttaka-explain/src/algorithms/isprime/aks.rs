//! The test of Agrawal, Kayal and Saxena.

use kuttaka::Primality;

use super::polynomial::Polynomial;
use super::{Finding, TOPIC, composite_by_divisor, solve, write_title};
use crate::algorithms::numbers::log2;
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "aks",
    step: "congruence",
    idea: "For $a$ coprime to $n$, $(X + a)^n ≡ X^n + a (mod n)$ holds just when $n$ is prime. \
         That has too many terms to check, so reduce modulo $X^r − 1$ as well. Agrawal, Kayal \
         and Saxena proved that a small $r$ and a few values of $a$ are enough.",
    invariant: "A prime satisfies every congruence. A number that satisfies them all, and has no \
                factor up to $r$, is a power of a prime.",
    run: |n, options| aks(&n[0], options),
};

/// Raises a limit past any rounding error. The proof holds for larger limits too.
const ROUND_UP: f64 = 1.0 + 1e-12;

/// Explains the AKS test of `n`, with O(√r log n) powers of polynomials of degree r = O(log⁵ n).
/// The default budget is enough for primes of about seven digits.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::aks(&31.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("31: prime"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn aks(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "The AKS test");
        solve(board, n, |board| {
            let log = log2(n) * ROUND_UP;
            forecast!(
                board,
                "A prime of this size takes about {:.0} congruences, between polynomials of as \
                 many terms.",
                log * log
            );
            for exponent in 2..n.bit_length() {
                board.spend(4 * product_work(n, n))?;
                if let Some(root) = n.exact_root(exponent) {
                    say!(board, "${} = {}^{}$ is a perfect power.", n, root, exponent);
                    return Ok(composite_by_divisor(board, n, &root));
                }
            }
            say!(board, "${}$ is not a perfect power.", n);
            let r = least_modulus(board, n, (log * log) as u64)?;
            say!(
                board,
                "The least $r$ for which the order of $n$ modulo $r$ exceeds $(log₂ n)^2 ≈ \
                 {:.2}$ is $r = {}$.",
                log * log,
                r
            );
            let totient = (1..r).filter(|&k| kuttaka::gcd(k, r) == 1).count();
            let limit = ((totient as f64).sqrt() * log) as u64;
            bound!(
                board,
                limit,
                "At most {}, which is $⌊√(φ(r))·log₂ n⌋$. As $r$ is at most about $(log₂ n)^5$, \
                 the work is polynomial in the length of $n$, though far more than \
                 Miller-Rabin's."
            );
            for d in (2..=r).take_while(|&d| *n > d) {
                board.spend(linear_work(n))?;
                if n.rem_euclid_u64(d) == 0 {
                    say!(board, "Trial division up to $r$ finds the factor {}.", d);
                    return Ok(composite_by_divisor(board, n, &d.into()));
                }
            }
            if *n <= r {
                say!(
                    board,
                    "Trial division up to $r$ finds no proper factor, and $n ≤ r$, so no \
                     congruence is needed."
                );
                return Ok((Primality::Prime, "prime"));
            }
            say!(board, "No number from 2 to $r$ divides $n$.");
            congruences(board, n, r, limit)
        })
    })
}

/// The least r coprime to `n` modulo which the order of `n` exceeds `order`.
fn least_modulus(board: &mut Board, n: &Integer, order: u64) -> Working<u64> {
    // An order modulo r is less than r.
    let mut r = order + 2;
    loop {
        board.reserve(order / 4 + 1)?;
        let residue = n.rem_euclid_u64(r);
        let times_n = |&power: &u128| Some(power * u128::from(residue) % u128::from(r));
        let mut powers = std::iter::successors(times_n(&1), times_n).take(order as usize);
        if kuttaka::gcd(residue, r) == 1 && powers.all(|power| power != 1) {
            return Ok(r);
        }
        r += 1;
    }
}

fn congruences(board: &mut Board, n: &Integer, r: u64, limit: u64) -> Working<Finding> {
    // Before the first polynomial is allocated.
    board.reserve(r.saturating_mul(linear_work(n)))?;
    board.paragraph();
    say!(
        board,
        "Now work modulo $X^{} − 1$ and ${}$, and find $(X + 1)^[{1}]$ by repeated squaring.",
        r,
        n
    );
    board.equations("rl");
    let mut first = Some(power(board, 1, r, n)?);
    say!(board, "Compare both sides for $a$ from 1 to {}.", limit);
    table!(board, "rllw", "$a$ & $(X + a)^[{0}]$ & $X^[{0}] + a$", n);
    for a in 1..=limit {
        let left = match first.take() {
            Some(left) => left,
            None => board.aside(|board| power(board, a, r, n))?,
        };
        board.step(1)?;
        let right = Polynomial::binomial(n.rem_euclid_u64(r), a, r, n);
        row!(
            board,
            "{} & {} & {} & {}",
            a,
            left.written(),
            right.written(),
            if left == right { "equal" } else { "different" }
        );
        if left != right {
            return Ok((
                Primality::Composite,
                "composite, because a congruence fails",
            ));
        }
    }
    Ok((Primality::Prime, "prime, because every congruence holds"))
}

/// (X + a)^n.
fn power<'a>(board: &mut Board, a: u64, r: u64, n: &'a Integer) -> Working<Polynomial<'a>> {
    let mut power = Polynomial::binomial(1, a, r, n);
    for index in (0..floor_log2(n)).rev() {
        power = power.square(board)?;
        if n.bit(index) {
            power = power.times_linear(a);
        }
        row!(
            board,
            "(X + {})^[{}] & ≡ {}",
            a,
            n >> index,
            power.written()
        );
    }
    Ok(power)
}
