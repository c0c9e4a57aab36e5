//! Geometric sums modulo m, without division.

use super::numbers::{is_slow_power, reduce};
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic =
    Topic::new("geosum", "B N M", &[METHOD], problem).with_fast_path(|n, options| {
        if is_slow_power(&n[1], &n[2]) {
            return Ok(Outcome::OverBudget);
        }
        printed(
            options,
            kuttaka::geosum(&n[0], &n[1], &modulus(&n[2])?).map_err(invalid)?,
        )
    });

fn problem(n: &[Integer]) -> String {
    text!("${}$ modulo ${}$", series(&n[0], &n[1]), n[2])
}

/// `1 + b + … + b^n`, written out.
pub(super) fn series(b: &Integer, n: &Integer) -> String {
    match u8::try_from(n) {
        Ok(0) => text!("{:#}^0", b),
        Ok(1) => text!("1 + {:#}", b),
        Ok(2) => text!("1 + {0:#} + {0:#}^2", b),
        _ => text!("1 + {0:#} + … + {0:#}^[{1}]", b, n),
    }
}

const METHOD: Method = Method {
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
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${}$ modulo ${}$ by doubling", series(b, n), m);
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
            board.step(2 * modular_product_work(m))?;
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
                board.step(modular_product_work(m))?;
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
        answer!(board, sum, "${} ≡ {} (mod {})$", series(b, n), sum, m);
        check(board, &base, &terms, m, &sum)?;
        note!(
            board,
            "The formula $(b^k − 1) / (b − 1)$ needs the inverse of $b − 1$, which exists only if \
             that is coprime to $m$. Doubling never divides."
        );
        Ok(())
    })
}

/// Tests the sum of `k` powers of the residue `b`. Modulo `m` alone, the factor b − 1 would hide
/// any error that it cancels, so the test is modulo (b − 1)·m.
fn check(board: &mut Board, b: &Integer, k: &Integer, m: &Integer, sum: &Integer) -> Working {
    if b.is_one() {
        check!(
            board,
            k % m == *sum,
            "Every term is 1 modulo $m$, and ${} ≡ {} (mod {})$.",
            k,
            sum,
            m
        );
    } else if board.trace().is_some() {
        let (factor, wider) = (b - 1u8, modulus(&((b - 1u8).abs() * m))?);
        let power = wider.pow(b, k).map_err(invalid)?;
        check!(
            board,
            wider.reduce(&(&factor * sum + 1u8)) == power,
            "$(b − 1)·S(k) + 1 = b^k$, so the two must agree modulo $(b − 1)·m$: ${:#}·{} + 1 ≡ \
             {}^[{}] (mod {})$.",
            factor,
            sum,
            b,
            k,
            wider.value()
        );
    }
    Ok(())
}
