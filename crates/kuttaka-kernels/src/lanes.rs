//! The signatures of routines that work on independent problems, one in each vector lane.

use crate::Kernels;
use crate::arch::Cpu;
use crate::word::{ExactDivisor, Suspects, TrialBlock};

/// How many word problems [`LaneRoutines`] takes at a time: four vectors, to hide their latency.
pub const WORD_LANES: usize = 32;

/// One word of each problem.
pub type Words = [u64; WORD_LANES];

/// Independent problems, one in each vector lane. Their twins are the routines for one problem.
pub trait LaneRoutines: Sync {
    /// The gcd of each pair.
    fn gcd(&self, a: &Words, b: &Words) -> Words;

    /// For each `a > 0` and odd `m`: their gcd; and if that is 1, a number c ≤ m and a count
    /// k < 128 with a·c ≡ 2^k (mod m).
    fn almost_inverse(&self, a: &Words, m: &Words) -> [Words; 3];

    /// The mask of the numbers that are odd and have none of the `divisors`.
    fn trial_divide(&self, n: &Words, divisors: &[ExactDivisor]) -> u32;

    /// [`Kernels::first_suspects`], with a prime in each lane.
    fn first_suspects(&self, n: u64, blocks: &[TrialBlock]) -> Suspects;

    /// The mask of the odd `n > 2` that are strong probable primes to base 2.
    fn strong_test(&self, n: &Words) -> u32;

    /// The mask of the odd `n < B − 1` that pass the extra strong Lucas test with the parameters
    /// `p < min(n, 2^16)`, for which P² − 4 is a unit.
    fn lucas_test(&self, n: &Words, p: &Words) -> u32;
}

/// The elements that [`LaneRing::run`] lends for intermediate results.
pub type Temporaries<E> = [E; 8];

/// Arithmetic modulo one odd m > 1, on a number in each lane, without allocation.
///
/// A product carries a constant unit factor, such as Montgomery's 1/R, and nothing converts to or
/// from that form. So this serves homogeneous formulas, and gcds with m.
///
/// Sums need not be reduced. Give a product or a written number the *weight* 1, and a sum or a
/// difference the weights of its operands added. Then the subtrahend of a difference must have
/// weight 1, and the weights of two factors must multiply to at most 16.
pub trait LaneRing: Sync {
    /// How many numbers an element holds: a power of two, at most 8.
    const LANES: usize;

    /// A number in each lane.
    type Element: Clone + Send;

    /// Zero in each lane.
    fn zero(&self) -> Self::Element;

    /// Sets one lane to a number below m, which has no leading zero limb.
    fn write(&self, a: &mut Self::Element, lane: usize, limbs: &[u64]);

    /// Shows `reader` the limbs of one lane, which need not be reduced.
    fn read<T>(&self, a: &Self::Element, lane: usize, reader: impl FnOnce(&[u64]) -> T) -> T;

    /// Lane i of `out` becomes lane `i ^ distance` of `a`, for `distance < LANES`.
    fn exchange_lanes(&self, out: &mut Self::Element, a: &Self::Element, distance: usize) {
        assert!(distance == 0, "a ring of several lanes must exchange them");
        out.clone_from(a);
    }

    /// `out = a + b`.
    fn add(&self, out: &mut Self::Element, a: &Self::Element, b: &Self::Element);

    /// `out = a − b`.
    fn sub(&self, out: &mut Self::Element, a: &Self::Element, b: &Self::Element);

    /// `out = a·b`.
    fn mul(&self, out: &mut Self::Element, a: &Self::Element, b: &Self::Element);

    /// `out = a²`.
    fn square(&self, out: &mut Self::Element, a: &Self::Element);

    /// Runs `work` with the CPU features and the rounding mode that the ring needs. All arithmetic
    /// belongs there, and is fast only if inlined. `work` gets the `spare` elements, or fresh ones
    /// if those can live in registers.
    #[inline(always)]
    fn run<T>(
        &self,
        spare: &mut Temporaries<Self::Element>,
        work: impl FnOnce(&mut Temporaries<Self::Element>) -> T,
    ) -> T {
        work(spare)
    }
}

/// Work that is compiled for each kind of [`LaneRing`].
pub trait LaneTask {
    /// What the work returns.
    type Output;

    /// Does the work.
    fn run<R: LaneRing>(&mut self, ring: &R) -> Self::Output;
}

impl Kernels {
    /// Runs `task` in this tier's fastest ring whose elements are registers, if it has vector rings.
    #[inline]
    pub fn in_short_lanes<T: LaneTask>(&self, modulus: u128, task: &mut T) -> Option<T::Output> {
        assert!(modulus % 2 == 1 && modulus > 1);
        match_cpu!(self.cpu, |cpu| cpu.in_short_lanes(modulus, task))
    }

    /// Runs `task` in an eight-lane ring whose elements are on the heap, if this tier has one for a
    /// modulus so long. The modulus has no leading zero limb.
    pub fn in_long_lanes<T: LaneTask>(&self, modulus: &[u64], task: &mut T) -> Option<T::Output> {
        assert!(modulus[0] % 2 == 1 && modulus != [1] && !modulus.ends_with(&[0]));
        match_cpu!(self.cpu, |cpu| cpu.in_long_lanes(modulus, task))
    }
}
