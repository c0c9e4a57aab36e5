//! Long multiplication.

use super::{TOPIC, conclude};
use crate::algorithms::columns::{PAPER_DIGITS, digits_of, number_of, with_sign};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "school",
    step: "digit product",
    idea: "Multiply the first number by each digit of the second, move each row one place \
           further left, and add the rows.",
    invariant: "The first $k$ rows add up to the first number times the last $k$ digits of the \
                second.",
    run: |n, options| school(&n[0], &n[1], options),
};

/// Explains `a·b` by long multiplication, in m·n digit products for m and n digits.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::mul::school(&574.into(), &252.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("144648"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn school(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${}·{:#}$ by long multiplication", a, b);
        bound!(
            board,
            Integer::from(a.digit_count(10)) * b.digit_count(10),
            "Exactly ${1}·{2} = {0}$: each digit of one number meets each digit of the other. \
             Twice the length is four times the work.",
            a.digit_count(10),
            b.digit_count(10)
        );
        let (upper, lower) = (digits_of(board, a)?, digits_of(board, b)?);
        let on_paper = upper.len().max(lower.len()) <= PAPER_DIGITS;
        if on_paper {
            board.digits();
            row!(board, "{}", a.abs());
            row!(
                board,
                "× {}{}",
                " ".repeat(upper.len().saturating_sub(lower.len())),
                b.abs()
            );
            board.rule();
        } else {
            board.table("rrr", "place & digit & row");
        }

        let mut total = vec![0; upper.len() + lower.len()];
        for (place, &digit) in lower.iter().enumerate() {
            let row = times_digit(board, &upper, digit)?;
            if on_paper {
                row!(
                    board,
                    "{}{}&${}·{}$",
                    number_of(&row),
                    " ".repeat(place),
                    a.abs(),
                    digit
                );
            } else {
                row!(board, "10^{} & {} & {}", place, digit, a.abs() * digit);
            }
            let mut carry = 0;
            for (column, digit) in total[place..].iter_mut().zip(row) {
                let sum = *column + digit + carry;
                (*column, carry) = (sum % 10, sum / 10);
            }
        }
        let product = number_of(&total);
        if on_paper && lower.len() > 1 {
            board.rule();
            row!(board, "{}", product);
        }
        if a.is_negative() || b.is_negative() {
            say!(
                board,
                "That is the product of the absolute values. It takes a minus sign if just one \
                 factor has one."
            );
        }
        let product = with_sign(product, a.is_negative() != b.is_negative());
        conclude(board, a, b, &product);
        Ok(())
    })
}

fn times_digit(board: &mut Board, digits: &[u8], multiplier: u8) -> Working<Vec<u8>> {
    let (mut row, mut carry) = (Vec::with_capacity(digits.len() + 1), 0);
    for digit in digits {
        board.step(1)?;
        let product = digit * multiplier + carry;
        row.push(product % 10);
        carry = product / 10;
    }
    row.push(carry);
    Ok(row)
}
