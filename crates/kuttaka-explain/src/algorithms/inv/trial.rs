//! The inverse from its definition.

use super::{TOPIC, solve, write_title};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "trial",
    step: "candidate",
    idea: "Try $x = 1, 2, 3, …$ until $a·x ≡ 1 (mod m)$. If 0 comes first, the multiples of $a$ \
           repeat from there, and 1 never comes.",
    invariant: "No smaller $x$ is the inverse.",
    run: |n, options| trial(&n[0], &n[1], options),
};

/// Explains the inverse of `a` modulo `m ≥ 1` by trying up to m − 1 candidates.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::inv::trial(&5.into(), &7.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn trial(a: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, m, "trial");
        bound!(
            board,
            m - 1,
            "At most {}: every residue but 0. That is exponential in the length of $m$."
        );
        solve(board, a, &modulus, try_each)
    })
}

fn try_each(board: &mut Board, a: &Integer, modulus: &Modulus) -> Working<Integer> {
    let m = modulus.value();
    table!(board, "rr", "$x$ & ${}·x mod {}$", a, m);
    let (mut x, mut multiple) = (0u64, Integer::ZERO);
    loop {
        board.step(3 * linear_work(m))?;
        (x, multiple) = (x + 1, modulus.reduce(&(multiple + a)));
        row!(board, "{} & {}", x, multiple);
        if multiple.is_one() {
            return Ok(x.into());
        }
        if multiple.is_zero() {
            return super::not_invertible(board, a, m, &(m / x));
        }
    }
}
