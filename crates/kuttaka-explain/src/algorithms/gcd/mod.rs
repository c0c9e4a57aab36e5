//! The greatest common divisor.

mod binary;
mod brute_force;
pub(super) mod factorization;
pub(super) mod remainder;
pub(super) mod subtraction;

use crate::algorithms::prelude::*;
use crate::figure::{Cut, Rectangle};

methods! { remainder, subtraction, binary, brute_force, factorization }

pub(super) const TOPIC: Topic = Topic::new("gcd", "A B...", METHODS, problem)
    .with_fast_path(|n, options| match n {
        [a, b] => printed(options, kuttaka::gcd(a, b)),
        _ => printed(options, kuttaka::gcd_all(n)),
    })
    .with_growth(12, |draw| vec![draw(), draw()]);

fn problem(n: &[Integer]) -> String {
    text!("$gcd({})$", join(n, ", "))
}

/// The sum of `bound(a, b)` over the pairs `a ≥ b ≥ 1` that [`fold_pairs`] can meet. The running
/// gcd is at most the least number so far, and `bound` must not fall as its arguments grow.
fn total_bound(numbers: &[Integer], bound: fn(&Integer, &Integer) -> Integer) -> Integer {
    let mut positive = numbers.iter().filter(|n| !n.is_zero()).map(Integer::abs);
    let mut least = positive.next().unwrap_or(Integer::ZERO);
    let bounds = positive.map(|next| {
        let larger = if next < least {
            std::mem::replace(&mut least, next)
        } else {
            next
        };
        bound(&larger, &least)
    });
    bounds.sum()
}

/// What a bound must add when there are several pairs.
pub(super) fn over_all_pairs(numbers: &[Integer]) -> &'static str {
    if numbers.len() > 2 {
        " over all the pairs"
    } else {
        ""
    }
}

pub(super) fn drop_signs(board: &mut Board, numbers: &[Integer]) {
    if numbers.iter().any(Integer::is_negative) {
        say!(
            board,
            "A sign changes neither divisors nor multiples, so work with absolute values."
        );
    }
}

/// Takes the numbers in one at a time, with `gcd` for each pair `a ≥ b ≥ 1`, and concludes.
fn fold_pairs(
    board: &mut Board,
    numbers: &[Integer],
    gcd: fn(&mut Board, &Integer, &Integer) -> Working<Integer>,
) -> Working {
    drop_signs(board, numbers);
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
    let products = || {
        numbers
            .iter()
            .zip(cofactors())
            .map(|(n, k)| text!("${} = {}·{:#}$", n, g, k))
    };
    check!(
        board,
        numbers.iter().all(|n| n.is_multiple_of(g)) && kuttaka::gcd_all(cofactors()).is_one(),
        "{}, and the cofactors have no common factor.",
        join(products(), ", "),
    );
}

/// Cuts squares from the picture of a rectangle. Only the pair that opens a trace is drawn.
pub(super) struct RectangleCutter {
    is_drawn: bool,
}

impl RectangleCutter {
    pub fn new(board: &mut Board, a: &Integer, b: &Integer) -> Self {
        let is_drawn = board.moment() == 0 && !a.is_zero() && !b.is_zero();
        if is_drawn {
            figure!(
                board,
                Figure::Rectangle(Rectangle {
                    width: a.clone(),
                    height: b.clone(),
                    cuts: Vec::new()
                })
            );
        }
        Self { is_drawn }
    }

    /// Cuts `count` squares at the last line written.
    pub fn cut(&self, board: &mut Board, side: &Integer, count: &Integer) {
        let moment = board.moment();
        if self.is_drawn
            && let Some(Figure::Rectangle(picture)) =
                board.trace().and_then(|t| t.figures.last_mut())
            && picture.cuts.len() < Rectangle::MAX_CUTS
        {
            picture.cuts.push(Cut {
                side: side.clone(),
                count: count.clone(),
                moment,
            });
        }
    }
}
