//! The lcm from the gcd.

use super::{TOPIC, solve};
use crate::algorithms::gcd::remainder::{euclid, lame, state_lame};
use crate::algorithms::gcd::{drop_signs, over_all_pairs};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "gcd",
    step: "division",
    idea: "The product $a·b$ is a common multiple, but it holds the common part twice. So \
           $lcm(a, b) = a·b / gcd(a, b)$, and Euclid's algorithm finds the gcd.",
    invariant: "The running value is the lcm of the numbers taken in so far, because \
                $lcm(a, b, c) = lcm(lcm(a, b), c)$.",
    run: gcd,
};

/// Explains the lcm of `numbers` with Euclid's algorithm, in O(log n) divisions for each.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::lcm::gcd(&[4.into(), 6.into(), 10.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("60"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn gcd(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "$lcm({})$ from the gcd", join(numbers, ", "));
        let most = || match numbers {
            [a, b] => lame(a).min(lame(b)),
            _ => numbers.iter().skip(1).map(lame).sum(),
        };
        state_lame(board, most, over_all_pairs(numbers));
        solve(board, numbers, |board| {
            drop_signs(board, numbers);
            let mut l = numbers.first().map_or(Integer::ONE, Integer::abs);
            for n in numbers.iter().skip(1).map(Integer::abs) {
                say!(board, "Find $gcd({}, {})$.", l, n);
                let g = euclid(board, (&l).max(&n), (&l).min(&n))?;
                board.spend(product_work(&l, &n))?;
                let next = &l / &g * &n;
                board.equations("l");
                row!(
                    board,
                    "lcm({0}, {1}) = ({0} / {2})·{1} = {3}",
                    l,
                    n,
                    g,
                    next
                );
                l = next;
            }
            Ok(l)
        })
    })
}
