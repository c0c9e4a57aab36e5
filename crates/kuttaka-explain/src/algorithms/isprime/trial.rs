//! Trial division by every smaller number.

use super::{TOPIC, solve, try_divisors, write_title};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "trial",
    step: "divisor",
    idea: "A prime has no divisor but 1 and itself. Try every number in between.",
    invariant: "Every number tried so far has left a remainder.",
    run: |n, options| trial(&n[0], options),
};

/// Explains whether `n` is prime, by trying up to n − 2 divisors.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::trial(&91.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("91: composite"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn trial(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "Trial division by every smaller number");
        solve(board, n, |board| {
            bound!(
                board,
                n - 2,
                "At most {}, which is $n − 2$. That is exponential in the length of $n$: \
                 one more digit makes ten times the work."
            );
            try_divisors(board, n, (2..).take_while(|&d| *n > d))
        })
    })
}
