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
use crate::control::{Poller, Threads};
use crate::ring::in_lanes;
use crate::{Control, Integer, Modulus, Stopped};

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

/// Runs `curves` on the odd composite `n`, and counts each on `progress`. The earliest batch that
/// succeeds gives the result, however many threads there are.
pub(super) fn find_divisor(
    n: &Integer,
    bounds: Bounds,
    curves: Range<u64>,
    progress: &Poller,
    control: &Control,
) -> Result<Option<Find>, Stopped> {
    let modulus = Modulus::new(n).expect("the number is positive");
    let mut search = Search {
        modulus: &modulus,
        bounds,
        plan: Plan::new(bounds, SPACE),
        end: AtomicU64::new(curves.end),
        curves,
        progress,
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
    progress: &'a Poller<'a>,
    control: &'a Control,
}

impl LaneTask for Search<'_> {
    type Output = Result<Option<Find>, Stopped>;

    fn run<R: LaneRing>(&mut self, ring: &R) -> Self::Output {
        let count = self.curves.end.saturating_sub(self.curves.start);
        let threads = (count.saturating_mul(self.bounds.b1) / MIN_EFFORT_PER_THREAD)
            .min(count.div_ceil(BATCH));
        let (batches, finds) = (AtomicU64::new(0), Mutex::new(Vec::new()));
        let workers = Threads::new(self.control).at_most(threads.try_into().unwrap_or(usize::MAX));
        let outcome = workers.repeat(
            || vec![ring.zero(); self.plan.room()],
            |room| {
                let batch_start =
                    (self.curves.start).saturating_add(BATCH * batches.fetch_add(1, Relaxed));
                if self.is_overtaken(batch_start) {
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
                    Err(_) if self.is_overtaken(batch_start) => {}
                    Err(stopped) => return Err(stopped),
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
    fn is_overtaken(&self, batch_start: u64) -> bool {
        batch_start >= self.end.load(Relaxed)
    }

    fn run_batch<R: LaneRing>(
        &self,
        ring: &R,
        start: u64,
        room: &mut [R::Element],
    ) -> Result<Option<Integer>, Stopped> {
        let (n, count) = (self.modulus.value(), BATCH.min(self.curves.end - start));
        let member = u128::from(first_member(self.control.seed())) + u128::from(start);
        // The stage counts curves, not these steps. A batch that is no longer wanted ends early.
        let relay = |_| match self.is_overtaken(start) {
            true => Err(Stopped::Cancelled),
            false => self.progress.advance(0),
        };
        let mut poller = Poller::relaying(&relay).modulo(n);
        poller.flush()?;
        let mut attempt = |plan: &Plan, room: &mut [R::Element]| {
            let mut family = Family::starting_at(&self.modulus, member, &mut poller)?;
            plan.run(
                ring,
                n,
                count as usize,
                &mut || family.next_point(),
                room,
                &mut poller,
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
        self.progress.advance(count)?;
        Ok(None)
    }
}
