//! The sieve on odd numbers only.

use super::{TOPIC, Variant, sieve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "odd",
    step: "crossing-out|crossings-out",
    idea: "The only even prime is 2, so write down just the odd numbers. For each prime $p$, \
           cross out $p^2, p^2 + 2p, p^2 + 4p, …$. That halves the memory and more than halves \
           the work.",
    invariant: "When $p$ is reached, every odd composite below $p^2$ has been crossed out.",
    run: |n, options| odd(&n[0], options),
};

const VARIANT: Variant = Variant {
    name: "sieving the odd numbers",
    first: |p| p * p,
    odd_only: true,
};

/// Explains the primes up to `n`, in O(n log log n) crossings-out and n / 2 bytes of sieve.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sieve::odd(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("2\n3\n5\n7"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn odd(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| sieve(board, n, &VARIANT))
}
