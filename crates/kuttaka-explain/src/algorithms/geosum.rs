//! Geometric sums modulo m, without division.

use super::numbers::reduce;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic =
    Topic::new("geosum", "B N M", &[METHOD]).with_fast_path(|n, options| {
        printed(
            options,
            kuttaka::geosum(&n[0], &n[1], &modulus(&n[2])?).map_err(invalid)?,
        )
    });

const METHOD: Method = Method {
    topic: "geosum",
    name: "doubling",
    step: "doubling or increment|doublings and increments",
    idea: "Let $S(k) = 1 + b + … + b^[k − 1]$, with $k$ terms. The next $k$ terms are $b^k$ times \
           these, so $S(2k) = S(k)·(1 + b^k)$; and $S(k + 1) = S(k) + b^k$. Read the number of \
           terms in binary, as for a power.",
    invariant: "Each row holds $S(k)$ and $b^k$ modulo $m$, where $k$ is the part read so far.",
    run: |n, options| doubling(&n[0], &n[1], &n[2], options),
};

/// Explains `1 + b + … + b^n mod m` for `n ≥ 0` and any `m ≥ 1`, in O(log n) modular products.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, geosum};
///
/// let trace = geosum::doubling(&3.into(), &4.into(), &100.into(), &Options::default())?;
/// assert_eq!(trace.result(), Some("21"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn doubling(b: &Integer, n: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    require_at_least("N", n, 0)?;
    let modulus = modulus(m)?;
    record(&METHOD, options, |board| {
        let series = || match u8::try_from(n) {
            Ok(0) => text!("{:#}^0", b),
            Ok(1) => text!("1 + {:#}", b),
            _ => text!("1 + {0:#} + … + {0:#}^[{1}]", b, n),
        };
        title!(board, "${}$ modulo ${}$ by doubling", series(), m);
        let terms = n + 1u8;
        bound!(
            board,
            2 * floor_log2(&terms),
            "At most {}: two for each bit of the number of terms, after the first."
        );
        let base = reduce(board, b, &modulus)?;
        say!(board, "The sum has {}.", counted(&terms, "term"));
        board.table("rlrr", "$k$ & from & $S(k)$ & $b^k$");
        let (mut sum, mut power) = (modulus.reduce(&Integer::ONE), base.clone());
        row!(board, "1 & & {} & {}", sum, power);
        for index in (0..floor_log2(&terms)).rev() {
            board.step(2 * modular_product(m))?;
            let doubled = (&sum * (&power + 1u8) % m, power.square() % m);
            row!(
                board,
                "{} & {}·(1 + {}) & {} & {}",
                &terms >> (index + 1) << 1,
                sum,
                power,
                doubled.0,
                doubled.1
            );
            (sum, power) = doubled;
            if terms.bit(index) {
                board.step(modular_product(m))?;
                let longer = ((&sum + &power) % m, &power * &base % m);
                row!(
                    board,
                    "{} & {} + {} & {} & {}",
                    &terms >> index,
                    sum,
                    power,
                    longer.0,
                    longer.1
                );
                (sum, power) = longer;
            }
        }
        answer!(board, sum, "${} ≡ {} (mod {})$", series(), sum, m);
        check!(
            board,
            ((&base - 1u8) * &sum + 1u8 - &power).is_multiple_of(m),
            "$(b − 1)·S(k) + 1 = b^k$, and indeed ${:#}·{} + 1 ≡ {} (mod {})$.",
            &base - 1u8,
            sum,
            power,
            m
        );
        note!(
            board,
            "The formula $(b^k − 1) / (b − 1)$ needs the inverse of $b − 1$, which exists only if \
             that is coprime to $m$. Doubling never divides."
        );
        Ok(())
    })
}
