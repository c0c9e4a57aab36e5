//! Counting set bits by shuffles, since AVX2 has no instruction for it.

use std::arch::x86_64::*;

use bytemuck::cast;

avx2! {
    /// Looks up the low half of each byte in one table, and the high half in another.
    fn by_nibbles(bytes: __m256i, tables: [[u8; 32]; 2]) -> [__m256i; 2] {
        let look_up = |table, bytes| _mm256_shuffle_epi8(cast(table), _mm256_and_si256(bytes, _mm256_set1_epi8(15)));
        [look_up(tables[0], bytes), look_up(tables[1], _mm256_srli_epi16::<4>(bytes))]
    }

    /// The set bits of each 64-bit lane. The sum of differences does the addition too.
    pub(super) fn count_ones(bits: __m256i) -> __m256i {
        const ABOVE: [u8; 32] = const_table!(32, |i| 4 + (i % 16).count_ones() as u8);
        const BELOW: [u8; 32] = const_table!(32, |i| 4 - (i % 16).count_ones() as u8);
        let [low, high] = by_nibbles(bits, [ABOVE, BELOW]);
        _mm256_sad_epu8(low, high)
    }

    /// The set bits of each 32-bit lane.
    pub(super) fn count_ones_by_words(bits: __m256i) -> __m256i {
        const COUNTS: [u8; 32] = const_table!(32, |i| (i % 16).count_ones() as u8);
        let [low, high] = by_nibbles(bits, [COUNTS; 2]);
        let pairs = _mm256_maddubs_epi16(_mm256_add_epi8(low, high), _mm256_set1_epi8(1));
        _mm256_madd_epi16(pairs, _mm256_set1_epi16(1))
    }
}
