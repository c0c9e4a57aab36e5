//! The loops of the fast Fourier transform, written once over a tier's vector of [`Doubles`].

/// A loop over a constant part of `0..8`, unrolled for sure, so that its arrays can be registers.
macro_rules! unrolled {
    ($INDEX:ident in 0..2, $body:block) => {
        unrolled!($INDEX in 0..2, $body, 0 1)
    };
    ($INDEX:ident in $range:expr, $body:block) => {
        unrolled!($INDEX in $range, $body, 0 1 2 3 4 5 6 7)
    };
    ($INDEX:ident in $range:expr, $body:block, $($value:literal)*) => {
        $({
            const $INDEX: usize = $value;
            #[allow(arithmetic_overflow, unconditional_panic, reason = "only in copies that never run")]
            if const { ($range).start <= $INDEX && $INDEX < ($range).end } $body
        })*
    };
}

mod butterflies;
mod digits;
mod leaves;
mod pair;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::{Cpu, to_static};
use crate::fft::{FftRoutines, Shape};
use crate::ntt::Direction::{self, Forward, Inverse};
use crate::ntt::Pointwise;

/// The bytes that hold a vector of digits, with room to read each as a word.
pub(super) type DigitBytes = [u8; 32];

/// Operations on N lanes of 64 bits, as doubles or as words.
pub(super) trait Doubles<const N: usize>: Cpu {
    type Vector: Pod;

    #[inline(always)]
    fn with_extensions<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    /// Runs `work` with the extensions, and with rounding to nearest where that can be had.
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        return crate::float_mode::with_nearest_rounding(
            #[inline(always)]
            move || self.with_extensions(work),
        );
        #[cfg(not(target_arch = "x86_64"))]
        self.with_extensions(work)
    }

    fn splat(self, word: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// c + a·b, fused or not.
    fn add_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// c − a·b, fused or not.
    fn sub_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// c + the integer nearest to a·b, for a power of two b and a sum in [2^52, 2^53).
    #[inline(always)]
    fn add_nearest(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add_product(c, a, b)
    }

    fn add_words(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// For `bits < 64`.
    fn shift_left(self, a: Self::Vector, bits: usize) -> Self::Vector;

    /// For `bits < 64`.
    fn shift_right(self, a: Self::Vector, bits: usize) -> Self::Vector;

    fn transpose(self, rows: [Self::Vector; N]) -> [Self::Vector; N];

    /// In each lane, at least 23 bits of `bytes` from bit `first + starts[lane]` on, for `first < 8`
    /// and starts of at most 22·lane. Byte j of a lane of `sources` is j + `starts[lane]`/8.
    fn fields(
        self,
        bytes: &DigitBytes,
        first: usize,
        starts: Self::Vector,
        sources: Self::Vector,
    ) -> Self::Vector;
}

/// The real parts and the imaginary parts.
type Point<C, const N: usize> = [<C as Doubles<N>>::Vector; 2];

/// The routines on the vectors of `cpu`.
pub(super) fn routines<C: Doubles<N>, const N: usize>(cpu: C) -> &'static dyn FftRoutines {
    to_static(Fft::<C, N>(cpu))
}

#[derive(Clone, Copy)]
struct Fft<C, const N: usize>(C);

/// Evaluates `$body` within [`Doubles::run`].
macro_rules! in_doubles {
    ($fft:ident, $body:expr) => {
        $fft.0.run(
            #[inline(always)]
            move || $body,
        )
    };
}

impl<C: Doubles<N>, const N: usize> Fft<C, N> {
    /// The points of a whole node.
    #[inline(always)]
    fn points(shape: Shape, node: usize, block: &mut [u64]) -> &mut [Point<C, N>] {
        assert!(shape.lanes == N && block.len() == shape.digits() >> node.ilog2());
        assert!(node.ilog2() + 2 <= shape.depth);
        cast_slice_mut(block)
    }
}

impl<C: Doubles<N>, const N: usize> FftRoutines for Fft<C, N> {
    fn lanes(&self) -> usize {
        N
    }

    fn load(&self, shape: Shape, start: usize, points: &mut [u64], limbs: &[u64]) {
        assert!(shape.lanes == N && limbs.len() < shape.period());
        assert!((start | points.len()).is_multiple_of(2 * N * N));
        let points = cast_slice_mut(points);
        in_doubles!(
            self,
            self.load_digits(shape, start / (2 * N), points, limbs)
        );
    }

    fn pass(&self, direction: Direction, node: usize, parts: &mut [&mut [u64]]) {
        in_doubles!(self, {
            let roots = &Self::roots(node, 1)[0];
            match parts {
                [a, b] => self.layer(direction, roots, cast_slice_mut(a), cast_slice_mut(b)),
                [a, b, c, d] => {
                    let quarters = [a, b, c, d].map(|part| cast_slice_mut(part));
                    self.double_layer(direction, roots, quarters);
                }
                _ => panic!("a block splits in two or in four"),
            }
        });
    }

    fn forward(&self, shape: Shape, node: usize, block: &mut [u64]) {
        let block = Self::points(shape, node, block);
        in_doubles!(self, self.all_layers(Forward, shape, node, block));
    }

    fn multiply_and_merge(&self, shape: Shape, node: usize, block: &mut [u64], product: Pointwise) {
        let block = Self::points(shape, node, block);
        in_doubles!(self, {
            match shape.leaf {
                4 => self.multiply_leaves::<4>(node, block, product),
                5 => self.multiply_leaves::<5>(node, block, product),
                6 => self.multiply_leaves::<6>(node, block, product),
                _ => self.multiply_leaves::<7>(node, block, product),
            }
            self.all_layers(Inverse, shape, node, block);
        });
    }

    fn unload(&self, shape: Shape, limbs: &mut [u64], points: &mut [u64]) -> i64 {
        assert!(limbs.len() <= shape.period());
        let points = Self::points(shape, 1, points);
        in_doubles!(self, self.unload_digits(shape, limbs, points))
    }
}

impl<C: Doubles<N>, const N: usize> Fft<C, N> {
    /// w, w² and w³ for `count` nodes of one depth, from `first` on.
    #[inline(always)]
    fn roots(first: usize, count: usize) -> &'static [[Point<C, N>; 3]] {
        let depth = first.ilog2();
        &cast_slice(crate::fft::roots::level(N, depth))[first - (1 << depth)..][..count]
    }
}
