//! Euclid's algorithm as Euclid gave it, with subtraction.

use super::{RectangleCutter, TOPIC, fold_pairs, over_all_pairs, problem, total_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "subtraction",
    step: "subtraction",
    idea: "Whatever divides two numbers divides their difference. So take the smaller from the \
           larger, again and again, until the two are equal.",
    invariant: "$gcd(a, b) = gcd(a − b, b)$, and both numbers stay positive.",
    run: subtraction,
};

/// A longer run of the same subtraction is collapsed into one line.
const LONGEST_WRITTEN_RUN: u8 = 4;

/// Explains the gcd of `numbers` by subtraction. Long runs are counted and not taken one by one,
/// so the cost is that of [`remainder`](super::remainder()) whatever the count.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::subtraction(&[574.into(), 252.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn subtraction(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by subtraction", problem(numbers));
        state_bound(
            board,
            || total_bound(numbers, |a, _| a - 1),
            over_all_pairs(numbers),
        );
        note!(
            board,
            "A run of subtractions of the same number is just a division. Taking it as one \
             step is what makes Euclid's algorithm fast."
        );
        fold_pairs(board, numbers, subtract)
    })
}

fn subtract(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    let cutter = RectangleCutter::new(board, a, b);
    board.equations("rlw");
    let (mut a, mut b) = (a.clone(), b.clone());
    while a != b {
        let times = next_run(board, &a, &b)?;
        let rest = &a - &times * &b;
        if times.is_one() {
            row!(board, "{} − {} & = {}", a, b, rest);
        } else {
            row!(
                board,
                "{0} − {1}·{2} & = {3} & {1} subtractions",
                a,
                times,
                b,
                rest
            );
        }
        cutter.cut(board, &b, &times);
        (a, b) = if rest < b { (b, rest) } else { (rest, b) };
    }
    cutter.cut(board, &a, &Integer::ONE);
    say!(board, "Both numbers are now ${}$.", a);
    Ok(a)
}

/// Counts and returns the subtractions of `b` from `a > b` that the next line stands for.
pub(crate) fn next_run(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    board.spend(2 * division_work(a, b))?;
    let run = (a - 1u8) / b;
    let times = if run > LONGEST_WRITTEN_RUN {
        run
    } else {
        Integer::ONE
    };
    board.collapsed_steps(&times);
    if !times.is_one() {
        caveat!(
            board,
            "Long runs are counted at once, so the time is not that of every subtraction."
        );
    }
    Ok(times)
}

pub(crate) fn state_bound(board: &mut Board, steps: impl Fn() -> Integer, scope: &str) {
    bound!(
        board,
        steps(),
        "At most {}{}: the larger number falls by at least 1 each time. The pair \
         $(n, 1)$ takes all $n − 1$, which is exponential in the length of $n$.",
        scope
    );
}
