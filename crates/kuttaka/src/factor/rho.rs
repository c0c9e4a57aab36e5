//! Pollard's rho method, in Brent's form.
//!
//! Modulo a prime `p` of `n`, the walk `x → x² + c` falls into a cycle after about `√p` steps. Two
//! points a whole number of cycles apart differ by a multiple of `p`, which a gcd with `n` reveals.
//! Brent anchors one point, compares it with those from `r + 1` to `2r` steps on, and doubles `r`.

use crate::control::Poller;
use crate::ring::{Ring, with_ring};
use crate::{Integer, Stage, Stopped};

/// Differences are multiplied together, and share a gcd. One costs as much as dozens of products,
/// while a batch overshoots by half its length, so batches lengthen with the walk.
const MIN_BATCH: u64 = 128;
const BATCHES_PER_ROUND: u64 = 16;

/// Shorter rounds would find little that trial division has left, and each costs a gcd.
const FIRST_ROUND: u64 = 32;

/// A divisor strictly between 1 and the odd composite `n`, which must be no power of a prime; or
/// `None` if the steps run out first.
pub(super) fn find_divisor(
    n: &Integer,
    steps_left: &mut u64,
    seed: u64,
    poller: &mut Poller,
) -> Result<Option<Integer>, Stopped> {
    poller.begin(Stage::Rho, n);
    let mut budget = *steps_left;
    let mut step = || {
        budget = budget.checked_sub(1).ok_or(None)?;
        poller.step().map_err(Some)
    };
    let outcome = with_ring!(n, |ring| {
        // The seed picks only the start: the constants 0 and −2 would give walks that are not random.
        let mut walks =
            (1..).map(|c| walk(ring, n, ring.element(seed), &ring.element(c), &mut step));
        walks.find(|outcome| outcome.as_ref() != Ok(n))
    });
    *steps_left = budget;
    (outcome.transpose()).or_else(|stop: Option<Stopped>| stop.map_or(Ok(None), Err))
}

/// A divisor above 1. It is `n` itself if the walk closes modulo every prime at the same step.
fn walk<R: Ring, E>(
    ring: &R,
    n: &Integer,
    mut point: R::Element,
    constant: &R::Element,
    step: &mut impl FnMut() -> Result<(), E>,
) -> Result<Integer, E> {
    // Subtracting −c is the cheaper way to add c.
    let negated = ring.sub(&ring.zero(), constant);
    let mut advance = |point: &R::Element| {
        step()?;
        Ok(ring.sub(&ring.square(point), &negated))
    };

    let mut round = FIRST_ROUND;
    loop {
        let anchor = point.clone();
        for _ in 0..round {
            point = advance(&point)?;
        }
        let batch = (round / BATCHES_PER_ROUND).max(MIN_BATCH).min(round);
        for _ in 0..round / batch {
            let mut replay = point.clone();
            let mut product = ring.one();
            for _ in 0..batch {
                point = advance(&point)?;
                product = ring.mul(&product, &ring.sub(&anchor, &point));
            }
            let divisor = ring.gcd_with_modulus(&product);
            if divisor == *n {
                // The batch caught every prime. Singly, its differences may part them.
                loop {
                    replay = advance(&replay)?;
                    let divisor = ring.gcd_with_modulus(&ring.sub(&anchor, &replay));
                    if !divisor.is_one() {
                        return Ok(divisor);
                    }
                }
            }
            if !divisor.is_one() {
                return Ok(divisor);
            }
        }
        round *= 2;
    }
}
