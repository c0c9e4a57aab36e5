//! Layers of butterflies, with Harvey's lazy reduction: at most one range correction each; and the products
//! of the points that they leave.

use bytemuck::{Zeroable, cast_slice};

use super::Field;
use crate::ntt::Direction::{self, Forward, Inverse};
use crate::ntt::{Pointwise, Roots, Step};

/// A field with its roots of unity.
#[derive(Clone, Copy)]
pub(super) struct Layers<'a, F> {
    pub(super) field: F,
    pub(super) roots: &'a Roots,
}

impl<F: Field> Layers<'_, F> {
    #[inline(always)]
    fn root(self, direction: Direction, index: usize) -> F::Factor {
        self.field.factor(self.roots.at(direction, index))
    }

    /// For a narrow `a`.
    #[inline(always)]
    fn split(self, a: F::Point, b: F::Point, w: F::Factor) -> [F::Point; 2] {
        let b = self.field.scale(b, w);
        [self.field.add(a, b), self.field.sub(a, b)]
    }

    /// Leaves the sum wide.
    #[inline(always)]
    fn merge(self, a: F::Point, b: F::Point, w: F::Factor) -> [F::Point; 2] {
        [
            self.field.add(a, b),
            self.field.scale(self.field.sub(b, a), w),
        ]
    }

    #[inline(always)]
    pub(super) fn pass(self, step: Step, index: usize, [low, high]: [&mut [F::Point]; 2]) {
        assert_eq!(low.len(), high.len());
        let (field, pairs) = (self.field, low.iter_mut().zip(high));
        let w = self.root(Forward, index);
        match step {
            Step::Butterfly(Forward) => {
                for (a, b) in pairs {
                    [*a, *b] = self.split(field.narrow(*a), *b, w);
                }
            }
            Step::Butterfly(Inverse) => {
                let w = self.root(Inverse, index);
                for (a, b) in pairs {
                    let [sum, difference] = self.merge(*a, *b, w);
                    [*a, *b] = [field.narrow(sum), difference];
                }
            }
            Step::Extrapolate => {
                for (a, b) in pairs {
                    *b = field.narrow(field.sub(*a, field.scale(*b, w)));
                    *a = field.narrow(field.add(*a, *b));
                }
            }
            Step::Spread => {
                for (a, b) in pairs {
                    *b = *a;
                    *a = field.narrow(field.add(*a, *a));
                }
            }
            Step::Average => {
                let half = field.factor(&self.roots.half);
                for (a, b) in pairs {
                    *a = field.scale(field.add(*a, field.scale(*b, w)), half);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn double_pass(
        self,
        direction: Direction,
        index: usize,
        [q0, q1, q2, q3]: [&mut [F::Point]; 4],
    ) {
        let (field, len) = (self.field, q0.len());
        assert!(q1.len() == len && q2.len() == len && q3.len() == len);
        let outer = self.root(direction, index);
        let low = self.root(direction, 2 * index);
        let high = self.root(direction, 2 * index + 1);
        match direction {
            Forward => {
                for i in 0..len {
                    let [a, c] = self.split(field.narrow(q0[i]), q2[i], outer);
                    let [b, d] = self.split(field.narrow_between_layers(q1[i]), q3[i], outer);
                    [q0[i], q1[i]] = self.split(field.narrow_between_layers(a), b, low);
                    [q2[i], q3[i]] = self.split(field.narrow_between_layers(c), d, high);
                }
            }
            Inverse => {
                for i in 0..len {
                    let [a, b] = self.merge(q0[i], q1[i], low);
                    let [c, d] = self.merge(q2[i], q3[i], high);
                    let (a, c) = (
                        field.narrow_between_layers(a),
                        field.narrow_between_layers(c),
                    );
                    let ([a, c], [b, d]) = (self.merge(a, c, outer), self.merge(b, d, outer));
                    [q0[i], q1[i], q2[i], q3[i]] = [field.narrow(a), field.narrow(b), c, d];
                }
            }
        }
    }

    /// Two layers of every sub-block of 2^`depth` points in block `index`.
    #[inline(always)]
    fn double_layer(self, direction: Direction, index: usize, block: &mut [F::Point], depth: u32) {
        let first = index * (block.len() >> depth);
        for (offset, part) in block.chunks_exact_mut(1 << depth).enumerate() {
            let quarter = 1 << (depth - 2);
            let (low, high) = part.split_at_mut(2 * quarter);
            let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
            self.double_pass(direction, first + offset, [q0, q1, q2, q3]);
        }
    }

    /// The top layer alone, if the number of layers is odd.
    #[inline(always)]
    fn odd_layer(self, direction: Direction, index: usize, block: &mut [F::Point]) {
        assert!(block.len().is_power_of_two());
        if block.len().ilog2() % 2 == 1 {
            let halves = block.split_at_mut(block.len() / 2);
            self.pass(Step::Butterfly(direction), index, halves.into());
        }
    }

    #[inline(always)]
    pub(super) fn forward(self, index: usize, block: &mut [F::Point]) {
        self.odd_layer(Forward, index, block);
        for pair in (2..=block.len().ilog2() / 2).rev() {
            self.double_layer(Forward, index, block, 2 * pair);
        }
        // With a constant depth, the innermost loop and its overhead go.
        self.double_layer(Forward, index, block, 2);
    }

    #[inline(always)]
    pub(super) fn inverse(self, index: usize, block: &mut [F::Point]) {
        self.double_layer(Inverse, index, block, 2);
        for pair in 2..block.len().ilog2() / 2 + 1 {
            self.double_layer(Inverse, index, block, 2 * pair);
        }
        self.odd_layer(Inverse, index, block);
    }

    #[inline(always)]
    pub(super) fn multiply(self, first: usize, points: &mut [F::Point], product: Pointwise) {
        let (field, len) = (self.field, points.len());
        let part = |words| &cast_slice::<u64, F::Point>(words)[first..][..len];
        match product {
            Pointwise::Square => {
                for (i, point) in points.iter_mut().enumerate() {
                    *point = self.times(first + i, point, *point);
                }
            }
            Pointwise::Times(other) => {
                for (i, (point, other)) in points.iter_mut().zip(part(other)).enumerate() {
                    *point = self.times(first + i, other, *point);
                }
            }
            Pointwise::Sum(pairs) | Pointwise::Difference(pairs) => {
                let [[a, b], [c, d]] = pairs.map(|pair| pair.map(part));
                for (i, point) in points.iter_mut().enumerate() {
                    let left = self.times(first + i, &a[i], b[i]);
                    let right = self.times(first + i, &c[i], d[i]);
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
    fn times(self, position: usize, a: &F::Point, b: F::Point) -> F::Point {
        let field = self.field;
        let mut wrapped = field.scale(b, self.root(Forward, position / 2));
        if position % 2 == 1 {
            wrapped = field.sub(F::Point::zeroed(), wrapped);
        }
        field.product(a, b, wrapped)
    }
}
