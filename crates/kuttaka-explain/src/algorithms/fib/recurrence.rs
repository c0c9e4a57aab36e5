//! Fibonacci numbers from their definition.

use super::{TOPIC, solve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "recurrence",
    step: "addition",
    idea: "Start from $F(0) = 0$ and $F(1) = 1$. Each further number is the sum of the two before \
           it, so keep just those two.",
    invariant: "After $k − 1$ additions the pair is $F(k − 1)$, $F(k)$.",
    run: |n, options| recurrence(&n[0], options),
};

/// Explains F(n) for `n ≥ 0`, in n − 1 additions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::fib::recurrence(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("55"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn recurrence(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The Fibonacci number $F({})$ by its recurrence", n);
        bound!(
            board,
            n.max(&Integer::ONE) - 1,
            "Exactly {}: one for each number after $F(1)$. A recursion \
             that remembers nothing would take $F(n + 1) − 1$."
        );
        solve(board, n, |board, n| {
            forecast!(board, "It would take {}.", counted(n - 1, METHOD.step));
            board.equations("rll");
            let (mut previous, mut current) = (Integer::ZERO, Integer::ONE);
            for k in (2u64..).take_while(|&k| *n >= k) {
                board.step(linear_work(&current))?;
                let next = &current + &previous;
                row!(
                    board,
                    "F({}) & = {} + {} & = {}",
                    k,
                    current,
                    previous,
                    next
                );
                (previous, current) = (current, next);
            }
            Ok(current)
        })
    })
}
