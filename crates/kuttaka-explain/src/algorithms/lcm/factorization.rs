//! The lcm from prime factorisations.

use super::{TOPIC, solve};
use crate::algorithms::factor::trial::state_bound;
use crate::algorithms::gcd::factorization::combine_exponents;
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "factorization",
    step: "trial division",
    idea: "Factor each number. A common multiple must hold each prime as often as any of the \
           numbers does, so the lcm takes the greatest exponent of each.",
    invariant: "$m$ is a multiple of $n$ exactly when no exponent in $n$ exceeds that in $m$.",
    run: factorization,
};

/// Explains the lcm of `numbers` by factoring them, in O(√n) trial divisions for each.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, lcm};
///
/// let trace = lcm::factorization(&[4.into(), 6.into(), 10.into()], &Options::default())?;
/// assert_eq!(trace.result(), Some("60"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn factorization(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "$lcm({})$ by factorisation", join(numbers, ", "));
        state_bound(board, numbers);
        solve(board, numbers, |board| {
            combine_exponents(board, numbers, "greatest", u64::max)
        })
    })
}
