//! Montgomery's reduction on limbs.
//!
//! Adding q·m with q = −t/m mod B clears the lowest limb of t. After n such rows t is a multiple
//! of B^n, and t/B^n < 2m needs at most one subtraction.

use super::linear::for_blocks;
use super::product::Schoolbook;
use super::{Primitives, Window};
use crate::{MontgomeryRoutines, REGISTER_LIMBS, limbs};

/// Below this the doubling pass adds more latency than the saved products are worth.
const MIN_TRUE_SQUARE_LIMBS: usize = 6;

impl<P: Primitives> MontgomeryRoutines for P {
    fn montgomery_reduce(
        &self,
        out: &mut [u64],
        product: &mut [u64],
        modulus: &[u64],
        inverse: u64,
    ) {
        self.reduce(out, product, modulus, inverse);
    }

    fn montgomery_mul(&self, a: &mut [u64], b: &[u64], modulus: &[u64], inverse: u64) {
        with_width!(modulus.len(), W => self.mul_mod::<W>(a, b, modulus, inverse));
    }

    fn montgomery_square(&self, a: &mut [u64], modulus: &[u64], inverse: u64) {
        with_width!(modulus.len(), W => self.square_mod::<W>(a, modulus, inverse));
    }
}

impl<P: Primitives> Montgomery for P {}

trait Montgomery: Schoolbook {
    #[inline(never)]
    fn mul_mod<const W: usize>(self, a: &mut [u64], b: &[u64], modulus: &[u64], inverse: u64) {
        assert!(a.len() == W && b.len() == W);
        let mut product = [0; 2 * REGISTER_LIMBS];
        self.mul_in_registers::<W>(&mut product[..2 * W], b, a);
        self.reduce_in_registers::<W>(a, &product, modulus, inverse);
    }

    #[inline(never)]
    fn square_mod<const W: usize>(self, a: &mut [u64], modulus: &[u64], inverse: u64) {
        assert!(a.len() == W);
        let mut square = [0; 2 * REGISTER_LIMBS];
        if W < MIN_TRUE_SQUARE_LIMBS {
            self.mul_in_registers::<W>(&mut square[..2 * W], a, a);
        } else {
            self.square_in_registers::<W>(&mut square[..2 * W], a);
        }
        self.reduce_in_registers::<W>(a, &square, modulus, inverse);
    }

    #[inline(always)]
    fn reduce_in_registers<const W: usize>(
        self,
        out: &mut [u64],
        product: &[u64],
        modulus: &[u64],
        inverse: u64,
    ) {
        let (sum, _) = self.clear_block::<W>(product, modulus, inverse);
        self.add_and_reduce::<W>(out, sum, &product[W..], modulus);
    }

    /// Finds the W limbs q that make `t[..W] + q·modulus[..W]` a multiple of B^W. Returns that sum
    /// over B^W, and q.
    #[inline(always)]
    fn clear_block<const W: usize>(
        self,
        t: &[u64],
        modulus: &[u64],
        inverse: u64,
    ) -> (Window, Window) {
        let (mut window, mut quotient) = (Window::default(), Window::default());
        window[..W].copy_from_slice(&t[..W]);
        unrolled!(I < W => {
            quotient[I] = window[0].wrapping_mul(inverse);
            self.plain_row::<W>(&mut window, modulus, quotient[I]);
        });
        (window, quotient)
    }

    fn reduce(self, out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) {
        let n = modulus.len();
        assert!(out.len() == n && product.len() == 2 * n);
        for_blocks!(n, start, W => self.reduce_strip::<W>(&mut product[start..][..n], modulus, inverse));
        let (strip_tops, high) = product.split_at(n);
        let carry = self.add_or_sub::<false>(out, Some(high), strip_tops);
        if carry || limbs::compare(out, modulus).is_ge() {
            self.add_or_sub::<true>(out, None, modulus);
        }
    }

    /// Adds the multiple of the modulus that clears `t[..W]`. The strip's top W limbs belong just
    /// past `t`, where no later quotient depends on them; they wait in the cleared limbs.
    #[inline(never)]
    fn reduce_strip<const W: usize>(self, t: &mut [u64], modulus: &[u64], inverse: u64) {
        let (cleared, rest) = t.split_at_mut(W);
        let (window, quotient) = self.clear_block::<W>(cleared, modulus, inverse);
        let top = self.rows::<W, true>(window, rest, &quotient, &modulus[W..]);
        cleared.copy_from_slice(&top[..W]);
    }
}
