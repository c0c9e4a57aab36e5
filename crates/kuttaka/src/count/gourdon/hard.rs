//! The leaves −μ(m) φ(x / pm, b − 1) that are counted in a sieve, just before p is crossed off.
//!
//! These are all the leaves of a *small* p ≤ √z, whose m come from the factor table. For a *large*
//! p every m is a prime, and the leaf is hard if x / pm ≥ p², which needs p ≤ x^(1/4).

use std::ops::Range;

use kuttaka_kernels::prime_count::{LeafSum, Ranks, SPAN, Segment, positions_to, select};

use super::WHEEL_PRIMES;
use super::factors::FactorTable;
use super::plan::steps;
use super::tables::{Tables, overlap};
use super::work::{Tally, Work, pieces, spend};
use crate::Stopped;
use crate::control::Poller;

pub(super) struct HardLeaves<'t> {
    tables: &'t Tables<'t>,
    /// One for each of the sifters.
    rows: Vec<Row>,
    small_count: usize,
    /// Every quotient is below this.
    end: u64,
}

/// The leaves of one p.
struct Row {
    /// x / p.
    dividend: u64,
    /// The m: positions in the factor table for a small p, and indices of primes for a large one.
    divisors: Range<usize>,
}

impl<'t> HardLeaves<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let (x, z, first_large) = (tables.plan.x, tables.plan.z, tables.first_large());
        let row = |index: usize| {
            let prime = u64::from(tables.primes[index]);
            let dividend = x / prime;
            let divisors = if index < first_large {
                positions_to(z / prime) as usize..positions_to(z) as usize
            } else {
                index + 1..tables.pi(dividend / (prime * prime))
            };
            Row { dividend, divisors }
        };
        Self {
            tables,
            rows: (WHEEL_PRIMES..)
                .take(tables.sifters.len())
                .map(row)
                .collect(),
            small_count: first_large - WHEEL_PRIMES,
            end: (x / z + 1).next_multiple_of(SPAN),
        }
    }

    pub fn steps(&self) -> u64 {
        let divisors = |rows: &[Row]| rows.iter().map(|it| it.divisors.len() as u64).sum::<u64>();
        let (small, large) = self.rows.split_at(self.small_count);
        divisors(small) * steps::FACTOR_ENTRY
            + divisors(large) * steps::LEAF
            + self.end * steps::SIEVED_NUMBER
    }

    #[inline(never)]
    pub fn sum(&self, factors: &FactorTable, work: &Work) -> Result<i128, Stopped> {
        let mut totals = vec![Tally::default(); self.rows.len()];
        work.run(
            &work.chunks(0..self.end, self.tables.plan.y),
            || (Sieve::new(self.tables), Vec::new()),
            |(sieve, room), chunk, poller| {
                let mut tallies = vec![Tally::default(); self.rows_from(chunk.start)];
                for range in pieces(chunk, self.tables.plan.hard_segment) {
                    let tallies = &mut tallies[..self.rows_from(range.start)];
                    self.add_segment(range, tallies, factors, sieve, room, poller)?;
                }
                Ok(tallies)
            },
            |tallies| (totals.iter_mut().zip(tallies)).for_each(|(total, it)| total.append(it)),
        )?;
        Ok(totals.iter().map(|total| total.ranks).sum())
    }

    /// How many rows may have quotients from `low` on. Those of a large p are at most x / p².
    fn rows_from(&self, low: u64) -> usize {
        let primes = self.tables.pi((self.tables.plan.x / low.max(1)).isqrt());
        (primes - WHEEL_PRIMES).clamp(self.small_count, self.rows.len())
    }

    #[inline(never)]
    fn add_segment(
        &self,
        range: Range<u64>,
        tallies: &mut [Tally],
        factors: &FactorTable,
        sieve: &mut Sieve,
        room: &mut Vec<u32>,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let Tables { plan, kernels, .. } = *self.tables;
        sieve.segment.reset(range.clone());
        sieve.max_scanned = (range.end - range.start) / plan.numbers_per_scanned_leaf;
        let rows = self.rows.iter().zip(&self.tables.sifters).zip(tallies);
        for (number, ((row, sifter), tally)) in rows.enumerate() {
            sieve.is_indexed = false;
            if number < self.small_count {
                let position = |bound: u64| positions_to((row.dividend / bound).min(plan.z));
                let reaching = position(range.end) as usize..position(range.start.max(1)) as usize;
                let mut left = overlap(&row.divisors, &reaching);
                spend(poller, left.len() as u64 * steps::FACTOR_ENTRY)?;
                while !left.is_empty() {
                    let batch = left.start..left.end.min(left.start + plan.batch);
                    let batches = left.len().div_ceil(plan.batch);
                    left.start = batch.end;
                    let index = (WHEEL_PRIMES + number) as u16;
                    let divisors = select(kernels, &factors.entries, batch, index, room);
                    tally.add(sieve.leaves::<true>(row.dividend, divisors, batches));
                }
            } else {
                let reaching = self.tables.divisors_into(row.dividend, &range);
                let divisors = &self.tables.primes[overlap(&row.divisors, &reaching)];
                spend(poller, divisors.len() as u64 * steps::LEAF)?;
                tally.add(sieve.leaves::<false>(row.dividend, divisors, 1));
            }
            tally.count += sieve.segment.count();
            sieve.segment.cross_off(sifter);
        }
        spend(poller, (range.end - range.start) * steps::SIEVED_NUMBER)
    }
}

/// A segment, which is indexed only for the primes that have many leaves in it.
struct Sieve {
    segment: Segment,
    ranks: Ranks,
    /// Whether `ranks` are those of the segment as it is now.
    is_indexed: bool,
    max_scanned: u64,
}

impl Sieve {
    fn new(tables: &Tables) -> Self {
        Self {
            segment: Segment::new(tables.kernels),
            ranks: Ranks::new(tables.kernels, &[], 0),
            is_indexed: false,
            max_scanned: 0,
        }
    }

    /// The prime has `batches` like this one left in the segment, itself included.
    #[inline]
    fn leaves<const SIGNED: bool>(
        &mut self,
        dividend: u64,
        divisors: &[u32],
        batches: usize,
    ) -> LeafSum {
        if divisors.is_empty() {
            return LeafSum::default();
        }
        if !self.is_indexed {
            if divisors.len() as u64 * batches as u64 <= self.max_scanned {
                return self.segment.scan(dividend, divisors);
            }
            self.ranks.index(&self.segment);
            self.is_indexed = true;
        }
        self.ranks.sum::<SIGNED>(dividend, divisors)
    }
}
