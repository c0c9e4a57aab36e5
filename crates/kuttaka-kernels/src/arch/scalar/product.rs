//! Schoolbook products and squares, in strips.
//!
//! A *strip* multiplies up to eight limbs by a whole operand. Its partial sums stay in the window,
//! so each row of eight products loads and stores only one limb of the result. The limbs that fill
//! no strip of eight go first, in straight-line *blocks* whose rows lie along the longer operand.

use std::array::from_fn;

use super::linear::for_blocks;
use super::{Primitives, ShortProducts, Window, columns};
use crate::REGISTER_LIMBS;

impl<P: Primitives> Schoolbook for P {}

pub(super) trait Schoolbook: Primitives {
    #[inline(always)]
    fn mul_by_strips(self, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
        assert!(!shorter.is_empty() && product.len() == longer.len() + shorter.len());
        let head = |operand: &[u64]| (operand.len() - 1) % REGISTER_LIMBS + 1;
        let (corner, rest) = longer.split_at(head(longer));
        let first = &shorter[..head(shorter)];
        ShortProducts::of(self).mul(&mut product[..corner.len() + first.len()], corner, first);
        with_width!(first.len(), M => {
            let first = first.first_chunk::<M>().expect("its length");
            for (index, part) in rest.as_chunks().0.iter().enumerate() {
                let out = &mut product[corner.len() + index * REGISTER_LIMBS..];
                let out = &mut out[..REGISTER_LIMBS + M];
                // The narrowest blocks are no longer than a call.
                if M <= 2 {
                    self.block::<REGISTER_LIMBS, M, true>(out, part, first);
                } else {
                    self.outlined_block::<M>(out, part, first);
                }
            }
        });
        let mut start = first.len();
        while start < shorter.len() {
            let (out, narrow) = (&mut product[start..], &shorter[start..]);
            self.outlined_strip(out, narrow, longer);
            start += REGISTER_LIMBS;
        }
    }

    #[inline(never)]
    fn outlined_block<const M: usize>(self, out: &mut [u64], a: &Window, b: &[u64; M]) {
        self.block::<REGISTER_LIMBS, M, true>(out, a, b);
    }

    /// `out = a·b`, plus `out[..M]` if `ADD`, for operands of N and M limbs.
    #[inline(always)]
    fn block<const N: usize, const M: usize, const ADD: bool>(
        self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) {
        assert!(a.len() == N && b.len() == M && out.len() == N + M);
        if Self::PREFERS_COLUMNS && M > 1 {
            return columns::block::<N, M, ADD>(out, a, b);
        }
        let mut window;
        (out[0], window) = self.first_row::<N>(a, b[0], ADD.then_some(out[0]));
        unrolled!(I < M => out[I] = if ADD {
            self.row::<N>(&mut window, a, b[I], out[I])
        } else {
            self.plain_row::<N>(&mut window, a, b[I])
        }; 1 2 3 4 5 6 7);
        out[M..].copy_from_slice(&window[..N]);
    }

    #[inline(always)]
    fn mul_in_registers<const W: usize>(self, product: &mut [u64], a: &[u64], b: &[u64]) {
        self.block::<W, W, false>(product, a, b);
    }

    /// As [`square_by_strips`](Self::square_by_strips), in straight-line code.
    #[inline(always)]
    fn square_in_registers<const W: usize>(self, square: &mut [u64], a: &[u64]) {
        assert!(a.len() == W && square.len() == 2 * W);
        let mut upper = [0; 2 * REGISTER_LIMBS];
        self.upper_strip::<W, false>(&mut upper, a);
        let diagonal: [_; W] = from_fn(|i| self.first_row::<1>(&a[i..], a[i], None));
        let mut sum: [_; 2 * REGISTER_LIMBS] = from_fn(|i| match diagonal.get(i / 2) {
            Some(&(low, high)) => [low, high[0]][i % 2],
            None => 0,
        });
        // Adding twice takes fewer instructions than a shift across limbs.
        for _ in 0..2 {
            let mut carry = false;
            for i in 1..2 * W {
                (sum[i], carry) = sum[i].carrying_add(upper[i], carry);
            }
        }
        square.copy_from_slice(&sum[..2 * W]);
    }

    /// A row takes nearly every register, so its loop must not share a function with other state.
    #[inline(never)]
    fn outlined_strip(self, out: &mut [u64], narrow: &[u64], long: &[u64]) {
        self.strip::<REGISTER_LIMBS, true>(Window::default(), out, narrow, long);
    }

    /// `out[..long.len() + W] = window + narrow[..W]·long`, plus `out[..long.len()]` if `ADD`.
    #[inline(always)]
    fn strip<const W: usize, const ADD: bool>(
        self,
        window: Window,
        out: &mut [u64],
        narrow: &[u64],
        long: &[u64],
    ) {
        let (low, high) = out[..long.len() + W].split_at_mut(long.len());
        high.copy_from_slice(&self.rows::<W, ADD>(window, low, narrow, long)[..W]);
    }

    /// A strip but for its top W limbs, which are returned.
    #[inline(always)]
    fn rows<const W: usize, const ADD: bool>(
        self,
        mut window: Window,
        out: &mut [u64],
        narrow: &[u64],
        long: &[u64],
    ) -> Window {
        let narrow = &narrow[..W];
        if Self::PREFERS_COLUMNS && W > 2 && long.len() >= W {
            return columns::rows::<W, ADD>(window, out, narrow, long);
        }
        for (out, &limb) in out.iter_mut().zip(long) {
            *out = if ADD {
                self.row::<W>(&mut window, narrow, limb, *out)
            } else {
                self.plain_row::<W>(&mut window, narrow, limb)
            };
        }
        window
    }

    /// a² = 2·Σ(i < j) aᵢaⱼB^(i+j) + Σ aᵢ²B^(2i): half the products of a multiplication.
    #[inline(always)]
    fn square_by_strips(self, square: &mut [u64], a: &[u64]) {
        assert!(!a.is_empty() && square.len() == 2 * a.len());
        for_blocks!(a.len(), start, W => if start == 0 {
            self.outlined_upper_strip::<W, false>(square, a);
        } else {
            self.outlined_upper_strip::<W, true>(&mut square[2 * start..], &a[start..]);
        });
        self.double_and_add_squares(square, a);
    }

    #[inline(never)]
    fn outlined_upper_strip<const W: usize, const ADD: bool>(self, out: &mut [u64], a: &[u64]) {
        self.upper_strip::<W, ADD>(out, a);
    }

    /// The products aᵢaⱼ with i < W and i < j: a strip whose window grows from one limb to W.
    #[inline(always)]
    fn upper_strip<const W: usize, const ADD: bool>(self, out: &mut [u64], a: &[u64]) {
        let (head, tail) = out.split_at_mut(W);
        let (block, rest) = a.split_at(W);
        let mut window = Window::default();
        if !ADD {
            head[0] = 0;
        }
        if W > 1 {
            (head[1], window) = self.first_row::<1>(block, block[1], ADD.then_some(head[1]));
        }
        unrolled!(J < W => head[J] = if ADD {
            self.row::<J>(&mut window, block, block[J], head[J])
        } else {
            self.plain_row::<J>(&mut window, block, block[J])
        }; 2 3 4 5 6 7);
        self.strip::<W, ADD>(window, tail, block, rest);
    }
}
