//! al-Khwarizmi's completion of the square.

use crate::algorithms::prelude::*;
use crate::figure::CompletedSquare;

pub(super) const TOPIC: Topic = Topic::new("quadratic", "B C", &[METHOD], problem);

fn problem(n: &[Integer]) -> String {
    equation(&n[0], &n[1])
}

fn equation(b: &Integer, c: &Integer) -> String {
    match b.is_one() {
        true => text!("$x^2 + x = {}$", c),
        false => text!("$x^2 + {}x = {}$", b, c),
    }
}

const METHOD: Method = Method {
    name: "complete-square",
    step: "operation",
    idea: "As al-Khwarizmi did, see $x^2$ as a square, and $b·x$ as two strips of width $b/2$ \
         along two of its sides. Only a corner of area $(b/2)^2$ is missing from a larger \
         square, whose side is $x + b/2$.",
    invariant: "Both sides of the equation are the same area.",
    run: |n, options| complete_square(&n[0], &n[1], options),
};

/// Squares of primes up to here are taken out of a root. The surd is exact either way.
const SIMPLIFIED_PRIMES: u64 = 1 << 12;

/// Explains the positive root of `x² + b·x = c` for `b, c ≥ 1`, at the cost of a few square roots.
/// An irrational root is an exact surd, such as `(√5 − 1)/2`.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, quadratic};
///
/// let trace = quadratic::complete_square(&10.into(), &39.into(), &Options::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn complete_square(b: &Integer, c: &Integer, options: &Options) -> Result<Trace, Error> {
    require_at_least("B", b, 1)?;
    require_at_least("C", c, 1)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by completing the square", equation(b, c));
        bound!(
            board,
            4,
            "Always {}: halve, complete, take the root, subtract."
        );
        board.spend(4 * (product_work(b, b) + product_work(c, c)))?;
        // Lengths are counted in halves when b is odd, so that every number is an integer.
        let unit = if b.is_odd() { 2u8 } else { 1 };
        let half = b * unit / 2u8;
        let area = half.square() + c * (unit * unit);
        let over = |n: &Integer, unit: u8| {
            if unit == 1 {
                text!("{}", n)
            } else {
                text!("{}/{}", n, unit)
            }
        };
        let (outside, inside) = simplify_root(board, &area)?;
        let surd = |write: fn(&Integer) -> String| match outside.is_one() {
            true => format!("√{}", write(&inside)),
            false => format!("{}√{}", write(&outside), write(&inside)),
        };
        let root = |write: fn(&Integer) -> String| match (inside.is_one(), unit) {
            (true, _) => write(&((&outside - &half) / unit)),
            (false, 1) => format!("{} − {}", surd(write), write(&half)),
            (false, _) => format!("({} − {})/2", surd(write), write(&half)),
        };
        let shown = |n: &Integer| text!("{}", n);
        let side = match inside.is_one() {
            true => over(&outside, unit),
            false => surd(shown) + if unit == 1 { "" } else { "/2" },
        };

        board.equations("rlw");
        let (width, corner) = (over(&half, unit), over(&half.square(), unit * unit));
        let strip = if unit == 1 {
            width.clone()
        } else {
            format!("({width})")
        };
        row!(
            board,
            "x^2 + 2·{}·x & = {} & two strips of width ${}$",
            strip,
            c,
            width
        );
        row!(
            board,
            "x^2 + 2·{0}·x + {1} & = {2} + {1} & add the corner, ${0}^2$",
            strip,
            corner,
            c
        );
        row!(
            board,
            "(x + {})^2 & = {} & the square is complete",
            width,
            over(&area, unit * unit)
        );
        row!(board, "x + {} & = {} & its side", width, side);
        row!(board, "x & = {} & take away the strip", root(shown));
        board.collapsed_steps(&4.into());
        answer!(board, root(Integer::to_string), "$x = {}$", root(shown));

        if inside.is_one() {
            let x = (&outside - &half) / unit;
            check!(
                board,
                x.square() + b * &x == *c,
                "${0}^2 + {1}·{0} = {2}$",
                x,
                b,
                c
            );
        } else {
            let difference = outside.square() * &inside - half.square();
            check!(
                board,
                difference == c * (unit * unit),
                "$x·(x + {0}) = ({1} − {2})·({1} + {2}) = {3} − {4} = {5}$",
                b,
                side,
                width,
                over(&area, unit * unit),
                corner,
                c
            );
        }
        note!(
            board,
            "A length is positive. The equation's other root, $−{} − x$, is negative.",
            b
        );
        figure!(
            board,
            Figure::Square(CompletedSquare {
                linear: b.clone(),
                constant: c.clone(),
                side,
                root: root(shown),
                strips_moment: 1,
                corner_moment: 2,
                side_moment: 4,
                root_moment: 5,
            })
        );
        Ok(())
    })
}

/// `(s, d)` with `n = s²·d`, where `d` is 1 or no square.
fn simplify_root(board: &mut Board, n: &Integer) -> Working<(Integer, Integer)> {
    let (mut outside, mut inside, mut rest) = (Integer::ONE, Integer::ONE, n.clone());
    for p in kuttaka::primes(..SIMPLIFIED_PRIMES).take_while(|&p| *n >= p * p) {
        board.spend(2 * linear_work(&rest))?;
        while rest.rem_euclid_u64(p * p) == 0 {
            board.spend(4 * linear_work(&rest))?;
            (outside, rest) = (outside * p, rest / (p * p));
        }
        if rest.rem_euclid_u64(p) == 0 {
            (inside, rest) = (inside * p, rest / p);
        }
    }
    Ok(match rest.exact_root(2) {
        Some(root) => (outside * root, inside),
        None => (outside, inside * rest),
    })
}
