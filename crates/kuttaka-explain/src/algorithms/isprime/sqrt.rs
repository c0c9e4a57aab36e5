//! Trial division up to the square root.

use super::{TOPIC, solve, try_divisors, write_title};
use crate::algorithms::numbers::{is_within_root, root_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "sqrt",
    step: "divisor",
    idea: "If $n = a·b$, the two factors cannot both exceed $√n$. So a composite number has a \
           divisor from 2 to $√n$, and it is enough to try those.",
    invariant: "No number from 2 up to the last one tried divides $n$.",
    run: |n, options| sqrt(&n[0], options),
};

/// Explains whether `n` is prime, by trying up to ⌊√n⌋ − 1 divisors.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::sqrt(&97.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("97: prime"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn sqrt(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "Trial division to the square root");
        solve(board, n, |board| {
            bound!(
                board,
                root_bound(n) - 1,
                "At most {}, which is $⌊√n⌋ − 1$. That is still exponential in \
                 the length of $n$: two more digits make ten times the work."
            );
            try_divisors(board, n, (2..).take_while(|&d| is_within_root(d, n)))
        })
    })
}
