//! Stein's binary algorithm.

use super::{TOPIC, fold_pairs, over_all_pairs, problem, total_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "binary",
    step: "halving or subtraction|halvings and subtractions",
    idea: "A 2 that divides both numbers belongs to the gcd: set it aside. A 2 that divides only \
           one does not: drop it. If both are odd, their difference is even. In binary none of \
           this needs a division.",
    invariant: "The answer is $2^k·gcd(a, b)$, where $k$ counts the 2s set aside.",
    run: binary,
};

/// Explains the gcd of `numbers` by Stein's algorithm, in at most 2(⌊log₂ a⌋ + ⌊log₂ b⌋) steps for
/// each pair. Halving both numbers is one step.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::binary(&[574.into(), 252.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn binary(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by Stein's binary algorithm", problem(numbers));
        bound!(
            board,
            total_bound(numbers, |a, b| (2 * (floor_log2(a) + floor_log2(b))).into()),
            "At most {}{}, which is $2·(⌊log₂ a⌋ + ⌊log₂ b⌋)$: each halving removes a bit, and \
             each subtraction is followed by a halving. Halving both counts once.",
            over_all_pairs(numbers)
        );
        fold_pairs(board, numbers, stein)
    })
}

fn stein(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    board.table("rrrw", "$a$ & $b$ & $k$ & next");
    let (mut a, mut b, mut k) = (a.clone(), b.clone(), 0u64);
    while a != b {
        board.step(linear_work(&a) + linear_work(&b))?;
        let (action, next_a, next_b) = match (a.is_even(), b.is_even()) {
            (true, true) => ("both even: halve both", &a >> 1, &b >> 1),
            (true, false) => ("halve $a$", &a >> 1, b.clone()),
            (false, true) => ("halve $b$", a.clone(), &b >> 1),
            _ if a > b => ("both odd: take $b$ from $a$", &a - &b, b.clone()),
            _ => ("both odd: take $a$ from $b$", a.clone(), &b - &a),
        };
        row!(board, "{} & {} & {} & {}", a, b, k, action);
        k += u64::from(a.is_even() && b.is_even());
        (a, b) = (next_a, next_b);
    }
    let g = a << k;
    row!(
        board,
        "{0} & {0} & {1} & equal: the gcd is $2^{1}·{0} = {2}$",
        b,
        k,
        g
    );
    Ok(g)
}
