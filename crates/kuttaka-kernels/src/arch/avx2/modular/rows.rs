//! The inner steps of the products, in assembly.
//!
//! Each is [`Radix::add_product`](super::super::digits::Radix::add_product), which needs a high
//! part both before and after it changes. Left to itself, the compiler copies it twice.

use std::arch::asm;

use super::super::Avx2;
use super::super::digits::Registers;
use super::fold::{Sums, Vector};

/// Evaluates `$body` with the constant `$I` from 0 to below `$W`, which is at most 5.
macro_rules! each_column {
    ($W:ident, $I:ident => $body:expr) => {
        each_column!($W, $I => $body; 0 1 2 3 4)
    };
    ($W:ident, $I:ident => $body:expr; $($n:literal)*) => {{
        const { assert!($W <= 5) };
        $(if $n < $W {
            const $I: usize = $n;
            $body;
        })*
    }};
}

impl Avx2 {
    /// `sums[i] += row[i]·digit`.
    #[inline(always)]
    pub(super) fn add_row<const W: usize>(
        self,
        sums: &mut [Sums; W],
        row: &[Vector],
        digit: Vector,
    ) {
        let row = row[..W].as_ptr();
        // SAFETY: `self` proves the extensions, and the row has W vectors.
        each_column!(W, I => unsafe { add_product::<I>(&mut sums[I % W], row, digit) });
    }

    /// `sums[i] += (rows[0][i] + digits[1])·(rows[1][i] + digits[0])`.
    #[inline(always)]
    pub(super) fn add_crossed_rows<const W: usize>(
        self,
        sums: &mut [Sums; W],
        rows: &[[Vector; 2]; W],
        digits: [Vector; 2],
    ) {
        // SAFETY: `self` proves the extensions, and there are W pairs.
        each_column!(W, I => unsafe { add_crossed::<I>(&mut sums[I % W], rows.as_ptr(), digits) });
    }
}

/// # Safety
/// `row` has a vector at index I.
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn add_product<const I: usize>(sum: &mut Sums, row: *const Vector, digit: Vector) {
    // SAFETY: the caller's promise.
    unsafe {
        asm!(
            "vmovapd {rest}, {high}",
            "vfmadd231pd {high}, {digit}, [{row} + {offset}]",
            "vsubpd {rest}, {rest}, {high}",
            "vfmadd231pd {rest}, {digit}, [{row} + {offset}]",
            "vaddpd {low}, {low}, {rest}",
            high = inout(ymm_reg) sum.high,
            low = inout(ymm_reg) sum.low,
            rest = out(ymm_reg) _,
            digit = in(ymm_reg) digit,
            row = in(reg) row,
            offset = const 32 * I,
            options(readonly, nostack, preserves_flags),
        );
    }
}

/// The last sum is a product with 1, which shares the work evenly between adders and multipliers.
///
/// # Safety
/// `rows` has a pair at index I.
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn add_crossed<const I: usize>(
    sum: &mut Sums,
    rows: *const [Vector; 2],
    digits: [Vector; 2],
) {
    // SAFETY: the caller's promise.
    unsafe {
        asm!(
            "vaddpd {x}, {second}, [{rows} + {offset}]",
            "vaddpd {y}, {first}, [{rows} + {offset} + 32]",
            "vmovapd {rest}, {high}",
            "vfmadd231pd {high}, {x}, {y}",
            "vsubpd {rest}, {rest}, {high}",
            "vfmadd231pd {rest}, {x}, {y}",
            "vfmadd231pd {low}, {rest}, {one}",
            high = inout(ymm_reg) sum.high,
            low = inout(ymm_reg) sum.low,
            x = out(ymm_reg) _,
            y = out(ymm_reg) _,
            rest = out(ymm_reg) _,
            first = in(ymm_reg) digits[0],
            second = in(ymm_reg) digits[1],
            one = in(ymm_reg) Vector::splat(1.0),
            rows = in(reg) rows,
            offset = const 64 * I,
            options(readonly, nostack, preserves_flags),
        );
    }
}
