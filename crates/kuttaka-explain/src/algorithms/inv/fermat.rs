//! The inverse by Fermat's little theorem.

use super::{TOPIC, not_invertible, solve, write_title};
use crate::algorithms::numbers::require_prime;
use crate::algorithms::pow::squaring::{square_and_multiply, state_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "fermat",
    step: "modular product",
    idea: "If $p$ is prime and does not divide $a$, then $a^[p − 1] ≡ 1 (mod p)$. So $a^[p − 2]$ \
         is the inverse of $a$, and repeated squaring finds it.",
    invariant: "The value is $a^k mod p$, where $k$ is the part of $p − 2$ read so far.",
    run: |n, options| fermat(&n[0], &n[1], options),
};

/// Explains the inverse of `a` modulo a prime `p`, in at most 2 log₂ p modular products.
///
/// # Errors
/// [`Error::Condition`] if `p` is composite.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::inv::fermat(&5.into(), &7.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn fermat(a: &Integer, p: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(p)?;
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, p, "Fermat's little theorem");
        state_bound(board, &(p - 2));
        require_prime(
            board,
            p,
            "Fermat's little theorem needs a prime modulus",
            "euclid",
        )?;
        note!(
            board,
            "The modulus must be prime: modulo 15, $2^13 ≡ 2$, but the inverse of 2 is 8."
        );
        solve(board, a, &modulus, |board, a, p| {
            let exponent = p.value() - 2u8;
            if a.is_zero() {
                return not_invertible(board, a, p.value(), p.value());
            }
            say!(
                board,
                "${}$ is prime, so the inverse is ${}^[{}]$.",
                p.value(),
                a,
                exponent
            );
            if exponent.is_zero() {
                return Ok(Integer::ONE);
            }
            square_and_multiply(board, a, &exponent, p)
        })
    })
}
