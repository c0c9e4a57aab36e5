//! Stein's binary gcd in lanes. A lane whose numbers are equal is finished, and is masked off.

use crate::arch::avx512::intrinsics::*;

use super::super::digits::splat;
use super::{VECTORS, Vectors};

avx512! {
    /// 64 for zero, and a shift by 64 gives zero.
    #[inline]
    pub(super) fn trailing_zeros(x: __m512i) -> __m512i {
        _mm512_popcnt_epi64(_mm512_andnot_si512(x, _mm512_sub_epi64(x, splat(1))))
    }

    pub(super) fn gcd(mut a: Vectors, mut b: Vectors) -> Vectors {
        let mut twos = a;
        for i in 0..VECTORS {
            // gcd(x, 0) = gcd(x, x).
            let either = _mm512_or_si512(a[i], b[i]);
            twos[i] = trailing_zeros(either);
            for x in [&mut a[i], &mut b[i]] {
                *x = _mm512_mask_mov_epi64(*x, _mm512_testn_epi64_mask(*x, *x), either);
                *x = _mm512_srlv_epi64(*x, trailing_zeros(*x));
            }
        }
        loop {
            let mut any_active = 0;
            // Looking at the masks every other step keeps that off the critical path.
            for round in 0..2 {
                for i in 0..VECTORS {
                    let active = _mm512_cmpneq_epu64_mask(a[i], b[i]);
                    let shift = trailing_zeros(_mm512_xor_si512(a[i], b[i]));
                    let larger = _mm512_max_epu64(a[i], b[i]);
                    b[i] = _mm512_min_epu64(a[i], b[i]);
                    a[i] = _mm512_mask_srlv_epi64(a[i], active, _mm512_sub_epi64(larger, b[i]), shift);
                    any_active |= if round == 0 { 0 } else { active };
                }
            }
            if any_active == 0 {
                return std::array::from_fn(|i| _mm512_sllv_epi64(a[i], twos[i]));
            }
        }
    }

    /// Kaliski's almost-inverse: instead of halving a cofactor modulo m, double the other one.
    ///
    /// Throughout, a·u ≡ ±x·2^k, a·v ≡ ∓y·2^k and m = x·v + y·u, so no cofactor exceeds m.
    pub(super) fn almost_inverse(a: Vectors, m: Vectors) -> [Vectors; 3] {
        let mut k = a.map(|a| trailing_zeros(a));
        let (mut x, mut y): (Vectors, _) = (std::array::from_fn(|i| _mm512_srlv_epi64(a[i], k[i])), m);
        let (mut u, mut v) = ([splat(1); VECTORS], [splat(0); VECTORS]);
        let mut negative = [0; VECTORS];
        loop {
            let mut any_active = 0;
            for i in 0..VECTORS {
                let active = _mm512_cmpneq_epu64_mask(x[i], y[i]);
                let swapped = _mm512_cmplt_epu64_mask(x[i], y[i]);
                let shift = _mm512_maskz_mov_epi64(active, trailing_zeros(_mm512_xor_si512(x[i], y[i])));
                let larger = _mm512_max_epu64(x[i], y[i]);
                y[i] = _mm512_min_epu64(x[i], y[i]);
                x[i] = _mm512_mask_srlv_epi64(x[i], active, _mm512_sub_epi64(larger, y[i]), shift);
                let kept = _mm512_mask_mov_epi64(v[i], swapped, u[i]);
                u[i] = _mm512_mask_add_epi64(u[i], active, u[i], v[i]);
                v[i] = _mm512_sllv_epi64(kept, shift);
                k[i] = _mm512_add_epi64(k[i], shift);
                negative[i] ^= swapped;
                any_active |= active;
            }
            if any_active == 0 {
                // Now m = u + v, so v serves where u has the wrong sign.
                return [x, std::array::from_fn(|i| _mm512_mask_mov_epi64(u[i], negative[i], v[i])), k];
            }
        }
    }
}
