//! The products of leaves, as polynomials of L coefficients modulo z^L − w.

use bytemuck::{Zeroable, cast_slice};

use super::{Doubles, Fft, Point};
use crate::ntt::Pointwise;

impl<C: Doubles<N>, const N: usize> Fft<C, N> {
    #[inline(always)]
    pub(super) fn multiply_leaves<const L: usize>(
        self,
        node: usize,
        block: &mut [Point<C, N>],
        product: Pointwise,
    ) {
        let leaves = block.as_chunks_mut::<L>().0;
        let count = leaves.len();
        let roots = Self::roots(node * count / 4, count / 4);
        let first = (node - (1 << node.ilog2())) * count;
        let part =
            |words| &cast_slice::<u64, Point<C, N>>(words).as_chunks::<L>().0[first..][..count];
        match product {
            Pointwise::Square => {
                for (index, leaf) in leaves.iter_mut().enumerate() {
                    *leaf = self.leaf_square(leaf, self.leaf_root(roots, index));
                }
            }
            Pointwise::Times(other) => {
                for (index, (leaf, other)) in leaves.iter_mut().zip(part(other)).enumerate() {
                    *leaf = self.leaf_product(leaf, other, self.leaf_root(roots, index));
                }
            }
            Pointwise::Sum(pairs) | Pointwise::Difference(pairs) => {
                let [[a, b], [c, d]] = pairs.map(|pair| pair.map(part));
                let is_sum = matches!(product, Pointwise::Sum(_));
                let sign = self.0.splat(if is_sum { 1.0f64 } else { -1.0 }.to_bits());
                for (index, leaf) in leaves.iter_mut().enumerate() {
                    let root = self.leaf_root(roots, index);
                    *leaf = self.leaf_product(&a[index], &b[index], root);
                    let second = self.leaf_product(&c[index], &d[index], root);
                    for (sum, term) in leaf
                        .as_flattened_mut()
                        .iter_mut()
                        .zip(second.as_flattened())
                    {
                        *sum = self.0.add_product(*sum, sign, *term);
                    }
                }
            }
        }
    }

    /// The four leaves of a node have w, −w, iw and −iw.
    #[inline(always)]
    fn leaf_root(self, roots: &[[Point<C, N>; 3]], index: usize) -> Point<C, N> {
        const SIGN: u64 = 1 << 63;
        const SIGNS: [[u64; 2]; 4] = [[0, 0], [SIGN, SIGN], [SIGN, 0], [0, SIGN]];
        let (w, swap, signs) = (&roots[index / 4][0], index / 2 % 2, &SIGNS[index % 4]);
        [
            self.0.xor(w[swap], self.0.splat(signs[0])),
            self.0.xor(w[1 - swap], self.0.splat(signs[1])),
        ]
    }

    /// c + a·b. An unoptimised build gives each inlined copy stack of its own, megabytes in all.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_term(
        self,
        c: Option<Point<C, N>>,
        a: Point<C, N>,
        b: Point<C, N>,
    ) -> Option<Point<C, N>> {
        let cpu = self.0;
        Some(match c {
            None => self.times(a, b),
            Some(c) => [
                cpu.sub_product(cpu.add_product(c[0], a[0], b[0]), a[1], b[1]),
                cpu.add_product(cpu.add_product(c[1], a[1], b[0]), a[0], b[1]),
            ],
        })
    }

    #[inline(always)]
    fn leaf_product<const L: usize>(
        self,
        a: &[Point<C, N>; L],
        b: &[Point<C, N>; L],
        root: Point<C, N>,
    ) -> [Point<C, N>; L] {
        let mut product = [Point::<C, N>::zeroed(); L];
        unrolled!(K in 0..L, {
            let mut sum = None;
            unrolled!(I in K + 1..L, { sum = self.add_term(sum, a[I], b[L + K - I]) });
            if let Some(wrapped) = sum {
                sum = Some(self.times(wrapped, root));
            }
            unrolled!(I in 0..K + 1, { sum = self.add_term(sum, a[I], b[K - I]) });
            product[K] = sum.expect("there is a term");
        });
        product
    }

    /// Doubling is exact, so this has the terms of the product, with fewer roundings.
    #[inline(always)]
    fn leaf_square<const L: usize>(
        self,
        a: &[Point<C, N>; L],
        root: Point<C, N>,
    ) -> [Point<C, N>; L] {
        let mut square = [Point::<C, N>::zeroed(); L];
        unrolled!(K in 0..L, {
            let mut sum = None;
            unrolled!(I in K + 1..(L + K) / 2 + 1, { sum = self.add_square_term(sum, a, I, L + K - I) });
            if let Some(wrapped) = sum {
                sum = Some(self.times(wrapped, root));
            }
            unrolled!(I in 0..K / 2 + 1, { sum = self.add_square_term(sum, a, I, K - I) });
            square[K] = sum.expect("there is a term");
        });
        square
    }

    #[inline(always)]
    fn add_square_term(
        self,
        sum: Option<Point<C, N>>,
        a: &[Point<C, N>],
        i: usize,
        j: usize,
    ) -> Option<Point<C, N>> {
        let factor = if i == j { a[i] } else { self.sum(a[i], a[i]) };
        self.add_term(sum, factor, a[j])
    }
}
