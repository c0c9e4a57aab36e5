//! The AVX-512 instructions that this crate uses, in plain Rust.
//!
//! With `--cfg emulate_avx512` these replace the real ones, so that any CPU with AVX2 can test the
//! tier. Masked loads and stores touch only their lanes, so a sanitizer sees every stray access.

// The signatures, and the rules for pointers, are those of the instructions.
#![allow(clippy::missing_safety_doc, clippy::too_many_arguments)]

// What is defined here hides its namesake.
pub use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::{Pod, cast};

const DIGIT_MASK: u64 = (1 << 52) - 1;

/// Like the instructions, each function is safe to call only from one with the feature.
macro_rules! instructions {
    ($($function:item)*) => {$(
        #[inline]
        #[target_feature(enable = "avx2,fma")]
        $function
    )*};
}

/// Functions whose lanes depend on the same lanes of the operands alone.
macro_rules! lanewise {
    ($($Vector:ty = [$T:ty; $N:literal] { $($name:ident($($operand:ident),*) = $value:expr;)* })*) => {
        instructions! {$($(
            pub fn $name($($operand: $Vector),*) -> $Vector {
                $(let $operand: [$T; $N] = cast($operand);)*
                build::<$T, $N, _>(|lane| {
                    $(let $operand = $operand[lane];)*
                    $value
                })
            }
        )*)*}
    };
}

/// Functions that give a bit for each lane.
macro_rules! comparisons {
    ($($Mask:ty = [$T:ty; $N:literal] { $($name:ident($($operand:ident),*) = $value:expr;)* })*) => {
        instructions! {$($(
            pub fn $name($($operand: __m512i),*) -> $Mask {
                $(let $operand: [$T; $N] = cast($operand);)*
                (0..$N).fold(0, |mask, lane| {
                    $(let $operand = $operand[lane];)*
                    mask | <$Mask>::from($value) << lane
                })
            }
        )*)*}
    };
}

/// Functions that convert each lane.
macro_rules! conversions {
    ($($name:ident($From:ty = [$T:ty; $N:literal]) -> $To:ty = $convert:expr;)*) => {
        instructions! {$(
            pub fn $name(a: $From) -> $To {
                cast(cast::<_, [$T; $N]>(a).map($convert))
            }
        )*}
    };
}

#[inline(always)]
fn build<T, const N: usize, V: Pod>(lane: impl FnMut(usize) -> T) -> V
where
    [T; N]: Pod,
{
    cast::<[T; N], V>(from_fn(lane))
}

#[inline(always)]
fn has(mask: impl Into<u64>, lane: usize) -> bool {
    mask.into() >> lane & 1 == 1
}

#[inline(always)]
fn compress<T: Copy, const N: usize>(mut out: [T; N], mask: u64, a: [T; N]) -> [T; N] {
    for (slot, lane) in out.iter_mut().zip((0..N).filter(|&lane| has(mask, lane))) {
        *slot = a[lane];
    }
    out
}

/// Lane `index` of the two vectors end to end, wrapping round.
#[inline(always)]
fn of_pair<T: Pod>(pair: [__m512i; 2], index: usize) -> T {
    let lanes: &[T] = bytemuck::cast_slice(&pair);
    lanes[index % lanes.len()]
}

#[inline(always)]
fn digit_product(a: u64, b: u64) -> u128 {
    u128::from(a & DIGIT_MASK) * u128::from(b & DIGIT_MASK)
}

lanewise! {
    __m512i = [u16; 32] {
        _mm512_add_epi16(a, b) = a.wrapping_add(b);
        _mm512_sub_epi16(a, b) = a.wrapping_sub(b);
        _mm512_mullo_epi16(a, b) = a.wrapping_mul(b);
        _mm512_min_epu16(a, b) = a.min(b);
    }
    __m512i = [u32; 16] {
        _mm512_add_epi32(a, b) = a.wrapping_add(b);
        _mm512_sub_epi32(a, b) = a.wrapping_sub(b);
        _mm512_mullo_epi32(a, b) = a.wrapping_mul(b);
        _mm512_min_epu32(a, b) = a.min(b);
        _mm512_popcnt_epi32(a) = a.count_ones();
    }
    __m512i = [u64; 8] {
        _mm512_add_epi64(a, b) = a.wrapping_add(b);
        _mm512_sub_epi64(a, b) = a.wrapping_sub(b);
        _mm512_mullo_epi64(a, b) = a.wrapping_mul(b);
        _mm512_mul_epu32(a, b) = u64::from(a as u32) * u64::from(b as u32);
        _mm512_madd52lo_epu64(sum, a, b) = sum.wrapping_add(digit_product(a, b) as u64 & DIGIT_MASK);
        _mm512_madd52hi_epu64(sum, a, b) = sum.wrapping_add((digit_product(a, b) >> 52) as u64);
        _mm512_min_epu64(a, b) = a.min(b);
        _mm512_max_epu64(a, b) = a.max(b);
        _mm512_and_si512(a, b) = a & b;
        _mm512_andnot_si512(a, b) = !a & b;
        _mm512_or_si512(a, b) = a | b;
        _mm512_xor_si512(a, b) = a ^ b;
        _mm512_sllv_epi64(a, count) = a.unbounded_shl(count.min(64) as u32);
        _mm512_srlv_epi64(a, count) = a.unbounded_shr(count.min(64) as u32);
        _mm512_popcnt_epi64(a) = a.count_ones().into();
    }
    __m512d = [f64; 8] {
        _mm512_add_pd(a, b) = a + b;
        _mm512_sub_pd(a, b) = a - b;
        _mm512_mul_pd(a, b) = a * b;
        _mm512_div_pd(a, b) = a / b;
        _mm512_fmadd_pd(a, b, c) = a.mul_add(b, c);
        _mm512_fmsub_pd(a, b, c) = a.mul_add(b, -c);
        _mm512_fnmadd_pd(a, b, c) = (-a).mul_add(b, c);
    }
}

comparisons! {
    u64 = [i8; 64] {
        _mm512_movepi8_mask(a) = a < 0;
    }
    u32 = [u16; 32] {
        _mm512_cmplt_epu16_mask(a, b) = a < b;
    }
    u16 = [u32; 16] {
        _mm512_cmplt_epu32_mask(a, b) = a < b;
        _mm512_cmple_epu32_mask(a, b) = a <= b;
        _mm512_cmpgt_epu32_mask(a, b) = a > b;
    }
    u8 = [u64; 8] {
        _mm512_cmplt_epu64_mask(a, b) = a < b;
        _mm512_cmple_epu64_mask(a, b) = a <= b;
        _mm512_cmpgt_epu64_mask(a, b) = a > b;
        _mm512_cmpeq_epu64_mask(a, b) = a == b;
        _mm512_cmpneq_epu64_mask(a, b) = a != b;
        _mm512_test_epi64_mask(a, b) = a & b != 0;
        _mm512_testn_epi64_mask(a, b) = a & b == 0;
    }
}

// What does not fit an integer becomes the "indefinite" value, and is not clamped as by `as`.
conversions! {
    _mm512_cvtepu8_epi32(__m128i = [u8; 16]) -> __m512i = u32::from;
    _mm512_cvtepu16_epi32(__m256i = [u16; 16]) -> __m512i = u32::from;
    _mm512_cvtepu32_epi64(__m256i = [u32; 8]) -> __m512i = u64::from;
    _mm512_cvtepu32_pd(__m256i = [u32; 8]) -> __m512d = f64::from;
    _mm512_cvtepu64_pd(__m512i = [u64; 8]) -> __m512d = |a| a as f64;
    _mm512_cvttpd_epu64(__m512d = [f64; 8]) -> __m512i =
        |a| if a > -1.0 { a as u64 } else { u64::MAX };
}

instructions! {
    pub fn _mm512_setzero_si512() -> __m512i { cast([0u64; 8]) }
    pub fn _mm512_set1_epi16(a: i16) -> __m512i { cast([a; 32]) }
    pub fn _mm512_set1_epi32(a: i32) -> __m512i { cast([a; 16]) }
    pub fn _mm512_set1_epi64(a: i64) -> __m512i { cast([a; 8]) }
    pub fn _mm512_set1_pd(a: f64) -> __m512d { cast([a; 8]) }

    pub fn _mm512_setr_epi64(a: i64, b: i64, c: i64, d: i64, e: i64, f: i64, g: i64, h: i64) -> __m512i {
        cast([a, b, c, d, e, f, g, h])
    }

    pub fn _mm512_setr_epi32(
        a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32, h: i32,
        i: i32, j: i32, k: i32, l: i32, m: i32, n: i32, o: i32, p: i32,
    ) -> __m512i {
        cast([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p])
    }

    pub fn _mm512_slli_epi32<const BY: u32>(a: __m512i) -> __m512i {
        cast(cast::<_, [u32; 16]>(a).map(|a| a << BY))
    }

    pub fn _mm512_slli_epi64<const BY: u32>(a: __m512i) -> __m512i {
        cast(cast::<_, [u64; 8]>(a).map(|a| a << BY))
    }

    pub fn _mm512_srli_epi64<const BY: u32>(a: __m512i) -> __m512i {
        cast(cast::<_, [u64; 8]>(a).map(|a| a >> BY))
    }

    pub fn _mm512_srai_epi64<const BY: u32>(a: __m512i) -> __m512i {
        cast(cast::<_, [i64; 8]>(a).map(|a| a >> BY))
    }

    pub fn _mm512_roundscale_pd<const MODE: i32>(a: __m512d) -> __m512d {
        const { assert!(MODE == _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC) };
        cast(cast::<_, [f64; 8]>(a).map(f64::floor))
    }

    pub fn _mm512_castsi512_si128(a: __m512i) -> __m128i { _mm512_extracti32x4_epi32::<0>(a) }

    pub fn _mm512_extracti32x4_epi32<const INDEX: usize>(a: __m512i) -> __m128i {
        cast::<_, [__m128i; 4]>(a)[INDEX]
    }

    pub fn _mm512_alignr_epi32<const BY: usize>(high: __m512i, low: __m512i) -> __m512i {
        build::<u32, 16, _>(|lane| of_pair([low, high], lane + BY % 16))
    }

    pub fn _mm512_alignr_epi64<const BY: usize>(high: __m512i, low: __m512i) -> __m512i {
        build::<u64, 8, _>(|lane| of_pair([low, high], lane + BY % 8))
    }

    pub fn _mm512_permutexvar_epi8(indices: __m512i, a: __m512i) -> __m512i {
        _mm512_maskz_permutex2var_epi8(u64::MAX, a, indices, a)
    }

    pub fn _mm512_maskz_permutexvar_epi8(mask: u64, indices: __m512i, a: __m512i) -> __m512i {
        _mm512_maskz_permutex2var_epi8(mask, a, indices, a)
    }

    pub fn _mm512_maskz_permutex2var_epi8(mask: u64, a: __m512i, indices: __m512i, b: __m512i) -> __m512i {
        let indices: [u8; 64] = cast(indices);
        build::<u8, 64, _>(|lane| if has(mask, lane) { of_pair([a, b], indices[lane].into()) } else { 0 })
    }

    pub fn _mm512_permutexvar_epi32(indices: __m512i, a: __m512i) -> __m512i {
        _mm512_permutex2var_epi32(a, indices, a)
    }

    pub fn _mm512_permutex2var_epi32(a: __m512i, indices: __m512i, b: __m512i) -> __m512i {
        cast(cast::<_, [u32; 16]>(indices).map(|index| of_pair::<u32>([a, b], index as usize)))
    }

    pub fn _mm512_permutexvar_epi64(indices: __m512i, a: __m512i) -> __m512i {
        cast(cast::<_, [u64; 8]>(indices).map(|index| of_pair::<u64>([a, a], index as usize)))
    }

    pub fn _mm512_maskz_compress_epi8(mask: u64, a: __m512i) -> __m512i {
        cast(compress::<u8, 64>([0; _], mask, cast(a)))
    }

    pub fn _mm512_mask_compress_epi16(rest: __m512i, mask: u32, a: __m512i) -> __m512i {
        cast(compress::<u16, 32>(cast(rest), mask.into(), cast(a)))
    }

    pub fn _mm512_mask_compress_epi32(rest: __m512i, mask: u16, a: __m512i) -> __m512i {
        cast(compress::<u32, 16>(cast(rest), mask.into(), cast(a)))
    }

    pub fn _mm512_maskz_compress_epi64(mask: u8, a: __m512i) -> __m512i {
        cast(compress::<u64, 8>([0; _], mask.into(), cast(a)))
    }

    pub fn _mm512_mask_mov_epi64(rest: __m512i, mask: u8, a: __m512i) -> __m512i {
        let [rest, a]: [[u64; 8]; 2] = cast([rest, a]);
        build::<u64, 8, _>(|lane| if has(mask, lane) { a[lane] } else { rest[lane] })
    }

    pub fn _mm512_maskz_mov_epi64(mask: u8, a: __m512i) -> __m512i {
        _mm512_mask_mov_epi64(_mm512_setzero_si512(), mask, a)
    }

    pub fn _mm512_maskz_set1_epi64(mask: u8, a: i64) -> __m512i {
        _mm512_maskz_mov_epi64(mask, _mm512_set1_epi64(a))
    }

    pub fn _mm512_mask_add_epi64(rest: __m512i, mask: u8, a: __m512i, b: __m512i) -> __m512i {
        _mm512_mask_mov_epi64(rest, mask, _mm512_add_epi64(a, b))
    }

    pub fn _mm512_mask_srlv_epi64(rest: __m512i, mask: u8, a: __m512i, count: __m512i) -> __m512i {
        _mm512_mask_mov_epi64(rest, mask, _mm512_srlv_epi64(a, count))
    }

    pub fn _mm512_mask_cmpgt_epu64_mask(mask: u8, a: __m512i, b: __m512i) -> u8 {
        mask & _mm512_cmpgt_epu64_mask(a, b)
    }

    pub fn _mm512_kunpackw(high: u32, low: u32) -> u32 { high << 16 | low & 0xffff }
    pub fn _mm512_kunpackd(high: u64, low: u64) -> u64 { high << 32 | low & 0xffff_ffff }

    pub unsafe fn _mm512_loadu_si512(from: *const __m512i) -> __m512i {
        // SAFETY: the caller's promise.
        unsafe { from.read_unaligned() }
    }

    pub unsafe fn _mm512_storeu_si512(to: *mut __m512i, a: __m512i) {
        // SAFETY: the caller's promise.
        unsafe { to.write_unaligned(a) }
    }

    pub unsafe fn _mm512_maskz_loadu_epi8(mask: u64, from: *const i8) -> __m512i {
        // SAFETY: the caller's promise.
        cast(unsafe { load([0; 64], mask, |lane| from.wrapping_add(lane)) })
    }

    pub unsafe fn _mm256_maskz_loadu_epi16(mask: u16, from: *const i16) -> __m256i {
        // SAFETY: the caller's promise.
        cast(unsafe { load([0; 16], mask.into(), |lane| from.wrapping_add(lane)) })
    }

    pub unsafe fn _mm512_mask_storeu_epi8(to: *mut i8, mask: u64, a: __m512i) {
        let bytes: [i8; 64] = cast(a);
        for lane in (0..64).filter(|&lane| has(mask, lane)) {
            // SAFETY: the caller's promise.
            unsafe { to.add(lane).write(bytes[lane]) };
        }
    }
}

/// # Safety
/// The address of each lane of the mask can be read.
#[inline(always)]
unsafe fn load<T, const N: usize>(
    mut lanes: [T; N],
    mask: u64,
    address: impl Fn(usize) -> *const T,
) -> [T; N] {
    for lane in (0..N).filter(|&lane| has(mask, lane)) {
        // SAFETY: the caller's promise.
        lanes[lane] = unsafe { address(lane).read_unaligned() };
    }
    lanes
}
