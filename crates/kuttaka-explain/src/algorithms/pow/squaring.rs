//! Powers by repeated squaring, from the exponent's leading bit down.

use super::{TOPIC, solve};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "squaring",
    step: "modular product",
    idea: "Squaring doubles the exponent, and multiplying by the base adds 1 to it. So read the \
           exponent in binary from the left: square for each bit, and multiply too if it is 1. \
           Reduce every product, so that the numbers stay small.",
    invariant: "The value is $b^k mod m$, where $k$ is the part of the exponent read so far.",
    run: |n, options| squaring(&n[0], &n[1], &n[2], options),
};

/// The longest exponent that is spelt out in binary.
const SPELT_BITS: u64 = 64;

/// Explains `b^e mod m` by repeated squaring, in at most 2⌊log₂ |e|⌋ modular products.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, pow};
///
/// let trace = pow::squaring(&3.into(), &13.into(), &7.into(), &Options::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn squaring(b: &Integer, e: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${:#}^[{}] mod {}$ by repeated squaring", b, e, m);
        state_bound(board, e);
        solve(board, (b, e, &modulus), square_and_multiply)
    })
}

pub(crate) fn state_bound(board: &mut Board, e: &Integer) {
    bound!(
        board,
        2 * floor_log2(e),
        "At most {}: two for each bit of the exponent after the first."
    );
}

/// `b^e mod m`, for a residue `b` and `e ≥ 1`.
pub(crate) fn square_and_multiply(
    board: &mut Board,
    b: &Integer,
    e: &Integer,
    m: &Modulus,
) -> Working<Integer> {
    if e.bit_length() <= SPELT_BITS {
        say!(board, "In binary, ${}$ is ${}$.", e, e.to_string_radix(2));
    }
    table!(
        board,
        "rrlr",
        "bit & $k$ & product & ${}^k mod {}$",
        b,
        m.value()
    );
    row!(board, "1 & 1 & & {}", b);
    let mut value = b.clone();
    for index in (0..floor_log2(e)).rev() {
        board.step(modular_product_work(m.value()))?;
        let square = m.reduce(&value.square());
        row!(
            board,
            "{} & {} & {}^2 & {}",
            u8::from(e.bit(index)),
            e >> (index + 1) << 1,
            value,
            square
        );
        value = square;
        if e.bit(index) {
            board.step(modular_product_work(m.value()))?;
            let product = m.reduce(&(&value * b));
            row!(board, "& {} & {}·{} & {}", e >> index, value, b, product);
            value = product;
        }
    }
    Ok(value)
}
