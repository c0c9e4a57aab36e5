//! The sieve's vector operations on AVX-512.

use crate::arch::avx512::intrinsics::*;

use bytemuck::cast;

use super::lanes::{LARGE_LANES, Lanes, MEDIUM_LANES, SieveLanes, U16x32, U32x16, Vector};
use crate::arch::Avx512;

macro_rules! lanes {
    ($Vector:ty = [$T:ty; $N:expr], $splat:ident, $below:ident, $compress:ident;
     $($name:ident: $operation:ident),*) => {
        impl Lanes<$T, $N> for Avx512 {
            intrinsic_methods! {
                fn splat(self, value: $T) -> $Vector {
                    cast($splat(value.cast_signed()))
                }

                $(fn $name(self, a: $Vector, b: $Vector) -> $Vector {
                    cast($operation(cast(a), cast(b)))
                })*

                fn below(self, a: $Vector, b: $Vector) -> u32 {
                    $below(cast(a), cast(b)).into()
                }

                fn pack(self, out: &mut [$T; $N], values: $Vector, keys: $Vector, bound: $Vector) -> usize {
                    let mask = $below(cast(keys), cast(bound));
                    // The merging form, since the zeroing one waits for its destination on Zen 4.
                    *out = cast($compress(cast(values), mask, cast(values)));
                    u64::from(mask).count_ones() as usize
                }
            }
        }
    };
}

lanes!(U16x32 = [u16; MEDIUM_LANES], _mm512_set1_epi16, _mm512_cmplt_epu16_mask, _mm512_mask_compress_epi16;
    add: _mm512_add_epi16, sub: _mm512_sub_epi16, mul: _mm512_mullo_epi16,
    min: _mm512_min_epu16, and: _mm512_and_si512);
lanes!(U32x16 = [u32; LARGE_LANES], _mm512_set1_epi32, _mm512_cmplt_epu32_mask, _mm512_mask_compress_epi32;
    add: _mm512_add_epi32, sub: _mm512_sub_epi32, mul: _mm512_mullo_epi32,
    min: _mm512_min_epu32, and: _mm512_and_si512);

impl SieveLanes for Avx512 {
    intrinsic_methods! {
        fn top_bits(self, bytes: &Vector<u8, 64>) -> u64 {
            _mm512_movepi8_mask(cast(*bytes))
        }
    }
}
