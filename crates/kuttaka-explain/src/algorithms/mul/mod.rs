//! Multiplication.

mod karatsuba;
mod school;

use crate::algorithms::prelude::*;

methods! { school, karatsuba }

pub(super) const TOPIC: Topic = Topic::new("mul", "A B", METHODS, problem)
    .with_fast_path(|n, options| printed(options, &n[0] * &n[1]))
    .with_growth(128, |draw| vec![draw(), draw()]);

fn problem(n: &[Integer]) -> String {
    text!("${}·{:#}$", n[0], n[1])
}

fn conclude(board: &mut Board, a: &Integer, b: &Integer, product: &Integer) {
    answer!(board, product, "${}·{:#} = {}$", a, b, product);
    let nines = |n: &Integer| n.abs().rem_euclid_u64(9);
    check!(
        board,
        nines(a) * nines(b) % 9 == nines(product) && a * b == *product,
        "Casting out nines: the factors' digit sums give ${}·{} ≡ {} (mod 9)$, as the product's \
         does.",
        nines(a),
        nines(b),
        nines(product)
    );
}
