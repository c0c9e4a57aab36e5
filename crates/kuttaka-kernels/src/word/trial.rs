//! Trial division of one word by many primes at once.
//!
//! As for an [`ExactDivisor`](super::ExactDivisor), n·p⁻¹ mod 2^k is at most (2^k − 1)/p exactly
//! when p divides n < 2^k. The bound for k = 32 is the high half of that for k = 64, so it serves
//! both: a word is judged by the high half of its product, which makes at most one more residue
//! modulo p suspect.

use super::inverse_mod_2_64;
use crate::Kernels;

const LEN: usize = 64;

/// Ascending odd primes, laid out for vectors.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct TrialBlock {
    pub(crate) inverses: [u64; LEN],
    pub(crate) half_inverses: [u32; LEN],
    pub(crate) half_bounds: [u32; LEN],
    primes: [u16; LEN],
}

/// The primes of one block that may divide a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Suspects {
    /// The index of the block.
    pub block: usize,
    /// A bit for each prime. Zero if the search is over.
    pub mask: u64,
}

impl TrialBlock {
    /// The primes in a block.
    pub const LEN: usize = LEN;

    /// Prepares the primes.
    pub const fn new(primes: [u16; LEN]) -> Self {
        let mut block = Self {
            inverses: [0; LEN],
            half_inverses: [0; LEN],
            half_bounds: [0; LEN],
            primes,
        };
        let mut i = 0;
        while i < LEN {
            block.inverses[i] = inverse_mod_2_64(primes[i] as u64);
            block.half_inverses[i] = block.inverses[i] as u32;
            block.half_bounds[i] = u32::MAX / primes[i] as u32;
            i += 1;
        }
        block
    }

    /// The prime at `index`.
    #[inline]
    pub const fn prime(&self, index: usize) -> u64 {
        self.primes[index] as u64
    }

    /// `n` over the prime at `index`, if multiplying back shows that to be exact.
    #[inline]
    pub fn quotient(&self, index: usize, n: u64) -> Option<u64> {
        let quotient = n.wrapping_mul(self.inverses[index]);
        (quotient.checked_mul(self.prime(index)) == Some(n)).then_some(quotient)
    }

    /// The first `mask` that is not zero, among the blocks that start at or below √n.
    #[inline(always)]
    pub(crate) fn search(n: u64, blocks: &[Self], mask: impl Fn(&Self) -> u64) -> Suspects {
        for (index, block) in blocks.iter().enumerate() {
            if block.prime(0).pow(2) > n {
                break;
            }
            let mask = mask(block);
            if mask != 0 {
                return Suspects { block: index, mask };
            }
        }
        Suspects { block: 0, mask: 0 }
    }
}

impl Kernels {
    /// Searches the blocks that start at or below √n for the first with a prime that may divide
    /// `n`. No divisor is missed, and false suspects are no more common than true ones.
    #[inline]
    pub fn first_suspects(&self, n: u64, blocks: &[TrialBlock]) -> Suspects {
        match self.vector {
            Some(lanes) => lanes.first_suspects(n, blocks),
            None => self.first_suspects_singly(n, blocks),
        }
    }

    fn first_suspects_singly(&self, n: u64, blocks: &[TrialBlock]) -> Suspects {
        with_cpu!(self, |_cpu| match u32::try_from(n) {
            Ok(half) => TrialBlock::search(
                n,
                blocks,
                #[inline(always)]
                |block| mask(block, |i| half.wrapping_mul(block.half_inverses[i])),
            ),
            Err(_) => TrialBlock::search(
                n,
                blocks,
                #[inline(always)]
                |block| mask(block, |i| (n.wrapping_mul(block.inverses[i]) >> 32) as u32),
            ),
        })
    }
}

/// Most blocks hold no suspect, and a loop that only asks whether there is one can be vectorised.
#[inline(always)]
fn mask(block: &TrialBlock, product: impl Fn(usize) -> u32) -> u64 {
    let is_suspect = |i| product(i) <= block.half_bounds[i];
    if (0..LEN).fold(false, |any, i| any | is_suspect(i)) {
        (0..LEN).fold(0, |mask, i| mask | u64::from(is_suspect(i)) << i)
    } else {
        0
    }
}
