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
            _ => panic!("there is no code for so many limbs"),
        }
    };
}
pub(super) use with_width;

/// Repeats `$body` in straight-line code, for each constant `$I` below `$count`, which is at most 8.
macro_rules! unrolled {
    ($I:ident < $count:expr => $body:expr) => {
        unrolled!($I < $count => $body; 0 1 2 3 4 5 6 7)
    };
    ($I:ident < $count:expr => $body:expr; $($n:literal)*) => {{$({
        const $I: usize = $n;
        if $I < $count {
            $body;
        }
    })*}};
}

mod columns;
mod divide;
mod linear;
mod montgomery;
mod product;
mod short;

pub(super) use self::linear::for_blocks;
use self::product::Schoolbook;
pub use self::short::ShortProducts;
use super::Cpu;
use crate::word::Estimator;
use crate::{Matrix, REGISTER_LIMBS, ScalarRoutines};

/// Partial sums in registers. A row of width W uses the first W.
pub(super) type Window = [u64; REGISTER_LIMBS];

/// What a tier supplies.
pub(super) trait Primitives: Cpu {
    /// Whether products are faster by [`columns`] than by rows.
    const PREFERS_COLUMNS: bool;

    /// The lowest tier with these primitives. Long code that gains nothing from the extensions of
    /// the others is compiled only for that one.
    fn base(self) -> impl Primitives;

    /// Computes `window[..W] + a[..W]·b + addend`, which always fits in W + 1 limbs. Returns the
    /// lowest and leaves the others in the window.
    fn row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64, addend: u64) -> u64;

    /// [`row`](Self::row) with no addend.
    #[inline(always)]
    fn plain_row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64) -> u64 {
        self.row::<W>(window, a, b, 0)
    }

    /// [`row`](Self::row) on a window of zeros, which needs only one carry chain. Returns that too.
    #[inline(always)]
    fn first_row<const W: usize>(self, a: &[u64], b: u64, addend: Option<u64>) -> (u64, Window) {
        let mut window = Window::default();
        (
            self.row::<W>(&mut window, a, b, addend.unwrap_or(0)),
            window,
        )
    }

    /// `out = start + a·b + addend` on W limbs, where `None` stands for `out` itself. Returns the
    /// limb carried out.
    #[inline(always)]
    fn row_in_memory<const W: usize>(
        self,
        out: &mut [u64],
        start: Option<&[u64]>,
        a: &[u64],
        b: u64,
        addend: u64,
    ) -> u64 {
        let (out, start, a) = (&mut out[..W], start.map(|start| &start[..W]), &a[..W]);
        let mut carry = addend;
        for i in 0..W {
            (out[i], carry) =
                a[i].carrying_mul_add(b, start.map_or(out[i], |start| start[i]), carry);
        }
        carry
    }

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

    /// `out = a + b ± c`, where `None` stands for `out` itself. Returns the signed carry.
    #[inline(always)]
    fn add_three<const SUB: bool>(
        self,
        out: &mut [u64],
        a: Option<&[u64]>,
        b: &[u64],
        c: &[u64],
    ) -> i64 {
        let carry = i64::from(self.add_or_sub::<false>(out, a, b));
        let other = i64::from(self.add_or_sub::<SUB>(out, None, c));
        if SUB { carry - other } else { carry + other }
    }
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

    fn short_products(&self) -> &'static ShortProducts {
        ShortProducts::of(self.base())
    }

    fn mul(&self, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
        self.base().mul_by_strips(product, longer, shorter);
    }

    fn square(&self, square: &mut [u64], a: &[u64]) {
        self.base().square_by_strips(square, a);
    }

    fn add_middle_term(&self, product: &mut [u64], cross: &[u64], subtract: bool) {
        if subtract {
            linear::add_middle_term::<_, true>(self.base(), product, cross);
        } else {
            linear::add_middle_term::<_, false>(self.base(), product, cross);
        }
    }

    fn divide(
        &self,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
        estimator: &Estimator,
    ) {
        divide::divide(self.base(), quotient, numerator, divisor, estimator);
    }

    fn divide_short(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        numerator: &[u64],
        divisor: &[u64],
    ) {
        divide::divide_short(self.base(), quotient, remainder, numerator, divisor);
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
