//! Moving the lanes of a mask to the front of a vector, by a shuffle from a table.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Avx2;

/// For each mask, the places of its set bits.
static PLACES: [[u8; 8]; 256] = places();

/// The same for lanes of two bytes.
static BYTE_PLACES: [[u8; 16]; 256] = places();

const fn places<const N: usize>() -> [[u8; N]; 256] {
    let (mut table, mut mask) = ([[0; N]; 256], 0);
    while mask < table.len() {
        let (mut place, mut len) = (0, 0);
        while place < N {
            if mask >> (place / (N / 8)) & 1 == 1 {
                table[mask][len] = place as u8;
                len += 1;
            }
            place += 1;
        }
        mask += 1;
    }
    table
}

impl Avx2 {
    intrinsic_methods! {
        pub(crate) fn pack_halves(self, lanes: __m128i, mask: u8) -> [u16; 8] {
            cast(_mm_shuffle_epi8(lanes, cast(BYTE_PLACES[usize::from(mask)])))
        }

        pub(crate) fn pack_words(self, lanes: __m256i, mask: u8) -> [u32; 8] {
            let places = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(PLACES[usize::from(mask)])));
            cast(_mm256_permutevar8x32_epi32(lanes, places))
        }

        /// The mask of the lanes where `a < b`, as signed words.
        pub(crate) fn words_below(self, a: __m256i, b: __m256i) -> u8 {
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a))) as u8
        }
    }
}
