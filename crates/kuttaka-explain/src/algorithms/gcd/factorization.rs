//! The gcd from prime factorisations.

use super::{TOPIC, conclude, drop_signs, problem};
use crate::algorithms::factor::trial::{divide_out, state_bound};
use crate::algorithms::factor::{Powers, multiply_out, written};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "factorization",
    step: "trial division",
    idea: "Factor each number. A common divisor can hold each prime only as often as every \
           number does, so the gcd takes the least exponent of each.",
    invariant: "A number has only one factorisation into primes, and $d$ divides $n$ exactly when \
                no exponent in $d$ exceeds that in $n$.",
    run: factorization,
};

/// Explains the gcd of `numbers` by factoring them, in O(√n) trial divisions for each.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, gcd};
///
/// let trace = gcd::factorization(&[574.into(), 252.into()], &Options::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn factorization(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by factorisation", problem(numbers));
        state_bound(board, numbers);
        note!(
            board,
            "No fast way to factor is known. Euclid's algorithm finds the gcd without \
             finding a single prime."
        );
        let nonzero: Vec<Integer> = numbers.iter().filter(|n| !n.is_zero()).cloned().collect();
        if nonzero.len() < numbers.len() {
            say!(board, "Every number divides 0, so leave 0 out.");
        }
        let g = match nonzero.is_empty() {
            true => Integer::ZERO,
            false => combine_exponents(board, &nonzero, "least", u64::min)?,
        };
        conclude(board, numbers, &g);
        Ok(())
    })
}

/// Factors numbers other than 0, and builds the number that has the `pick` of their exponents.
pub(crate) fn combine_exponents(
    board: &mut Board,
    numbers: &[Integer],
    picked: &str,
    pick: fn(u64, u64) -> u64,
) -> Working<Integer> {
    drop_signs(board, numbers);
    let mut factorizations = Vec::new();
    for n in numbers.iter().map(Integer::abs) {
        say!(board, "Factor ${}$.", n);
        let powers = divide_out(board, &n)?;
        say!(board, "So ${} = {}$.", n, written(&powers));
        factorizations.push(powers);
    }

    let mut powers: Powers = factorizations
        .iter()
        .flatten()
        .map(|(p, _)| (p.clone(), 0))
        .collect();
    table!(board, "rlr", "prime & exponents & {}", picked);
    for (p, exponent) in &mut powers {
        board.reserve(numbers.len() as u64)?;
        let exponents = || {
            factorizations
                .iter()
                .map(|powers| powers.get(p).copied().unwrap_or(0))
        };
        *exponent = exponents().reduce(pick).unwrap_or(0);
        row!(board, "{} & {} & {}", p, join(exponents(), ", "), *exponent);
    }
    powers.retain(|_, exponent| *exponent > 0);
    let value = multiply_out(&powers);
    say!(
        board,
        "The {} exponents give ${}$.",
        picked,
        written(&powers)
    );
    Ok(value)
}
