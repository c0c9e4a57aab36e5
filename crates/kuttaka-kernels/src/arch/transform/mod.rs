//! The loops of the number-theoretic transform, written once over a tier's [`Field`].

mod butterflies;
mod recombine;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use self::butterflies::Layers;
use super::{Cpu, to_static};
use crate::ntt::{Direction, Form, Pointwise, Prime, Roots, Step, TransformRoutines, Twiddle};

/// Arithmetic modulo one prime on a vector of residues.
///
/// Residues are reduced lazily. A tier defines a *narrow* range, and a *wide* one that holds the
/// sum or difference of two narrow values. Forward layers leave wide values; products and inverse
/// layers leave narrow ones.
pub(super) trait Field: Copy {
    /// Proof that the CPU can run this.
    type Cpu: Cpu;
    type Point: Pod;
    /// A [`Twiddle`] in every lane.
    type Factor: Copy;

    const LANES: usize = size_of::<Self::Point>() / 8;
    const FORM: Form = Form::Words;
    /// Whether it has [`coefficients`](Self::coefficients).
    const FINDS_COEFFICIENTS: bool = false;
    /// [`product`](Self::product) divides by 2 to this power.
    const PRODUCT_SHIFT: u32;

    /// Runs `work` with the extensions, and in any other state of the CPU, that the field needs.
    #[inline(always)]
    fn run<R>(cpu: Self::Cpu, work: impl FnOnce() -> R) -> R {
        cpu.with_features(work)
    }

    fn new(cpu: Self::Cpu, prime: &Prime) -> Self;

    fn factor(self, twiddle: &Twiddle) -> Self::Factor;

    /// Any limbs, to wide.
    fn residues(self, limbs: Self::Point) -> Self::Point;

    /// Wide to narrow.
    fn narrow(self, a: Self::Point) -> Self::Point;

    /// [`narrow`](Self::narrow), unless `add`, `sub`, `scale` and `narrow` have room for twice
    /// their stated ranges, so that two layers need it once.
    #[inline(always)]
    fn narrow_between_layers(self, a: Self::Point) -> Self::Point {
        self.narrow(a)
    }

    /// Narrow to [0, p), which is narrow for every prime.
    fn canonical(self, a: Self::Point) -> Self::Point;

    /// Canonical residues as plain words.
    fn words(self, a: Self::Point) -> Self::Point;

    /// The three limbs, in two's complement, of the coefficients that have these canonical digits
    /// for three primes. The top digit is read as signed.
    fn coefficients(self, _digits: [Self::Point; 3]) -> [Self::Point; 3] {
        unreachable!("this field leaves that to the scalar multiplier")
    }

    /// Narrow to wide.
    fn add(self, a: Self::Point, b: Self::Point) -> Self::Point;

    /// Narrow to wide.
    fn sub(self, a: Self::Point, b: Self::Point) -> Self::Point;

    /// Wide to narrow.
    fn scale(self, a: Self::Point, factor: Self::Factor) -> Self::Point;

    /// The polynomial a·b modulo x^L − w, given `wrapped` = w·b. Wide to narrow.
    fn product(self, a: &Self::Point, b: Self::Point, wrapped: Self::Point) -> Self::Point;
}

/// The routines of the field `F`.
pub(super) fn routines<F: Field + 'static>(cpu: F::Cpu) -> &'static dyn TransformRoutines {
    to_static(Transforms::<F>(cpu))
}

struct Transforms<F: Field>(F::Cpu);

impl<F: Field> Transforms<F> {
    #[inline(always)]
    fn layers<'a>(&self, roots: &'a Roots) -> Layers<'a, F> {
        let field = F::new(self.0, roots.prime);
        Layers { field, roots }
    }
}

/// Evaluates `$body` within [`Field::run`].
macro_rules! in_field {
    ($transforms:ident, $body:expr) => {
        F::run(
            $transforms.0,
            #[inline(always)]
            move || $body,
        )
    };
}

impl<F: Field> TransformRoutines for Transforms<F> {
    fn lanes(&self) -> usize {
        F::LANES
    }

    fn roots(&self, index: usize, depth: u32) -> Roots {
        Roots::new(F::FORM, index, depth)
    }

    fn load(&self, prime: &Prime, points: &mut [u64], limbs: &[u64]) {
        assert_eq!(points.len(), limbs.len().next_multiple_of(F::LANES));
        in_field!(self, {
            let (field, points) = (F::new(self.0, prime), cast_slice_mut::<_, F::Point>(points));
            let whole = limbs.chunks_exact(F::LANES);
            let rest = whole.remainder();
            for (point, limbs) in points.iter_mut().zip(whole) {
                *point = field.residues(bytemuck::pod_read_unaligned(cast_slice(limbs)));
            }
            if !rest.is_empty() {
                let last = &mut points[limbs.len() / F::LANES..];
                crate::limbs::copy_padded(cast_slice_mut(last), rest);
                last[0] = field.residues(last[0]);
            }
        });
    }

    fn pass(&self, roots: &Roots, step: Step, index: usize, halves: [&mut [u64]; 2]) {
        let halves = halves.map(cast_slice_mut);
        in_field!(self, self.layers(roots).pass(step, index, halves));
    }

    fn double_pass(&self, roots: &Roots, way: Direction, index: usize, parts: [&mut [u64]; 4]) {
        let parts = parts.map(cast_slice_mut);
        in_field!(self, self.layers(roots).double_pass(way, index, parts));
    }

    fn transform(&self, roots: &Roots, direction: Direction, index: usize, block: &mut [u64]) {
        let block = cast_slice_mut(block);
        in_field!(self, {
            match direction {
                Direction::Forward => self.layers(roots).forward(index, block),
                Direction::Inverse => self.layers(roots).inverse(index, block),
            }
        });
    }

    fn multiply(&self, roots: &Roots, first: usize, points: &mut [u64], product: Pointwise) {
        let points = cast_slice_mut(points);
        in_field!(self, self.layers(roots).multiply(first, points, product));
    }

    fn recombine(&self, limbs: &mut [u64], residues: &[&[u64]], depth: u32) -> i128 {
        in_field!(self, {
            match *residues {
                [a, b, c] => recombine::recombine::<F, 3>(self.0, limbs, [a, b, c], depth),
                [a, b, c, d] => recombine::recombine::<F, 4>(self.0, limbs, [a, b, c, d], depth),
                _ => panic!("a product takes three or four primes"),
            }
        })
    }
}
