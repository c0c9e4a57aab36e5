//! Karatsuba's multiplication, in the subtractive form, whose three products never gain a digit.

use super::{TOPIC, conclude};
use crate::algorithms::columns::with_sign;
use crate::algorithms::prelude::*;
use crate::figure::{Product, ProductTree};

pub(super) const METHOD: Method = Method {
    name: "karatsuba",
    step: "digit product",
    idea: "Split each number into halves: $a = a₁·T + a₀$ and $b = b₁·T + b₀$, with $T$ a power \
           of 10. Three half-size products then do the work of four: the high one $H = a₁·b₁$, \
           the low one $L = a₀·b₀$, and that of the differences, $D = (a₁ − a₀)·(b₁ − b₀)$.",
    invariant: "$a·b = H·T^2 + (H + L − D)·T + L$, because $H + L − D = a₁·b₀ + a₀·b₁$.",
    run: |n, options| karatsuba(&n[0], &n[1], options),
};

/// Explains `a·b` by Karatsuba's method, in 3^k digit products for 2^k digits.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::mul::karatsuba(&1234.into(), &5678.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("7006652"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn karatsuba(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${}·{:#}$ by Karatsuba's method", a, b);
        let digits = a.digit_count(10).max(b.digit_count(10));
        let depth = digits.next_power_of_two().ilog2();
        bound!(
            board,
            Integer::from(3).pow(depth.into()),
            "At most $3^{1} = {0}$: each halving triples the products. For $n$ digits that is \
             about $n^[1.585]$, against $n^2$ for the school method, which here takes {2}.",
            depth,
            Integer::from(a.digit_count(10)) * b.digit_count(10)
        );
        if digits > 1 && (a.is_negative() || b.is_negative()) {
            say!(
                board,
                "A negative number is split without its sign, which returns when the three \
                 products are put together."
            );
        }
        board.equations("lw");
        let root = multiply(board, a.clone(), b.clone(), digits, "")?;
        conclude(board, a, b, &root.value);
        figure!(board, Figure::Tree(ProductTree { root, depth }));
        Ok(())
    })
}

/// The product of two numbers of up to `digits` digits and either sign.
fn multiply(
    board: &mut Board,
    a: Integer,
    b: Integer,
    digits: u64,
    role: &str,
) -> Working<Product> {
    let (value, mut parts);
    if digits == 1 {
        board.step(1)?;
        (value, parts) = (&a * &b, Vec::new());
        row!(board, "{}·{:#} = {} & {}", a, b, value, role);
    } else {
        let (half, limbs) = (digits.div_ceil(2), digits / 19 + 1);
        board.spend(limbs.saturating_mul(4 * limbs.isqrt()))?;
        let t = Integer::from(10).pow(half);
        let ((a1, a0), (b1, b0)) = (a.abs().div_rem(&t), b.abs().div_rem(&t));
        row!(
            board,
            "{}·{:#} & {}halves ${}$, ${}$ and ${}$, ${}$",
            a,
            b,
            if role.is_empty() {
                String::new()
            } else {
                format!("for {role}: ")
            },
            a1,
            a0,
            b1,
            b0
        );
        let differences = (&a1 - &a0, &b1 - &b0);
        board.depth += 1;
        let high = multiply(board, a1, b1, digits - half, "$H$")?;
        let low = multiply(board, a0, b0, half, "$L$")?;
        let cross = multiply(board, differences.0, differences.1, half, "$D$")?;
        board.depth -= 1;

        let (h, l, d) = (&high.value, &low.value, &cross.value);
        let negative = a.signum() * b.signum() < 0;
        value = with_sign((h * &t + (h + l - d)) * &t + l, negative);
        let (open, close) = if negative { ("−(", ")") } else { ("", "") };
        row!(
            board,
            "= {0}{1}·10^{2} + ({1} + {3} {4:+})·10^{5} + {3}{6} = {7} & {8}",
            open,
            h,
            2 * half,
            l,
            -d,
            half,
            close,
            value,
            role
        );
        parts = Vec::new();
        if board.depth < ProductTree::MAX_DEPTH as usize {
            parts.extend([high, low, cross]);
        }
    }
    Ok(Product {
        left: a,
        right: b,
        value,
        moment: board.moment(),
        parts,
    })
}
