//! The sign and least prime factor of each m up to z, and the ordinary leaves μ(m) φ(x / m, 3).

use std::sync::Mutex;

use kuttaka_kernels::memory;
use kuttaka_kernels::prime_count::{RESIDUES, factor_entry, number_at, positions_to};

use super::WHEEL_PRIMES;
use super::tables::Tables;
use super::work::{Work, pieces};
use crate::Stopped;

/// Under a millisecond of dividing.
const ORDINARY_CHUNK: u64 = 1 << 16;

pub(super) struct FactorTable {
    /// A [`factor_entry`] for each position up to z, with the sign −μ(m) of the special leaves. It
    /// is 0 if m has a square factor, or a prime factor above y.
    pub entries: Vec<u16>,
}

impl FactorTable {
    #[inline(never)]
    pub fn new(tables: &Tables, work: &Work) -> Result<Self, Stopped> {
        let length = tables.plan.factor_block;
        let len = positions_to(tables.plan.z) as usize;
        memory::require(len * size_of::<u16>());
        let mut entries = vec![0; len];
        let blocks = Mutex::new(entries.chunks_mut(length).enumerate());
        let count = positions_to(tables.plan.z).div_ceil(length as u64);
        work.workers.for_each(count, Vec::new, |products, _| {
            let next = blocks.lock().expect("taking a block does not panic").next();
            let (index, block) = next.expect("there is a block for each task");
            fill(tables, block, (index * length) as u64, products);
            Ok(())
        })?;
        Ok(Self { entries })
    }

    #[inline(never)]
    pub fn ordinary_leaves(&self, x: u64, work: &Work) -> Result<i128, Stopped> {
        let leaf = |position: u64| {
            let entry = i64::from(self.entries[position as usize]);
            let mobius = entry.min(1) * (2 * (entry & 1) - 1);
            // φ(n, 3) < 2^63.
            i128::from(mobius * positions_to(x / number_at(position)) as i64)
        };
        let chunks: Vec<_> = pieces(0..self.entries.len() as u64, ORDINARY_CHUNK).collect();
        let mut sum = 0;
        work.run(
            &chunks,
            || (),
            |(), positions, _| Ok(positions.map(leaf).sum()),
            |part: i128| sum += part,
        )?;
        Ok(sum)
    }
}

/// Sieves the entries from the position `first` on by the primes up to √z.
///
/// `products` gathers −p for each such factor. What that leaves of a squarefree m is 1 or a prime.
#[inline(never)]
fn fill(tables: &Tables, entries: &mut [u16], first: u64, products: &mut Vec<i32>) {
    let length = entries.len();
    products.clear();
    products.resize(length, 1);
    let products = &mut products[..length];
    entries.fill(u16::MAX);
    // Descending, so that the least factor is written last.
    for index in (WHEEL_PRIMES..tables.first_large()).rev() {
        let prime = u64::from(tables.primes[index]);
        for_each_multiple(prime, first, length, |at| {
            entries[at] = index as u16;
            products[at] *= -(prime as i32);
        });
        for_each_multiple(prime * prime, first, length, |at| products[at] = 0);
    }
    for ((position, entry), &product) in (first..).zip(entries).zip(&*products) {
        let (m, small_part) = (number_at(position), u64::from(product.unsigned_abs()));
        let has_leaves = m <= small_part * tables.plan.y;
        let is_mobius_one = (product > 0) == (m == small_part);
        *entry = u16::from(has_leaves) * factor_entry(*entry, is_mobius_one);
    }
}

/// Visits the multiples of `divisor` among `length` positions, by their distance from `first`.
#[inline(always)]
fn for_each_multiple(divisor: u64, first: u64, length: usize, mut visit: impl FnMut(usize)) {
    let period = 8 * divisor;
    let phase = first % period;
    for residue in RESIDUES {
        let position = positions_to(divisor * u64::from(residue)) - 1;
        let mut at = position + if position < phase { period } else { 0 } - phase;
        while at < length as u64 {
            visit(at as usize);
            at += period;
        }
    }
}
