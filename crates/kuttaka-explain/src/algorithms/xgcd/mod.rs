//! The extended Euclidean algorithm: the gcd as a combination of the two numbers.

pub(super) mod iterative;
mod recursive;
mod subtraction;

use super::numbers::Listed;
use crate::algorithms::prelude::*;

methods! { iterative, recursive, subtraction }

pub(super) const TOPIC: Topic = Topic::new("xgcd", "A B", METHODS, problem)
    .with_fast_path(|n, options| {
        let bezout = kuttaka::xgcd(&n[0], &n[1]);
        printed(options, Listed([bezout.gcd, bezout.x, bezout.y], " "))
    })
    .with_growth(16, |draw| vec![draw(), draw()]);

fn problem(n: &[Integer]) -> String {
    text!("$gcd({})$ as a combination", join(n, ", "))
}

fn write_title(board: &mut Board, a: &Integer, b: &Integer, method: &str) {
    title!(board, "$gcd({}, {})$ as a combination, by {}", a, b, method);
}

/// A number as a combination of the operands: `value = x·a + y·b`.
pub(super) struct Combination {
    pub value: Integer,
    pub x: Integer,
    pub y: Integer,
}

impl Combination {
    /// The operands themselves, the larger first.
    fn of_operands(a: &Integer, b: &Integer) -> (Self, Self) {
        let first = Self {
            value: a.clone(),
            x: Integer::ONE,
            y: Integer::ZERO,
        };
        let second = Self {
            value: b.clone(),
            x: Integer::ZERO,
            y: Integer::ONE,
        };
        if a >= b {
            (first, second)
        } else {
            (second, first)
        }
    }

    /// `self − times·other`.
    fn minus(&self, times: &Integer, other: &Self) -> Self {
        Self {
            value: &self.value - times * &other.value,
            x: &self.x - times * &other.x,
            y: &self.y - times * &other.y,
        }
    }

    /// The work of [`minus`](Self::minus) on the coefficients.
    fn work(&self, times: &Integer) -> u64 {
        2 * (product_work(times, &self.x) + product_work(times, &self.y))
    }

    /// Writes it as a row of a table of coefficients, with a remark on where it comes from.
    fn write(&self, board: &mut Board, origin: impl Fn() -> String) {
        row!(
            board,
            "{} & {} & {} & {}",
            self.value,
            self.x,
            self.y,
            origin()
        );
    }
}

/// Opens a table of coefficients with the rows of `a, b ≥ 0`, and returns them, the larger first.
fn open_table(board: &mut Board, a: &Integer, b: &Integer) -> (Combination, Combination) {
    say!(board, "In every row, $r = x·{} + y·{}$.", a, b);
    board.table("rrrw", "$r$ & $x$ & $y$ & from");
    let (larger, smaller) = Combination::of_operands(a, b);
    larger.write(board, String::new);
    smaller.write(board, String::new);
    (larger, smaller)
}

/// Runs `extended` on the absolute values, puts the signs back, and concludes.
fn solve(
    board: &mut Board,
    a: &Integer,
    b: &Integer,
    extended: fn(&mut Board, &Integer, &Integer) -> Working<Combination>,
) -> Working {
    if a.is_negative() || b.is_negative() {
        say!(
            board,
            "Work with absolute values, and move each sign to its coefficient at the end."
        );
    }
    let Combination { value: g, x, y } = extended(board, &a.abs(), &b.abs())?;
    let (x, y) = (x * a.signum(), y * b.signum());
    answer!(
        board,
        Listed([&g, &x, &y], " "),
        "$gcd({}, {}) = {}$, with $x = {}$ and $y = {}$",
        a,
        b,
        g,
        x,
        y
    );
    check!(
        board,
        &x * a + &y * b == g && g == kuttaka::gcd(a, b),
        "${}·{:#} {:+}·{:#} = {}$",
        x,
        a,
        y,
        b,
        g
    );
    if !a.is_zero() && !b.is_zero() {
        note!(
            board,
            "The other solutions are $x = {} {:+}·t$, $y = {} {:+}·t$, for every integer $t$.",
            x,
            b / &g,
            y,
            -a / &g
        );
    }
    Ok(())
}
