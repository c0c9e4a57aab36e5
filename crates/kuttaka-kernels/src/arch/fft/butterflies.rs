//! Splitting and merging blocks. Merging leaves a block times the number of its parts.

use bytemuck::Zeroable;

use super::{Doubles, Fft, Point};
use crate::fft::Shape;
use crate::fft::roots::TOP;
use crate::ntt::Direction::{self, Forward, Inverse};

impl<C: Doubles<N>, const N: usize> Fft<C, N> {
    #[inline(always)]
    pub(super) fn sum(self, a: Point<C, N>, b: Point<C, N>) -> Point<C, N> {
        [self.0.add(a[0], b[0]), self.0.add(a[1], b[1])]
    }

    #[inline(always)]
    pub(super) fn difference(self, a: Point<C, N>, b: Point<C, N>) -> Point<C, N> {
        [self.0.sub(a[0], b[0]), self.0.sub(a[1], b[1])]
    }

    /// a + i·b and a − i·b.
    #[inline(always)]
    fn turned_sums(self, a: Point<C, N>, b: Point<C, N>) -> [Point<C, N>; 2] {
        let cpu = self.0;
        [
            [cpu.sub(a[0], b[1]), cpu.add(a[1], b[0])],
            [cpu.add(a[0], b[1]), cpu.sub(a[1], b[0])],
        ]
    }

    #[inline(always)]
    pub(super) fn times(self, a: Point<C, N>, w: Point<C, N>) -> Point<C, N> {
        let cpu = self.0;
        [
            cpu.sub_product(cpu.mul(a[0], w[0]), a[1], w[1]),
            cpu.add_product(cpu.mul(a[1], w[0]), a[0], w[1]),
        ]
    }

    /// a/w, for a root w.
    #[inline(always)]
    fn over(self, a: Point<C, N>, w: Point<C, N>) -> Point<C, N> {
        let cpu = self.0;
        [
            cpu.add_product(cpu.mul(a[0], w[0]), a[1], w[1]),
            cpu.sub_product(cpu.mul(a[1], w[0]), a[0], w[1]),
        ]
    }

    /// To the halves modulo z^2m − w² and z^2m + w², or back.
    #[inline(always)]
    fn butterfly(
        self,
        direction: Direction,
        roots: &[Point<C, N>; 3],
        [a, b]: [Point<C, N>; 2],
    ) -> [Point<C, N>; 2] {
        match direction {
            Forward => {
                let b = self.times(b, roots[1]);
                [self.sum(a, b), self.difference(a, b)]
            }
            Inverse => [self.sum(a, b), self.over(self.difference(a, b), roots[1])],
        }
    }

    /// To the quarters modulo z^m − w, z^m + w, z^m − iw and z^m + iw, or back.
    #[inline(always)]
    fn double_butterfly(
        self,
        direction: Direction,
        roots: &[Point<C, N>; 3],
        [a, b, c, d]: [Point<C, N>; 4],
    ) -> [Point<C, N>; 4] {
        match direction {
            Forward => {
                let (b, d) = (self.times(b, roots[0]), self.times(d, roots[2]));
                let c = self.times(c, roots[1]);
                let (even, odd) = (self.sum(a, c), self.sum(b, d));
                let [third, fourth] =
                    self.turned_sums(self.difference(a, c), self.difference(b, d));
                [
                    self.sum(even, odd),
                    self.difference(even, odd),
                    third,
                    fourth,
                ]
            }
            Inverse => {
                let (low, high) = (self.sum(a, b), self.sum(c, d));
                let [fourth, second] =
                    self.turned_sums(self.difference(a, b), self.difference(c, d));
                [
                    self.sum(low, high),
                    self.over(second, roots[0]),
                    self.over(self.difference(low, high), roots[1]),
                    self.over(fourth, roots[2]),
                ]
            }
        }
    }

    #[inline(always)]
    pub(super) fn layer(
        self,
        direction: Direction,
        &roots: &[Point<C, N>; 3],
        low: &mut [Point<C, N>],
        high: &mut [Point<C, N>],
    ) {
        assert_eq!(low.len(), high.len());
        let pairs = low.iter_mut().zip(high);
        match direction {
            Forward => {
                for (a, b) in pairs {
                    [*a, *b] = self.butterfly(Forward, &roots, [*a, *b]);
                }
            }
            Inverse => {
                for (a, b) in pairs {
                    [*a, *b] = self.butterfly(Inverse, &roots, [*a, *b]);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn double_layer(
        self,
        direction: Direction,
        &roots: &[Point<C, N>; 3],
        [a, b, c, d]: [&mut [Point<C, N>]; 4],
    ) {
        let len = a.len();
        assert!(b.len() == len && c.len() == len && d.len() == len);
        match direction {
            Forward => {
                for i in 0..len {
                    [a[i], b[i], c[i], d[i]] =
                        self.double_butterfly(Forward, &roots, [a[i], b[i], c[i], d[i]]);
                }
            }
            Inverse => {
                for i in 0..len {
                    [a[i], b[i], c[i], d[i]] =
                        self.double_butterfly(Inverse, &roots, [a[i], b[i], c[i], d[i]]);
                }
            }
        }
    }

    /// Every layer between a node and its leaves.
    #[inline(always)]
    pub(super) fn all_layers(
        self,
        direction: Direction,
        shape: Shape,
        node: usize,
        block: &mut [Point<C, N>],
    ) {
        let layers = shape.depth - node.ilog2();
        if direction == Forward && shape.splits_in_two(node) {
            let (low, high) = block.split_at_mut(block.len() / 2);
            self.layer(Forward, &Self::roots(node, 1)[0], low, high);
        }
        for step in 0..layers / 2 {
            let above = match direction {
                Forward => layers % 2 + 2 * step,
                Inverse => layers - 2 - 2 * step,
            };
            let quarter = block.len() >> (above + 2);
            let mut rest = &mut *block;
            for roots in Self::roots(node << above, 1 << above) {
                let part;
                (part, rest) = rest.split_at_mut(4 * quarter);
                let (low, high) = part.split_at_mut(2 * quarter);
                let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
                self.double_layer(direction, roots, [a, b, c, d]);
            }
        }
        if direction == Inverse && shape.splits_in_two(node) {
            let (low, high) = block.split_at_mut(block.len() / 2);
            self.layer(Inverse, &Self::roots(node, 1)[0], low, high);
        }
    }

    /// The layers above the lanes, on a point from each N-th of the whole.
    #[inline(always)]
    pub(super) fn top_layers(self, direction: Direction, points: &mut [Point<C, N>; N]) {
        let splits_in_two = N.ilog2() % 2 == 1;
        if direction == Forward && splits_in_two {
            self.top_layer(Forward, points);
        }
        for (index, part) in points.as_chunks_mut().0.iter_mut().enumerate() {
            *part = self.double_butterfly(direction, &self.top_roots(N / 4 + index), *part);
        }
        if direction == Inverse && splits_in_two {
            self.top_layer(Inverse, points);
        }
    }

    #[inline(always)]
    fn top_layer(self, direction: Direction, points: &mut [Point<C, N>; N]) {
        for i in 0..N / 2 {
            let pair = [points[i], points[i + N / 2]];
            [points[i], points[i + N / 2]] = self.butterfly(direction, &self.top_roots(1), pair);
        }
    }

    #[inline(always)]
    fn top_roots(self, node: usize) -> [Point<C, N>; 3] {
        let mut roots = [Point::<C, N>::zeroed(); 3];
        for (root, [real, imaginary]) in roots.iter_mut().zip(TOP[node]) {
            *root = [
                self.0.splat(real.to_bits()),
                self.0.splat(imaginary.to_bits()),
            ];
        }
        roots
    }
}
