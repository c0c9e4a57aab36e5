//! Decimal digits, and sums and differences taken a column at a time.

use super::prelude::*;

/// Longer numbers do not fit on a line in pencil-and-paper form.
pub(super) const PAPER_DIGITS: usize = 30;

/// The digits of |n|, the units first.
pub(super) fn digits_of(board: &mut Board, n: &Integer) -> Working<Vec<u8>> {
    board.spend(product_work(n, n))?;
    Ok(n.abs()
        .to_string()
        .bytes()
        .rev()
        .map(|digit| digit - b'0')
        .collect())
}

/// The number with these digits, the units first.
pub(super) fn number_of(digits: &[u8]) -> Integer {
    let text: Vec<u8> = digits.iter().rev().map(|digit| digit + b'0').collect();
    Integer::from_ascii_radix(&text, 10).unwrap_or(Integer::ZERO)
}

pub(super) fn with_sign(magnitude: Integer, negative: bool) -> Integer {
    if negative { -magnitude } else { magnitude }
}

/// `a + b`, by adding or subtracting their magnitudes as the signs require.
pub(super) fn signed_sum(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    bound!(
        board,
        a.digit_count(10).max(b.digit_count(10)),
        "At most {}: one for each digit of the longer number."
    );
    let subtract = a.signum() * b.signum() < 0;
    let swap = subtract && a.cmp_abs(b).is_lt();
    let (top, bottom) = if swap { (b, a) } else { (a, b) };
    let negative = top.is_negative() || (top.is_zero() && bottom.is_negative());
    let (sign, carried) = if subtract {
        ('−', "borrow")
    } else {
        ('+', "carry")
    };
    if negative || swap || a.is_negative() {
        let minus = if negative {
            ", and give the result a minus sign"
        } else {
            ""
        };
        say!(
            board,
            "Work out ${} {} {}${}.",
            top.abs(),
            sign,
            bottom.abs(),
            minus
        );
    }

    let (upper, lower) = (digits_of(board, top)?, digits_of(board, bottom)?);
    let width = upper.len().max(lower.len());
    table!(board, "rlrr", "place & column & write & {}", carried);
    let (mut digits, mut carries, mut carry) = (Vec::new(), Vec::new(), 0);
    for place in 0..width {
        board.step(1)?;
        let digit = |digits: &[u8]| digits.get(place).copied().unwrap_or(0);
        let (mut x, y, incoming) = (digit(&upper), digit(&lower), carry);
        let total = if subtract {
            carry = u8::from(x < y + incoming);
            x += 10 * carry;
            x - y - incoming
        } else {
            carry = (x + y + incoming) / 10;
            x + y + incoming
        };
        let incoming_term = || {
            if incoming == 0 {
                String::new()
            } else {
                text!(" {} 1", sign)
            }
        };
        row!(
            board,
            "10^{} & {} {} {}{} = {} & {} & {}",
            place,
            x,
            sign,
            y,
            incoming_term(),
            total,
            total % 10,
            carry
        );
        digits.push(total % 10);
        carries.push(carry);
    }
    digits.push(carry);
    let magnitude = number_of(&digits);

    if width <= PAPER_DIGITS {
        board.digits();
        if carries.contains(&1) {
            let marks = carries
                .iter()
                .rev()
                .map(|&carry| if carry == 1 { '1' } else { ' ' });
            row!(board, "{} &{}", marks.collect::<String>(), carried);
        }
        row!(board, "{}", top.abs());
        row!(
            board,
            "{} {}{}",
            sign,
            " ".repeat(width - lower.len()),
            bottom.abs()
        );
        board.rule();
        row!(board, "{}", magnitude);
    }
    Ok(with_sign(magnitude, negative))
}
