//! Counting digits by repeated division.

use super::numbers::log2;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic = Topic::new("digits", "N", &[METHOD], problem)
    .with_settings(&["base"])
    .with_fast_path(|n, options| printed(options, n[0].digit_count(options.base.unwrap_or(10))));

fn problem(n: &[Integer]) -> String {
    text!("the digits of ${}$", n[0])
}

const METHOD: Method = Method {
    name: "division",
    step: "division",
    idea: "Dividing by the base strips off the last digit, which is the remainder. Count the \
           divisions until nothing is left.",
    invariant: "After $k$ divisions by the base $b$, the quotient is $⌊n / b^k⌋$.",
    run: |n, options| division(&n[0], options),
};

/// The most digits that are spelt out in the conclusion.
const SPELT_DIGITS: u64 = 80;

/// Explains how many digits |n| has in [`Options::base`], which is from 2 to 36, with one division
/// for each.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::digits::division(&255.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("3"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn division(n: &Integer, options: &Options) -> Result<Trace, Error> {
    let base = options.base.unwrap_or(10);
    if !(2..=36).contains(&base) {
        return Err(invalid(format!(
            "the base must be from 2 to 36, but is {base}"
        )));
    }
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The digits of ${}$ in base {}", n, base);
        bound!(
            board,
            n.digit_count(base),
            "Exactly {}: a number $n ≥ 1$ has $⌊log n / log b⌋ + 1$ digits, and 0 has one."
        );
        if n.is_negative() {
            say!(board, "The sign is not a digit, so leave it out.");
        }
        board.equations("rlw");
        let (divisor, mut rest, mut count) = (Integer::from(base), n.abs(), 0);
        while count == 0 || !rest.is_zero() {
            board.step(2 * linear_work(&rest))?;
            let (quotient, digit) = rest.div_rem(&divisor);
            row!(
                board,
                "{} & = {}·{} + {} & digit {}",
                rest,
                quotient,
                base,
                digit,
                digit.to_string_radix(base).to_uppercase()
            );
            (rest, count) = (quotient, count + 1);
        }
        if base != 10 && count <= SPELT_DIGITS {
            say!(
                board,
                "Read from the bottom, the remainders spell {}.",
                n.abs().to_string_radix(base).to_uppercase()
            );
        }
        answer!(
            board,
            count,
            "${}$ has {} in base {}.",
            n,
            counted(count, "digit"),
            base
        );
        if !n.is_zero() {
            check!(
                board,
                divisor.pow(count - 1) <= n.abs() && n.abs() < divisor.pow(count),
                "${0}^{1} ≤ {2} < {0}^{3}$",
                base,
                count - 1,
                n.abs(),
                count
            );
            note!(
                board,
                "The length of the input is its number of digits, about $log₂ n ≈ {:.1}$ in \
                 binary. An algorithm is fast if its steps grow like a power of that, and not \
                 like $n$.",
                log2(&n.abs())
            );
        }
        Ok(())
    })
}
