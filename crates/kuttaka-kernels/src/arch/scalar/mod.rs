//! The scalar routines, written once over the [`Primitives`] of a tier.
//!
//! Everything quadratic is built from one primitive, the *row*: a few limbs times one limb, added
//! to a window of partial sums that stays in registers and slides up by a limb.

/// Evaluates `$body` with the constant `$W` equal to `$width`, from 1 to 8.
macro_rules! with_width {
    ($width:expr, $W:ident => $body:expr) => {
        with_width!($width, $W => $body; 1 2 3 4 5 6 7 8)
    };
    ($width:expr, $W:ident => $body:expr; $($n:literal)*) => {
        match $width {
            $($n => {
                const $W: usize = $n;
                $body
            })*
            _ => panic!("a window holds one to eight limbs"),
        }
    };
}

mod divide;
mod linear;
mod montgomery;
mod product;

use self::product::Schoolbook;
use super::Cpu;
use crate::word::Reciprocal2;
use crate::{Matrix, REGISTER_LIMBS, ScalarRoutines};

/// Partial sums in registers. A row of width W uses the first W.
pub(super) type Window = [u64; REGISTER_LIMBS];

/// What a tier supplies.
pub(super) trait Primitives: Cpu {
    /// Computes `window[..W] + a[..W]·b + addend`, which always fits in W + 1 limbs. Returns the
    /// lowest and leaves the others in the window.
    fn row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64, addend: u64) -> u64;

    /// `out = 2·out + Σ a[i]²·B^(2i)`, which must fit in its `2·a.len()` limbs.
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]);

    /// `out = window + a`, less `modulus` if it reaches that, on W limbs and with no branch. The
    /// sum must be below twice the modulus.
    fn add_and_reduce<const W: usize>(
        self,
        out: &mut [u64],
        window: Window,
        a: &[u64],
        modulus: &[u64],
    );

    /// `out = a ± b`, where `None` stands for `out` itself. Returns the carry or borrow.
    fn add_or_sub<const SUB: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool;
}

impl<P: Primitives> ScalarRoutines for P {
    fn add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.add_or_sub::<false>(sum, Some(a), b)
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) -> bool {
        self.add_or_sub::<false>(a, None, b)
    }

    fn sub(&self, difference: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.add_or_sub::<true>(difference, Some(a), b)
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) -> bool {
        self.add_or_sub::<true>(a, None, b)
    }

    fn shift_left(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        with_features!(self, linear::shift_left(out, a, bits))
    }

    fn shift_right(&self, out: &mut [u64], a: &[u64], bits: u32) {
        with_features!(self, linear::shift_right(out, a, bits));
    }

    fn scale(&self, a: &mut [u64], factor: u64, addend: u64) -> u64 {
        linear::scale(*self, a, factor, addend)
    }

    fn mul_short(&self, product: &mut [u64], a: &[u64], b: &[u64]) {
        with_width!(a.len(), W => self.outlined_mul::<W>(product, a, b));
    }

    fn mul(&self, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
        self.mul_by_strips(product, longer, shorter);
    }

    fn square(&self, square: &mut [u64], a: &[u64]) {
        self.square_by_strips(square, a);
    }

    fn divide(
        &self,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
        reciprocal: &Reciprocal2,
    ) {
        divide::divide(*self, quotient, numerator, divisor, reciprocal);
    }

    fn divide_short(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        numerator: &[u64],
        divisor: &[u64],
    ) {
        let cpu = *self;
        with_width!(divisor.len().wrapping_sub(2), W => with_features!(cpu, {
            divide::divide_short::<P, W>(cpu, quotient, remainder, numerator, divisor);
        }));
    }

    /// Since −y = !y + 1 modulo `B^n`, a difference u·x − v·y is the sum u·x + v·!y + v, and with
    /// entries below 2^63 each column of that sum fits in two words.
    fn cross_subtract(&self, a: &mut [u64], b: &mut [u64], m: &Matrix) {
        with_features!(self, linear::cross(a, b, m, [m[0][1], m[1][0]], |x| !x));
    }

    fn cross_add(&self, a: &mut [u64], b: &mut [u64], m: &Matrix) -> [u64; 2] {
        with_features!(self, linear::cross(a, b, m, [0, 0], |x| x))
    }
}
