//! Factorisation by trial division.

use super::{Powers, TOPIC, solve};
use crate::algorithms::numbers::{is_within_root, progression, root_bound};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "trial",
    step: "trial division",
    idea: "Divide by 2 and then by the odd numbers in turn, each as often as it goes. Once the \
           divisor's square exceeds what is left, what is left is prime.",
    invariant: "What is left has no factor below the divisor, so a divisor that goes into it is \
                prime.",
    run: |n, options| trial(&n[0], options),
};

/// Explains the factorisation of `n`, in O(√n) trial divisions.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::factor::trial(&574.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("574: 2 7 41"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn trial(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "The factors of ${}$ by trial division", n);
        state_bound(board, std::slice::from_ref(n));
        solve(board, n, divide_out)
    })
}

pub(crate) fn state_bound(board: &mut Board, numbers: &[Integer]) {
    bound!(
        board,
        numbers
            .iter()
            .map(|n| (root_bound(n) + 1u8) / 2u8 + floor_log2(n))
            .sum::<Integer>(),
        "At most {}: for a number $n$, up to $(√n + 1) / 2$ divisions fail and $log₂ n$ succeed. \
         That is exponential in the length of $n$."
    );
}

/// The prime powers of `n ≥ 1`. A run of divisors that fail shares a line.
pub(crate) fn divide_out(board: &mut Board, n: &Integer) -> Working<Powers> {
    board.equations("rlw");
    let (mut powers, mut rest, mut d) = (Powers::new(), n.clone(), 2u64);
    while let Some(p) = next_divisor(board, &rest, d)? {
        let quotient = &rest / p;
        row!(board, "{} & = {}·{}", rest, p, quotient);
        *powers.entry(p.into()).or_default() += 1;
        (rest, d) = (quotient, p);
    }
    if !rest.is_one() {
        row!(
            board,
            "{} & & is prime: it has no divisor up to its square root",
            rest
        );
        *powers.entry(rest).or_default() += 1;
    }
    Ok(powers)
}

/// The least divisor of `n` from `first` up to √n.
fn next_divisor(board: &mut Board, n: &Integer, first: u64) -> Working<Option<u64>> {
    let (mut d, mut last_failed) = (first, None);
    let found = loop {
        if !is_within_root(d, n) {
            break Ok(None);
        }
        if let Err(halt) = board.step(2 * linear_work(n)) {
            break Err(halt);
        }
        if n.rem_euclid_u64(d) == 0 {
            break Ok(Some(d));
        }
        last_failed = Some(d);
        d += if d == 2 { 1 } else { 2 };
    };
    if let Some(last) = last_failed {
        let failed = || match (first, last) {
            (2, 3..) => format!("2, {}", progression(3, 2, last)),
            _ => progression(first, 2, last),
        };
        row!(board, "{} & & is not divisible by ${}$", n, failed());
    }
    found
}
