//! Extended Euclid as a recursion with back-substitution.

use super::{Combination, TOPIC, solve, write_title};
use crate::algorithms::gcd::RectangleCutter;
use crate::algorithms::gcd::remainder::{lame, state_lame};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "recursive",
    step: "division",
    idea: "Divide, $a = q·b + r$, and solve the smaller problem: $g = x·b + y·r$. Then substitute \
           $r = a − q·b$ to get $g = y·a + (x − q·y)·b$.",
    invariant: "Each call returns the gcd as a combination of its own two arguments.",
    run: |n, options| recursive(&n[0], &n[1], options),
};

/// Explains `g x y` with `a·x + b·y = g` by back-substitution, in O(log min(a, b)) divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::xgcd::recursive(&162.into(), &60.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("6 3 -8"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn recursive(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, b, "back-substitution");
        state_lame(board, || lame(a).min(lame(b)), "");
        solve(board, a, b, descend_and_return)
    })
}

/// The recursion keeps its own stack, because long operands nest deeper than the machine's allows.
fn descend_and_return(
    board: &mut Board,
    first: &Integer,
    second: &Integer,
) -> Working<Combination> {
    let cutter = RectangleCutter::new(board, first, second);
    let (mut a, mut b) = (first.max(second).clone(), first.min(second).clone());
    let mut quotients = Vec::new();
    say!(board, "On the way down, each call divides.");
    board.equations("lrl");
    while !b.is_zero() {
        board.step(division_work(&a, &b))?;
        let (q, r) = a.div_rem(&b);
        row!(board, "gcd({0}, {1}): & {0} & = {2}·{1} + {3}", a, b, q, r);
        cutter.cut(board, &b, &q);
        quotients.push(q);
        (a, b) = (b, r);
    }

    say!(board, "On the way back, each call replaces its remainder.");
    board.equations("rll");
    let (g, mut x, mut y) = (a.clone(), Integer::ONE, Integer::ZERO);
    row!(board, "{0} & = 1·{0} + 0·0", g);
    while let Some(q) = quotients.pop() {
        board.spend(2 * (product_work(&q, &a) + product_work(&q, &y)))?;
        (a, b) = (&q * &a + b, a);
        let next = &x - &q * &y;
        row!(
            board,
            "& = {0}·{1} {2:+}·({3} − {4}·{1}) & = {2}·{3} {5:+}·{1}",
            x,
            b,
            y,
            a,
            q,
            next
        );
        (x, y) = (y, next);
    }
    let (x, y) = if first >= second { (x, y) } else { (y, x) };
    Ok(Combination { value: g, x, y })
}
