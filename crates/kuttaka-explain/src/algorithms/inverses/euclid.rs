//! Every inverse modulo any number, each on its own.

use super::{Inverse, TOPIC, conclude};
use crate::algorithms::numbers::table_size;
use crate::algorithms::prelude::*;
use crate::algorithms::xgcd::iterative::extended_euclid;

pub(super) const METHOD: Method = Method {
    name: "euclid",
    step: "entry|entries",
    idea: "For each $a$, the extended Euclidean algorithm writes $gcd(a, m)$ as $x·a + y·m$. Where \
           the gcd is 1, the inverse is $x mod m$; elsewhere there is none.",
    invariant: "No entry depends on another, so the modulus need not be prime.",
    run: |n, options| euclid(&n[0], options),
};

/// Explains the inverses of 1 to `m − 1` modulo any `m ≥ 1`, in O(m log m) divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::inverses::euclid(&4.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("1\nnone\n3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn euclid(m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "Every inverse modulo ${}$ by Euclid's algorithm", m);
        bound!(
            board,
            m - 1,
            "Exactly {}, with one run of Euclid's algorithm for each."
        );
        let size = table_size(board, m, 20)? as u64;
        board.table("rlr", "$a$ & $gcd(a, m)$ & $a^[−1]$");
        let mut table = Vec::new();
        for a in 1..size {
            board.step(1)?;
            let gcd = board.aside(|board| extended_euclid(board, &a.into(), m))?;
            let inverse = gcd.value.is_one().then(|| modulus.reduce(&gcd.x));
            let inverse = Inverse(inverse.and_then(|x| x.try_into().ok()).unwrap_or(0));
            row!(
                board,
                "{0} & {1} = {2}·{0} {3:+}·{4} & {5}",
                a,
                gcd.value,
                gcd.x,
                gcd.y,
                m,
                inverse.to_string()
            );
            table.push(inverse);
        }
        conclude(board, size, &table);
        Ok(())
    })
}
