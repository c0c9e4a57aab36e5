//! Multiplication.

mod karatsuba;
mod school;

use super::columns::with_sign;
use crate::algorithms::prelude::*;

methods! { school, karatsuba }

pub(super) const TOPIC: Topic = Topic::new("mul", "A B", METHODS)
    .with_fast_path(|n, options| printed(options, &n[0] * &n[1]))
    .with_growth(128, |draw| vec![draw(), draw()]);

/// Gives `magnitude` the sign of `a·b`, and concludes.
fn conclude(board: &mut Board, a: &Integer, b: &Integer, magnitude: Integer) {
    if a.is_negative() || b.is_negative() {
        say!(
            board,
            "That is the product of the absolute values. It takes a minus sign if just one \
             factor has one."
        );
    }
    let product = with_sign(magnitude, a.is_negative() != b.is_negative());
    answer!(board, product, "${}·{:#} = {}$", a, b, product);
    let nines = |n: &Integer| n.abs().rem_u64(9);
    check!(
        board,
        nines(a) * nines(b) % 9 == nines(&product) && a * b == product,
        "Casting out nines: the factors' digit sums give ${}·{} ≡ {} (mod 9)$, as the product's \
         does.",
        nines(a),
        nines(b),
        nines(&product)
    );
}
