//! The sieve that crosses out every proper multiple.

use super::{TOPIC, Variant, sieve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "plain",
    step: "crossing-out|crossings-out",
    idea: "Write down the numbers from 2 to $n$. The least one not yet crossed out is a prime \
           $p$: keep it, and cross out $2p, 3p, 4p, …$. No division is needed.",
    invariant: "When $p$ is reached, every proper multiple of a smaller prime is crossed out.",
    run: |n, options| plain(&n[0], options),
};

const VARIANT: Variant = Variant {
    name: "the sieve of Eratosthenes, from $2p$",
    first: |p| 2 * p,
    odd_only: false,
};

/// Explains the primes up to `n`, crossing out each composite once for each of its primes:
/// O(n log log n) in all, with O(n) memory.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sieve::plain(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("2\n3\n5\n7"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn plain(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| sieve(board, n, &VARIANT))
}
