//! The quotients of leaves, eight at a time in single precision.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use bytemuck::cast;

use crate::prime_count::{NEGATIVE, OUT_OF_RANGE};

/// The leaves that take each pass together. In one loop, the chain of dependent operations would be
/// too long for the processor to overlap.
pub(super) const BATCH: usize = 128;

/// The longest range that [`Dividend`] is exact for, in bytes. Longer ones take the portable loops.
pub(super) const MAX_BYTES: usize = 50 << 10;

/// A word N, to be divided in single precision by numbers m whose quotients lie just above `low`.
///
/// With the greatest such divisor M, the quotient minus `low` is (low·(M − m) + N − low·M)/m, in
/// which nothing cancels. Five roundings to nearest move that by less than ½ while it is below
/// 30·[`MAX_BYTES`]. So the integer nearest to it is right or one too large, and the remainder,
/// which fits a signed lane, tells which.
pub(super) struct Dividend {
    low: __m256,
    greatest_divisor: __m256i,
    least_excess: __m256,
    /// N and `low`, modulo 2^32.
    wrapped: [__m256i; 2],
    /// The greatest offset in each lane, unsigned, and the greatest divisor.
    extremes: [__m256i; 2],
}

/// The leaves of a batch. A short last vector is filled with leaves at the offset 0, of rank 0.
pub(super) struct Leaves<'r> {
    /// The quotients minus `low`.
    pub(super) offsets: &'r [__m256i],
    /// With their signs. Only if they may be negative.
    pub(super) divisors: &'r [__m256i],
}

/// For a value from each vector of a batch.
pub(super) type Room<T> = [MaybeUninit<T>; BATCH / 8];

impl Dividend {
    avx2! {
        pub(super) fn new(n: u64, low: u64) -> Self {
            let greatest_divisor = n.checked_div(low).unwrap_or(u64::MAX).min(i32::MAX as u64);
            Self {
                low: _mm256_set1_ps(low as f32),
                greatest_divisor: _mm256_set1_epi32(greatest_divisor as i32),
                least_excess: _mm256_set1_ps((n - low * greatest_divisor) as f32),
                wrapped: [_mm256_set1_epi32(n as i32), _mm256_set1_epi32(low as i32)],
                extremes: [_mm256_setzero_si256(); 2],
            }
        }

        fn offsets(&mut self, divisors: __m256i) -> __m256i {
            let distances = _mm256_sub_epi32(self.greatest_divisor, divisors);
            let excesses = _mm256_fmadd_ps(self.low, _mm256_cvtepi32_ps(distances), self.least_excess);
            let estimates = _mm256_cvtps_epi32(_mm256_div_ps(excesses, _mm256_cvtepi32_ps(divisors)));
            let products = _mm256_mullo_epi32(_mm256_add_epi32(estimates, self.wrapped[1]), divisors);
            let remainders = _mm256_sub_epi32(self.wrapped[0], products);
            let offsets = _mm256_add_epi32(estimates, _mm256_srai_epi32::<31>(remainders));
            self.extremes = [_mm256_max_epu32(self.extremes[0], offsets), _mm256_max_epu32(self.extremes[1], divisors)];
            offsets
        }

        /// # Panics
        /// Unless every quotient lies in the first `bytes` from `low` on.
        pub(super) fn leaves<'r, const SIGNED: bool>(&mut self, batch: &[u32], bytes: usize, [offsets, signed]: &'r mut [Room<__m256i>; 2]) -> Leaves<'r> {
            let unsigned = |it| if SIGNED { _mm256_and_si256(it, _mm256_set1_epi32(!NEGATIVE as i32)) } else { it };
            let ((vectors, rest), len) = (batch.as_chunks::<8>(), batch.len().div_ceil(8));
            let (offsets, signed) = (&mut offsets[..len], &mut signed[..len]);
            for (index, &divisors) in vectors.iter().enumerate() {
                offsets[index].write(self.offsets(unsigned(cast(divisors))));
                if SIGNED {
                    signed[index].write(cast(divisors));
                }
            }
            if let [first, ..] = *rest {
                let lanes = _mm256_cmpgt_epi32(_mm256_set1_epi32(rest.len() as i32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
                let divisors = cast(std::array::from_fn::<_, 8, _>(|lane| *rest.get(lane).unwrap_or(&first)));
                offsets[len - 1].write(_mm256_and_si256(self.offsets(unsigned(divisors)), lanes));
                signed[len - 1].write(_mm256_and_si256(divisors, lanes));
            }
            let ([offset, divisor], span) = (self.extremes, _mm256_set1_epi32(30 * bytes as i32));
            let above = _mm256_cmpeq_epi32(offset, _mm256_max_epu32(offset, span));
            // One of 2^31 or more reads as negative here, and is caught by its own top bit.
            let below = _mm256_or_si256(_mm256_cmpgt_epi32(divisor, self.greatest_divisor), _mm256_srai_epi32::<31>(divisor));
            assert!(_mm256_movemask_epi8(_mm256_or_si256(above, below)) == 0, "{OUT_OF_RANGE}");
            // SAFETY: the loop wrote the whole vectors, and a short one came after.
            unsafe { Leaves { offsets: written(offsets), divisors: if SIGNED { written(signed) } else { &[] } } }
        }
    }
}

/// # Safety
/// All the values are written.
#[inline(always)]
unsafe fn written<T>(values: &[MaybeUninit<T>]) -> &[T] {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
}

/// Maps the values into `room`.
#[inline(always)]
pub(super) fn map_into<'r, T>(
    room: &'r mut Room<T>,
    values: &[__m256i],
    map: impl Fn(__m256i) -> T,
) -> &'r [T] {
    let room = &mut room[..values.len()];
    for (slot, &value) in room.iter_mut().zip(values) {
        slot.write(map(value));
    }
    // SAFETY: each slot was just written.
    unsafe { written(room) }
}
