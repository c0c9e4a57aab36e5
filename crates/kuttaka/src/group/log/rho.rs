//! Pollard's rho for logarithms, with van Oorschot and Wiener's distinguished points.
//!
//! Walk number `j` starts at `h^j`, and multiplies by powers of `g` that its position selects, until
//! it reaches a point whose fingerprint has certain bits clear. Two walks that ever meet end at the
//! same point, and then `j₁·x + d₁ ≡ j₂·x + d₂ (mod q)`, where `d` is the sum of a walk's exponents.
//! Only those two are walked again to find their `d`, so a step is one product and nothing else.

use std::array;
use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use kuttaka_kernels::Kernels;

use super::subgroup::{Point, Subgroup, element_for, random_word};
use crate::control::{Poller, Threads};
use crate::group::modulus;
use crate::group::power::{power, product_cost};
use crate::ring::Ring;
use crate::{Integer, Stage, Stopped};

/// The walks that a thread interleaves. A product of words has a latency of about four times its
/// throughput, and the look-up of the next jump adds half as much.
const LANES: usize = 8;

/// With this many jumps, walks meet within 2% as soon as random ones would.
const JUMPS: usize = 32;

/// Word products between two looks at the control: under a millisecond.
const BATCH_WORK: u64 = 1 << 16;

/// The expected word products that justify each thread.
const WORK_PER_THREAD: u64 = 1 << 19;

/// A walk of this many times the mean length is taken to be caught in a cycle.
const PATIENCE: u64 = 20;

/// The mean length of a walk, as a power of two. A thousand walks cost little to record, and waste
/// little at the end. A long search takes up to 16 times as many, for the sake of many threads.
fn walk_length_bits(expected_steps: u64) -> u32 {
    let bits = expected_steps.ilog2();
    (bits.saturating_sub(10).min(12)).max(bits.saturating_sub(14))
}

pub(super) fn logarithm<R: Ring<Element: Point> + Sync>(
    ring: &R,
    group: &Subgroup,
    expected_steps: u64,
) -> Result<Integer, Stopped> {
    let control = group.control;
    let search = Search::new(ring, group, walk_length_bits(expected_steps))?;
    let bits = group.p().bit_length();
    let progress = Poller::of_stage(control, Stage::Logarithm, bits, Some(expected_steps));
    let cost = product_cost(group.g);
    let rounds = (BATCH_WORK / LANES as u64).div_ceil(cost);
    let threads = (expected_steps * cost / WORK_PER_THREAD).try_into();

    let answer = OnceLock::new();
    let workers = Threads::new(control).at_most(threads.unwrap_or(usize::MAX));
    let outcome = workers.repeat(
        || search.new_lanes(),
        |lanes| {
            if let Some(x) = search.run(lanes, rounds)? {
                answer.get_or_init(|| x);
            }
            if answer.get().is_some() {
                return Ok(ControlFlow::Break(()));
            }
            progress.advance(rounds * LANES as u64)?;
            Ok(ControlFlow::Continue(()))
        },
    );
    let stopped = || outcome.err().expect("only an answer or a stop ends it");
    answer.into_inner().ok_or_else(stopped)
}

struct Search<'a, R: Ring> {
    ring: &'a R,
    group: &'a Subgroup<'a, 'a>,
    /// `g` to each of `exponents`.
    jumps: [R::Element; JUMPS],
    exponents: [u64; JUMPS],
    /// The bits that are clear in a distinguished fingerprint. Those below them select the jump.
    mask: u64,
    max_length: u64,
    h: R::Element,
    ledger: Mutex<Ledger<R::Element>>,
}

/// What the threads share.
struct Ledger<E> {
    /// The walk that last ended at each fingerprint.
    ends: HashMap<u64, u64>,
    /// The number of the last walk begun, and its start.
    walk: u64,
    start: E,
}

/// The walks of one thread.
struct Lanes<E> {
    points: [E; LANES],
    walks: [u64; LANES],
    /// The round in which each walk began.
    births: [u64; LANES],
    round: u64,
}

impl<'a, R: Ring<Element: Point>> Search<'a, R> {
    fn new(ring: &'a R, group: &'a Subgroup, length_bits: u32) -> Result<Self, Stopped> {
        let bound = u64::try_from(group.q).unwrap_or(u64::MAX);
        let exponents = array::from_fn(|i| random_word(group.control.seed(), i as u64) % bound);
        let mut jumps = array::from_fn(|_| ring.one());
        for (jump, exponent) in jumps.iter_mut().zip(exponents) {
            *jump = element_for(ring, &group.power_of_g(&Integer::from(exponent))?);
        }
        Ok(Self {
            ring,
            group,
            jumps,
            exponents,
            mask: ((1 << length_bits) - 1) * JUMPS as u64,
            max_length: PATIENCE << length_bits,
            h: element_for(ring, group.h),
            ledger: Mutex::new(Ledger {
                ends: HashMap::new(),
                walk: 0,
                start: ring.one(),
            }),
        })
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger<R::Element>> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The number of a new walk, and its start.
    fn begin_walk(&self) -> (u64, R::Element) {
        let mut ledger = self.ledger();
        ledger.walk += 1;
        ledger.start = self.ring.mul(&ledger.start, &self.h);
        (ledger.walk, ledger.start.clone())
    }

    fn new_lanes(&self) -> Lanes<R::Element> {
        let walks: [_; LANES] = array::from_fn(|_| self.begin_walk());
        Lanes {
            walks: walks.each_ref().map(|(walk, _)| *walk),
            points: walks.map(|(_, start)| start),
            births: [0; LANES],
            round: 0,
        }
    }

    /// Takes `rounds` steps in each lane, unless the logarithm turns up.
    fn run(&self, lanes: &mut Lanes<R::Element>, rounds: u64) -> Result<Option<Integer>, Stopped> {
        let end = lanes.round + rounds;
        while lanes.round < end {
            lanes.round += Kernels::active().with_features(
                #[inline(always)]
                || self.advance(&mut lanes.points, end - lanes.round),
            );
            for lane in 0..LANES {
                let (fingerprint, walk) = (lanes.points[lane].fingerprint(), lanes.walks[lane]);
                if fingerprint & self.mask == 0 {
                    let earlier = self.ledger().ends.insert(fingerprint, walk);
                    if let Some(earlier) = earlier
                        && let Some(x) = self.solve_meeting(earlier, walk)?
                    {
                        return Ok(Some(x));
                    }
                } else if lanes.round - lanes.births[lane] < self.max_length {
                    continue;
                }
                (lanes.walks[lane], lanes.points[lane]) = self.begin_walk();
                lanes.births[lane] = lanes.round;
            }
        }
        Ok(None)
    }

    /// Steps all lanes until one is at a distinguished point, but at most `limit` times. Returns
    /// how often.
    #[inline(always)]
    fn advance(&self, points: &mut [R::Element; LANES], limit: u64) -> u64 {
        // A copy stays in registers.
        let mut current = points.clone();
        let mut fingerprints = current.each_ref().map(Point::fingerprint);
        let (mut rounds, mut has_arrived) = (0, false);
        while rounds < limit && !has_arrived {
            for (point, fingerprint) in current.iter_mut().zip(&mut fingerprints) {
                *point = (self.ring).mul(point, &self.jumps[*fingerprint as usize % JUMPS]);
                *fingerprint = point.fingerprint();
                has_arrived |= *fingerprint & self.mask == 0;
            }
            rounds += 1;
        }
        *points = current;
        rounds
    }

    /// The logarithm from two walks that ended alike, unless only their fingerprints agreed.
    #[cold]
    fn solve_meeting(&self, first: u64, second: u64) -> Result<Option<Integer>, Stopped> {
        let exponents = modulus(self.group.q);
        let Ok(inverse) = exponents.inverse(&(Integer::from(first) - second)) else {
            return Ok(None);
        };
        let difference = Integer::from(self.distance(second)?) - self.distance(first)?;
        let x = exponents.reduce(&(difference * inverse));
        Ok(self.group.is_solved_by(&x)?.then_some(x))
    }

    /// The sum of the exponents along a walk that has ended.
    fn distance(&self, walk: u64) -> Result<u128, Stopped> {
        let control = self.group.control;
        let mut point = element_for(self.ring, &power(self.group.h, &walk.into(), control)?);
        let (mut fingerprint, mut distance) = (point.fingerprint(), 0);
        let mut poller = Poller::new(control).modulo(self.group.p());
        loop {
            poller.step()?;
            let jump = fingerprint as usize % JUMPS;
            point = self.ring.mul(&point, &self.jumps[jump]);
            distance += u128::from(self.exponents[jump]);
            fingerprint = point.fingerprint();
            if fingerprint & self.mask == 0 {
                return Ok(distance);
            }
        }
    }
}
