//! The length of a transform and the width of its digits, and the proof that its products are exact.
//!
//! Let u bound the relative error of one rounding. To first order:
//!
//! - A complex sum errs by u. A complex product errs by √5·u, or by 2u if it is fused: see Brent,
//!   Percival and Zimmermann, *Error bounds on complex floating-point multiplication* (2007), and
//!   Jeannerod, Kornerup, Louvet and Muller, the same *with an FMA* (2017). A root errs by 0.72·u, so
//!   a product with one errs by 2.96·u. With directed rounding, u is doubled: a product then errs by
//!   (1 + √2)·u and a root by 0.36·u, which is less.
//! - So one layer errs by 3.96·u, and two that share their product by 4.96·u. Let δ be the total
//!   over a transform.
//! - Going forward, each step is a multiple of a unitary map. So digits x become K leaves X with
//!   ‖X‖ = √K·‖x‖, whose error has a norm of at most δ·‖X‖.
//! - Each part of a coefficient of a product of leaves of L points is a sum of 2L real products,
//!   some of them times a root. So it errs by λ = (2√2·L + 2.96)·u times the product of their norms.
//! - Going back, a coefficient is the mean over the leaves of one of their coefficients times a
//!   root. Each reaches it along one path, on which it errs by δ.
//!
//! By Cauchy and Schwarz the mean of the products of the leaves' norms is at most ‖x‖·‖y‖, so no
//! coefficient errs by more than (3δ + λ)·‖x‖·‖y‖. A shape keeps that below ½ for the worst digits,
//! which are all ±2^(b−1). Compare Percival, *Rapid multiplication modulo the sum and difference of
//! highly composite numbers* (2003).

use std::ops::RangeInclusive;

/// Whether doubles are known to round to nearest: x86-64 is guarded, and WebAssembly has no other mode.
pub(crate) const ROUNDS_TO_NEAREST: bool =
    cfg!(any(target_arch = "x86_64", target_family = "wasm"));

/// Whether the target has this transform. Digits are found and stored by their bytes, and words pass
/// through registers for doubles, which on the x87 would change those that look like NaNs.
pub const IS_SUPPORTED: bool =
    cfg!(target_endian = "little") && !cfg!(all(target_arch = "x86", not(target_feature = "sse2")));

/// u. A directed rounding errs by twice as much.
const ROUNDOFF: f64 = f64::EPSILON / if ROUNDS_TO_NEAREST { 2.0 } else { 1.0 };

/// The widths that the loops on digits are written for.
const DIGIT_BITS: RangeInclusive<usize> = 12..=22;

/// The points in a leaf.
const LEAVES: RangeInclusive<usize> = 4..=7;

/// How numbers are cut up for one transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(crate) lanes: usize,
    pub(crate) leaf: usize,
    /// The layers from node 1 to the leaves.
    pub(crate) depth: u32,
    pub(crate) digit_bits: usize,
}

impl Shape {
    /// The shortest shape with a period of at least `period` limbs that is exact for a sum of one or
    /// two `products` of operands of `lens` limbs, if there is one.
    pub fn new(lanes: usize, period: usize, lens: [usize; 2], products: u32) -> Option<Self> {
        if !IS_SUPPORTED {
            return None;
        }
        // Leaves room for the shape to have up to twice as many.
        let bits = period.checked_mul(128)? / 2;
        let fewest_points = bits.div_ceil(2 * lanes * DIGIT_BITS.end());
        let mut shape = Self {
            lanes,
            leaf: *LEAVES.start(),
            depth: fewest_points.max(16).ilog2() - 2,
            digit_bits: 0,
        };
        loop {
            // Each lane's digits must fill whole bytes, and all of them whole limbs.
            if shape.points().is_multiple_of(8) && shape.digits().is_multiple_of(64) {
                shape.digit_bits = bits.div_ceil(shape.digits()).max(*DIGIT_BITS.start());
                if DIGIT_BITS.contains(&shape.digit_bits) && shape.is_exact(lens, products) {
                    return Some(shape);
                }
                if shape.digit_bits == *DIGIT_BITS.start() {
                    return None;
                }
            }
            shape.leaf += 1;
            if !LEAVES.contains(&shape.leaf) {
                (shape.leaf, shape.depth) = (*LEAVES.start(), shape.depth + 1);
            }
        }
    }

    /// The digits in all. Each takes a word.
    #[inline]
    pub fn digits(self) -> usize {
        2 * self.lanes * self.points()
    }

    #[inline]
    pub(crate) fn points(self) -> usize {
        self.leaf << self.depth
    }

    /// Products are modulo B^period + 1.
    #[inline]
    pub fn period(self) -> usize {
        self.digits() / 64 * self.digit_bits
    }

    /// Whether a node is split in two, not in four. The error bound counts on this choice.
    #[inline]
    pub fn splits_in_two(self, node: usize) -> bool {
        (self.depth - node.ilog2()) % 2 == 1
    }

    /// Whether a sum of one or two `products`, of any operands of `lens` limbs, comes out exact.
    #[inline]
    pub fn is_exact(self, lens: [usize; 2], products: u32) -> bool {
        self.squared_error_bound(lens, products) < 0.25
    }

    /// The square of the most by which a coefficient can be off before it is rounded.
    #[inline]
    pub(crate) fn squared_error_bound(self, lens: [usize; 2], products: u32) -> f64 {
        assert!(products <= 2);
        let layers = |count: u32| f64::from(496 * (count / 2) + 396 * (count % 2)) / 100.0;
        let transform = layers(self.lanes.ilog2()) + layers(self.depth);
        let leaf = 2.83 * self.leaf as f64 + 2.96;
        // One more rounding adds two products. A thousandth covers the terms of higher order, which
        // are below 2^−40 of the whole, underflow, and the rounding of this calculation.
        let relative = (3.0 * transform + leaf + 1.0) * 1.001 * ROUNDOFF;
        let largest_term = (1u64 << (2 * self.digit_bits - 2)) as f64;
        let per_term = relative * largest_term * f64::from(products);
        // One more digit takes the top bit, which the one below read as its sign.
        let [a, b] = lens.map(|len| 64.0 * len as f64 / self.digit_bits as f64 + 1.0);
        per_term * per_term * a * b
    }
}
