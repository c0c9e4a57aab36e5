//! Trial division of one word, with a prime in each 32-bit lane.

use crate::arch::avx512::intrinsics::*;

use bytemuck::cast;

use super::super::digits::splat;
use crate::word::{Suspects, TrialBlock};

const VECTORS: usize = TrialBlock::LEN / 16;

avx512! {
    pub(super) fn first_suspects(n: u64, blocks: &[TrialBlock]) -> Suspects {
        if let Ok(half) = u32::try_from(n) {
            let half = _mm512_set1_epi32(half as i32);
            return TrialBlock::search(n, blocks, |block| {
                let inverses: [__m512i; VECTORS] = cast(block.half_inverses);
                mask(block, |i| _mm512_mullo_epi32(half, inverses[i]))
            });
        }
        let high_halves = _mm512_setr_epi32(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
        TrialBlock::search(n, blocks, |block| {
            let inverses: [__m512i; 2 * VECTORS] = cast(block.inverses);
            let product = |i: usize| _mm512_mullo_epi64(splat(n), inverses[i]);
            mask(block, |i| _mm512_permutex2var_epi32(product(2 * i), high_halves, product(2 * i + 1)))
        })
    }

    #[inline]
    fn mask(block: &TrialBlock, products: impl Fn(usize) -> __m512i) -> u64 {
        let bounds: [__m512i; VECTORS] = cast(block.half_bounds);
        let part = |i: usize| u32::from(_mm512_cmple_epu32_mask(products(i), bounds[i]));
        let pair = |i: usize| u64::from(_mm512_kunpackw(part(i + 1), part(i)));
        _mm512_kunpackd(pair(2), pair(0))
    }
}
