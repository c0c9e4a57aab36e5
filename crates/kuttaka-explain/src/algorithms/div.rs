//! Long division.

use super::columns::{PAPER_DIGITS, digits_of, number_of, with_sign};
use super::numbers::Listed;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic =
    Topic::new("div", "A B", &[METHOD], problem).with_fast_path(|n, options| {
        printed(
            options,
            Listed(<[Integer; 2]>::from(n[0].div_rem_floor(&n[1])), " "),
        )
    });

fn problem(n: &[Integer]) -> String {
    text!("${} ÷ {:#}$", n[0], n[1])
}

const METHOD: Method = Method {
    name: "school",
    step: "quotient digit",
    idea: "Bring down the digits of the dividend one at a time. Each time, take away the largest \
           multiple of the divisor that fits: its multiplier is the next digit of the quotient.",
    invariant: "The digits brought down so far equal the quotient so far times the divisor, plus \
                a remainder below the divisor. So the next multiplier is at most 9.",
    run: |n, options| school(&n[0], &n[1], options),
};

/// Explains the quotient and remainder of `a` by `b ≠ 0`, with one step for each digit of the
/// quotient. The quotient is rounded down, so the remainder has the sign of `b`.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::div::school(&574.into(), &12.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("47 10"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn school(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    if b.is_zero() {
        return Err(invalid("cannot divide by zero"));
    }
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${} ÷ {:#}$ by long division", a, b);
        bound!(
            board,
            a.digit_count(10).saturating_sub(b.digit_count(10)) + 1,
            "At most {}: $m$ digits divided by $n ≤ m$ digits give at most $m − n + 1$."
        );
        if a.is_negative() || b.is_negative() {
            say!(board, "Divide the absolute values first.");
        }
        let (q, r) = long_division(board, &a.abs(), &b.abs())?;
        let mut q = with_sign(q, a.is_negative() != b.is_negative());
        let mut r = with_sign(r, a.is_negative());
        if r.signum() * b.signum() < 0 {
            say!(
                board,
                "With the signs, that is ${}$ with remainder ${}$. To round down, take 1 from \
                 the quotient and add the divisor to the remainder.",
                q,
                r
            );
            (q, r) = (q - 1, r + b);
        }
        answer!(
            board,
            Listed([&q, &r], " "),
            "The quotient is ${}$ and the remainder is ${}$.",
            q,
            r
        );
        check!(
            board,
            &q * b + &r == *a && r.cmp_abs(b).is_lt() && r.signum() * b.signum() >= 0,
            "${}·{:#} {:+} = {}$",
            q,
            b,
            r,
            a
        );
        Ok(())
    })
}

fn long_division(board: &mut Board, a: &Integer, b: &Integer) -> Working<(Integer, Integer)> {
    let digits = digits_of(board, a)?;
    let fits_on_paper = digits.len() <= PAPER_DIGITS && *a >= *b;
    let (mut quotient, mut remainder, mut paper) = (Vec::new(), Integer::ZERO, Vec::new());
    board.table("rrrrr", "place & divide & digit & subtract & remainder");
    for (place, &digit) in digits.iter().enumerate().rev() {
        board.spend(2 * linear_work(&remainder))?;
        let current = remainder * 10u8 + digit;
        // A quotient has no leading zeros.
        if quotient.is_empty() && current < *b && place > 0 {
            remainder = current;
            continue;
        }
        board.step(10 * linear_work(b))?;
        let digit = (1..=9u8).take_while(|&digit| b * digit <= current).count() as u8;
        let multiple = b * digit;
        remainder = &current - &multiple;
        row!(
            board,
            "10^{} & {} & {} & {} & {}",
            place,
            current,
            digit,
            multiple,
            remainder
        );
        quotient.push(digit);
        if fits_on_paper && digit > 0 {
            paper.push((place, current, multiple));
        }
    }
    quotient.reverse();
    let quotient = number_of(&quotient);
    if fits_on_paper {
        board.digits();
        row!(board, "{}&quotient", quotient);
        board.rule();
        row!(board, "{} ) {}", b, a);
        for (index, (place, current, multiple)) in paper.iter().enumerate() {
            if index > 0 {
                row!(board, "{}{}", current, " ".repeat(*place));
            }
            row!(board, "− {}{}", multiple, " ".repeat(*place));
            board.rule();
        }
        row!(board, "{}&remainder", remainder);
    }
    Ok((quotient, remainder))
}
