//! Gauss's formula for coprime moduli.

use super::{Congruence, TOPIC, conclude, pairs, state_problem};
use crate::algorithms::prelude::*;
use crate::algorithms::xgcd::iterative::extended_euclid;

pub(super) const METHOD: Method = Method {
    name: "sum",
    step: "congruence",
    idea: "Let $M$ be the product of the moduli. For each modulus $m$, multiply $M / m$ by its \
           inverse $y$ modulo $m$: that gives a number which is 1 modulo $m$ and 0 modulo all the \
           others. Weight these by the residues, and add.",
    invariant: "Each term settles its own congruence and leaves the others alone.",
    run: |n, options| sum(&pairs(n), options),
};

/// Explains a system of congruences, each a residue and a modulus, with one extended gcd for each.
///
/// # Errors
/// [`Error::Condition`] if two moduli share a factor.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, crt};
///
/// let trace = crt::sum(&[(2.into(), 3.into()), (3.into(), 5.into())], &Options::default())?;
/// assert_eq!(trace.result(), Some("8 15"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn sum(system: &[(Integer, Integer)], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        let system = state_problem(board, system, "Gauss's sum")?;
        let mut period = Integer::ONE;
        for (_, m) in &system {
            board.spend(product_work(&period, m))?;
            period *= m;
        }
        say!(board, "The product of the moduli is $M = {}$.", period);
        board.table("rrrrr", "$r$ & $m$ & $M / m$ & $y$ & $r·(M / m)·y$");
        let mut total = Integer::ZERO;
        for (index, (r, m)) in system.iter().enumerate() {
            board.step(2 * division_work(&period, m) + 2 * product_work(&period, m))?;
            let others = &period / m;
            let gcd = board.aside(|board| extended_euclid(board, &(&others % m), m))?;
            if !gcd.value.is_one() {
                return Err(shared_factor(m, &system[index + 1..]).into());
            }
            let y = gcd.x.rem_euclid(m);
            let term = r * &others * &y;
            row!(board, "{} & {} & {} & {} & {}", r, m, others, y, term);
            total += term;
        }
        let x = &total % &period;
        say!(
            board,
            "The terms add up to ${} = {}·{} + {}$.",
            total,
            &total / &period,
            period,
            x
        );
        conclude(board, &system, &x, &period);
        Ok(())
    })
}

/// The refusal for `m`, the first modulus that shares a factor with another.
fn shared_factor(m: &Integer, later: &[Congruence]) -> Error {
    let mut gcds = later.iter().map(|(_, n)| (n, kuttaka::gcd(m, n)));
    let (n, g) = gcds.find(|(_, g)| !g.is_one()).unwrap_or((m, m.clone()));
    let (m, n, g) = (m.abbreviated(), n.abbreviated(), g.abbreviated());
    let condition =
        format!("the sum needs pairwise coprime moduli, but {m} and {n} share the factor {g}");
    Error::Condition {
        condition,
        instead: "merge",
    }
}
