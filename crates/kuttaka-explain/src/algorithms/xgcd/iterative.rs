//! Extended Euclid as a table of coefficients.

use super::{Combination, TOPIC, open_table, solve, write_title};
use crate::algorithms::gcd::RectangleCutter;
use crate::algorithms::gcd::remainder::{lame, state_lame};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "iterative",
    step: "division",
    idea: "Run Euclid's algorithm, and keep each remainder as a combination of $a$ and $b$. A \
           new row is the row two above it, less the quotient times the row just above, in all \
           three columns alike.",
    invariant: "$r = x·a + y·b$ in every row, so also in the row of the gcd.",
    run: |n, options| iterative(&n[0], &n[1], options),
};

/// Explains `g x y` with `a·x + b·y = g` by a table, in O(log min(a, b)) divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::xgcd::iterative(&162.into(), &60.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("6 3 -8"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn iterative(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, b, "a table of coefficients");
        state_lame(board, || lame(a).min(lame(b)), "");
        solve(board, a, b, extended_euclid)
    })
}

/// The gcd of `a, b ≥ 0` as a combination of them.
pub(crate) fn extended_euclid(board: &mut Board, a: &Integer, b: &Integer) -> Working<Combination> {
    let cutter = RectangleCutter::new(board, a, b);
    let (mut above, mut last) = open_table(board, a, b);
    while !last.value.is_zero() {
        board.step(2 * division_work(&above.value, &last.value))?;
        let q = &above.value / &last.value;
        board.spend(last.work(&q))?;
        let next = above.minus(&q, &last);
        next.write(board, || text!("${} − {}·{}$", above.value, q, last.value));
        cutter.cut(board, &last.value, &q);
        (above, last) = (last, next);
    }
    Ok(above)
}
