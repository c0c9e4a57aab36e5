//! Schoolbook products and squares, in strips.
//!
//! A *strip* multiplies up to eight limbs by a whole operand. Its partial sums stay in the window,
//! so each row of eight products loads and stores only one limb of the result.

use super::linear::for_blocks;
use super::{Primitives, Window};
use crate::REGISTER_LIMBS;

impl<P: Primitives> Schoolbook for P {}

pub(super) trait Schoolbook: Primitives {
    #[inline(always)]
    fn mul_by_strips(self, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
        assert!(!shorter.is_empty() && product.len() == longer.len() + shorter.len());
        let first = (shorter.len() - 1) % REGISTER_LIMBS + 1;
        with_width!(first, W => self.outlined_strip::<W, false>(product, shorter, longer));
        let mut start = first;
        while start < shorter.len() {
            let (out, narrow) = (&mut product[start..], &shorter[start..]);
            self.outlined_strip::<REGISTER_LIMBS, true>(out, narrow, longer);
            start += REGISTER_LIMBS;
        }
    }

    /// Apart, so that a narrow product saves only the registers that it uses.
    #[inline(never)]
    fn outlined_mul<const W: usize>(self, product: &mut [u64], a: &[u64], b: &[u64]) {
        self.mul_in_registers::<W>(product, a, b);
    }

    #[inline(always)]
    fn mul_in_registers<const W: usize>(self, product: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(a.len() == W && b.len() == W && product.len() == 2 * W);
        let mut window = Window::default();
        macro_rules! rows {
        ($($i:literal)*) => {$(
            if $i < W {
                product[$i] = self.row::<W>(&mut window, a, b[$i], 0);
            }
        )*};
    }
        rows!(0 1 2 3 4 5 6 7);
        product[W..].copy_from_slice(&window[..W]);
    }

    /// A row takes nearly every register, so its loop must not share a function with other state.
    #[inline(never)]
    fn outlined_strip<const W: usize, const ADD: bool>(
        self,
        out: &mut [u64],
        narrow: &[u64],
        long: &[u64],
    ) {
        self.strip::<W, ADD>(Window::default(), out, narrow, long);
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
        for (out, &limb) in out.iter_mut().zip(long) {
            *out = self.row::<W>(&mut window, narrow, limb, if ADD { *out } else { 0 });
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
        macro_rules! growing_rows {
        ($($j:literal)*) => {$(
            if $j < W {
                let addend = if ADD { head[$j] } else { 0 };
                head[$j] = self.row::<$j>(&mut window, block, block[$j], addend);
            }
        )*};
    }
        growing_rows!(1 2 3 4 5 6 7);
        self.strip::<W, ADD>(window, tail, block, rest);
    }
}
