//! Products by fast Fourier transforms in doubles.
//!
//! A word holds fewer bits than in the number-theoretic transform, but a butterfly costs a quarter
//! as much. So this is the faster of the two until its points outgrow the caches.

use kuttaka_kernels::fft::{FftRoutines, Shape};
use kuttaka_kernels::ntt::{Direction, Pointwise};
use kuttaka_kernels::{Kernels, limbs};

use super::depth_first::{Blocks, Job, parts};
use super::ntt;
use super::points::{Points, Spectrum};
use crate::control::pool::Pool;

/// A transform that is exact for operands of certain lengths.
pub(super) struct Plan {
    routines: &'static dyn FftRoutines,
    shape: Shape,
    /// Whether it repays a second thread.
    is_long: bool,
}

impl Plan {
    /// For sums of one or two `products` of operands of `lens` limbs, modulo B^n + 1 for an n of at
    /// least `period`. `None` where the number-theoretic transform is faster, or the only one.
    pub(super) fn new(
        kernels: &Kernels,
        period: usize,
        lens: [usize; 2],
        products: u32,
    ) -> Option<Self> {
        // The other transform is at its best where it needs no truncation.
        let bonus = if ntt::is_whole(period) { period / 2 } else { 0 };
        if period + bonus >= kernels.thresholds.ntt {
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
        assert!(product.len() == a.len() + b.len() && self.admits([a.len(), b.len()]));
        let mut points = Points::new(2 * self.shape.digits());
        let [own, other] = parts(&mut points);
        let carry = self.in_pool(|transform| {
            transform.descend(1, other, Some(b), Job::Keep);
            transform.convolve(product, own, Some(a), Pointwise::Times(other))
        });
        self.reduce_carry(product, carry);
    }

    /// `square = a²`, for the operand that it was planned for.
    pub(super) fn square(&self, square: &mut [u64], a: &[u64]) {
        assert!(square.len() == 2 * a.len() && self.admits([a.len(); 2]));
        let carry = self.convolve(square, Some(a), Pointwise::Square);
        self.reduce_carry(square, carry);
    }

    pub(super) fn spectrum(&self, limbs: &[u64]) -> Spectrum {
        let mut points = Points::new(self.shape.digits());
        self.in_pool(|transform| transform.descend(1, &mut points, Some(limbs), Job::Keep));
        Spectrum {
            points,
            operand_len: limbs.len(),
        }
    }

    /// `out = limbs·factor`, as long as both together.
    pub(super) fn product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) {
        assert_eq!(out.len(), limbs.len() + factor.operand_len);
        let carry = self.wrapped_product(out, limbs, factor);
        self.reduce_carry(out, carry);
    }

    /// The product is congruent to `out`, a whole period, less the carry that this returns.
    pub(super) fn wrapped_product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) -> i64 {
        assert!(self.admits([limbs.len(), factor.operand_len]));
        self.convolve(out, Some(limbs), Pointwise::Times(&factor.points))
    }

    /// `out` = the first pair's product ± the second's, in two's complement. Each product is
    /// shorter than `out`.
    pub(super) fn two_products(&self, out: &mut [u64], pairs: [[&Spectrum; 2]; 2], subtract: bool) {
        for pair in pairs {
            let lens @ [a, b] = pair.map(|spectrum| spectrum.operand_len);
            assert!(a + b < out.len() && self.shape.is_exact(lens, 2));
        }
        let pairs = pairs.map(|pair| pair.map(|spectrum| &spectrum.points[..]));
        self.convolve(out, None, Pointwise::of_pairs(pairs, subtract));
    }

    /// A product of a whole period may have a digit more, which has wrapped around. It is below
    /// B^period, so it is not −1, the one residue for which this would not end.
    fn reduce_carry(&self, product: &mut [u64], carry: i64) {
        let mut carry = i128::from(carry);
        while carry != 0 && product.len() == self.period() {
            carry = limbs::add_signed(product, -carry);
        }
    }

    fn convolve(&self, out: &mut [u64], limbs: Option<&[u64]>, product: Pointwise) -> i64 {
        let mut points = Points::new(self.shape.digits());
        self.in_pool(|transform| transform.convolve(out, &mut points, limbs, product))
    }

    fn in_pool<T: Send>(&self, work: impl FnOnce(Transform) -> T + Send) -> T {
        Pool::enter(self.is_long, |pool| work(Transform { plan: self, pool }))
    }
}

struct Transform<'a> {
    plan: &'a Plan,
    pool: Pool,
}

impl Transform<'_> {
    fn convolve(
        &self,
        out: &mut [u64],
        points: &mut [u64],
        limbs: Option<&[u64]>,
        product: Pointwise,
    ) -> i64 {
        self.descend(1, points, limbs, Job::Multiply(product));
        self.plan.routines.unload(self.plan.shape, out, points)
    }
}

impl Blocks for Transform<'_> {
    fn pool(&self) -> Pool {
        self.pool
    }

    fn load(&self, start: usize, piece: &mut [u64], limbs: &[u64]) {
        self.plan
            .routines
            .load(self.plan.shape, start, piece, limbs);
    }

    fn splits_in_two(&self, node: usize) -> bool {
        self.plan.shape.splits_in_two(node)
    }

    fn pass(&self, direction: Direction, node: usize, pieces: &mut [&mut [u64]]) {
        self.plan.routines.pass(direction, node, pieces);
    }

    fn in_cache(&self, node: usize, block: &mut [u64], job: Job) {
        let Plan {
            routines, shape, ..
        } = *self.plan;
        if job.splits() {
            routines.forward(shape, node, block);
        }
        if let Job::Multiply(product) = job {
            routines.multiply_and_merge(shape, node, block, product);
        }
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::fft::IS_SUPPORTED;
    use kuttaka_testkit::{Operands, big};
    use num_bigint::BigInt;

    use super::*;
    use crate::mul::wrapped::signed;

    /// Includes every product that fills its period, and every place where a segment can end.
    #[test]
    fn products_of_every_short_length_are_right() {
        let mut operands = Operands::new(1);
        for kernels in Kernels::available().filter(|_| IS_SUPPORTED) {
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
        for kernels in Kernels::available().filter(|_| IS_SUPPORTED) {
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
