//! Products and squares of a few limbs, each compiled for its lengths, in a table.
//!
//! At these sizes a call through a trait object, a `match` and the callee's own checks would take
//! as long as the product. Operands that fit the registers get straight-line code, and longer ones
//! a fixed sequence of blocks and strips.

use std::{mem, slice};

use super::Primitives;
use super::product::Schoolbook;
use crate::REGISTER_LIMBS;

const MAX_LIMBS: usize = 2 * REGISTER_LIMBS;

/// Takes the product and the operands, and returns the product's top limb.
///
/// # Safety
/// The operands have the lengths that the entry is for, the product has their sum and overlaps
/// neither, and the CPU has the extensions of the entry's tier.
type Entry = unsafe extern "C" fn(*mut u64, *const u64, *const u64) -> u64;

/// One tier's products of operands that have from 1 to 16 limbs.
pub struct ShortProducts {
    products: [[Entry; MAX_LIMBS]; MAX_LIMBS],
    squares: [Entry; MAX_LIMBS],
}

impl ShortProducts {
    /// The only way to a table, so that one proves the extensions as a token does.
    #[inline(always)]
    pub(super) fn of<P: Primitives>(_: P) -> &'static Self {
        macro_rules! table {
            (row $n:literal [$($m:literal)*]) => {
                [$(if $n >= $m { product::<P, $n, $m> } else { swapped::<P, $m, $n> }),*]
            };
            ($($n:literal)* by $columns:tt) => {
                Self {
                    products: [$(table!(row $n $columns)),*],
                    squares: [$(square::<P, $n>),*],
                }
            };
            ($($n:literal)*) => { table!($($n)* by [$($n)*]) };
        }
        &const { table!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16) }
    }

    /// Whether there are entries for operands of this length.
    #[inline(always)]
    pub fn covers(len: usize) -> bool {
        (1..=MAX_LIMBS).contains(&len)
    }

    /// `product = a·b`, where `product` is as long as both together. Returns its top limb.
    #[inline(always)]
    pub fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
        let entry = self.products[a.len().wrapping_sub(1)][b.len().wrapping_sub(1)];
        assert!(product.len() == a.len() + b.len());
        // SAFETY: the entry is for the lengths just checked, and `self` proves the extensions.
        unsafe { entry(product.as_mut_ptr(), a.as_ptr(), b.as_ptr()) }
    }

    /// `square = a²`, where `square` is twice as long. Returns its top limb.
    #[inline(always)]
    pub fn square(&self, square: &mut [u64], a: &[u64]) -> u64 {
        let entry = self.squares[a.len().wrapping_sub(1)];
        assert!(square.len() == 2 * a.len());
        // SAFETY: the entry is for the length just checked, and `self` proves the extensions.
        unsafe { entry(square.as_mut_ptr(), a.as_ptr(), a.as_ptr()) }
    }
}

/// The token and the slices that an [`Entry`] for N and M limbs stands for.
///
/// # Safety
/// As for the entry.
#[inline(always)]
unsafe fn arguments<'a, P: Primitives, const N: usize, const M: usize>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
) -> (P, &'a mut [u64], &'a [u64], &'a [u64]) {
    const { assert!(size_of::<P>() == 0) };
    // SAFETY: the caller's promise covers the lengths, and what the zero-sized token proves.
    unsafe {
        let out = slice::from_raw_parts_mut(out, N + M);
        let (a, b) = (slice::from_raw_parts(a, N), slice::from_raw_parts(b, M));
        (mem::zeroed(), out, a, b)
    }
}

/// The [`Entry`] for N ≥ M limbs.
#[inline(never)]
unsafe extern "C" fn product<P: Primitives, const N: usize, const M: usize>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
) -> u64 {
    // SAFETY: the caller's promise.
    let (cpu, out, a, b) = unsafe { arguments::<P, N, M>(out, a, b) };
    if const { N > REGISTER_LIMBS } {
        cpu.mul_by_strips(out, a, b);
    } else {
        cpu.block::<N, M, false>(out, a, b);
    }
    out[N + M - 1]
}

/// The [`Entry`] for M < N limbs.
unsafe extern "C" fn swapped<P: Primitives, const N: usize, const M: usize>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
) -> u64 {
    // SAFETY: the caller's promise.
    unsafe { product::<P, N, M>(out, b, a) }
}

/// The [`Entry`] for N limbs and themselves.
unsafe extern "C" fn square<P: Primitives, const N: usize>(
    out: *mut u64,
    a: *const u64,
    _: *const u64,
) -> u64 {
    // SAFETY: the caller's promise.
    let (cpu, out, a, _) = unsafe { arguments::<P, N, N>(out, a, a) };
    if const { N > REGISTER_LIMBS } {
        cpu.square_by_strips(out, a);
    } else {
        cpu.square_in_registers::<N>(out, a);
    }
    out[2 * N - 1]
}
