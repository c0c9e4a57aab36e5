//! Every inverse modulo `m`, a block at a time.
//!
//! The multiples of the primes of `m` are struck out of the block. The units that remain share one
//! inversion, by Montgomery's trick: invert their product, then peel the factors off from the last,
//! since `1/u = (product before u) / (product through u)`.

use std::iter::FusedIterator;

use kuttaka_kernels::word::Reciprocal;

use crate::{Integer, InvalidArgument, WordFactors, factor_u64, xgcd};

/// The greatest modulus that [`inverses`] accepts, 2^40. Its list is a trillion entries long.
pub const MAX_INVERSES_MODULUS: u64 = 1 << 40;

/// Long enough to hide the inversions, short enough for the level-1 cache.
const BLOCK_LEN: u64 = 2048;

/// Independent running products. A single one would wait on each multiplication in turn.
const CHAINS: usize = 4;

/// The inverse modulo `m` of each `a` in `1..m`, in order: `None` where `gcd(a, m) > 1`.
///
/// `m` may be composite. Costs three word products for each unit, so O(m) in all, and 32 KiB.
///
/// # Errors
/// [`InvalidArgument`] if `m` is 0 or above [`MAX_INVERSES_MODULUS`].
///
/// # Examples
/// ```
/// let table: Vec<_> = kuttaka::inverses(9)?.collect();
/// assert_eq!(table, [Some(1), Some(5), None, Some(7), Some(2), None, Some(4), Some(8)]);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn inverses(m: u64) -> Result<Inverses, InvalidArgument> {
    InvalidArgument::require_at_least("modulus", &m.into(), 1)?;
    InvalidArgument::require_at_most("modulus", &m.into(), MAX_INVERSES_MODULUS)?;
    Ok(Inverses {
        modulus: m,
        factors: factor_u64(m),
        block_start: 1,
        block: Vec::new(),
        position: 0,
        units: Vec::new(),
    })
}

/// The iterator that [`inverses`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Inverses {
    modulus: u64,
    factors: WordFactors,
    block_start: u64,
    /// The inverses from `block_start` on, with 0 for a number that has none.
    block: Vec<u64>,
    position: usize,
    /// Scratch: the places of the block's units.
    units: Vec<usize>,
}

impl Inverses {
    fn next_block(&mut self) {
        self.block_start += self.block.len() as u64;
        self.position = 0;
        self.block.clear();
        self.block
            .resize(BLOCK_LEN.min(self.modulus - self.block_start) as usize, 1);
        self.find_units();
        self.invert_units();
    }

    fn find_units(&mut self) {
        let len = self.block.len() as u64;
        for &(prime, _) in self.factors.as_slice() {
            let mut place = self.block_start.next_multiple_of(prime) - self.block_start;
            while place < len {
                self.block[place as usize] = 0;
                place += prime;
            }
        }
        self.units.clear();
        self.units
            .extend((0..self.block.len()).filter(|&place| self.block[place] != 0));
    }

    fn invert_units(&mut self) {
        let reciprocal = Reciprocal::new(self.modulus);
        let unit_at = |place: usize| self.block_start + place as u64;

        let mut products = [1; CHAINS];
        for places in self.units.chunks(CHAINS) {
            for (product, &place) in products.iter_mut().zip(places) {
                self.block[place] = *product;
                *product = reciprocal.mul_mod(*product, unit_at(place));
            }
        }

        let modulus = Integer::from(self.modulus);
        let mut inverted =
            products.map(|unit| xgcd(&unit.into(), &modulus).x.rem_euclid_u64(self.modulus));
        for places in self.units.chunks(CHAINS).rev() {
            for (inverse, &place) in inverted.iter_mut().zip(places) {
                self.block[place] = reciprocal.mul_mod(*inverse, self.block[place]);
                *inverse = reciprocal.mul_mod(*inverse, unit_at(place));
            }
        }
    }

    fn remaining(&self) -> u64 {
        self.modulus - self.block_start - self.position as u64
    }
}

impl Iterator for Inverses {
    type Item = Option<u64>;

    #[inline]
    fn next(&mut self) -> Option<Option<u64>> {
        if self.position == self.block.len() {
            if self.remaining() == 0 {
                return None;
            }
            self.next_block();
        }
        let inverse = self.block[self.position];
        self.position += 1;
        Some((inverse != 0).then_some(inverse))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = usize::try_from(self.remaining()).ok();
        (remaining.unwrap_or(usize::MAX), remaining)
    }
}

impl FusedIterator for Inverses {}
