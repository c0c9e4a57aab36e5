//! How to split one composite: the cheap methods, then curves for as long as suits its size, then
//! the quadratic sieve. A number too long for the sieve stays with the curves.

use super::ecm::tiny::Ladder;
use super::stages::Bounds;
use super::tuning::Tuning;
use super::{ecm, fermat, p_minus_1, siqs};
use crate::control::Poller;
use crate::{Control, Integer, Stage, Stopped};

/// Shorter numbers get this much effort on curves, many times what they need on average.
/// The sieve is there for those whose primes always fall together.
const EFFORT_BELOW_SIEVE: u64 = 1 << 18;

/// The effort before the sieve doubles with each so many bits, as does the sieve's time.
const BITS_PER_DOUBLING: f64 = 12.0;

/// These take about as long as preparing for them does.
const FERMAT_STEPS: u64 = 1 << 12;

/// Below this length the curves end too soon for those steps to pay.
const MIN_FERMAT_BITS: u64 = 86;

/// B1 doubles from level to level.
const FIRST_B1: u64 = 125;

/// The p − 1 method precedes every third level, with ten times its B1. It has no use for lanes, so
/// that costs a few batches of curves.
const LEVELS_PER_P_MINUS_1: u32 = 3;
const P_MINUS_1_B1_RATIO: u64 = 10;
const P_MINUS_1_B2_RATIO: u64 = 200;

/// What a number has withstood. Its divisors have too, so they start from there.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// The sum of B1 over the curves.
    curves: u64,
    /// The last level that the p − 1 method preceded.
    p_minus_1_level: u32,
}

/// A proper divisor of a composite above 2^64 that has no tiny factor and is no perfect power. Gives
/// `None` if the effort would pass `budget`.
pub(super) fn find_divisor(
    n: &Integer,
    effort: &mut Effort,
    budget: u64,
    control: &Control,
) -> Result<Option<Integer>, Stopped> {
    let bits = n.bit_length();
    if bits >= MIN_FERMAT_BITS
        && let Some(divisor) = fermat::find_divisor(n, FERMAT_STEPS, &mut Poller::new(control))?
    {
        return Ok(Some(divisor));
    }
    let before_sieve = if bits >= Tuning::active().min_sieve_bits {
        effort_before_sieve(bits)
    } else {
        effort.curves + EFFORT_BELOW_SIEVE
    };
    let limit = before_sieve.min(budget);
    let found = if bits <= 128 {
        let mut ladder = Ladder::after(effort.curves);
        let found = ladder.climb(n, limit);
        effort.curves = ladder.effort;
        found
    } else {
        run_levels(n, effort, limit, control)?
    };
    if found.is_some() || budget < before_sieve {
        return Ok(found);
    }
    siqs::find_divisor(n, control).map(Some)
}

fn effort_before_sieve(bits: u64) -> u64 {
    if bits > siqs::MAX_BITS {
        return u64::MAX;
    }
    (Tuning::active().effort_scale * (bits as f64 / BITS_PER_DOUBLING).exp2()) as u64
}

/// Runs ever higher levels of curves, from where `effort` left off until it reaches `limit`.
fn run_levels(
    n: &Integer,
    effort: &mut Effort,
    limit: u64,
    control: &Control,
) -> Result<Option<Integer>, Stopped> {
    let progress = |stage, total| Poller::of_stage(control, stage, n.bit_length(), total);
    let open_ended = (n.bit_length() > siqs::MAX_BITS).then(|| progress(Stage::OpenEndedEcm, None));
    open_ended
        .as_ref()
        .map_or(Ok(()), |progress| progress.advance(0))?;

    let (mut level, mut first_curve, mut effort_below) = (0, 0, 0);
    while effort.curves < limit {
        let b1 = FIRST_B1 << level;
        let count = ecm::curves_for(b1);
        let curve_at = |effort: u64| first_curve + count.min((effort - effort_below).div_ceil(b1));
        let effort_at = |curve: u64| effort_below + (curve - first_curve) * b1;
        let curves = curve_at(effort.curves)..ecm::whole_batches(curve_at(limit));
        if !curves.is_empty() {
            if level % LEVELS_PER_P_MINUS_1 == 0 && level > effort.p_minus_1_level {
                let bounds = Bounds::new(P_MINUS_1_B1_RATIO * b1, P_MINUS_1_B2_RATIO * b1);
                if let Some(divisor) =
                    p_minus_1::find_divisor(n, bounds, &mut Poller::new(control))?
                {
                    return Ok(Some(divisor));
                }
                effort.p_minus_1_level = level;
            }
            let of_level = progress(Stage::Ecm, Some(curves.end - curves.start));
            let (progress, bounds) = (
                open_ended.as_ref().unwrap_or(&of_level),
                Bounds::new(b1, ecm::B2_RATIO * b1),
            );
            if let Some(find) = ecm::find_divisor(n, bounds, curves.clone(), progress, control)? {
                effort.curves = effort_at(find.batch_start);
                return Ok(Some(find.divisor));
            }
        }
        effort.curves = effort.curves.max(effort_at(curves.end));
        (level, first_curve, effort_below) =
            (level + 1, first_curve + count, effort_below + count * b1);
    }
    Ok(None)
}
