//! Binet's formula, evaluated exactly in Z[√5].

use super::{TOPIC, solve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "binet",
    step: "product",
    idea: "Binet's formula is $F(n) = ((1 + √5)^n − (1 − √5)^n) / (2^n·√5)$. Keep $√5$ as a symbol \
           whose square is 5, and find $(1 + √5)^n = a + b·√5$ by repeated squaring, in integers.",
    invariant: "If $(1 + √5)^k = a + b·√5$, then $(1 − √5)^k = a − b·√5$, so $F(k) = 2b / 2^k$.",
    run: |n, options| binet(&n[0], options),
};

/// Explains F(n) for `n ≥ 0` by Binet's formula, in at most 2 log₂ n exact products in Z\[√5\].
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::fib::binet(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("55"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn binet(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The Fibonacci number $F({})$ by Binet's formula", n);
        crate::algorithms::pow::squaring::state_bound(board, n);
        note!(
            board,
            "Nothing was rounded. Floating point with 53 bits cannot even hold $F(79)$."
        );
        solve(board, n, |board, n| {
            board.equations("rlw");
            let (mut a, mut b) = (Integer::ONE, Integer::ONE);
            for index in (0..floor_log2(n)).rev() {
                board.step(3 * product_work(&a, &a))?;
                (a, b) = (a.square() + b.square() * 5u8, a * b * 2u8);
                row!(
                    board,
                    "(1 + √5)^{} & = {} + {}·√5 & square",
                    n >> (index + 1) << 1,
                    a,
                    b
                );
                if n.bit(index) {
                    board.step(3 * linear_work(&a))?;
                    (a, b) = (&a + &b * 5u8, a + b);
                    row!(
                        board,
                        "(1 + √5)^{} & = {} + {}·√5 & times $1 + √5$",
                        n >> index,
                        a,
                        b
                    );
                }
            }
            let f = &b >> u64::try_from(n - 1).map_err(invalid)?;
            say!(board, "So $F({0}) = 2·{1} / 2^{0} = {2}$.", n, b, f);
            Ok(f)
        })
    })
}
