//! The sieve that starts each prime at its square.

use super::{TOPIC, Variant, sieve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "square",
    step: "crossing-out|crossings-out",
    idea: "The least number not yet crossed out is a prime $p$. Cross out its multiples from \
           $p^2$ on: a smaller multiple has a smaller prime factor, and is gone already. Stop \
           when $p^2 > n$.",
    invariant: "When $p$ is reached, every composite below $p^2$ has been crossed out.",
    run: |n, options| square(&n[0], options),
};

const VARIANT: Variant = Variant {
    name: "the sieve of Eratosthenes, from $p^2$",
    first: |p| p * p,
    odd_only: false,
};

/// Explains the primes up to `n`, in O(n log log n) crossings-out and O(n) memory.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sieve::square(&10.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("2\n3\n5\n7"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn square(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| sieve(board, n, &VARIANT))
}
