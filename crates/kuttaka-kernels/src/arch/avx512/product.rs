//! Schoolbook products and squares of digit blocks, one block of the result at a time.
//!
//! Block i of a times digit s of block j of b belongs s lanes above block i + j, and its high
//! halves s + 1 lanes above. All pairs with one i + j are summed unshifted, in nine accumulators,
//! one per shift; only those sums are shifted into place. So every load is aligned, no lane
//! multiplies padding, and the shuffles are linear in the length.

use crate::arch::avx512::intrinsics::*;
use std::array;

use super::digits::{
    Block, Carry, LANES, StackDigits, blocks_for, load, pack_block, splat, unpack,
};

/// Entry s is to be shifted up by s lanes.
type Sums = [__m512i; LANES + 1];

avx512! {
    pub(super) fn mul_limbs(product: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(!a.is_empty() && !b.is_empty() && product.len() == a.len() + b.len());
        let (mut a_space, mut b_space) = (StackDigits::new(), StackDigits::new());
        let (a, b) = (unpack(&mut a_space, a), unpack(&mut b_space, b));
        mul(a, b, blocks_for(product.len()), |index, digits| pack_block(product, index, digits));
    }

    pub(super) fn square_limbs(product: &mut [u64], a: &[u64]) {
        assert!(!a.is_empty() && product.len() == 2 * a.len());
        let mut space = StackDigits::new();
        let a = unpack(&mut space, a);
        square(a, blocks_for(product.len()), |index, digits| pack_block(product, index, digits));
    }

    /// Emits the first `len <= a.len() + b.len()` blocks of a·b.
    #[inline]
    pub(super) fn mul(a: &[Block], b: &[Block], len: usize, emit: impl FnMut(usize, __m512i)) {
        let sums = |index: usize| {
            let (a_start, b_start) =
                ((index + 1).saturating_sub(b.len()), (index + 1).saturating_sub(a.len()));
            let count = a.len().min(index + 1) - a_start;
            sum_of_products(&a[a_start..][..count], &b[b_start..][..count])
        };
        assemble(len, sums, emit);
    }

    /// Emits the first `len <= 2·a.len()` blocks of a². Each pair of distinct blocks is multiplied
    /// once and doubled.
    #[inline]
    pub(super) fn square(a: &[Block], len: usize, emit: impl FnMut(usize, __m512i)) {
        let sums = |index: usize| {
            let start = (index + 1).saturating_sub(a.len());
            let count = index.div_ceil(2) - start;
            let mut sums = sum_of_products(&a[start..][..count], &a[index / 2 + 1..][..count]);
            for sum in &mut sums {
                *sum = _mm512_add_epi64(*sum, *sum);
            }
            if index.is_multiple_of(2) {
                add_product(&mut sums, &a[index / 2], &a[index / 2]);
            }
            sums
        };
        assemble(len, sums, emit);
    }

    /// Pairs the first block of `a` with the last of `b`, and so on.
    #[inline]
    fn sum_of_products(a: &[Block], b: &[Block]) -> Sums {
        let mut sums = [_mm512_setzero_si512(); LANES + 1];
        for (a, b) in a.iter().zip(b.iter().rev()) {
            add_product(&mut sums, a, b);
        }
        sums
    }

    #[inline]
    fn add_product(sums: &mut Sums, a: &Block, b: &Block) {
        let a = load(a);
        let digits: [__m512i; LANES] = array::from_fn(|s| splat(b[s]));
        for s in 0..LANES {
            sums[s] = _mm512_madd52lo_epu64(sums[s], a, digits[s]);
        }
        for s in 0..LANES {
            sums[s + 1] = _mm512_madd52hi_epu64(sums[s + 1], a, digits[s]);
        }
    }

    /// Shifts each block's sums into place, taking what the block below shifted out, and carries.
    #[inline]
    fn assemble(
        len: usize,
        sums_of_block: impl Fn(usize) -> Sums,
        mut emit: impl FnMut(usize, __m512i),
    ) {
        let mut below = [_mm512_setzero_si512(); LANES + 1];
        let mut carry = Carry::new(_mm512_setzero_si512());
        for index in 0..len {
            let sums = sums_of_block(index);
            macro_rules! shifted {
                ($s:literal) => { _mm512_alignr_epi64::<{ 8 - $s }>(sums[$s], below[$s]) };
            }
            let add = |a, b| _mm512_add_epi64(a, b);
            let columns = add(
                add(add(add(below[8], sums[0]), shifted!(1)), add(shifted!(2), shifted!(3))),
                add(add(shifted!(4), shifted!(5)), add(shifted!(6), shifted!(7))),
            );
            emit(index, carry.digits(columns));
            below = sums;
        }
    }
}
