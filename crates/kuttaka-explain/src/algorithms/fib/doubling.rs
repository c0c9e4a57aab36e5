//! Fibonacci numbers by doubling the index.

use super::{TOPIC, solve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "doubling",
    step: "doubling",
    idea: "From $a = F(k)$ and $b = F(k + 1)$ come $F(2k) = a·(2b − a)$ and \
           $F(2k + 1) = a^2 + b^2$. Read $n$ in binary from the left: double $k$ for each bit, and \
           move on by one if the bit is 1.",
    invariant: "Each row holds $F(k)$ and $F(k + 1)$, where $k$ is the part of $n$ read so far.",
    run: |n, options| doubling(&n[0], options),
};

/// Explains F(n) for `n ≥ 0`, in ⌊log₂ n⌋ doublings of three products each.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::fib::doubling(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("55"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn doubling(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The Fibonacci number $F({})$ by doubling", n);
        bound!(
            board,
            floor_log2(n),
            "Exactly {}: one for each bit of $n$ after the first."
        );
        solve(board, n, |board, n| {
            board.table("rrrr", "bit & $k$ & $F(k)$ & $F(k + 1)$");
            let (mut a, mut b) = (Integer::ONE, Integer::ONE);
            row!(board, "1 & 1 & 1 & 1");
            for index in (0..floor_log2(n)).rev() {
                board.step(3 * product_work(&b, &b))?;
                let (even, odd) = (&a * (&b * 2u8 - &a), a.square() + b.square());
                (a, b) = if n.bit(index) {
                    (odd.clone(), even + odd)
                } else {
                    (even, odd)
                };
                row!(
                    board,
                    "{} & {} & {} & {}",
                    u8::from(n.bit(index)),
                    n >> index,
                    a,
                    b
                );
            }
            Ok(a)
        })
    })
}
