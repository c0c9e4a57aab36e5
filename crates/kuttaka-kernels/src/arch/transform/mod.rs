//! The loops of the number-theoretic transform, written once over a tier's [`Field`].

mod butterflies;
mod recombine;

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::{Cpu, to_static};
use crate::ntt::{Direction, Pointwise, Prime, Roots, Step, TransformRoutines, Twiddle};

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

    /// Narrow to [0, p), which is narrow for every prime.
    fn canonical(self, a: Self::Point) -> Self::Point;

    /// Canonical residues as plain words.
    fn words(self, a: Self::Point) -> Self::Point;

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

/// Evaluates `$body`, with the tier's instructions, in the field `$field` of `$prime`.
macro_rules! in_field {
    ($transforms:ident, $prime:expr, |$field:ident| $body:expr) => {
        F::run(
            $transforms.0,
            #[inline(always)]
            move || {
                let $field = F::new($transforms.0, $prime);
                $body
            },
        )
    };
}

impl<F: Field> TransformRoutines for Transforms<F> {
    fn lanes(&self) -> usize {
        F::LANES
    }

    fn load(&self, prime: &Prime, points: &mut [u64], limbs: &[u64]) {
        assert_eq!(points.len(), limbs.len().next_multiple_of(F::LANES));
        in_field!(self, prime, |field| load(
            field,
            cast_slice_mut(points),
            limbs
        ));
    }

    fn pass(&self, roots: &Roots, step: Step, index: usize, halves: [&mut [u64]; 2]) {
        let halves = halves.map(cast_slice_mut);
        in_field!(self, roots.prime, |field| butterflies::pass(
            field, roots, step, index, halves
        ));
    }

    fn double_pass(
        &self,
        roots: &Roots,
        direction: Direction,
        index: usize,
        quarters: [&mut [u64]; 4],
    ) {
        let quarters = quarters.map(cast_slice_mut);
        in_field!(self, roots.prime, |field| butterflies::double_pass(
            field, roots, direction, index, quarters
        ));
    }

    fn transform(&self, roots: &Roots, direction: Direction, index: usize, block: &mut [u64]) {
        let block = cast_slice_mut(block);
        in_field!(self, roots.prime, |field| match direction {
            Direction::Forward => butterflies::forward(field, roots, index, block),
            Direction::Inverse => butterflies::inverse(field, roots, index, block),
        });
    }

    fn multiply(&self, roots: &Roots, first: usize, points: &mut [u64], product: Pointwise) {
        in_field!(self, roots.prime, |field| multiply(
            field,
            roots,
            first,
            cast_slice_mut(points),
            product
        ));
    }

    fn recombine(&self, limbs: &mut [u64], residues: &[&[u64]], depth: u32) -> i128 {
        F::run(
            self.0,
            #[inline(always)]
            move || match *residues {
                [a, b, c] => recombine::recombine::<F, 3>(self.0, limbs, [a, b, c], depth),
                [a, b, c, d] => recombine::recombine::<F, 4>(self.0, limbs, [a, b, c, d], depth),
                _ => panic!("a product takes three or four primes"),
            },
        )
    }
}

#[inline(always)]
fn load<F: Field>(field: F, points: &mut [F::Point], limbs: &[u64]) {
    let whole = limbs.chunks_exact(F::LANES);
    let rest = whole.remainder();
    for (point, limbs) in points.iter_mut().zip(whole) {
        *point = field.residues(bytemuck::pod_read_unaligned(cast_slice(limbs)));
    }
    if let Some(last) = points.get_mut(limbs.len() / F::LANES..)
        && !rest.is_empty()
    {
        crate::limbs::copy_padded(cast_slice_mut(last), rest);
        last[0] = field.residues(last[0]);
    }
}

#[inline(always)]
fn multiply<F: Field>(
    field: F,
    roots: &Roots,
    first: usize,
    points: &mut [F::Point],
    product: Pointwise,
) {
    let len = points.len();
    let part = |words| &cast_slice::<u64, F::Point>(words)[first..][..len];
    match product {
        Pointwise::Square => {
            for (i, point) in points.iter_mut().enumerate() {
                *point = times(field, roots, first + i, point, *point);
            }
        }
        Pointwise::Times(other) => {
            for (i, (point, other)) in points.iter_mut().zip(part(other)).enumerate() {
                *point = times(field, roots, first + i, other, *point);
            }
        }
        Pointwise::Sum(pairs) | Pointwise::Difference(pairs) => {
            let [[a, b], [c, d]] = pairs.map(|pair| pair.map(part));
            for (i, point) in points.iter_mut().enumerate() {
                let (left, right) = (
                    times(field, roots, first + i, &a[i], b[i]),
                    times(field, roots, first + i, &c[i], d[i]),
                );
                *point = field.narrow(match product {
                    Pointwise::Sum(_) => field.add(left, right),
                    _ => field.sub(left, right),
                });
            }
        }
    }
}

/// The product of the points at `position`, whose modulus is x^L ∓ w.
#[inline(always)]
fn times<F: Field>(
    field: F,
    roots: &Roots,
    position: usize,
    a: &F::Point,
    b: F::Point,
) -> F::Point {
    let mut wrapped = field.scale(b, field.factor(roots.at(Direction::Forward, position / 2)));
    if position % 2 == 1 {
        wrapped = field.sub(F::Point::zeroed(), wrapped);
    }
    field.product(a, b, wrapped)
}
