//! Between limbs, digits and uncarried columns. Eight digits are exactly 52 bytes.

use crate::arch::avx512::intrinsics::*;
use std::mem::{self, MaybeUninit};
use std::slice;

use crate::MAX_VECTOR_LIMBS;

pub(crate) const DIGIT_BITS: usize = 52;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
pub(crate) const LANES: usize = 8;
const BLOCK_BYTES: usize = DIGIT_BITS * LANES / 8;
const MAX_BLOCKS: usize = (8 * MAX_VECTOR_LIMBS).div_ceil(BLOCK_BYTES);

/// One vector's worth of digits in memory.
pub(crate) type Block = [u64; LANES];

/// Stack space for the digits of one operand.
#[repr(align(64))]
pub(crate) struct StackDigits([MaybeUninit<Block>; MAX_BLOCKS]);

impl StackDigits {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; MAX_BLOCKS])
    }
}

/// A byte permutation whose entry `$byte` is `$source`.
macro_rules! permutation {
    (|$byte:ident| $source:expr) => {
        // SAFETY: any 64 bytes are a vector.
        unsafe { mem::transmute::<[u8; 64], _>(const_table!(64, |$byte| ($source % 64) as u8)) }
    };
}

/// Digit i starts at byte 6.5·i, so an odd digit starts half-way through its first byte.
const SPREAD: __m512i = permutation!(|byte| byte / 8 * 13 / 2 + byte % 8);
/// Two digits fill 13 bytes, and share byte 6. Byte 7 of a lane is always zero.
const GATHER_EVEN: __m512i = permutation!(|byte| if byte % 13 <= 6 {
    byte / 13 * 16 + byte % 13
} else {
    7
});
const GATHER_ODD: __m512i = permutation!(|byte| if byte % 13 >= 6 {
    byte / 13 * 16 + byte % 13 + 2
} else {
    7
});

/// The blocks that `len` limbs fill.
#[inline(always)]
pub(crate) fn blocks_for(len: usize) -> usize {
    (8 * len).div_ceil(BLOCK_BYTES)
}

avx512! {
    #[inline]
    pub(crate) fn load(block: &Block) -> __m512i {
        // SAFETY: a block is 64 bytes, and this load needs no alignment.
        unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
    }

    #[inline]
    pub(crate) fn store(block: &mut Block, vector: __m512i) {
        // SAFETY: a block is 64 bytes, and this store needs no alignment.
        unsafe { _mm512_storeu_si512(block.as_mut_ptr().cast(), vector) }
    }

    /// A word in every lane. With an array in place of the intrinsic, the compiler adds range checks
    /// to the shifts of the gcd, which costs it a quarter of its speed.
    #[inline]
    pub(crate) fn splat(word: u64) -> __m512i {
        _mm512_set1_epi64(word as i64)
    }

    /// How far to shift each lane to move its digit from or to a byte boundary.
    #[inline]
    fn odd_nibbles() -> __m512i {
        _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4)
    }

    /// Where block `index` starts among the bytes of `len` limbs, and which of its bytes exist.
    #[inline]
    fn bytes_of_block(len: usize, index: usize) -> (usize, __mmask64) {
        let start = (index * BLOCK_BYTES).min(8 * len);
        (start, _bzhi_u64(u64::MAX, (8 * len - start).min(BLOCK_BYTES) as u32))
    }

    /// Block `index` of the digits of `limbs`, which are zero past its end.
    #[inline]
    pub(crate) fn unpack_block(limbs: &[u64], index: usize) -> __m512i {
        let (start, mask) = bytes_of_block(limbs.len(), index);
        // SAFETY: the mask admits only bytes of `limbs`.
        let bytes = unsafe { _mm512_maskz_loadu_epi8(mask, limbs.as_ptr().byte_add(start).cast()) };
        let spread = _mm512_srlv_epi64(_mm512_permutexvar_epi8(SPREAD, bytes), odd_nibbles());
        _mm512_and_si512(spread, splat(DIGIT_MASK))
    }

    /// Writes as much of block `index` as `limbs` has room for.
    #[inline]
    pub(crate) fn pack_block(limbs: &mut [u64], index: usize, digits: __m512i) {
        let shifted = _mm512_sllv_epi64(digits, odd_nibbles());
        let even = _mm512_permutexvar_epi8(GATHER_EVEN, shifted);
        let bytes = _mm512_or_si512(even, _mm512_permutexvar_epi8(GATHER_ODD, shifted));
        let (start, mask) = bytes_of_block(limbs.len(), index);
        // SAFETY: the mask admits only bytes of `limbs`.
        unsafe { _mm512_mask_storeu_epi8(limbs.as_mut_ptr().byte_add(start).cast(), mask, bytes) }
    }

    /// The digits of `limbs`, written to `space`.
    #[inline]
    pub(crate) fn unpack<'a>(space: &'a mut StackDigits, limbs: &[u64]) -> &'a [Block] {
        let blocks = &mut space.0[..blocks_for(limbs.len())];
        for (index, block) in blocks.iter_mut().enumerate() {
            store(block.write([0; LANES]), unpack_block(limbs, index));
        }
        // SAFETY: the loop initialised every one of these blocks.
        unsafe { slice::from_raw_parts(blocks.as_ptr().cast(), blocks.len()) }
    }
}

/// Turns a stream of columns, from the lowest up, into digits. Its last lane is the pending carry.
pub(crate) struct Carry(__m512i);

impl Carry {
    avx512! {
        #[inline]
        pub(crate) fn new(carry: __m512i) -> Self {
            Self(carry)
        }

        #[inline]
        pub(crate) fn digits(&mut self, columns: __m512i) -> __m512i {
            let mask = splat(DIGIT_MASK);
            let high = _mm512_srli_epi64::<52>(columns);
            let carries = _mm512_alignr_epi64::<7>(high, self.0);
            let sums = _mm512_add_epi64(_mm512_and_si512(columns, mask), carries);
            self.0 = high;
            let overflowing = _mm512_cmpgt_epu64_mask(sums, mask);
            if overflowing == 0 {
                return sums;
            }
            // Rare on random digits: a second carry, of 1, that ripples through full lanes. Adding
            // the lane masks as integers ripples it the same way.
            let full = u32::from(_mm512_cmpeq_epu64_mask(sums, mask));
            let incremented = ((u32::from(overflowing) << 1) + full) ^ full;
            self.0 = _mm512_add_epi64(high, splat((incremented >> LANES).into()));
            _mm512_and_si512(_mm512_mask_add_epi64(sums, incremented as u8, sums, splat(1)), mask)
        }
    }
}
