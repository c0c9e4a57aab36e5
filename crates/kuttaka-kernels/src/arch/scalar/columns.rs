//! Schoolbook products by columns, for a CPU with one carry flag or none.
//!
//! A limb of the result is the sum of all products aᵢbⱼ with one i + j, kept in three words. That
//! takes three additions for each product, where a row takes four unless it has two carry chains.
//! See Comba, *Exponentiation cryptosystems on the IBM PC* (1990).

use super::Window;
use crate::word::{join, split, wide_mul};

/// The sum of a column, with what those below it carried.
#[derive(Default)]
struct Column {
    low: u128,
    top: u64,
}

impl Column {
    /// Only before the column's products, when it cannot reach the top word.
    #[inline(always)]
    fn add_limb(&mut self, limb: u64) {
        self.low += u128::from(limb);
    }

    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        let product = wide_mul(a, b);
        self.settle();
        let carry;
        (self.low, carry) = self.low.overflowing_add(product);
        self.top += u64::from(carry);
    }

    /// Makes the compiler have the sum so far in registers. Left to itself, it saves up the carries
    /// and counts them at the end, which takes twice as long.
    #[inline(always)]
    fn settle(&mut self) {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        {
            let [mut low, mut high] = split(self.low);
            // SAFETY: there is no instruction.
            unsafe {
                std::arch::asm!(
                    "/* {} {} {} */",
                    inout(reg) low,
                    inout(reg) high,
                    inout(reg) self.top,
                    options(nostack, preserves_flags),
                );
            }
            self.low = join(low, high);
        }
    }

    /// Adds the products with i + j = `k`, for operands of constant lengths.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64], k: usize) {
        unrolled!(I < a.len() => if let Some(&limb) = b.get(k.wrapping_sub(I)) {
            self.add_product(a[I], limb);
        });
    }

    /// Returns the finished limb, and moves on to the next column.
    #[inline(always)]
    fn finish(&mut self) -> u64 {
        let [limb, carry] = split(self.low);
        (self.low, self.top) = (join(carry, self.top), 0);
        limb
    }
}

/// As `Schoolbook::block`.
#[inline(always)]
pub(super) fn block<const N: usize, const M: usize, const ADD: bool>(
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    let mut column = Column::default();
    unrolled!(K < N => {
        if ADD && K < M {
            column.add_limb(out[K]);
        }
        column.add_products(a, b, K);
        out[K] = column.finish();
    });
    unrolled!(K < M => {
        if ADD && N + K < M {
            column.add_limb(out[N + K]);
        }
        column.add_products(a, b, N + K);
        out[N + K] = column.finish();
    });
}

/// As `Schoolbook::rows`, for at least W limbs of `long`.
#[inline(always)]
pub(super) fn rows<const W: usize, const ADD: bool>(
    mut window: Window,
    out: &mut [u64],
    narrow: &[u64],
    long: &[u64],
) -> Window {
    let (mut column, out) = (Column::default(), &mut out[..long.len()]);
    let (first, last) = (&long[..W], &long[long.len() - W..]);
    unrolled!(K < W => {
        column.add_limb(window[K]);
        if ADD {
            column.add_limb(out[K]);
        }
        column.add_products(narrow, first, K);
        out[K] = column.finish();
    });
    for (out, part) in out[W..].iter_mut().zip(long[1..].windows(W)) {
        if ADD {
            column.add_limb(*out);
        }
        column.add_products(narrow, part, W - 1);
        *out = column.finish();
    }
    unrolled!(K < W => {
        column.add_products(narrow, last, W + K);
        window[K] = column.finish();
    });
    window
}
