//! Products of runs of consecutive integers, modulo `m`. Every method spends its time here.

use std::{array, mem};

use crate::control::Poller;
use crate::ring::{Ring, with_ring};
use crate::{Integer, Modulus, Residue, Stopped};

/// Independent running products. A single one would wait on each multiplication in turn.
const CHAINS: usize = 4;

/// A shorter run does not repay setting up the chains.
const MIN_CHAINED_RUN: u64 = 64;

/// About how many word products it takes to include one term, no greater than `largest`.
pub(super) fn work_per_term(largest: &Integer, m: &Integer) -> f64 {
    match m.limbs().len() {
        1 => 1.0,
        2 => 4.0,
        limbs => 32.0 + 2.0 * limbs as f64 * largest.limbs().len().min(limbs) as f64,
    }
}

/// A running product modulo `m`.
pub(super) struct RunProduct<'m> {
    reduced: Residue<'m>,
    /// Short terms gather here until they are as long as the modulus, and share one reduction.
    pending: Integer,
}

impl<'m> RunProduct<'m> {
    pub(super) fn new(m: &'m Modulus) -> Self {
        Self {
            reduced: m.one(),
            pending: Integer::ONE,
        }
    }

    /// `(base + 1)·(base + 2)·…·(base + count)`.
    pub(super) fn of(
        base: &Integer,
        count: u64,
        m: &'m Modulus,
        poller: &mut Poller,
    ) -> Result<Residue<'m>, Stopped> {
        let mut product = Self::new(m);
        product.include(base, count, poller)?;
        Ok(product.finish())
    }

    /// Multiplies by `(base + 1)·(base + 2)·…·(base + count)`.
    pub(super) fn include(
        &mut self,
        base: &Integer,
        mut count: u64,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let m = self.reduced.modulus();
        let (mut term, limbs) = (m.reduce(base), m.value().limbs().len());
        if count >= MIN_CHAINED_RUN && limbs <= 2 && m.value().is_odd() && !m.value().is_one() {
            let rounds = count / (2 * CHAINS as u64);
            let product = with_ring!(m.value(), |ring| chained(ring, &term, rounds, poller))?;
            self.reduced *= m.residue(product);
            term += rounds * 2 * CHAINS as u64;
            count %= 2 * CHAINS as u64;
        }
        for _ in 0..count {
            poller.step()?;
            term += 1u64;
            self.pending *= &term;
            if self.pending.limbs().len() > limbs {
                self.reduced *= m.residue(mem::replace(&mut self.pending, Integer::ONE));
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Residue<'m> {
        self.reduced.modulus().residue(self.pending) * self.reduced
    }
}

/// The product of the `2·CHAINS·rounds` integers after `base`.
///
/// They are paired from the middle outwards. With `c` the last of the lower half, pair `i` is
/// `(c − i)·(c + 1 + i) = c·(c + 1) − i·(i + 1)`, which two additions give from the pair before.
fn chained<R: Ring>(
    ring: &R,
    base: &Integer,
    rounds: u64,
    poller: &mut Poller,
) -> Result<Integer, Stopped> {
    let middle = ring.encode_integer(&(base + rounds * CHAINS as u64));
    let mut pair = ring.mul(&middle, &ring.add(&middle, &ring.one()));
    let (mut difference, minus_two) = (ring.zero(), ring.sub(&ring.zero(), &ring.element(2)));
    let mut products: [_; CHAINS] = array::from_fn(|_| ring.one());
    for _ in 0..rounds {
        poller.step()?;
        for product in &mut products {
            *product = ring.mul(product, &pair);
            difference = ring.sub(&difference, &minus_two);
            pair = ring.sub(&pair, &difference);
        }
    }
    Ok(ring.to_integer(
        &products
            .iter()
            .fold(ring.one(), |all, product| ring.mul(&all, product)),
    ))
}

/// `numerator / denominator`, where the denominator is a product of units.
pub(super) fn quotient<'m>(numerator: RunProduct<'m>, denominator: RunProduct<'m>) -> Residue<'m> {
    numerator.finish()
        * denominator
            .finish()
            .inverse()
            .expect("a product of units is a unit")
}
