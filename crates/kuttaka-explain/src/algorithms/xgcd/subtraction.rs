//! Extended Euclid by subtraction.

use super::{Combination, TOPIC, open_table, solve, write_title};
use crate::algorithms::gcd::subtraction::{next_run, state_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "subtraction",
    step: "subtraction",
    idea: "Take the smaller number from the larger until the two are equal, and subtract their \
           coefficients alongside.",
    invariant: "$r = x·a + y·b$ in every row, because a difference of combinations is a \
                combination.",
    run: |n, options| subtraction(&n[0], &n[1], options),
};

/// Explains `g x y` with `a·x + b·y = g` by subtraction. Long runs are counted and not taken one
/// by one, so it costs O(log min(a, b)) divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::xgcd::subtraction(&162.into(), &60.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("6 3 -8"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn subtraction(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, b, "subtraction");
        state_bound(board, || a.abs().max(b.abs()).max(Integer::ONE) - 1, "");
        solve(board, a, b, subtract)
    })
}

fn subtract(board: &mut Board, a: &Integer, b: &Integer) -> Working<Combination> {
    let (mut larger, mut smaller) = open_table(board, a, b);
    if smaller.value.is_zero() {
        return Ok(larger);
    }
    while larger.value != smaller.value {
        let times = next_run(board, &larger.value, &smaller.value)?;
        board.spend(smaller.work(&times))?;
        let rest = larger.minus(&times, &smaller);
        rest.write(board, || match times.is_one() {
            true => text!("${} − {}$", larger.value, smaller.value),
            false => text!(
                "${0} − {1}·{2}$, in {1} subtractions",
                larger.value,
                times,
                smaller.value
            ),
        });
        (larger, smaller) = if rest.value < smaller.value {
            (smaller, rest)
        } else {
            (rest, smaller)
        };
    }
    say!(
        board,
        "Both numbers are now ${}$. Either row will do; take the one with the smaller \
         coefficients.",
        smaller.value
    );
    Ok(smaller)
}
