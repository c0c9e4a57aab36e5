//! The signatures that every tier implements.
//!
//! Each routine panics if the lengths are not as stated.

use std::ops::RangeInclusive;

use crate::Kernels;
use crate::arch::Cpu;
use crate::word::{ExactDivisor, Reciprocal2, Suspects, TrialBlock};

/// Limbs that the scalar kernels keep in registers: all that x86-64 can spare.
pub const REGISTER_LIMBS: usize = 8;

/// The lengths of divisors whose remainder stays in registers.
pub const SHORT_DIVISORS: RangeInclusive<usize> = 3..=REGISTER_LIMBS + 2;

/// The longest operand or modulus of a vector routine: 64 vectors of eight 52-bit digits, less a
/// limb of headroom. A column then sums at most 1,024 terms, and a lane holds 4,096.
pub const MAX_VECTOR_LIMBS: usize = 415;

/// A 2×2 matrix, by rows, whose entries are below 2^63.
pub type Matrix = [[u64; 2]; 2];

/// Linear and quadratic loops on 64-bit limbs.
pub trait ScalarRoutines: Sync {
    /// `sum = a + b`, all of one length. Returns the carry.
    fn add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) -> bool;

    /// `a += b`, of one length. Returns the carry.
    fn add_assign(&self, a: &mut [u64], b: &[u64]) -> bool;

    /// `difference = a − b`, all of one length. Returns the borrow.
    fn sub(&self, difference: &mut [u64], a: &[u64], b: &[u64]) -> bool;

    /// `a −= b`, of one length. Returns the borrow.
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) -> bool;

    /// `out = a << bits`, of one length, for `bits < 64`. Returns the bits shifted out.
    fn shift_left(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64;

    /// `out = a >> bits`, of one length, for `bits < 64`.
    fn shift_right(&self, out: &mut [u64], a: &[u64], bits: u32);

    /// `a = a·factor + addend`. Returns the limb carried out.
    fn scale(&self, a: &mut [u64], factor: u64, addend: u64) -> u64;

    /// The schoolbook product of non-empty operands. `product` is as long as both together.
    fn mul(&self, product: &mut [u64], longer: &[u64], shorter: &[u64]);

    /// [`mul`](Self::mul) for operands of one length, at most [`REGISTER_LIMBS`], with no loop.
    fn mul_short(&self, product: &mut [u64], a: &[u64], b: &[u64]);

    /// The schoolbook square of a non-empty `a`. `square` is twice as long.
    fn square(&self, square: &mut [u64], a: &[u64]);

    /// Schoolbook division by a `divisor` of two or more limbs whose top bit is set.
    ///
    /// `numerator` is as long as `quotient` and `divisor` together, and its top `divisor.len()`
    /// limbs are less than `divisor`. The remainder replaces its low `divisor.len()` limbs.
    /// `reciprocal` belongs to the divisor's top two limbs.
    fn divide(
        &self,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
        reciprocal: &Reciprocal2,
    );

    /// A whole division by a `divisor` whose length is in [`SHORT_DIVISORS`], with no leading zero.
    /// `remainder` is as long, and `quotient` has a limb more than `numerator` exceeds it by.
    fn divide_short(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        numerator: &[u64],
        divisor: &[u64],
    );

    /// Montgomery's reduction: `out = product / B^n mod modulus`, for an odd modulus of n limbs,
    /// `product < modulus·B^n` and `inverse = −1/modulus mod B`. Overwrites `product`.
    fn montgomery_reduce(
        &self,
        out: &mut [u64],
        product: &mut [u64],
        modulus: &[u64],
        inverse: u64,
    );

    /// `a = a·b / B^n mod modulus` for reduced operands of n ≤ [`REGISTER_LIMBS`] limbs.
    fn montgomery_mul(&self, a: &mut [u64], b: &[u64], modulus: &[u64], inverse: u64);

    /// [`montgomery_mul`](Self::montgomery_mul) of `a` with itself.
    fn montgomery_square(&self, a: &mut [u64], modulus: &[u64], inverse: u64);

    /// `(a, b) = (m₀₀·a − m₀₁·b, m₁₁·b − m₁₀·a)` modulo `B^n`, for operands of n limbs.
    fn cross_subtract(&self, a: &mut [u64], b: &mut [u64], m: &Matrix);

    /// `(a, b) = (m₀₀·a + m₀₁·b, m₁₁·b + m₁₀·a)`, of one length. Returns the limbs carried out.
    fn cross_add(&self, a: &mut [u64], b: &mut [u64], m: &Matrix) -> [u64; 2];
}

/// Quadratic loops on 52-bit digits in vector lanes, for at most [`MAX_VECTOR_LIMBS`] limbs.
/// Their portable twins are the [`ScalarRoutines`] of the same names.
pub trait VectorRoutines: LaneRoutines {
    /// The schoolbook product of non-empty operands. `product` is as long as both together.
    fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]);

    /// The schoolbook square of a non-empty `a`. `square` is twice as long.
    fn square(&self, square: &mut [u64], a: &[u64]);

    /// Prepares an odd modulus above 1, with no leading zero limb. Costs a few products.
    fn montgomery(&self, modulus: &[u64]) -> Box<dyn VectorMontgomery>;
}

/// How many word problems [`LaneRoutines`] takes at a time: four vectors, to hide their latency.
pub const WORD_LANES: usize = 32;

/// One word of each problem.
pub type Words = [u64; WORD_LANES];

/// How many modular powers [`LaneRoutines`] takes at a time.
pub const POWER_LANES: usize = 8;

/// A modular power for one lane.
pub struct LanePower<'a> {
    /// Odd, and above 1.
    pub modulus: &'a [u64],
    /// Not zero, and with no leading zero.
    pub exponent: &'a [u64],
    /// R² mod the modulus.
    pub radix_squared: &'a [u64],
    /// The reduced base, as long as the modulus. The power replaces it, with zero perhaps as the
    /// modulus itself.
    pub value: &'a mut [u64],
}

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

    /// log₂ R for moduli of `bits` bits, unless they are too long for the lanes.
    fn radix_bits(&self, bits: u64) -> Option<u64>;

    /// Up to [`POWER_LANES`] powers whose moduli all have this `radix_bits`.
    fn pow(&self, powers: &mut [LanePower], radix_bits: u64);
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

/// Products in a ring whose elements are slices of [`width`](Self::width) words.
pub trait Multiplier {
    /// The words in an element.
    fn width(&self) -> usize;

    /// The words of scratch space that a product needs. Fastest when aligned to a cache line.
    fn scratch_len(&self) -> usize;

    /// `a = a·b`.
    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]);

    /// `a = a²`.
    fn square(&self, a: &mut [u64], scratch: &mut [u64]);
}

/// Montgomery products `a·b / R` on elements that hold one 52-bit digit per word.
///
/// Elements are not fully reduced: they stay below 64 times the modulus.
pub trait VectorMontgomery: Multiplier + Send + Sync {
    /// log₂ R.
    fn radix_bits(&self) -> u64;

    /// Writes a reduced number as an element.
    fn unpack(&self, element: &mut [u64], limbs: &[u64]);

    /// Writes an element as limbs, one more than the modulus has.
    fn pack(&self, limbs: &mut [u64], element: &[u64]);
}
