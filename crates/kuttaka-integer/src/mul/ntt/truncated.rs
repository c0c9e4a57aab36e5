//! The transform for one prime: depth first, so that it stays in the caches, and truncated.
//!
//! A product of n coefficients needs only n values, so blocks past those are never computed. Going
//! back, the missing values are made up for by the top coefficients, which are known to be zero.
//! See van der Hoeven, *The truncated Fourier transform and applications* (2004).

use kuttaka_kernels::ntt::Direction::{self, Forward, Inverse};
use kuttaka_kernels::ntt::{Pointwise, Roots, Step};

use super::Plan;
use crate::control::pool::Pool;
use crate::mul::pieces::{in_pieces, join, parts};

/// Blocks of up to this many words, 16 KiB, leave half the first-level cache to the roots.
const CACHED_BLOCK: usize = 1 << 11;

/// Lengths and positions are in words, and always multiples of a point.
pub(super) struct Transform<'a> {
    pub(super) plan: &'a Plan,
    pub(super) roots: &'a Roots,
    pub(super) pool: Pool,
}

impl Transform<'_> {
    /// Transforms non-empty `limbs`, no longer than the plan, into `points`.
    pub(super) fn forward(&self, points: &mut [u64], limbs: &[u64]) {
        let routines = self.plan.routines;
        let filled = limbs.len().next_multiple_of(routines.lanes());
        in_pieces(self.pool, 0, [&mut points[..filled]], &|start, [piece]| {
            let end = limbs.len().min(start + piece.len());
            routines.load(self.roots.prime, piece, &limbs[start..end]);
        });
        self.split(points, 0, filled, self.plan.len);
    }

    pub(super) fn multiply(&self, points: &mut [u64], product: Pointwise) {
        let routines = self.plan.routines;
        in_pieces(
            self.pool,
            0,
            [&mut points[..self.plan.len]],
            &|start, [piece]| {
                routines.multiply(self.roots, start / routines.lanes(), piece, product);
            },
        );
    }

    /// Leaves the coefficients times the number of points in the full length.
    pub(super) fn inverse(&self, points: &mut [u64]) {
        // More than half the values are known, and the coefficients beyond them are zero.
        self.merge(points, 0, self.plan.len, Step::Spread);
    }

    /// Computes the first `wanted` values of a block whose coefficients are zero, and unwritten,
    /// from `filled` on.
    fn split(&self, block: &mut [u64], index: usize, filled: usize, wanted: usize) {
        if filled == block.len() && wanted == block.len() {
            return self.whole(Forward, block, index);
        }
        let half = block.len() / 2;
        let (low, high) = block.split_at_mut(half);
        let paired = filled.saturating_sub(half);
        self.pass(
            Step::Butterfly(Forward),
            index,
            &mut low[..paired],
            &mut high[..paired],
        );
        let filled = filled.min(half);
        if wanted <= half {
            return self.split(low, 2 * index, filled, wanted);
        }
        let unpaired = [&mut low[paired..filled], &mut high[paired..filled]];
        in_pieces(self.pool, 0, unpaired, &|_, [low, high]| {
            high.copy_from_slice(low)
        });
        join(
            self.pool,
            half,
            || self.split(low, 2 * index, filled, half),
            || self.split(high, 2 * index + 1, filled, wanted - half),
        );
    }

    /// The block holds values below `known`, and from there its coefficients times its number of
    /// points. Turns the values into the rest of those. `extrapolate` is the step of that name, or
    /// one that stands for it.
    fn merge(&self, block: &mut [u64], index: usize, known: usize, extrapolate: Step) {
        if known == 0 {
            return;
        }
        if known == block.len() {
            return self.whole(Inverse, block, index);
        }
        let half = block.len() / 2;
        let (low, high) = block.split_at_mut(half);
        if let Some(rest) = known.checked_sub(half) {
            self.whole(Inverse, low, 2 * index);
            self.pass(extrapolate, index, &mut low[rest..], &mut high[rest..]);
            self.merge(high, 2 * index + 1, rest, Step::Extrapolate);
            self.pass(
                Step::Butterfly(Inverse),
                index,
                &mut low[..rest],
                &mut high[..rest],
            );
        } else {
            self.pass(Step::Average, index, &mut low[known..], &mut high[known..]);
            self.merge(low, 2 * index, known, Step::Extrapolate);
            self.pass(
                Step::Extrapolate,
                index,
                &mut low[..known],
                &mut high[..known],
            );
        }
    }

    fn whole(&self, direction: Direction, block: &mut [u64], index: usize) {
        let routines = self.plan.routines;
        if block.len() <= CACHED_BLOCK {
            return routines.transform(self.roots, direction, index, block);
        }
        let top_layers = |block: &mut [u64]| {
            in_pieces(self.pool, 0, parts(block), &|_, pieces| {
                routines.double_pass(self.roots, direction, index, pieces)
            });
        };
        if direction == Forward {
            top_layers(block);
        }
        let len = block.len() / 4;
        let [q0, q1, q2, q3] = parts(block);
        let two = |first, second, offset| {
            join(
                self.pool,
                len,
                || self.whole(direction, first, 4 * index + offset),
                || self.whole(direction, second, 4 * index + offset + 1),
            );
        };
        join(self.pool, 2 * len, || two(q0, q1, 0), || two(q2, q3, 2));
        if direction == Inverse {
            top_layers(block);
        }
    }

    fn pass(&self, step: Step, index: usize, low: &mut [u64], high: &mut [u64]) {
        in_pieces(self.pool, 0, [low, high], &|_, pieces| {
            self.plan.routines.pass(self.roots, step, index, pieces)
        });
    }
}
