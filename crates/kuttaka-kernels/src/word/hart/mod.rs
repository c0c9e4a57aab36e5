//! Hart's "one line" method of factoring (2012), with a multiplier in each vector lane.
//!
//! If n = pq and k = uv with u/v very near q/p, then kn is the product of two close numbers, up
//! and vq. So one step of Fermat's method splits it. For an even k that step is: with m the integer
//! nearest to √(kn), test whether m(m + 1) − kn has the form c(c + 1). If so, kn = (m − c)(m + c + 1).
//!
//! Two primes of like size take about ∛n/20 multipliers. Floating point only picks the suspects:
//! a divisor comes from a gcd, so a host's rounding mode can cost time but not make it wrong.

mod multipliers;

use std::ops::Range;

use self::multipliers::{BLOCK, BLOCKS, Block};
use super::gcd_u64;
use crate::{Kernels, Tier};

/// A block with a suspect is searched in groups of so many.
const GROUP: usize = 16;

impl Kernels {
    /// A proper divisor of `n < 2^52`, if about the first `steps` multipliers find one. There are
    /// 16,384 of them.
    pub fn hart_divisor(&self, n: u64, steps: usize) -> Option<u64> {
        assert!(n < 1 << 52);
        let blocks = &BLOCKS[..steps.div_ceil(BLOCK).min(BLOCKS.len())];
        let (root_n, has_fma) = ((n as f64).sqrt(), self.tier() >= Tier::Avx2);
        let mut excesses = Excesses {
            rough: [0.0; _],
            low: [0; _],
        };
        with_cpu!(self, |_cpu| {
            for block in blocks {
                match has_fma {
                    true => excesses.fill_fused(n, root_n, block),
                    false => excesses.fill(n, root_n, block),
                }
                if !excesses.has_suspect(0..BLOCK) {
                    continue;
                }
                for first in (0..BLOCK).step_by(GROUP) {
                    let group = first..first + GROUP;
                    if !excesses.has_suspect(group.clone()) {
                        continue;
                    }
                    for lane in group {
                        if let (c, true) = excesses.test(lane) {
                            let m = nearest(block.roots[lane] * root_n);
                            let divisor = gcd_u64(m.abs_diff(c.into()), n);
                            if 1 < divisor && divisor < n {
                                return Some(divisor);
                            }
                        }
                    }
                }
            }
            None
        })
    }
}

/// m(m + 1) − kn for a block of multipliers. It is at most about 2m < 2^41. The loops are written
/// for the compiler to vectorise.
#[repr(align(64))]
struct Excesses {
    rough: [f32; BLOCK],
    /// Modulo 2^32.
    low: [u32; BLOCK],
}

impl Excesses {
    #[inline(always)]
    fn fill(&mut self, n: u64, root_n: f64, block: &Block) {
        for lane in 0..BLOCK {
            let (k, m) = (
                block.values[lane] as u64,
                nearest(block.roots[lane] * root_n),
            );
            let excess = m.wrapping_mul(m + 1).wrapping_sub(k.wrapping_mul(n));
            (self.rough[lane], self.low[lane]) = (excess as i64 as f32, excess as u32);
        }
    }

    /// The same in doubles. As k < 2^27, its product with 26 bits of n is exact.
    #[inline(always)]
    fn fill_fused(&mut self, n: u64, root_n: f64, block: &Block) {
        let (high, low) = (-((n >> 26 << 26) as f64), -((n % (1 << 26)) as f64));
        for lane in 0..BLOCK {
            let k = f64::from(block.values[lane]);
            let m = block.roots[lane].mul_add(root_n, ROUNDER) - ROUNDER;
            let excess = k.mul_add(low, m.mul_add(m + 1.0, k * high));
            (self.rough[lane], self.low[lane]) =
                (excess as f32, (excess + ROUNDER).to_bits() as u32);
        }
    }

    #[inline(always)]
    fn has_suspect(&self, lanes: Range<usize>) -> bool {
        lanes.fold(false, |any, lane| any | self.test(lane).1)
    }

    /// The only c that can fit, and whether it does modulo 2^32. The root of the excess would be
    /// just under c + ½ with c < 2^21, so single precision is enough.
    #[inline(always)]
    fn test(&self, lane: usize) -> (u32, bool) {
        const FLOOR: f32 = (1 << 23) as f32 - 0.5;
        let c = (self.rough[lane].abs().sqrt() + FLOOR).to_bits() % (1 << 22);
        (c, c.wrapping_mul(c + 1) == self.low[lane])
    }
}

/// Adding this leaves the nearest integer in the low bits of a double.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
fn nearest(root: f64) -> u64 {
    (root + ROUNDER).to_bits() % (1 << 51)
}
