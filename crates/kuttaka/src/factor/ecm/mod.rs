//! Lenstra's elliptic curve method.
//!
//! Modulo a prime p of n, each curve is a group whose order is some number near p. If that order is
//! smooth, in the sense of [`stages`](super::stages), a multiple of a point has X ≡ 0 (mod p).
//!
//! `family` makes the curves, `edwards` multiplies points by a `chain`, and `batch` runs that and
//! `stage2` with a curve in each lane. `tiny` drives batches for numbers of up to 128 bits, and this
//! file for any number, on many threads.

mod batch;
mod chain;
mod edwards;
mod family;
mod stage2;
pub(super) mod tiny;

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use kuttaka_kernels::{LaneRing, LaneTask};

use self::batch::{BATCH, Plan, Space};
use self::family::Family;
use super::stages::{Bounds, Catch};
use crate::crew::Crew;
use crate::meter::Meter;
use crate::ring::in_lanes;
use crate::watch::Watch;
use crate::{Control, Integer, Modulus, Stage, Stopped};

/// B2 over B1, with which stage 2 takes a little over half as long as stage 1.
pub(super) const B2_RATIO: u64 = 100;

/// At 200 digits, a table or the steps of stage 2 then fit the second-level cache.
const SPACE: Space = Space {
    table_len: 128,
    stride: 4620,
    block_len: 128,
};

/// The least sum of B1 over the curves that repays starting a thread.
const MIN_EFFORT_PER_THREAD: u64 = 4000;

/// Steps between two looks at the control, times the squared length in limbs.
const WORK_BETWEEN_CHECKS: u64 = 1 << 15;

/// How many curves with this B1 are worth running before it is doubled: about as many as are
/// expected to find a factor of the size that it suits best. A whole number of batches.
pub(super) fn curves_for(b1: u64) -> u64 {
    BATCH * ((b1 as f64 / 125.0).powf(0.54).round() as u64).max(1)
}

/// Rounds a number of curves up to what costs the same.
pub(super) fn whole_batches(curves: u64) -> u64 {
    curves.next_multiple_of(BATCH)
}

/// A proper divisor, and the first curve of the batch that found it.
pub(super) struct Find {
    pub(super) divisor: Integer,
    pub(super) batch_start: u64,
}

/// Runs `curves` on the odd composite `n`, and counts each on `meter`. The earliest batch that
/// succeeds gives the result, however many threads there are.
pub(super) fn find_divisor(
    n: &Integer,
    bounds: Bounds,
    curves: Range<u64>,
    meter: &Meter,
    control: &Control,
) -> Result<Option<Find>, Stopped> {
    let modulus = Modulus::new(n).expect("the number is positive");
    let mut search = Search {
        modulus: &modulus,
        bounds,
        plan: Plan::new(bounds, SPACE),
        end: AtomicU64::new(curves.end),
        curves,
        meter,
        control,
    };
    in_lanes(&modulus, &mut search)
}

/// The member of the family that is curve 0. Seeds scatter over 2^40 members; a greater range
/// would make a batch longer to set up.
fn first_member(seed: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    seed.wrapping_mul(GOLDEN_RATIO) >> 24
}

struct Search<'a> {
    modulus: &'a Modulus,
    bounds: Bounds,
    plan: Plan,
    curves: Range<u64>,
    /// Batches from this curve on are not wanted. A find lowers it.
    end: AtomicU64,
    meter: &'a Meter<'a>,
    control: &'a Control,
}

impl LaneTask for Search<'_> {
    type Output = Result<Option<Find>, Stopped>;

    fn run<R: LaneRing>(&mut self, ring: &R) -> Self::Output {
        let count = self.curves.end.saturating_sub(self.curves.start);
        let threads = (count.saturating_mul(self.bounds.b1) / MIN_EFFORT_PER_THREAD)
            .min(count.div_ceil(BATCH));
        let (batches, finds) = (AtomicU64::new(0), Mutex::new(Vec::new()));
        let crew = Crew::new(self.control).at_most(threads.try_into().unwrap_or(usize::MAX));
        let outcome = crew.repeat(
            || vec![ring.zero(); self.plan.room()],
            |room| {
                let batch_start =
                    (self.curves.start).saturating_add(BATCH * batches.fetch_add(1, Relaxed));
                if batch_start >= self.end.load(Relaxed) {
                    return Ok(ControlFlow::Break(()));
                }
                match self.run_batch(ring, batch_start, room) {
                    Ok(None) => return Ok(ControlFlow::Continue(())),
                    Ok(Some(divisor)) => {
                        self.end.fetch_min(batch_start, Relaxed);
                        let mut finds = finds.lock().unwrap_or_else(PoisonError::into_inner);
                        finds.push(Find {
                            divisor,
                            batch_start,
                        });
                    }
                    Err(Halt::Overtaken) => {}
                    Err(Halt::Stopped(stopped)) => return Err(stopped),
                }
                Ok(ControlFlow::Break(()))
            },
        );
        // A divisor is worth having even if an earlier batch was stopped.
        let finds = finds.into_inner().unwrap_or_else(PoisonError::into_inner);
        match finds.into_iter().min_by_key(|find| find.batch_start) {
            None => outcome.map(|_| None),
            earliest => Ok(earliest),
        }
    }
}

impl Search<'_> {
    fn run_batch<R: LaneRing>(
        &self,
        ring: &R,
        start: u64,
        room: &mut [R::Element],
    ) -> Result<Option<Integer>, Halt> {
        let (n, count) = (self.modulus.value(), BATCH.min(self.curves.end - start));
        let member = u128::from(first_member(self.control.seed())) + u128::from(start);
        let mut lookout = Lookout {
            search: self,
            batch_start: start,
            steps_left: 0,
        };
        let mut attempt = |plan: &Plan, room: &mut [R::Element]| {
            let mut family = Family::starting_at(&self.modulus, member, &mut lookout)?;
            plan.run(
                ring,
                n,
                count as usize,
                &mut || family.next_point(),
                room,
                &mut lookout,
            )
        };

        let (mut catch, mut bounds) = (attempt(&self.plan, room)?, self.bounds);
        // Lower bounds may part the primes that fell together.
        while catch == Catch::Everything && bounds.b2 > Bounds::MIN_B1 {
            bounds = Bounds::new(bounds.b1 / 2, bounds.b2 / 4);
            let plan = Plan::new(bounds, SPACE);
            catch = attempt(&plan, &mut vec![ring.zero(); plan.room()])?;
        }
        if let Catch::Divisor(divisor) = catch {
            return Ok(Some(divisor));
        }
        self.meter.advance(count).map_err(Halt::Stopped)?;
        Ok(None)
    }
}

enum Halt {
    Stopped(Stopped),
    /// An earlier batch has found a divisor.
    Overtaken,
}

/// Ends a batch that is no longer wanted.
struct Lookout<'a> {
    search: &'a Search<'a>,
    batch_start: u64,
    steps_left: u64,
}

impl Lookout<'_> {
    #[cold]
    fn check(&mut self) -> Result<(), Halt> {
        let limbs = self.search.modulus.value().limbs().len() as u64;
        self.steps_left = WORK_BETWEEN_CHECKS / limbs.saturating_mul(limbs);
        if self.batch_start >= self.search.end.load(Relaxed) {
            return Err(Halt::Overtaken);
        }
        self.search.meter.advance(0).map_err(Halt::Stopped)
    }
}

impl Watch for Lookout<'_> {
    type Stop = Halt;
    const CAN_STOP: bool = true;

    fn begin(&mut self, _: Stage, _: &Integer) {}

    #[inline]
    fn step(&mut self) -> Result<(), Halt> {
        if self.steps_left == 0 {
            return self.check();
        }
        self.steps_left -= 1;
        Ok(())
    }
}
