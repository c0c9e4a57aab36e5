//! Trial division by 2 and the odd numbers.

use super::{TOPIC, solve, try_divisors, write_title};
use crate::algorithms::numbers::{is_within_root, root_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "odd",
    step: "divisor",
    idea: "If 2 does not divide $n$, then no even number does. So after 2, try only the odd \
           numbers up to $√n$.",
    invariant: "No number from 2 up to the last one tried, odd or even, divides $n$.",
    run: |n, options| odd(&n[0], options),
};

/// Explains whether `n` is prime, by trying about √n / 2 divisors at most.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::odd(&97.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("97: prime"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn odd(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "Trial division by 2 and the odd numbers");
        solve(board, n, |board| {
            bound!(
                board,
                (root_bound(n) + 1) / 2,
                "At most {}, which is $⌊(√n + 1) / 2⌋$. Half of an \
                 exponential is still exponential in the length of $n$."
            );
            let divisors = std::iter::once(2).chain((3..).step_by(2));
            try_divisors(board, n, divisors.take_while(|&d| is_within_root(d, n)))
        })
    })
}
