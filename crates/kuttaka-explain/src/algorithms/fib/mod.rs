//! Fibonacci numbers.

mod binet;
mod doubling;
mod recurrence;

use super::numbers::MAX_FAST_BITS;
use crate::algorithms::prelude::*;

methods! { recurrence, binet, doubling }

pub(super) const TOPIC: Topic = Topic::new("fib", "N", METHODS, problem)
    .with_fast_path(|n, options| match u64::try_from(&n[0]) {
        Ok(n @ ..=MAX_FAST_BITS) => printed(options, kuttaka::fibonacci(n)),
        _ => Ok(Outcome::OverBudget),
    })
    .with_growth(5, |draw| vec![draw()]);

fn problem(n: &[Integer]) -> String {
    text!("the Fibonacci number $F({})$", n[0])
}

/// The digits that each step adds, log₁₀ φ, times 10^18.
const LOG_PHI: u64 = 208_987_640_249_978_734;

/// Finds F(n) with `find` if `n ≥ 1`, and concludes.
fn solve(
    board: &mut Board,
    n: &Integer,
    find: fn(&mut Board, &Integer) -> Working<Integer>,
) -> Working {
    require_at_least("N", n, 0)?;
    if n.is_zero() {
        answer!(board, 0, "$F(0) = 0$, by definition.");
        return Ok(());
    }
    forecast!(
        board,
        "The answer has about {}.",
        counted(n * LOG_PHI / 10u64.pow(18), "digit")
    );
    let f = find(board, n)?;
    answer!(board, f, "$F({}) = {}$", n, f);
    if board.trace().is_some() {
        // The other half of the pair comes from the library, so a wrong F(n) cannot pass.
        let before = kuttaka::fibonacci(u64::try_from(n - 1).map_err(invalid)?);
        let sign = if n.is_even() { 1 } else { -1 };
        let after = &before + &f;
        check!(
            board,
            &before * &after - f.square() == sign && f >= before,
            "Cassini's identity, $F(n − 1)·F(n + 1) − F(n)^2 = (−1)^n$: ${}·{} − {}^2 = {}$.",
            before,
            after,
            f,
            sign
        );
    }
    Ok(())
}
