//! The inverse by the extended Euclidean algorithm.

use super::{TOPIC, not_invertible, solve, write_title};
use crate::algorithms::gcd::remainder::{lame, state_lame};
use crate::algorithms::prelude::*;
use crate::algorithms::xgcd::iterative::extended_euclid;

pub(super) const METHOD: Method = Method {
    name: "euclid",
    step: "division",
    idea: "The extended Euclidean algorithm writes $gcd(a, m)$ as $x·a + y·m$. If that is 1, then \
           $x·a ≡ 1 (mod m)$; if not, there is no inverse. The modulus need not be prime.",
    invariant: "$r ≡ x·a (mod m)$ in every row.",
    run: |n, options| euclid(&n[0], &n[1], options),
};

/// Explains the inverse of `a` modulo any `m ≥ 1`, in O(log m) divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::inv::euclid(&5.into(), &12.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("5"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn euclid(a: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, a, m, "Euclid's algorithm");
        state_lame(board, || lame(&modulus.reduce(a)), "");
        solve(board, a, &modulus, |board, a, m| {
            let gcd = extended_euclid(board, a, m.value())?;
            if !gcd.value.is_one() {
                return not_invertible(board, a, m.value(), &gcd.value);
            }
            say!(
                board,
                "The row of the gcd says ${}·{} {:+}·{} = 1$, so the inverse is ${} mod {}$.",
                gcd.x,
                a,
                gcd.y,
                m.value(),
                gcd.x,
                m.value()
            );
            Ok(m.reduce(&gcd.x))
        })
    })
}
