//! Sums that are carried but not reduced, for the rings with one modulus m in all lanes.
//!
//! A number of weight w is below 2w·m: a difference adds 2m, which covers a subtrahend of weight 1.
//! Factors whose weights multiply to 16 have a product below 64m², so with R ≥ 64m Montgomery's
//! reduction brings that below 2m, to weight 1 again.

use crate::arch::avx512::intrinsics::*;

use bytemuck::cast;

use super::super::digits::{Block, DIGIT_BITS, DIGIT_MASK, LANES};
use super::ring::{Digits, scatter};

/// A word in every lane. Unlike `splat`, this needs no extension.
#[inline(always)]
pub(super) fn repeated(word: u64) -> __m512i {
    cast([word; LANES])
}

/// The longest modulus that this many digits leave room for.
pub(super) const fn max_bits(digits: usize) -> u64 {
    (digits * DIGIT_BITS - 6) as u64
}

/// A number in every lane.
#[inline]
pub(super) fn broadcast<const N: usize>(limbs: &[u64]) -> Digits<N> {
    let mut digits = [repeated(0); N];
    scatter(&mut digits, 0, limbs);
    digits.map(|digit| repeated(cast::<_, Block>(digit)[0]))
}

avx512! {
    #[inline]
    pub(super) fn add<const N: usize>(out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>) {
        carry_into(out, |j| _mm512_add_epi64(a[j], b[j]));
    }

    #[inline]
    pub(super) fn sub<const N: usize>(out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>, twice_modulus: &Digits<N>) {
        carry_into(out, |j| _mm512_sub_epi64(_mm512_add_epi64(a[j], twice_modulus[j]), b[j]));
    }

    /// A column may be negative, though the number is not.
    #[inline]
    pub(super) fn carry_into<const N: usize>(out: &mut Digits<N>, column: impl Fn(usize) -> __m512i) {
        let mut carry = repeated(0);
        for (j, digit) in out.iter_mut().enumerate() {
            let sum = _mm512_add_epi64(column(j), carry);
            carry = _mm512_srai_epi64::<52>(sum);
            *digit = if j + 1 < N { _mm512_and_si512(sum, repeated(DIGIT_MASK)) } else { sum };
        }
    }

    #[inline]
    pub(super) fn exchange_lanes(out: &mut [__m512i], a: &[__m512i], distance: usize) {
        assert!(out.len() == a.len());
        let sources = _mm512_xor_si512(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), repeated(distance as u64));
        for (out, &digit) in out.iter_mut().zip(a) {
            *out = _mm512_permutexvar_epi64(sources, digit);
        }
    }
}
