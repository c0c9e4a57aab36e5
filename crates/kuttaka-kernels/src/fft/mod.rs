//! The pieces of a fast Fourier transform in doubles: its shapes, its roots, and the loops of each
//! tier. [`Shape`] admits only what a proof shows to be exact.
//!
//! A number is cut into n signed digits of b bits, the coefficients of a polynomial in z = 2^b.
//! Products are modulo z^n + 1. Nothing is lost by working modulo its factor z^(n/2) − i, since the
//! coefficients are real: digit j + n/2 becomes the imaginary part of digit j.
//!
//! A *block* is a polynomial modulo some z^2m − w². It splits into halves modulo z^m − w and
//! z^m + w. The first splits give each vector lane a block of its own, so that no later step moves
//! data between lanes. A *point* is a vector of real parts and one of imaginary parts. The lanes'
//! blocks together are node 1 of a tree, and node j splits into nodes 2j and 2j + 1. The *leaves*
//! have four to seven points, which gives four lengths in each octave, and are multiplied directly.

pub(crate) mod roots;
mod shape;

pub(crate) use shape::ROUNDS_TO_NEAREST;
pub use shape::{IS_SUPPORTED, Shape};

use crate::ntt::{Direction, Pointwise};

/// The loops of a transform. Slices of points must start on a multiple of a vector's size.
pub trait FftRoutines: Sync {
    /// The doubles in a vector.
    fn lanes(&self) -> usize;

    /// Cuts `limbs` into digits, and splits those among the lanes. `points` is the piece of node 1 from
    /// word `start` on, in whole groups of a point for each lane. `limbs` is shorter than a period.
    fn load(&self, shape: Shape, start: usize, points: &mut [u64], limbs: &[u64]);

    /// One or two layers of a node, on matching parts of its two halves or its four quarters.
    fn pass(&self, direction: Direction, node: usize, parts: &mut [&mut [u64]]);

    /// Splits a node into its leaves, breadth first: for blocks that fit the first-level cache.
    /// Here and below, the node has at least four leaves.
    fn forward(&self, shape: Shape, node: usize, block: &mut [u64]);

    /// Multiplies the leaves of a node, and merges them. Operands are whole transforms, and
    /// `block` is the node's part.
    fn multiply_and_merge(&self, shape: Shape, node: usize, block: &mut [u64], product: Pointwise);

    /// Merges the lanes, rounds the coefficients cⱼ, and writes the low limbs of Σ cⱼ·2^(bj): at
    /// most a period of them. If it is a whole period, returns the signed carry. Spoils `points`.
    fn unload(&self, shape: Shape, limbs: &mut [u64], points: &mut [u64]) -> i64;
}
