//! The transform for one prime, truncated.
//!
//! A product of n coefficients needs only n values, so blocks past those are never computed. Going
//! back, the missing values are made up for by the top coefficients, which are known to be zero.
//! See van der Hoeven, *The truncated Fourier transform and applications* (2004).

use kuttaka_kernels::ntt::Direction::{self, Forward, Inverse};
use kuttaka_kernels::ntt::{Roots, Step};

use super::Plan;
use crate::control::pool::Pool;
use crate::mul::depth_first::{Blocks, Job, in_pieces, join, load_then_split, parts};

/// Lengths and positions are in words, and always multiples of a point.
pub(super) struct Transform<'a> {
    pub(super) plan: &'a Plan,
    pub(super) roots: &'a Roots,
    pub(super) pool: Pool,
}

impl Transform<'_> {
    /// Does a job on the transform of `limbs`, which are no longer than the plan. A product leaves
    /// its coefficients times the number of points in the full length.
    pub(super) fn run(&self, points: &mut [u64], limbs: Option<&[u64]>, job: Job) {
        self.descend_to(points, 0, self.plan.len, limbs, job);
        if job.merges() {
            // More than half the values are known, and the coefficients beyond them are zero.
            self.merge(points, 0, self.plan.len, Step::Spread);
        }
    }

    /// Does the job on each of the whole blocks that make up the first `wanted` values.
    fn descend_to(
        &self,
        block: &mut [u64],
        index: usize,
        wanted: usize,
        source: Option<&[u64]>,
        job: Job,
    ) {
        if wanted == block.len() {
            return self.descend(index, block, source, job);
        }
        // An operand that fits in a half is its own residue in both.
        let inherited = source.filter(|limbs| 2 * limbs.len() <= block.len());
        if job.splits() && inherited.is_none() {
            self.split::<2>(index, block, source);
        }
        let [low, high] = parts(block);
        let half = low.len();
        if wanted <= half {
            return self.descend_to(low, 2 * index, wanted, inherited, job);
        }
        join(
            self.pool,
            half,
            || self.descend(2 * index, low, inherited, job),
            || self.descend_to(high, 2 * index + 1, wanted - half, inherited, job),
        );
    }

    /// The block holds merged whole blocks below `known`, and from there its coefficients times
    /// its number of points. Turns those blocks into the rest of the coefficients. `extrapolate` is
    /// the step of that name, or one that stands for it.
    fn merge(&self, block: &mut [u64], index: usize, known: usize, extrapolate: Step) {
        if known == 0 || known == block.len() {
            return;
        }
        let [low, high] = parts(block);
        let step = |step, low: &mut [u64], high: &mut [u64]| {
            in_pieces(self.pool, 0, [low, high], &|_, pieces| {
                self.plan.routines.pass(self.roots, step, index, pieces)
            });
        };
        if let Some(rest) = known.checked_sub(low.len()) {
            step(extrapolate, &mut low[rest..], &mut high[rest..]);
            self.merge(high, 2 * index + 1, rest, Step::Extrapolate);
            step(
                Step::Butterfly(Inverse),
                &mut low[..rest],
                &mut high[..rest],
            );
        } else {
            step(Step::Average, &mut low[known..], &mut high[known..]);
            self.merge(low, 2 * index, known, Step::Extrapolate);
            step(Step::Extrapolate, &mut low[..known], &mut high[..known]);
        }
    }
}

impl Blocks for Transform<'_> {
    fn pool(&self) -> Pool {
        self.pool
    }

    fn load(&self, start: usize, piece: &mut [u64], limbs: &[u64]) {
        let routines = self.plan.routines;
        let limbs = &limbs[start.min(limbs.len())..limbs.len().min(start + piece.len())];
        let (filled, rest) = piece.split_at_mut(limbs.len().next_multiple_of(routines.lanes()));
        routines.load(self.roots.prime, filled, limbs);
        rest.fill(0);
    }

    fn splits_in_two(&self, _: usize) -> bool {
        false
    }

    fn pass(&self, direction: Direction, index: usize, pieces: &mut [&mut [u64]]) {
        let (routines, roots) = (self.plan.routines, self.roots);
        match pieces {
            [a, b] => routines.pass(roots, Step::Butterfly(direction), index, [a, b]),
            [a, b, c, d] => routines.double_pass(roots, direction, index, [a, b, c, d]),
            _ => unreachable!("a block splits in two or in four"),
        }
    }

    /// Where the high half is zero, the first layer leaves the low half as it is in both.
    fn load_and_split(
        &self,
        index: usize,
        starts: &[usize],
        pieces: &mut [&mut [u64]],
        limbs: &[u64],
    ) {
        if starts[starts.len() / 2] < limbs.len() {
            return load_then_split(self, index, starts, pieces, limbs);
        }
        let (low, high) = pieces.split_at_mut(pieces.len() / 2);
        for ((&start, low), high) in starts.iter().zip(&mut *low).zip(&mut *high) {
            self.load(start, low, limbs);
            high.copy_from_slice(low);
        }
        if low.len() == 2 {
            self.pass(Forward, 2 * index, low);
            self.pass(Forward, 2 * index + 1, high);
        }
    }

    fn in_cache(&self, index: usize, block: &mut [u64], job: Job) {
        let (routines, roots) = (self.plan.routines, self.roots);
        if job.splits() {
            routines.transform(roots, Forward, index, block);
        }
        if let Job::Multiply(product) = job {
            routines.multiply(
                roots,
                index * block.len() / routines.lanes(),
                block,
                product,
            );
            routines.transform(roots, Inverse, index, block);
        }
    }
}
