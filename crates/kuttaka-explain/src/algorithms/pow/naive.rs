//! Powers from their definition.

use super::{TOPIC, solve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "naive",
    step: "modular product",
    idea: "Multiply by the base again and again. Reduce every product, so that the numbers stay \
           small.",
    invariant: "After $k − 1$ products the value is $b^k mod m$.",
    run: |n, options| naive(&n[0], &n[1], &n[2], options),
};

/// Explains `b^e mod m` by repeated multiplication, in |e| − 1 modular products.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::pow::naive(&3.into(), &13.into(), &7.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn naive(b: &Integer, e: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(
            board,
            "${:#}^[{}] mod {}$ by repeated multiplication",
            b,
            e,
            m
        );
        let products = || e.abs().max(Integer::ONE) - 1u8;
        bound!(
            board,
            products(),
            "At most {}: one less than the exponent, which is exponential in its \
             length. Repeated squaring takes at most {}.",
            2 * floor_log2(e)
        );
        forecast!(
            board,
            "It would take {}, where repeated squaring takes at most {}.",
            counted(products(), METHOD.step),
            2 * floor_log2(e)
        );
        solve(board, (b, e, &modulus), multiply)
    })
}

fn multiply(board: &mut Board, b: &Integer, e: &Integer, m: &Modulus) -> Working<Integer> {
    table!(board, "rlr", "$k$ & product & ${}^k mod {}$", b, m.value());
    row!(board, "1 & & {}", b);
    let mut value = b.clone();
    for k in (2u64..).take_while(|&k| *e >= k) {
        board.step(modular_product_work(m.value()))?;
        let product = m.reduce(&(&value * b));
        row!(board, "{} & {}·{} & {}", k, value, b, product);
        value = product;
    }
    Ok(value)
}
