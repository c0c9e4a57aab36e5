//! Euclid's algorithm, with division.

use super::{fold_pairs, record_cut, rectangle};
use crate::algorithms::prelude::*;

pub(crate) const METHOD: Method = Method {
    topic: "gcd",
    name: "remainder",
    step: "division",
    idea: "If $a = q·b + r$, then whatever divides $a$ and $b$ divides $r$, and whatever divides \
           $b$ and $r$ divides $a$. So replace $(a, b)$ by the smaller pair $(b, r)$, until the \
           remainder is 0.",
    invariant: "$gcd(a, b) = gcd(b, r)$: every pair has the same common divisors.",
    run: remainder,
};

/// Explains the gcd of `numbers` by Euclid's algorithm, in O(log b) divisions for each pair a ≥ b.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// assert_eq!(trace.step_count, 5);
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn remainder(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&METHOD, options, |board| {
        title!(
            board,
            "$gcd({})$ by Euclid's algorithm",
            join(numbers, ", ")
        );
        fold_pairs(board, numbers, euclid)
    })
}

/// The gcd of `a ≥ b ≥ 1`.
pub(crate) fn euclid(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    rectangle(board, a, b);
    board.equations("rl");
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_zero() {
        board.step(division(&a, &b))?;
        let (q, r) = a.div_rem(&b);
        row!(board, "{} & = {}·{} + {}", a, q, b, r);
        record_cut(board, &b, &q);
        (a, b) = (b, r);
    }
    Ok(a)
}
