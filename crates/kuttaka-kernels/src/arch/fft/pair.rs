//! Two doubles, which the baseline of x86-64 and of ARM64 holds in one register.

use bytemuck::cast;
use wide::{f64x2, u64x2};

use super::{DigitBytes, Doubles};
use crate::arch::Portable;
use crate::fft::ROUNDS_TO_NEAREST;

#[inline(always)]
fn words(a: f64x2) -> u64x2 {
    cast(a)
}

impl Doubles<2> for Portable {
    type Vector = f64x2;

    /// One copy of `work` then serves both paths of the guard on rounding.
    #[inline(never)]
    fn with_extensions<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u64) -> f64x2 {
        cast([word; 2])
    }

    #[inline(always)]
    fn add(self, a: f64x2, b: f64x2) -> f64x2 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: f64x2, b: f64x2) -> f64x2 {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: f64x2, b: f64x2) -> f64x2 {
        a * b
    }

    #[inline(always)]
    fn add_product(self, c: f64x2, a: f64x2, b: f64x2) -> f64x2 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn sub_product(self, c: f64x2, a: f64x2, b: f64x2) -> f64x2 {
        a.mul_neg_add(b, c)
    }

    #[inline(always)]
    fn add_nearest(self, c: f64x2, a: f64x2, b: f64x2) -> f64x2 {
        if ROUNDS_TO_NEAREST {
            a.mul_add(b, c)
        } else {
            c + f64x2::from_array((a * b).to_array().map(f64::round))
        }
    }

    #[inline(always)]
    fn add_words(self, a: f64x2, b: f64x2) -> f64x2 {
        cast(words(a) + words(b))
    }

    #[inline(always)]
    fn and(self, a: f64x2, b: f64x2) -> f64x2 {
        cast(words(a) & words(b))
    }

    #[inline(always)]
    fn xor(self, a: f64x2, b: f64x2) -> f64x2 {
        cast(words(a) ^ words(b))
    }

    #[inline(always)]
    fn shift_left(self, a: f64x2, bits: usize) -> f64x2 {
        cast(words(a) << bits as u32)
    }

    #[inline(always)]
    fn shift_right(self, a: f64x2, bits: usize) -> f64x2 {
        cast(words(a) >> bits as u32)
    }

    #[inline(always)]
    fn transpose(self, rows: [f64x2; 2]) -> [f64x2; 2] {
        f64x2::transpose(rows)
    }

    /// One word holds both.
    #[inline(always)]
    fn fields(self, bytes: &DigitBytes, first: usize, starts: f64x2, _: f64x2) -> f64x2 {
        let word = u64::from_le_bytes(bytes.as_chunks().0[0]) >> first;
        cast([word, word >> words(starts).to_array()[1]])
    }
}
