//! P₂, the products up to x of two primes above y: Σ (π(x / p) − π(p) + 1) for y < p ≤ √x.

use std::ops::Range;

use super::plan::{Plan, steps};
use super::tables::Tables;
use super::work::{Tally, Work, spend};
use crate::control::Poller;
use crate::sieve::Counter;
use crate::{Stopped, primes};

/// The most numbers that are sieved between two looks at the control: some 20 ms.
const MAX_STRIDE: u64 = 1 << 26;

/// Where π is still unknown, up to the largest quotient.
fn sieved(plan: &Plan) -> Range<u64> {
    plan.y + 1..plan.x / (plan.y + 1) + 1
}

pub(super) fn steps(plan: &Plan) -> u64 {
    let range = sieved(plan);
    range.end.saturating_sub(range.start) * steps::SIEVED_NUMBER
}

#[inline(never)]
pub(super) fn count(tables: &Tables, work: &Work) -> Result<i128, Stopped> {
    let plan = tables.plan;
    let mut total = Tally {
        count: tables.primes.len() as u64,
        ..Tally::default()
    };
    work.run(
        &work.chunks(sieved(plan), plan.semiprime_chunk),
        Vec::new,
        |divisors, chunk, poller| tally_chunk(plan, chunk, divisors, poller),
        |tally| total.append(tally),
    )?;
    // There was a leaf for each p, and π(p) − 1 runs up from π(y).
    let (a, leaves) = (tables.primes.len() as i128, i128::from(total.signs));
    Ok(total.ranks - leaves * a - leaves * (leaves - 1) / 2)
}

/// The values π(x / p) with x / p in `chunk`. The quotients ascend, so the p are taken in windows
/// from the top down.
#[inline(never)]
fn tally_chunk(
    plan: &Plan,
    chunk: Range<u64>,
    divisors: &mut Vec<u32>,
    poller: &mut Poller,
) -> Result<Tally, Stopped> {
    let mut counter = Counter::new(chunk.start, chunk.end - 1);
    let (mut tally, mut low) = (Tally::default(), chunk.start);
    while low < chunk.end {
        let top = (plan.x / low).min(plan.square_root);
        let window_high = plan.x / top.saturating_sub(plan.semiprime_window).max(1);
        let high = window_high.min(low + MAX_STRIDE).min(chunk.end - 1);
        let bottom = (plan.x / (high + 1)).max(plan.y);
        divisors.clear();
        if bottom < top {
            primes(bottom + 1..=top).for_each(|prime| divisors.push(prime as u32));
        }
        for &prime in divisors.iter().rev() {
            tally.ranks += i128::from(counter.count_to(plan.x / u64::from(prime)));
        }
        tally.signs += divisors.len() as i64;
        tally.count = counter.count_to(high);
        spend(poller, (high + 1 - low) * steps::SIEVED_NUMBER)?;
        low = high + 1;
    }
    Ok(tally)
}
