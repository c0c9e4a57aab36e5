//! The first phase, for one N: finding an order that is a smooth number times a probable prime.
//!
//! The search goes in rounds, and can be resumed for another order. A round takes the next
//! discriminants whose factors are all squares modulo N, multiplies the roots of those factors,
//! solves for the orders, and strips their small primes. The smallest results are tested first.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cornacchia::{self, Frobenius};
use super::discriminant::{self, Discriminant};
use super::field::{Field, powers};
use super::{Work, smooth, tuning};
use crate::{Integer, Modulus, Stopped, is_prime, kronecker};

/// A curve, not yet built, whose order N + 1 − t is a smooth number times `q`.
pub(super) struct Link {
    pub(super) discriminant: &'static Discriminant,
    pub(super) frobenius: Frobenius,
    pub(super) q: Integer,
}

pub(super) enum Outcome {
    Found(Link),
    /// The tiers allowed hold no more.
    Exhausted,
    Composite,
}

pub(super) struct Search {
    pub(super) field: Field,
    /// Whether each prime discriminant met so far is a square.
    is_square: BTreeMap<i64, bool>,
    /// The roots of those that have been needed.
    pub(super) roots: BTreeMap<i64, Integer>,
    /// The next discriminant is at `position` in `tier`.
    tier: usize,
    position: usize,
    rounds: u64,
    /// Ascending by q.
    untested: Vec<Link>,
}

impl Search {
    pub(super) fn new(n: &Integer) -> Self {
        Self {
            field: Field::new(n),
            is_square: BTreeMap::new(),
            roots: BTreeMap::new(),
            tier: 0,
            position: 0,
            rounds: 0,
            untested: Vec::new(),
        }
    }

    pub(super) fn bits(&self) -> u64 {
        self.field.n().bit_length()
    }

    pub(super) fn tier(&self) -> usize {
        self.tier
    }

    fn is_shared(&self) -> bool {
        self.bits() >= tuning::MIN_BITS_TO_SHARE_SEARCH
    }

    /// A link that no earlier call has returned.
    pub(super) fn next_link(&mut self, last_tier: usize, work: Work) -> Result<Outcome, Stopped> {
        loop {
            let is_exhausted = self.tier > last_tier;
            let least_gain = if is_exhausted {
                1
            } else {
                tuning::least_gain(self.bits(), self.rounds)
            };
            let max_bits = self.bits().saturating_sub(least_gain).max(64);
            if let Some(link) = self.take_probable_prime(max_bits, work)? {
                return Ok(Outcome::Found(link));
            }
            if is_exhausted {
                return Ok(Outcome::Exhausted);
            }
            let discriminants = self.next_discriminants(work)?;
            if !self.find_roots(&discriminants, work)? {
                return Ok(Outcome::Composite);
            }
            self.add_orders(&discriminants, work)?;
            self.rounds += 1;
        }
    }

    fn next_discriminants(&mut self, work: Work) -> Result<Vec<&'static Discriminant>, Stopped> {
        let tier = discriminant::tier(self.tier, work)?;
        let (mut chosen, mut wanted) = (Vec::new(), tuning::orders_per_round(self.bits()));
        while wanted > 0.0 {
            let Some(discriminant) = tier.get(self.position) else {
                (self.tier, self.position) = (self.tier + 1, 0);
                break;
            };
            self.position += 1;
            let is_square = |&factor: &i64| {
                let compute = || kronecker(&factor.into(), self.field.n()) == 1;
                *self.is_square.entry(factor).or_insert_with(compute)
            };
            if discriminant.factors.iter().rev().all(is_square) {
                wanted -= discriminant.expected_orders();
                chosen.push(discriminant);
            }
        }
        Ok(chosen)
    }

    /// Finds the roots of their factors, or returns `false` because N is composite.
    pub(super) fn find_roots(
        &mut self,
        discriminants: &[&Discriminant],
        work: Work,
    ) -> Result<bool, Stopped> {
        let factors = discriminants.iter().flat_map(|it| &it.factors).copied();
        let mut missing: Vec<_> = factors.filter(|it| !self.roots.contains_key(it)).collect();
        missing.sort_unstable();
        missing.dedup();
        let groups: Vec<_> = missing.chunks(tuning::lanes(self.bits())).collect();
        let roots = work.map(&groups, self.is_shared(), |group| {
            let squares: Vec<_> = group.iter().map(|&factor| factor.into()).collect();
            self.field.square_roots(&squares, work)
        })?;
        let Some(roots) = roots.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };
        (self.roots).extend(missing.into_iter().zip(roots.into_iter().flatten()));
        Ok(true)
    }

    fn add_orders(
        &mut self,
        discriminants: &[&'static Discriminant],
        work: Work,
    ) -> Result<(), Stopped> {
        let (n, bits) = (self.field.n(), self.bits());
        let limit = (n * 4u64).isqrt();
        let mut curves = Vec::new();
        for &discriminant in discriminants {
            work.check()?;
            let roots = discriminant.factors.iter().map(|it| &self.roots[it]);
            let root = roots.fold(Integer::ONE, |a, b| self.field.modulus.reduce(&(a * b)));
            if let Some(solution) = cornacchia::solve(n, discriminant.value, root, &limit) {
                let twists = solution.associates(discriminant.value).into_iter();
                curves.extend(twists.map(|frobenius| (discriminant, frobenius)));
            }
        }

        let orders: Vec<_> = curves.iter().map(|(_, it)| n + 1u64 - &it.t).collect();
        let primorial = smooth::primorial(tuning::smooth_bits(bits), work)?;
        let threads = if self.is_shared() {
            work.control.threads().get()
        } else {
            1
        };
        let trees = (orders.len() / tuning::MIN_ORDERS_PER_TREE).clamp(1, threads);
        let groups: Vec<_> = orders.chunks(orders.len().div_ceil(trees).max(1)).collect();
        let rough = work.map(&groups, self.is_shared(), |group| {
            Ok(smooth::rough_parts(group, primorial))
        })?;
        for ((discriminant, frobenius), q) in curves.into_iter().zip(rough.into_iter().flatten()) {
            // This makes q > 2√N > (N^¼ + 1)².
            if q.bit_length() >= bits / 2 + 3 {
                self.untested.push(Link {
                    discriminant,
                    frobenius,
                    q,
                });
            }
        }
        self.untested.sort_by(|a, b| a.q.cmp(&b.q));
        Ok(())
    }

    /// Removes links of at most `max_bits`, up to the first whose q is a probable prime.
    fn take_probable_prime(&mut self, max_bits: u64, work: Work) -> Result<Option<Link>, Stopped> {
        let count = (self.untested).partition_point(|link| link.q.bit_length() <= max_bits);
        let lanes = tuning::lanes(self.bits());
        let groups: Vec<_> = self.untested[..count].chunks(lanes).enumerate().collect();
        let has_prime: Vec<_> = groups.iter().map(|_| AtomicBool::new(false)).collect();
        let found = work.map(&groups, self.is_shared(), |&(index, group)| {
            if has_prime[..index].iter().any(|it| it.load(Relaxed)) {
                return Ok(None);
            }
            let place = first_probable_prime(group, work)?;
            has_prime[index].store(place.is_some(), Relaxed);
            Ok(place.map(|place| index * lanes + place))
        })?;
        let first = found.into_iter().flatten().next();
        self.untested.drain(..first.unwrap_or(count));
        Ok(first.map(|_| self.untested.remove(0)))
    }
}

/// A word ends the chain, so its test is exact. For the others Fermat's test is enough: the step
/// that follows proves q prime or fails.
fn first_probable_prime(links: &[Link], work: Work) -> Result<Option<usize>, Stopped> {
    let words = links.partition_point(|link| link.q.bit_length() <= 64);
    if let Some(place) = links[..words].iter().position(|link| is_prime(&link.q)) {
        return Ok(Some(place));
    }
    let prepare = |link: &Link| {
        (
            &link.q - 1u64,
            Modulus::new(&link.q).expect("it is positive"),
        )
    };
    let (two, tests) = (
        Integer::from(2),
        links[words..].iter().map(prepare).collect::<Vec<_>>(),
    );
    let problems: Vec<_> = tests
        .iter()
        .map(|(exponent, q)| (&two, exponent, q))
        .collect();
    let place = powers(&problems, work)?.iter().position(Integer::is_one);
    Ok(place.map(|place| words + place))
}
