//! Products by fast Fourier transforms in doubles, depth first so that they stay in the caches.
//!
//! A word holds fewer bits than in the number-theoretic transform, but a butterfly costs a quarter
//! as much. So this is the faster of the two until its points outgrow the caches.

use kuttaka_kernels::fft::{FftRoutines, Shape};
use kuttaka_kernels::ntt::Direction::{Forward, Inverse};
use kuttaka_kernels::ntt::Pointwise;
use kuttaka_kernels::{Kernels, limbs};

use super::pieces::{in_pieces, join, parts};
use super::points::{Points, Spectrum};
use crate::control::checkpoint;
use crate::control::pool::Pool;

/// Blocks of up to this many words stay in the first-level cache.
const CACHED_BLOCK: usize = 1 << 11;

/// A transform that is exact for operands of certain lengths.
pub(super) struct Plan {
    routines: &'static dyn FftRoutines,
    shape: Shape,
    /// Whether it repays a second thread.
    is_long: bool,
}

/// What is done with the leaves of a block.
#[derive(Clone, Copy)]
enum Job<'a> {
    /// They are found, and kept.
    Keep,
    /// They are found if the product needs them, multiplied, and merged.
    Multiply(Pointwise<'a>),
}

impl Plan {
    /// For sums of one or two `products` of operands of `lens` limbs, modulo B^n + 1 for an n of at
    /// least `period`. `None` where the number-theoretic transform is to be used.
    pub(super) fn new(
        kernels: &Kernels,
        period: usize,
        lens: [usize; 2],
        products: u32,
    ) -> Option<Self> {
        if period >= kernels.thresholds.ntt {
            return None;
        }
        let period = period.max(lens[0].max(lens[1]) + 1);
        Some(Self {
            routines: kernels.fft,
            shape: Shape::new(kernels.fft.lanes(), period, lens, products)?,
            is_long: period >= kernels.thresholds.threads,
        })
    }

    pub(super) fn period(&self) -> usize {
        self.shape.period()
    }

    /// Whether the product of operands of `lens` limbs is within the plan's reach.
    pub(super) fn admits(&self, lens: [usize; 2]) -> bool {
        lens[0].max(lens[1]) < self.period() && self.shape.is_exact(lens, 1)
    }

    /// `product = a·b`, for the operands that it was planned for.
    pub(super) fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]) {
        let mut points = Points::new(2 * self.shape.digits());
        let [own, other] = parts(&mut points);
        let carry = Pool::enter(self.is_long, |pool| {
            pool.join(
                || self.routines.load(self.shape, own, a),
                || self.forward(pool, other, b),
            );
            self.finish(pool, product, own, Pointwise::Times(other))
        });
        self.unwrap(product, carry);
    }

    /// `square = a²`, for the operand that it was planned for.
    pub(super) fn square(&self, square: &mut [u64], a: &[u64]) {
        let carry = self.convolve(square, a, Pointwise::Square);
        self.unwrap(square, carry);
    }

    pub(super) fn spectrum(&self, limbs: &[u64]) -> Spectrum {
        let mut points = Points::new(self.shape.digits());
        Pool::enter(self.is_long, |pool| self.forward(pool, &mut points, limbs));
        Spectrum {
            points,
            operand_len: limbs.len(),
        }
    }

    /// `out = limbs·factor`, which must fit.
    pub(super) fn product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) {
        let carry = self.wrapped_product(out, limbs, factor);
        self.unwrap(out, carry);
    }

    /// The product is congruent to `out`, a whole period, less the carry that this returns.
    pub(super) fn wrapped_product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) -> i64 {
        assert!(self.admits([limbs.len(), factor.operand_len]));
        self.convolve(out, limbs, Pointwise::Times(&factor.points))
    }

    /// `out` = the first pair's product ± the second's, in two's complement. Each product is
    /// shorter than `out`.
    pub(super) fn two_products(&self, out: &mut [u64], pairs: [[&Spectrum; 2]; 2], subtract: bool) {
        for pair in pairs {
            assert!(self.shape.is_exact(pair.map(|it| it.operand_len), 2));
        }
        let pairs = pairs.map(|pair| pair.map(|spectrum| &spectrum.points[..]));
        let mut points = Points::new(self.shape.digits());
        Pool::enter(self.is_long, |pool| {
            self.finish(pool, out, &mut points, Pointwise::of_pairs(pairs, subtract))
        });
    }

    /// A product of a whole period may have a digit more, which has wrapped around.
    fn unwrap(&self, product: &mut [u64], carry: i64) {
        let mut carry = i128::from(carry);
        while carry != 0 && product.len() == self.period() {
            carry = limbs::add_signed(product, -carry);
        }
    }

    fn convolve(&self, out: &mut [u64], limbs: &[u64], product: Pointwise) -> i64 {
        let mut points = Points::new(self.shape.digits());
        self.routines.load(self.shape, &mut points, limbs);
        Pool::enter(self.is_long, |pool| {
            self.finish(pool, out, &mut points, product)
        })
    }

    fn forward(&self, pool: Pool, points: &mut [u64], limbs: &[u64]) {
        self.routines.load(self.shape, points, limbs);
        self.descend(pool, 1, points, Job::Keep);
    }

    fn finish(&self, pool: Pool, out: &mut [u64], points: &mut [u64], product: Pointwise) -> i64 {
        self.descend(pool, 1, points, Job::Multiply(product));
        self.routines.unload(self.shape, out, points)
    }

    fn descend(&self, pool: Pool, node: usize, block: &mut [u64], job: Job) {
        if block.len() <= CACHED_BLOCK {
            checkpoint(block.len() as u64);
            if job.goes_forward() {
                self.routines.forward(self.shape, node, block);
            }
            if let Job::Multiply(product) = job {
                self.routines
                    .multiply_and_merge(self.shape, node, block, product);
            }
        } else if self.shape.splits_in_two(node) {
            self.split::<2>(pool, node, block, job);
        } else {
            self.split::<4>(pool, node, block, job);
        }
    }

    fn split<const N: usize>(&self, pool: Pool, node: usize, block: &mut [u64], job: Job) {
        let pass = |direction, block: &mut [u64]| {
            in_pieces::<N>(pool, 0, parts(block), &|_, mut pieces| {
                self.routines.pass(direction, node, &mut pieces)
            });
        };
        if job.goes_forward() {
            pass(Forward, block);
        }
        self.descend_each(pool, N * node, N, block, job);
        if matches!(job, Job::Multiply(_)) {
            pass(Inverse, block);
        }
    }

    /// Descends into `count` nodes from `first` on.
    fn descend_each(&self, pool: Pool, first: usize, count: usize, blocks: &mut [u64], job: Job) {
        if count == 1 {
            return self.descend(pool, first, blocks, job);
        }
        let ([low, high], half) = (parts(blocks), count / 2);
        join(
            pool,
            low.len() / 2,
            || self.descend_each(pool, first, half, low, job),
            || self.descend_each(pool, first + half, half, high, job),
        );
    }
}

impl Job<'_> {
    fn goes_forward(self) -> bool {
        !matches!(
            self,
            Self::Multiply(Pointwise::Sum(_) | Pointwise::Difference(_))
        )
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::{Operands, big};
    use num_bigint::BigInt;

    use super::*;
    use crate::mul::wrapped::signed;

    /// Includes every product that fills its period, and every place where a segment can end.
    #[test]
    fn products_of_every_short_length_are_right() {
        let mut operands = Operands::new(1);
        for kernels in Kernels::available() {
            for len in (2..700).chain((700..9000).step_by(128).map(|len| len + 4)) {
                let shorter = operands.length(len / 2);
                let ones = |len| vec![u64::MAX; len];
                for [a, b] in [
                    [len - len / 2, len / 2].map(ones),
                    [len - len / 2, len / 2].map(|len| operands.limbs(len)),
                    [len - shorter, shorter].map(|len| operands.limbs(len)),
                ] {
                    let plan = |a: usize, b| Plan::new(&kernels, a + b, [a, b], 1).unwrap();
                    let mut found = vec![0; len];
                    plan(a.len(), b.len()).mul(&mut found, &a, &b);
                    assert!(
                        big(&found) == big(&a) * big(&b),
                        "{}: {len}",
                        kernels.tier()
                    );
                    found.truncate(2 * b.len());
                    plan(b.len(), b.len()).square(&mut found, &b);
                    assert!(big(&found) == big(&b).pow(2), "{}: {len}", kernels.tier());
                }
            }
        }
    }

    #[test]
    fn sums_and_differences_of_products_are_right() {
        let mut operands = Operands::new(2);
        for kernels in Kernels::available() {
            for len in 2..500 {
                let lens = [len / 2, len - len / 2];
                let plan = Plan::new(&kernels, len + 1, lens, 2).unwrap();
                let factors = [0, 1, 0, 1].map(|side| operands.limbs(lens[side]));
                let [a, b, c, d] = factors.each_ref().map(|limbs| plan.spectrum(limbs));
                let [w, x, y, z] = factors.map(|limbs| BigInt::from(big(&limbs)));
                let (first, second) = (w * x, y * z);
                for (subtract, expected) in [(false, &first + &second), (true, first - second)] {
                    let mut found = kuttaka_kernels::Buffer::dirty(len + 1);
                    plan.two_products(&mut found, [[&a, &b], [&c, &d]], subtract);
                    assert_eq!(signed(found).to_string(), expected.to_string());
                }
            }
        }
    }
}
