//! The sieve's vector operations on AVX2. A vector is two registers.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::lanes::{LARGE_LANES, Lanes, MEDIUM_LANES, SieveLanes, U16x32, U32x16, Vector};
use crate::arch::Avx2;

type Pair = [__m256i; 2];

macro_rules! lanewise {
    ($Vector:ty = [$T:ty], $splat:ident; $($name:ident: $operation:ident),*) => {
        intrinsic_methods! {
            fn splat(self, value: $T) -> $Vector {
                cast([$splat(value.cast_signed()); 2])
            }

            $(fn $name(self, a: $Vector, b: $Vector) -> $Vector {
                let (a, b): (Pair, Pair) = (cast(a), cast(b));
                cast([$operation(a[0], b[0]), $operation(a[1], b[1])])
            })*
        }
    };
}

impl Avx2 {
    intrinsic_methods! {
        /// A byte for each lane, all ones where `a ≥ b`, with the middle quarters exchanged.
        fn at_least(self, a: U16x32, b: U16x32) -> __m256i {
            let (a, b): (Pair, Pair) = (cast(a), cast(b));
            _mm256_packs_epi16(
                _mm256_cmpeq_epi16(_mm256_max_epu16(a[0], b[0]), a[0]),
                _mm256_cmpeq_epi16(_mm256_max_epu16(a[1], b[1]), a[1]),
            )
        }
    }
}

impl Lanes<u16, MEDIUM_LANES> for Avx2 {
    lanewise!(U16x32 = [u16], _mm256_set1_epi16; add: _mm256_add_epi16, sub: _mm256_sub_epi16,
        mul: _mm256_mullo_epi16, min: _mm256_min_epu16, and: _mm256_and_si256);

    intrinsic_methods! {
        fn below(self, a: U16x32, b: U16x32) -> u32 {
            let in_order = _mm256_permute4x64_epi64::<0b11_01_10_00>(self.at_least(a, b));
            !_mm256_movemask_epi8(in_order).cast_unsigned()
        }

        fn pack(self, out: &mut [u16; MEDIUM_LANES], values: U16x32, keys: U16x32, bound: U16x32) -> usize {
            let masks = (!_mm256_movemask_epi8(self.at_least(keys, bound))).to_le_bytes();
            let (quarters, mut len): ([__m128i; 4], _) = (cast(values), 0);
            for (quarter, mask) in [0, 2, 1, 3].into_iter().zip(masks) {
                out[len..len + 8].copy_from_slice(&self.pack_halves(quarters[quarter], mask));
                len += mask.count_ones() as usize;
            }
            len
        }
    }
}

impl Lanes<u32, LARGE_LANES> for Avx2 {
    lanewise!(U32x16 = [u32], _mm256_set1_epi32; add: _mm256_add_epi32, sub: _mm256_sub_epi32,
        mul: _mm256_mullo_epi32, min: _mm256_min_epu32, and: _mm256_and_si256);

    #[inline(always)]
    fn below(self, a: U32x16, b: U32x16) -> u32 {
        let (a, b): (Pair, Pair) = (cast(a), cast(b));
        u32::from(self.words_below(a[0], b[0])) | u32::from(self.words_below(a[1], b[1])) << 8
    }

    #[inline(always)]
    fn pack(
        self,
        out: &mut [u32; LARGE_LANES],
        values: U32x16,
        keys: U32x16,
        bound: U32x16,
    ) -> usize {
        let [values, keys, bound]: [Pair; 3] = cast([values, keys, bound]);
        let mut len = 0;
        for half in 0..2 {
            let mask = self.words_below(keys[half], bound[half]);
            out[len..len + 8].copy_from_slice(&self.pack_words(values[half], mask));
            len += mask.count_ones() as usize;
        }
        len
    }
}

impl SieveLanes for Avx2 {
    intrinsic_methods! {
        fn top_bits(self, bytes: &Vector<u8, 64>) -> u64 {
            let [low, high]: Pair = cast(*bytes);
            if _mm256_movemask_epi8(_mm256_or_si256(low, high)) == 0 {
                return 0;
            }
            cast([_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)])
        }
    }
}
