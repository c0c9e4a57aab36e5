//! What all the terms share: the primes up to y, and π up to y.

use std::ops::Range;

use kuttaka_kernels::Kernels;
use kuttaka_kernels::prime_count::{Ranks, Sifter};

use super::WHEEL_PRIMES;
use super::plan::Plan;
use crate::{Control, Stopped, primes};

/// Some ten milliseconds of listing.
const PRIMES_BETWEEN_CHECKS: usize = 1 << 18;

pub(super) struct Tables<'p> {
    pub plan: &'p Plan,
    pub kernels: &'static Kernels,
    /// The primes up to y. An *index* is a place in this list, so p_b has the index b − 1.
    pub primes: Vec<u32>,
    /// For the primes after those of the wheel, up to x^(1/4).
    pub sifters: Vec<Sifter>,
    ranks: Ranks,
}

impl<'p> Tables<'p> {
    #[inline(never)]
    pub fn new(plan: &'p Plan, control: &Control) -> Result<Self, Stopped> {
        let kernels = Kernels::active();
        let mut list = Vec::new();
        for prime in primes(..=plan.y) {
            list.push(prime as u32);
            if list.len().is_multiple_of(PRIMES_BETWEEN_CHECKS) {
                control.check()?;
            }
        }
        let fourth_root = plan.square_root.isqrt();
        let sifters = (list[WHEEL_PRIMES..].iter())
            .take_while(|&&prime| u64::from(prime) <= fourth_root)
            .map(|&prime| Sifter::new(prime, prime < plan.pattern_limit))
            .collect();
        Ok(Self {
            plan,
            kernels,
            sifters,
            ranks: Ranks::new(kernels, &list[WHEEL_PRIMES..], plan.y),
            primes: list,
        })
    }

    /// π(`n`), with `n` brought within `5..=y`: the index of the first prime above it that is not
    /// on the wheel.
    #[inline]
    pub fn pi(&self, n: u64) -> usize {
        WHEEL_PRIMES + self.ranks.rank(n.min(self.plan.y)) as usize
    }

    /// The index of the first prime whose leaves have only primes for m: the first above √z.
    pub fn first_large(&self) -> usize {
        self.pi(self.plan.z.isqrt())
    }

    /// The indices of the primes q for which `dividend / q` is positive and lies in `range`.
    #[inline]
    pub fn divisors_into(&self, dividend: u64, range: &Range<u64>) -> Range<usize> {
        self.pi(dividend / range.end)..self.pi(dividend / range.start.max(1))
    }
}

/// What two ranges have in common. If nothing, it is still fit to slice with.
#[inline]
pub(super) fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    let end = a.end.min(b.end);
    a.start.max(b.start).min(end)..end
}
