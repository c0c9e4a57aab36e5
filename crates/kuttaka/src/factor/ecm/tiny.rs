//! Curves for numbers of up to 128 bits: on one thread, on the stack, and with stored plans.
//!
//! The size of the factors is unknown, so the bounds rise with each batch that fails, up to those
//! that suit two factors of equal length.

use kuttaka_kernels::word::Montgomery64;
use kuttaka_kernels::{LaneRing, LaneTask};

use super::batch::{BATCH, Plan, Space};
use super::family::Family;
use crate::control::Poller;
use crate::factor::stages::{Bounds, Catch};
use crate::ring::{Montgomery128, Ring, in_short_lanes};
use crate::{Cached, Integer};

struct Rung {
    b1: u64,
    b2: u64,
    /// Numbers up to this length climb no higher.
    max_bits: u64,
}

const fn rung(b1: u64, b2: u64, max_bits: u64) -> Rung {
    Rung { b1, b2, max_bits }
}

/// Each rung takes about the fewest products to split a semiprime of its length.
const RUNGS: [Rung; 9] = [
    rung(30, 750, 44),
    rung(50, 1500, 52),
    rung(85, 2500, 60),
    rung(180, 4500, 68),
    rung(240, 9000, 78),
    rung(420, 17_000, 88),
    rung(750, 33_000, 98),
    rung(1300, 60_000, 110),
    rung(2200, 110_000, 128),
];

/// A failure about triples B1, since the low rungs are wasted on two factors of like size.
const RUNGS_PER_STEP: usize = 2;

/// Without lanes, more curves than this are better spent on the next step.
const MIN_CURVES_PER_STEP: u64 = 2;

/// What fits in [`ROOM`] elements: four for a table entry, and 48 baby steps.
const SPACE: Space = Space {
    table_len: 32,
    stride: 420,
    block_len: 32,
};
const ROOM: usize = 128;

fn plan(rung: usize) -> &'static Plan {
    static PLANS: [Cached<Plan>; RUNGS.len()] = [const { Cached::new() }; _];
    PLANS[rung].get_or_compute(|| Plan::new(Bounds::new(RUNGS[rung].b1, RUNGS[rung].b2), SPACE))
}

/// How far a search has come. A cofactor carries on from there, with curves it has not seen.
#[derive(Clone, Copy)]
pub(in crate::factor) struct Ladder {
    rung: usize,
    batches: u64,
    /// The sum of B1 over the curves that were run.
    pub(in crate::factor) effort: u64,
}

impl Ladder {
    /// Starts above the rungs that `effort` would have paid for.
    pub(in crate::factor) fn after(effort: u64) -> Self {
        let mut cost = 0;
        let is_paid_for = |rung: &&Rung| {
            cost += BATCH * rung.b1;
            cost <= effort
        };
        let rung = RUNGS.iter().take_while(is_paid_for).count();
        Self {
            rung,
            batches: rung as u64,
            effort,
        }
    }

    /// Starts at the highest rung that the number's length allows.
    pub(in crate::factor) fn at_top() -> Self {
        Self {
            rung: RUNGS.len(),
            ..Self::after(0)
        }
    }

    /// A proper divisor of the odd composite `n < 2^128`, unless the effort reaches `limit` first.
    pub(in crate::factor) fn climb(&mut self, n: &Integer, limit: u64) -> Option<Integer> {
        let value = u128::try_from(n).expect("the number has at most 128 bits");
        match u64::try_from(value) {
            Ok(word) => self.climb_in(&Montgomery64::new(word), n, value, limit),
            Err(_) => self.climb_in(&Montgomery128::new(value), n, value, limit),
        }
    }

    fn climb_in(
        &mut self,
        ring: &impl Ring,
        n: &Integer,
        value: u128,
        limit: u64,
    ) -> Option<Integer> {
        let first = (self.batches * BATCH).into();
        let mut family = Poller::to_the_end(|poller| Family::starting_at(ring, first, poller));
        let mut climb = Climb {
            ladder: self,
            n,
            limit,
            next_point: &mut || family.next_point(),
        };
        in_short_lanes(value, &mut climb)
    }
}

struct Climb<'a> {
    ladder: &'a mut Ladder,
    n: &'a Integer,
    limit: u64,
    next_point: &'a mut dyn FnMut() -> [Integer; 4],
}

impl LaneTask for Climb<'_> {
    type Output = Option<Integer>;

    fn run<R: LaneRing>(&mut self, ring: &R) -> Option<Integer> {
        let (ladder, n) = (&mut *self.ladder, self.n);
        let mut top =
            RUNGS[..RUNGS.len() - 1].partition_point(|rung| rung.max_bits < n.bit_length());
        let mut room: [_; ROOM] = std::array::from_fn(|_| ring.zero());
        let curves = (R::LANES as u64).max(MIN_CURVES_PER_STEP);
        while ladder.effort < self.limit {
            ladder.rung = ladder.rung.min(top);
            ladder.batches += 1;
            ladder.effort += curves * RUNGS[ladder.rung].b1;
            let (plan, count) = (plan(ladder.rung), curves as usize);
            let catch =
                Poller::to_the_end(|it| plan.run(ring, n, count, self.next_point, &mut room, it));
            match catch {
                Catch::Divisor(divisor) => return Some(divisor),
                Catch::Nothing => ladder.rung += RUNGS_PER_STEP,
                Catch::Everything => top = ladder.rung.saturating_sub(1),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plan_fits_the_room() {
        assert!((0..RUNGS.len()).all(|rung| plan(rung).room() <= ROOM));
    }
}
