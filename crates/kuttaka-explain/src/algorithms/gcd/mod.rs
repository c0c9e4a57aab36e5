//! The greatest common divisor.

pub(crate) mod remainder;

pub use remainder::remainder;

use crate::algorithms::prelude::*;
use crate::figure::{Cut, Rectangle};

/// Takes the numbers in one at a time, with `gcd` for each pair `a ≥ b ≥ 1`, and concludes.
fn fold_pairs(
    board: &mut Board,
    numbers: &[Integer],
    gcd: fn(&mut Board, &Integer, &Integer) -> Working<Integer>,
) -> Working {
    if numbers.iter().any(Integer::is_negative) {
        say!(
            board,
            "A sign does not change the divisors, so work with absolute values."
        );
    }
    if numbers.len() > 2 {
        say!(
            board,
            "Take the numbers in one at a time: $gcd(a, b, c) = gcd(gcd(a, b), c)$."
        );
    }
    let mut g = numbers.first().map_or(Integer::ZERO, Integer::abs);
    for next in numbers.iter().skip(1).map(Integer::abs) {
        let (a, b) = if g < next { (next, g) } else { (g, next) };
        g = if b.is_zero() {
            board.equations("lw");
            row!(board, "gcd({0}, 0) = {0} & every number divides 0", a);
            a
        } else {
            if numbers.len() > 2 {
                say!(board, "Find $gcd({}, {})$.", a, b);
            }
            gcd(board, &a, &b)?
        };
    }
    conclude(board, numbers, &g);
    Ok(())
}

fn conclude(board: &mut Board, numbers: &[Integer], g: &Integer) {
    answer!(board, g, "$gcd({}) = {}$", join(numbers, ", "), g);
    if g.is_zero() {
        note!(
            board,
            "Every number divides 0, so no divisor is the largest. The value 0 is the \
                      common divisor that all the others divide."
        );
        return;
    }
    let cofactors = || numbers.iter().map(|n| n / g);
    check!(
        board,
        numbers.iter().all(|n| n.is_multiple_of(g)) && kuttaka::gcd_all(cofactors()).is_one(),
        "{}, and the cofactors have no common factor.",
        join(
            numbers
                .iter()
                .zip(cofactors())
                .map(|(n, k)| text!("${} = {}·{:#}$", n, g, k)),
            ", "
        ),
    );
}

/// Starts the picture of the first pair.
fn rectangle(board: &mut Board, a: &Integer, b: &Integer) {
    if board.moment() == 0 {
        let cuts = Vec::new();
        figure!(
            board,
            Figure::Rectangle(Rectangle {
                width: a.clone(),
                height: b.clone(),
                cuts
            })
        );
    }
}

/// Cuts `count` squares from the picture, if the last line carries on from its last cut.
fn record_cut(board: &mut Board, side: &Integer, count: &Integer) {
    let moment = board.moment();
    let Some(Figure::Rectangle(picture)) = board.trace().and_then(|t| t.figures.last_mut()) else {
        return;
    };
    if picture.cuts.len() < Rectangle::MAX_CUTS {
        picture.cuts.push(Cut {
            side: side.clone(),
            count: count.clone(),
            moment,
        });
    }
}
