//! Linear congruences.

use super::gcd::remainder::{lame, state_lame};
use super::numbers::{answer_class, class_line, reduce};
use super::xgcd::iterative::extended_euclid;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic = Topic::new("congruence", "B A M", &[METHOD], problem)
    .with_fast_path(|n, options| {
        let solutions = kuttaka::solve_congruence(&n[0], &n[1], &modulus(&n[2])?);
        printed_if_any(options, solutions.map(class_line))
    });

fn problem(n: &[Integer]) -> String {
    text!("${}·x ≡ {} (mod {})$", n[0], n[1], n[2])
}

const METHOD: Method = Method {
    name: "euclid",
    step: "division",
    idea: "Modulo $m$, the multiples of $b$ are exactly the multiples of $g = gcd(b, m)$. So $b·x \
         ≡ a$ can be solved just when $g$ divides $a$: write $g$ as a multiple of $b$ by the \
         extended Euclidean algorithm, and scale up by $a / g$.",
    invariant: "In every row, $r$ is congruent to the row's $x$ times $b$.",
    run: |n, options| euclid(&n[0], &n[1], &n[2], options),
};

/// The most solutions that are listed.
const LISTED: u64 = 12;

/// Explains `b·x ≡ a (mod m)` for any `m ≥ 1`, in O(log m) divisions. The result is the least
/// solution and the period.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, congruence};
///
/// let trace = congruence::euclid(&6.into(), &4.into(), &10.into(), &Options::default())?;
/// assert_eq!(trace.result(), Some("4 5"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn euclid(b: &Integer, a: &Integer, m: &Integer, options: &Options) -> Result<Trace, Error> {
    let modulus = modulus(m)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${}·x ≡ {} (mod {})$ by Euclid's algorithm", b, a, m);
        state_lame(board, || lame(&modulus.reduce(b)), "");
        let coefficient = reduce(board, b, &modulus)?;
        let gcd = extended_euclid(board, &coefficient, m)?;
        let g = &gcd.value;
        board.spend(division_work(a, g) + 2 * product_work(a, m))?;
        if !a.is_multiple_of(g) {
            no_solution!(
                board,
                "There is no solution: ${0}$ divides ${1}$ and ${2}$, but not ${3}$.",
                g,
                b,
                m,
                a
            );
        }
        let (scale, period) = (a / g, m / g);
        let x = (&gcd.x * &scale).rem_euclid(&period);
        say!(board, "The gcd is ${}$, and ${} = {}·{}$.", g, a, scale, g);
        board.equations("rlw");
        row!(
            board,
            "{}·{:#} & ≡ {} (mod {}) & the row of the gcd",
            b,
            gcd.x,
            g,
            m
        );
        row!(
            board,
            "{}·{:#} & ≡ {} (mod {}) & times ${}$",
            b,
            &gcd.x * &scale,
            a,
            m,
            scale
        );
        row!(
            board,
            "x & ≡ {} (mod {}) & solutions are ${} / {}$ apart",
            x,
            period,
            m,
            g
        );
        answer_class(board, &x, &period);
        check!(
            board,
            (b * &x - a).is_multiple_of(m),
            "${}·{} = {} = {}·{} {:+}$",
            b,
            x,
            b * &x,
            (b * &x - a) / m,
            m,
            a
        );
        if let Ok(count @ 2..=LISTED) = u64::try_from(g) {
            note!(
                board,
                "Modulo ${}$ there are {} solutions (${}$), although ${}$ has no inverse.",
                m,
                count,
                join((0..count).map(|k| &x + &period * k), ", "),
                b
            );
        }
        Ok(())
    })
}
