//! Euclid's algorithm, with division.

use super::{RectangleCutter, TOPIC, fold_pairs, over_all_pairs, problem, total_bound};
use crate::algorithms::numbers::log2;
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "remainder",
    step: "division",
    idea: "If $a = q·b + r$, then whatever divides $a$ and $b$ divides $r$, and whatever divides \
           $b$ and $r$ divides $a$. So replace $(a, b)$ by the smaller pair $(b, r)$, until the \
           remainder is 0. The last divisor is the gcd.",
    invariant: "$gcd(a, b) = gcd(b, r)$: every pair has the same common divisors.",
    run: remainder,
};

/// Past this many bits, Lamé's bound comes from logarithms, and may be a little above the best.
const EXACT_BOUND_BITS: u64 = 1 << 18;

/// Explains the gcd of `numbers` by Euclid's algorithm, in O(log b) divisions for each pair a ≥ b.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn remainder(numbers: &[Integer], options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "{} by Euclid's algorithm", problem(numbers));
        state_lame(
            board,
            || total_bound(numbers, |_, b| lame(b).into()),
            over_all_pairs(numbers),
        );
        if let [a, b] = numbers
            && !a.is_zero()
            && !b.is_zero()
        {
            note!(
                board,
                "A simpler bound: a remainder is less than half its dividend, so each \
                 division more than halves $a·b$, and there are at most $log₂ a + log₂ b + 1 ≈ {:.1}$.",
                log2(&a.abs()) + log2(&b.abs()) + 1.0
            );
        }
        fold_pairs(board, numbers, euclid)
    })
}

/// The gcd of `a ≥ b ≥ 1`.
pub(crate) fn euclid(board: &mut Board, a: &Integer, b: &Integer) -> Working<Integer> {
    let cutter = RectangleCutter::new(board, a, b);
    board.equations("rl");
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_zero() {
        board.step(division_work(&a, &b))?;
        let (q, r) = a.div_rem(&b);
        row!(board, "{} & = {}·{} + {}", a, q, b, r);
        cutter.cut(board, &b, &q);
        (a, b) = (b, r);
    }
    Ok(a)
}

/// The most divisions on a pair whose smaller number is |b|: the largest n with F(n + 1) ≤ |b|.
pub(crate) fn lame(b: &Integer) -> u64 {
    // F(n + 1) ≥ φ^(n − 1), and 1.4405 > 1 / log₂ φ.
    let mut n = (b.bit_length() as f64 * 1.4405) as u64 + 1;
    if b.bit_length() <= EXACT_BOUND_BITS {
        let (mut previous, mut current) = (kuttaka::fibonacci(n), kuttaka::fibonacci(n + 1));
        while n > 0 && current.cmp_abs(b).is_gt() {
            (previous, current, n) = (current - &previous, previous, n - 1);
        }
    }
    n
}

/// States Lamé's bound, which is worked out only if it will be seen.
pub(crate) fn state_lame<T: Into<Integer>>(board: &mut Board, steps: impl Fn() -> T, scope: &str) {
    bound!(
        board,
        steps().into(),
        "At most {}{}, by Lamé's theorem: $n$ divisions need the smaller number to \
         be at least the Fibonacci number $F(n + 1)$.",
        scope
    );
}
