//! The pieces of a number-theoretic transform: its primes, its roots, and the loops of each tier.
//!
//! Limbs are the coefficients of a polynomial in x. A *point* is one vector of L of them, so that
//! the transform is in y = x^L, and no butterfly moves data between lanes. A *block* of 2m points
//! with index j is a polynomial modulo y^2m − wⱼ². It splits into the blocks 2j, modulo y^m − wⱼ,
//! and 2j + 1, modulo y^m + wⱼ. Single points are then multiplied as polynomials modulo x^L ∓ wⱼ.
//!
//! How a word holds a residue is the tier's own affair, except that zero is zero.

mod prime;
mod roots;

pub(crate) use prime::{Form, Twiddle};
pub use prime::{MAX_DEPTH, PRIMES, Prime, max_terms};
pub use roots::Roots;

/// From coefficients to values, or back. Each inverse layer doubles its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Splits blocks.
    Forward,
    /// Merges blocks.
    Inverse,
}

/// What a pass does to each pair of points (a, b), from the low and the high half of a block.
#[derive(Clone, Copy)]
pub enum Step {
    /// (a + w·b, a − w·b), or back to twice the original.
    Butterfly(Direction),
    /// (2a − w·b, a − w·b), in a truncated inverse.
    Extrapolate,
    /// (2a, a): the same where b is zero, and is not read.
    Spread,
    /// ((a + w·b)/2, b), in a truncated inverse.
    Average,
}

/// What a pointwise product writes over its output.
#[derive(Clone, Copy)]
pub enum Pointwise<'a> {
    /// The output's own square.
    Square,
    /// The output times these points.
    Times(&'a [u64]),
    /// The first pair's product plus the second's.
    Sum([[&'a [u64]; 2]; 2]),
    /// The first pair's product less the second's.
    Difference([[&'a [u64]; 2]; 2]),
}

impl<'a> Pointwise<'a> {
    /// The first pair's product ± the second's.
    pub fn of_pairs(pairs: [[&'a [u64]; 2]; 2], subtract: bool) -> Self {
        if subtract {
            Self::Difference(pairs)
        } else {
            Self::Sum(pairs)
        }
    }
}

/// The loops of a transform. Slices of points must start on a multiple of their size in memory.
pub trait TransformRoutines: Sync {
    /// L: the words in a point.
    fn lanes(&self) -> usize;

    /// The roots of `PRIMES[index]` for transforms of up to 2^`depth` points.
    fn roots(&self, index: usize, depth: u32) -> Roots;

    /// Reduces `limbs` into as many points as they need, padding the last with zeros.
    fn load(&self, prime: &Prime, points: &mut [u64], limbs: &[u64]);

    /// One layer of block `index`, on matching parts of its halves.
    fn pass(&self, roots: &Roots, step: Step, index: usize, halves: [&mut [u64]; 2]);

    /// Two layers of block `index`, on matching parts of its quarters.
    fn double_pass(
        &self,
        roots: &Roots,
        direction: Direction,
        index: usize,
        quarters: [&mut [u64]; 4],
    );

    /// Every layer of block `index`, breadth first: for blocks that fit the first-level cache.
    fn transform(&self, roots: &Roots, direction: Direction, index: usize, block: &mut [u64]);

    /// Multiplies transformed points, from position `first` on. Operands are whole
    /// transforms, and `points` is the part from `first`.
    fn multiply(&self, roots: &Roots, first: usize, points: &mut [u64], product: Pointwise);

    /// Writes Σ cᵢ·Bⁱ to `limbs`, and returns the signed carry out of them. `residues` has, for the
    /// first three or four primes, the cᵢ as an inverse transform of `depth` layers left them.
    fn recombine(&self, limbs: &mut [u64], residues: &[&[u64]], depth: u32) -> i128;
}
