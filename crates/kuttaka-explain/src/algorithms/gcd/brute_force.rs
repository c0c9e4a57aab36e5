//! The gcd from its definition.

use super::{TOPIC, fold_pairs, over_all_pairs, problem, total_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "brute-force",
    step: "candidate",
    idea: "No common divisor exceeds the smaller number. Count down from there: the first \
           candidate that divides both is the greatest.",
    invariant: "No number above the candidate divides both.",
    run: brute_force,
};

/// Explains the gcd of `numbers` by trying every candidate, up to b of them for each pair a ≥ b.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::brute_force(&[18.into(), 12.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("6"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn brute_force(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by brute force", problem(numbers));
        bound!(
            board,
            total_bound(numbers, |_, b| b.clone()),
            "At most {}{}: the smaller number, when the gcd is 1. Each further digit makes ten \
             times the work.",
            over_all_pairs(numbers)
        );
        fold_pairs(board, numbers, count_down)
    })
}

fn count_down(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    table!(board, "rrrw", "$d$ & ${} mod d$ & ${} mod d$", a, b);
    let mut d = b.clone();
    loop {
        board.step(2 * division_work(a, &d))?;
        let (r, s) = (a % &d, b % &d);
        let divides_both = r.is_zero() && s.is_zero();
        row!(
            board,
            "{} & {} & {} & {}",
            d,
            r,
            s,
            if divides_both { "divides both" } else { "" }
        );
        if divides_both {
            return Ok(d);
        }
        d -= 1;
    }
}
