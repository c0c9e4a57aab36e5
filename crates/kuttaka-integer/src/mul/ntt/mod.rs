//! Products by number-theoretic transforms, in O(n log n).
//!
//! The limbs of each operand are the coefficients of a polynomial. The polynomials are multiplied
//! modulo three 50-bit primes, or four for operands of 2^21 limbs and more, which by [`max_terms`]
//! determines the product's coefficients. Carrying those gives the product.

mod overhang;
mod truncated;

use kuttaka_kernels::ntt::{MAX_DEPTH, Pointwise, Roots, TransformRoutines, max_terms};
use kuttaka_kernels::{Kernels, limbs};

use super::depth_first::{Job, longest_piece};
use super::points::{Points, Spectrum};
use crate::control::checkpoint;
use crate::control::pool::Pool;
use truncated::Transform;

/// Whether the primes have the roots for a product of `len` limbs.
pub(crate) fn reaches(kernels: &Kernels, len: usize) -> bool {
    len.div_ceil(kernels.transform.lanes()) <= 1 << MAX_DEPTH
}

/// Whether the transform for `len` limbs has a whole power of two of them. Truncation has a cost of
/// its own, so it must save a sixteenth.
pub(super) fn is_whole(len: usize) -> bool {
    let full_len = len.next_power_of_two();
    len > full_len - full_len / 16
}

pub(super) fn mul(kernels: &Kernels, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
    let len = overhang::transform_len(product.len(), longer.len());
    let plan = Plan::new(kernels, len, shorter.len());
    let mut other = Points::new(plan.full_len);
    let carry = plan.convolve(&mut product[..len], |transform, _, points| {
        transform.run(&mut other, Some(shorter), Job::Keep);
        transform.run(
            points,
            Some(longer),
            Job::Multiply(Pointwise::Times(&other)),
        );
    });
    drop(other);
    overhang::unwrap(kernels, product, len, carry, |low, extra| {
        let [a, b] = [longer, shorter].map(|limbs| &limbs[..extra]);
        super::mul(kernels, low, a, b);
    });
}

pub(super) fn square(kernels: &Kernels, square: &mut [u64], a: &[u64]) {
    let len = overhang::transform_len(square.len(), a.len());
    let plan = Plan::new(kernels, len, a.len());
    let carry = plan.convolve(&mut square[..len], |transform, _, points| {
        transform.run(points, Some(a), Job::Multiply(Pointwise::Square));
    });
    overhang::unwrap(kernels, square, len, carry, |low, extra| {
        super::square(kernels, low, &a[..extra]);
    });
}

/// The shape of the transforms for products of one length.
pub(super) struct Plan {
    routines: &'static dyn TransformRoutines,
    roots: Vec<Roots>,
    /// The words that a transform computes.
    len: usize,
    /// The power of two that it is truncated from, and needs as room to work in.
    full_len: usize,
    /// Whether it repays a second thread.
    is_long: bool,
}

impl Plan {
    /// For results of `len` limbs, whose coefficients sum at most `terms` products of limbs. If
    /// `len` is a power of two and at least 8, longer results wrap around modulo B^`len` − 1.
    pub(super) fn new(kernels: &Kernels, len: usize, terms: usize) -> Self {
        let lanes = kernels.transform.lanes();
        let full_len = len.next_power_of_two().max(lanes);
        let primes = if terms as u64 <= max_terms(3) { 3 } else { 4 };
        let step = (full_len / 128).max(lanes);
        let len = if is_whole(len) {
            full_len
        } else {
            len.next_multiple_of(step)
        };
        Self {
            routines: kernels.transform,
            roots: (0..primes)
                .inspect(|_| checkpoint(full_len as u64))
                .map(|index| kernels.transform.roots(index, (full_len / lanes).ilog2()))
                .collect(),
            len,
            full_len,
            is_long: len >= kernels.thresholds.threads,
        }
    }

    /// Results wrap around at this length, unless the transform is truncated.
    pub(super) fn period(&self) -> usize {
        self.full_len
    }

    pub(super) fn spectrum(&self, limbs: &[u64]) -> Spectrum {
        Spectrum {
            points: self.for_each_prime(|transform, _, points| {
                transform.run(points, Some(limbs), Job::Keep)
            }),
            operand_len: limbs.len(),
        }
    }

    /// `out = limbs·factor`. Returns what is carried out of it.
    pub(super) fn product(&self, out: &mut [u64], limbs: &[u64], factor: &Spectrum) -> i128 {
        self.convolve(out, |transform, prime, points| {
            let product = Pointwise::Times(self.part(&factor.points, prime));
            transform.run(points, Some(limbs), Job::Multiply(product));
        })
    }

    /// `out` = the first pair's product ± the second's. Returns the signed carry.
    pub(super) fn two_products(
        &self,
        out: &mut [u64],
        pairs: [[&Spectrum; 2]; 2],
        subtract: bool,
    ) -> i128 {
        self.convolve(out, |transform, prime, points| {
            let pairs = pairs.map(|pair| pair.map(|spectrum| self.part(&spectrum.points, prime)));
            transform.run(
                points,
                None,
                Job::Multiply(Pointwise::of_pairs(pairs, subtract)),
            );
        })
    }

    fn part<'a>(&self, points: &'a [u64], prime: usize) -> &'a [u64] {
        &points[prime * self.len..][..self.len]
    }

    /// Each prime's room overlaps that of the later ones, and its result does not.
    fn for_each_prime(&self, mut fill: impl FnMut(&Transform, usize, &mut [u64]) + Send) -> Points {
        let mut points = Points::new((self.roots.len() - 1) * self.len + self.full_len);
        Pool::enter(self.is_long, |pool| {
            for (prime, roots) in self.roots.iter().enumerate() {
                let transform = Transform {
                    plan: self,
                    roots,
                    pool,
                };
                fill(
                    &transform,
                    prime,
                    &mut points[prime * self.len..][..self.full_len],
                );
            }
        });
        points
    }

    /// Turns the product that `fill` gives for each prime into limbs and a carry.
    fn convolve(
        &self,
        out: &mut [u64],
        fill: impl FnMut(&Transform, usize, &mut [u64]) + Send,
    ) -> i128 {
        let residues = self.for_each_prime(fill);
        Pool::enter(self.is_long, |pool| self.recombine(pool, out, &residues, 0))
    }

    fn recombine(&self, pool: Pool, out: &mut [u64], residues: &[u64], start: usize) -> i128 {
        if out.len() > longest_piece(pool) {
            let middle = out.len().next_power_of_two() / 2;
            let (low, high) = out.split_at_mut(middle);
            let (low_carry, high_carry) = pool.join(
                || self.recombine(pool, low, residues, start),
                || self.recombine(pool, high, residues, start + middle),
            );
            return high_carry + limbs::add_signed(high, low_carry);
        }
        checkpoint(out.len() as u64);
        let parts: Vec<_> = (0..self.roots.len())
            .map(|prime| &self.part(residues, prime)[start..])
            .collect();
        self.routines
            .recombine(out, &parts, (self.full_len / self.routines.lanes()).ilog2())
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::{Operands, big};
    use num_bigint::BigInt;

    use super::*;

    #[test]
    fn products_just_past_a_power_of_two_are_right_whatever_their_residue() {
        let mut operands = Operands::new(2);
        for kernels in Kernels::available() {
            for (period, extra) in [(8usize, 1), (16, 2), (16, 3), (64, 1), (64, 8), (256, 31)] {
                let len = period + extra;
                for longer in len.div_ceil(2)..len {
                    let fills = [0, u64::MAX].map(|limb| vec![limb; longer]);
                    for a in fills.into_iter().chain([operands.limbs(longer)]) {
                        let (b, mut found) = (operands.limbs(len - longer), vec![0; len]);
                        mul(&kernels, &mut found, &a, &b);
                        assert_eq!(big(&found), big(&a) * big(&b));
                        let mut found = vec![0; 2 * longer];
                        square(&kernels, &mut found, &a);
                        assert_eq!(big(&found), big(&a).pow(2));
                    }
                }
            }
        }
    }

    /// Claiming many terms brings in the fourth prime, which otherwise takes 2^20 limbs.
    #[test]
    fn sums_and_differences_of_products_are_right_on_four_primes() {
        let mut operands = Operands::new(1);
        for kernels in Kernels::available() {
            for half in 1..150 {
                let plan = Plan::new(&kernels, 2 * half, max_terms(3) as usize + 1);
                let factors = [(); 4].map(|()| operands.limbs(half));
                let [a, b, c, d] = factors.each_ref().map(|limbs| plan.spectrum(limbs));
                let [w, x, y, z] = factors.map(|limbs| BigInt::from(big(&limbs)));
                let (first, second) = (w * x, y * z);
                for (subtract, expected) in [(false, &first + &second), (true, first - second)] {
                    let mut low = vec![0; 2 * half];
                    let carry = plan.two_products(&mut low, [[&a, &b], [&c, &d]], subtract);
                    let found = (BigInt::from(carry) << (128 * half)) + BigInt::from(big(&low));
                    assert_eq!(found, expected, "{}", kernels.tier());
                }
            }
        }
    }
}
