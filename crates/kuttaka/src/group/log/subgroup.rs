//! A logarithm in a group of prime order. This file picks the method, and holds the tuning.

use super::{baby_giant, index_calculus, rho};
use crate::group::power::{power, product_cost};
use crate::ring::{Ring, with_ring};
use crate::{Control, Error, Integer, InvalidArgument, Residue, Stopped};

/// Up to this order, trying each power costs less than setting up a table.
const MAX_LISTED_ORDER: u64 = 32;

/// Up to this length of order the baby steps stay in the second-level cache, and rho's table of
/// jumps would be a large share of its work.
const MAX_BABY_GIANT_BITS: u64 = 30;

/// From this length of order, the search is long enough that it pays to look first for a logarithm
/// below [`SMALL_LOGARITHMS`]. One that is out of reach is refused only after that.
const MIN_PROBED_BITS: u64 = 48;
const SMALL_LOGARITHMS: u64 = 1 << 32;

/// The word products that rho may be expected to take: hours on one core.
const MAX_WORK: u64 = 1 << 44;

/// By counts of operations, index calculus takes about `2^(0.28·p_bits + 6.3)` ns, and rho
/// `2^(q_bits/2 + 0.9)` ns.
fn index_calculus_wins(p_bits: u64, q_bits: u64) -> bool {
    100 * q_bits > 56 * p_bits + 1100
}

/// `g^x = h`, where `g` has the prime order `q` modulo an odd prime, and `h ≠ 1` is a power of it.
pub(super) struct Subgroup<'a, 'm> {
    pub g: &'a Residue<'m>,
    pub h: &'a Residue<'m>,
    pub q: &'a Integer,
    pub control: &'a Control,
}

impl<'m> Subgroup<'_, 'm> {
    /// The solution below `q`.
    pub fn logarithm(&self) -> Result<Integer, Error> {
        let (p, q_bits) = (self.p(), self.q.bit_length());
        let x = if *self.q <= MAX_LISTED_ORDER {
            let powers = std::iter::successors(Some(self.g.clone()), |it| Some(it * self.g));
            let mut powers = (1..MAX_LISTED_ORDER).zip(powers);
            powers.find_map(|(x, power)| (power == *self.h).then_some(x))
        } else if q_bits <= MAX_BABY_GIANT_BITS {
            self.below(self.q.limbs()[0])?
        } else if let (&[p_word], &[q_word]) = (p.limbs(), self.q.limbs())
            && index_calculus_wins(p.bit_length(), q_bits)
        {
            let [g, h] = [self.g, self.h].map(|it| it.to_integer().limbs()[0]);
            index_calculus::logarithm(g, h, q_word, p_word, self.control.seed())
        } else if q_bits >= MIN_PROBED_BITS {
            self.below(SMALL_LOGARITHMS)?
        } else {
            None
        };
        match x {
            Some(x) => Ok(x.into()),
            None => {
                let steps = self.affordable_rho_steps()?;
                Ok(with_ring!(p, |ring| rho::logarithm(ring, self, steps))?)
            }
        }
    }

    fn below(&self, bound: u64) -> Result<Option<u64>, Stopped> {
        with_ring!(self.p(), |ring| baby_giant::logarithm(ring, self, bound))
    }

    /// The expected steps to a collision, which are `√(πq/2)`.
    fn affordable_rho_steps(&self) -> Result<u64, InvalidArgument> {
        let steps = u64::try_from(self.q.isqrt() * 5u64 / 4u64).unwrap_or(u64::MAX);
        if steps <= MAX_WORK / product_cost(self.g) {
            return Ok(steps);
        }
        Err(InvalidArgument::TooMuchWork {
            task: format!(
                "a logarithm in a subgroup of prime order {}",
                self.q.abbreviated()
            ),
            limit: MAX_WORK,
        })
    }

    pub fn p(&self) -> &Integer {
        self.g.modulus().value()
    }

    pub fn power_of_g(&self, exponent: &Integer) -> Result<Residue<'m>, Stopped> {
        power(self.g, exponent, self.control)
    }

    pub fn is_solved_by(&self, x: &Integer) -> Result<bool, Stopped> {
        Ok(self.power_of_g(x)? == *self.h)
    }
}

/// The element of `ring` for a residue with the same modulus.
pub(super) fn element_for<R: Ring>(ring: &R, x: &Residue) -> R::Element {
    ring.encode_integer(&x.to_integer())
}

/// 2^64 over the golden ratio: its multiples spread evenly.
pub(super) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// The word at `index` of a seeded, pseudo-random sequence.
pub(super) fn random_word(seed: u64, index: u64) -> u64 {
    let mix = |x: u64| (x ^ (x >> 32)).wrapping_mul(GOLDEN);
    mix(mix(mix(seed).wrapping_add(index + 1).wrapping_mul(GOLDEN)))
}

/// An element of a [`Ring`] that a search can tell from others by one word.
pub(super) trait Point: Send + Sync {
    /// Depends on every limb, because a subgroup may consist of sparse numbers.
    fn fingerprint(&self) -> u64;
}

impl Point for u64 {
    #[inline(always)]
    fn fingerprint(&self) -> u64 {
        *self
    }
}

impl Point for u128 {
    #[inline(always)]
    fn fingerprint(&self) -> u64 {
        *self as u64 ^ ((self >> 64) as u64).wrapping_mul(GOLDEN)
    }
}

impl Point for Residue<'_> {
    #[inline]
    fn fingerprint(&self) -> u64 {
        let absorb = |hash: u64, limb: &u64| hash.wrapping_mul(GOLDEN).rotate_left(32) ^ limb;
        self.to_integer().limbs().iter().fold(0, absorb)
    }
}
