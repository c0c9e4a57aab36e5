//! The three stages of the Baillie-PSW test, on words in lanes.
//!
//! A word takes two digits, so R = 2^104 leaves 40 spare bits, and numbers up to 2^17 times the
//! modulus need no reduction before a product. Lanes cannot branch on their own s, the number of
//! twos in n ∓ 1; so each walks all the bits of n ∓ 1, and looks at its value only on the last s.

use crate::arch::avx512::intrinsics::*;
use std::array::from_fn;

use bytemuck::cast;

use super::super::digits::{DIGIT_MASK, splat};
use super::gcd::trailing_zeros;
use super::ring::{Digits, Ring, carried};
use super::{VECTORS, Vectors};
use crate::word::ExactDivisor;
use crate::{WORD_LANES, Words};

type Masks = [__mmask8; VECTORS];

/// The moduli, and the exponent n ∓ 1 of each.
struct Candidates {
    n: Vectors,
    rings: [Ring<2>; VECTORS],
    exponents: Vectors,
    twos: Vectors,
    /// The most bits, and the most twos, in any exponent.
    bits: u32,
    most_twos: u32,
}

impl Candidates {
    avx512! {
        #[inline]
        fn new(n: &Words, step: i64) -> Self {
            let exponents = n.map(|n| n.wrapping_add_signed(step));
            let vectors: Vectors = cast(exponents);
            Self {
                n: cast(*n),
                rings: digits(n.map(u128::from)).map(|modulus| Ring::new(modulus)),
                exponents: vectors,
                twos: vectors.map(|exponent| trailing_zeros(exponent)),
                bits: 64 - exponents.iter().fold(0, |all, e| all | e).leading_zeros(),
                most_twos: exponents.iter().map(|e| e.trailing_zeros()).max().unwrap_or(0),
            }
        }

        #[inline]
        fn has_bit(&self, i: usize, position: u32) -> __mmask8 {
            _mm512_test_epi64_mask(self.exponents[i], splat(1 << position))
        }

        /// The lanes for which `position` is s, and those for which it is at most s.
        #[inline]
        fn at_end(&self, i: usize, position: u32) -> (__mmask8, __mmask8) {
            let position = splat(position.into());
            (_mm512_cmpeq_epu64_mask(position, self.twos[i]), _mm512_cmple_epu64_mask(position, self.twos[i]))
        }

        /// The lanes in which `form` stands for `small`, and those in which it stands for its negative.
        #[inline]
        fn equals(&self, i: usize, form: &Digits<2>, small: __m512i) -> (__mmask8, __mmask8) {
            let [low, high] = self.rings[i].decode(form);
            let word = _mm512_or_si512(low, _mm512_slli_epi64::<52>(high));
            (_mm512_cmpeq_epu64_mask(word, small), _mm512_cmpeq_epu64_mask(word, _mm512_sub_epi64(self.n[i], small)))
        }
    }
}

/// R mod n: the form of 1.
#[inline]
fn ones(n: &Words) -> [u128; WORD_LANES] {
    n.map(|n| (1 << 104) % u128::from(n))
}

#[inline(always)]
fn digits(values: [u128; WORD_LANES]) -> [Digits<2>; VECTORS] {
    let low: Vectors = cast(values.map(|value| value as u64 & DIGIT_MASK));
    let high: Vectors = cast(values.map(|value| (value >> 52) as u64));
    from_fn(|i| [low[i], high[i]])
}

avx512! {
    #[inline]
    fn add(a: Digits<2>, b: Digits<2>) -> Digits<2> {
        carried(from_fn(|j| _mm512_add_epi64(a[j], b[j])))
    }

    #[inline]
    fn select(mask: __mmask8, set: Digits<2>, clear: Digits<2>) -> Digits<2> {
        from_fn(|j| _mm512_mask_mov_epi64(clear[j], mask, set[j]))
    }

    pub(super) fn trial_divide(n: Vectors, divisors: &[ExactDivisor]) -> Masks {
        let mut survivors = n.map(|n| _mm512_test_epi64_mask(n, splat(1)));
        for divisor in divisors {
            for i in 0..VECTORS {
                let quotient = _mm512_mullo_epi64(n[i], splat(divisor.inverse));
                survivors[i] = _mm512_mask_cmpgt_epu64_mask(survivors[i], quotient, splat(divisor.max_quotient));
            }
        }
        survivors
    }

    /// With n − 1 = d·2^s: whether 2^d ≡ 1, or 2^(d·2^r) ≡ −1 for some r < s.
    pub(super) fn strong_test(n: &Words) -> Masks {
        let candidates = Candidates::new(n, -1);
        let mut power = digits(ones(n));
        let mut passed = [0; VECTORS];
        for position in (1..candidates.bits).rev() {
            for (i, power) in power.iter_mut().enumerate() {
                let square = candidates.rings[i].mul(power, power);
                *power = add(square, select(candidates.has_bit(i, position), square, [splat(0); 2]));
            }
            for i in (0..VECTORS).filter(|_| position <= candidates.most_twos) {
                let (is_first, is_in_tail) = candidates.at_end(i, position);
                let (is_one, is_minus_one) = candidates.equals(i, &power[i], splat(1));
                passed[i] |= is_first & is_one | is_in_tail & is_minus_one;
            }
        }
        passed
    }

    /// With n + 1 = d·2^s: whether (V(d), V(d + 1)) ≡ ±(2, P), or V(d·2^r) ≡ 0 for some r < s − 1.
    pub(super) fn lucas_test(n: &Words, p: &Words) -> Masks {
        assert!(p.iter().all(|&p| p < 1 << 16));
        let (candidates, ones) = (Candidates::new(n, 1), ones(n));
        let forms = |small: &Words| digits(from_fn(|lane| u128::from(small[lane]) * ones[lane]));
        let negative_forms = |small: &Words| digits(from_fn(|lane| u128::from(small[lane]) * (u128::from(n[lane]) - ones[lane])));
        let (minus_two, minus_p) = (negative_forms(&[2; _]), negative_forms(p));
        // V(k) and V(k + 1), where k is the exponent's bits so far.
        let (mut v, mut next) = (forms(&[2; _]), forms(p));
        let p: Vectors = cast(*p);
        let mut passed = [0; VECTORS];
        for position in (1..candidates.bits).rev() {
            for i in 0..VECTORS {
                let (ring, bit) = (&candidates.rings[i], candidates.has_bit(i, position));
                let doubled = select(bit, next[i], v[i]);
                let even = add(ring.mul(&doubled, &doubled), minus_two[i]);
                let odd = add(ring.mul(&v[i], &next[i]), minus_p[i]);
                (v[i], next[i]) = (select(bit, odd, even), select(bit, even, odd));
            }
            for i in (0..VECTORS).filter(|_| position <= candidates.most_twos) {
                let (is_first, is_in_tail) = candidates.at_end(i, position);
                let (is_two, is_minus_two) = candidates.equals(i, &v[i], splat(2));
                let (is_p, is_minus_p) = candidates.equals(i, &next[i], p[i]);
                passed[i] |= is_first & (is_two & is_p | is_minus_two & is_minus_p);
                if position >= 2 {
                    let (is_zero, is_modulus) = candidates.equals(i, &v[i], splat(0));
                    passed[i] |= is_in_tail & (is_zero | is_modulus);
                }
            }
        }
        passed
    }
}
