//! The leaves φ(N / q, b − 1) of p = p_b > √z, with N = x / p and a prime q, that need no sieve by p.
//!
//! If N / q < p, the leaf is *trivial*: it is 1. If p ≤ N / q < p², it is π(N / q) − b + 2.
//!
//! Past √N, many q in a row share one value of π(N / q). Those values count the pairs of primes
//! with qr ≤ N, and counting by r instead takes each such cluster in one step:
//!
//! ```text
//! Σ π(N / q) for s < q ≤ t  =  π(N / t) (π(t) − π(s))  +  Σ (π(N / r) − π(s)) for N / t < r ≤ N / s
//! ```
//!
//! The r are mostly the q below √N over again, whose leaves then simply count twice. What is left
//! to look up lies between ∛x and √x, and π is sieved there a segment at a time.

use std::ops::Range;

use kuttaka_kernels::prime_count::{Ranks, SPAN, Segment};

use super::WHEEL_PRIMES;
use super::plan::steps;
use super::tables::{Tables, overlap};
use super::work::{Tally, Work, pieces, spend};
use crate::Stopped;
use crate::control::Poller;

pub(super) struct EasyLeaves<'t> {
    tables: &'t Tables<'t>,
    /// One for each p in (√z, ∛x].
    rows: Vec<Row>,
    /// All that the leaves add to the values of π which the rows ask for.
    known: i128,
    /// Every quotient is below this.
    end: u64,
}

/// The values π(N / q) that one p needs.
struct Row {
    /// N.
    dividend: u64,
    /// Indices of primes q: those between the first two count once, and the rest twice.
    bounds: [u32; 3],
}

impl Row {
    /// The row of the prime at `index`, and the rest of the sum of its leaves.
    fn new(tables: &Tables, index: usize) -> (Self, i64) {
        let pi = |n| tables.pi(n) as i64;
        let (p, y) = (u64::from(tables.primes[index]), tables.plan.y);
        let dividend = tables.plan.x / p;
        let root = dividend.isqrt();
        // The easy q are in (low, high], and from `middle` on they are counted by r.
        let low = (dividend / (p * p)).clamp(p, y);
        let high = (dividend / p).clamp(low, y);
        let middle = root.clamp(low, high);

        let mut known = pi(y) - pi(high) + (1 - index as i64) * (pi(high) - pi(low));
        let mut bounds = [low, middle, middle];
        if middle < high {
            // An r between the root and N / middle would add π(middle) − π(middle).
            let (r_low, r_high) = (dividend / high, root.min(dividend / middle));
            known += pi(r_low) * (pi(high) - pi(middle)) - pi(middle) * (pi(r_high) - pi(r_low));
            bounds = if low < middle {
                [low.min(r_low), low.max(r_low), middle]
            } else {
                [r_low, r_high, r_high]
            };
        }
        let bounds = bounds.map(|bound| pi(bound) as u32);
        (Self { dividend, bounds }, known)
    }
}

impl<'t> EasyLeaves<'t> {
    #[inline(never)]
    pub fn new(tables: &'t Tables) -> Self {
        let past_rows = tables.pi(tables.plan.cube_root);
        // Above ∛x every pair of primes makes a trivial leaf.
        let above = (tables.primes.len() - past_rows) as i128;
        let mut known = above * (above - 1) / 2;
        let rows = (tables.first_large()..past_rows)
            .map(|index| {
                let (row, rest) = Row::new(tables, index);
                known += i128::from(rest);
                row
            })
            .collect();
        Self {
            tables,
            rows,
            known,
            end: (tables.plan.square_root + 1).next_multiple_of(SPAN),
        }
    }

    pub fn steps(&self) -> u64 {
        let leaves = |row: &Row| u64::from(row.bounds[2] - row.bounds[0]);
        self.rows.iter().map(leaves).sum::<u64>() * steps::LEAF + self.end * steps::SIEVED_NUMBER
    }

    #[inline(never)]
    pub fn sum(&self, work: &Work) -> Result<i128, Stopped> {
        let Tables { plan, kernels, .. } = *self.tables;
        // The sieve lacks the primes that it is sieved by, all at most ∛x, and it has 1 instead.
        let mut total = Tally {
            count: (WHEEL_PRIMES + self.tables.sifters.len() - 1) as u64,
            ..Tally::default()
        };
        work.run(
            &work.chunks(0..self.end, 2 * plan.cube_root),
            || (Segment::new(kernels), Ranks::new(kernels, &[], 0)),
            |(segment, ranks), chunk, poller| {
                let mut tally = Tally::default();
                for range in pieces(chunk, plan.easy_segment) {
                    segment.reset(range.clone());
                    (self.tables.sifters.iter()).for_each(|sifter| segment.cross_off(sifter));
                    ranks.index(segment);
                    self.add_segment(range, ranks, &mut tally, poller)?;
                    tally.count += segment.count();
                }
                Ok(tally)
            },
            |tally| total.append(tally),
        )?;
        Ok(self.known + total.ranks)
    }

    /// The rows that may have quotients from `low` on. A quotient is at most x / p², and it is
    /// below p² or, for an r, at most y.
    fn rows_from(&self, low: u64) -> &[Row] {
        let Tables { plan, .. } = *self.tables;
        let row_above = |n| self.tables.pi(n).saturating_sub(self.tables.first_large());
        let first = if low > plan.y {
            row_above(low.isqrt())
        } else {
            0
        };
        let last = row_above((plan.x / low.max(1)).isqrt());
        &self.rows[overlap(&(first..last), &(0..self.rows.len()))]
    }

    #[inline(never)]
    fn add_segment(
        &self,
        range: Range<u64>,
        ranks: &Ranks,
        tally: &mut Tally,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        for row in self.rows_from(range.start) {
            let reaching = self.tables.divisors_into(row.dividend, &range);
            for times in 1..=2 {
                let indices = row.bounds[times - 1] as usize..row.bounds[times] as usize;
                let divisors = &self.tables.primes[overlap(&indices, &reaching)];
                if !divisors.is_empty() {
                    let leaves = ranks.sum::<false>(row.dividend, divisors);
                    (0..times).for_each(|_| tally.add(leaves));
                    spend(poller, divisors.len() as u64 * steps::LEAF)?;
                }
            }
        }
        spend(poller, (range.end - range.start) * steps::SIEVED_NUMBER)
    }
}
