//! The lane rings for a modulus m below 2^128, whose operations are inlined and stay in registers.
//!
//! One digit is kept fully reduced, which costs little and admits all 52 bits. Two and three are
//! [`lazy`].

use crate::arch::avx512::intrinsics::*;

use super::super::Avx512;
use super::super::digits::{DIGIT_BITS, DIGIT_MASK, LANES};
use super::lazy::{self, broadcast, repeated};
use super::ring::{Digits, gather, scatter};
use crate::arch::Cpu;
use crate::word::{inverse_mod_2_64, split};
use crate::{LaneRing, LaneTask, Temporaries};

const MAX_DIGITS: usize = 3;

/// The uncarried columns of a product.
type Columns = [__m512i; 2 * MAX_DIGITS];

struct ShortRing<const N: usize> {
    cpu: Avx512,
    modulus: Digits<N>,
    /// Not used with one digit, which it need not fit.
    twice_modulus: Digits<N>,
    /// 1/m mod β for one digit, and −1/m for more.
    inverse: __m512i,
}

/// Runs `task` in the fastest ring for the modulus.
#[inline]
pub(crate) fn run<T: LaneTask>(cpu: Avx512, modulus: u128, task: &mut T) -> T::Output {
    if modulus >> DIGIT_BITS == 0 {
        task.run(&ShortRing::<1>::new(cpu, modulus))
    } else if modulus >> lazy::max_bits(2) == 0 {
        task.run(&ShortRing::<2>::new(cpu, modulus))
    } else {
        task.run(&ShortRing::<MAX_DIGITS>::new(cpu, modulus))
    }
}

impl<const N: usize> ShortRing<N> {
    fn new(cpu: Avx512, modulus: u128) -> Self {
        let ([low, high], inverse) = (split(modulus << 1), inverse_mod_2_64(modulus as u64));
        let negated = inverse.wrapping_neg();
        let twice = [low, high, (modulus >> 127) as u64];
        Self {
            cpu,
            modulus: broadcast(&split(modulus)),
            twice_modulus: broadcast(if N == 1 { &[] } else { &twice }),
            inverse: repeated(if N == 1 { inverse } else { negated }),
        }
    }

    intrinsic_methods! {
        fn add_product(&self, columns: &mut Columns, at: usize, a: __m512i, b: __m512i) -> () {
            columns[at] = _mm512_madd52lo_epu64(columns[at], a, b);
            columns[at + 1] = _mm512_madd52hi_epu64(columns[at + 1], a, b);
        }

        /// Adds m to a digit that is negative.
        fn corrected(&self, digit: __m512i) -> __m512i {
            _mm512_min_epu64(digit, _mm512_add_epi64(digit, self.modulus[0]))
        }

        fn reduce(&self, out: &mut Digits<N>, mut columns: Columns) -> () {
            let zero = repeated(0);
            if N == 1 {
                let quotient = _mm512_madd52lo_epu64(zero, columns[0], self.inverse);
                let excess = _mm512_madd52hi_epu64(zero, quotient, self.modulus[0]);
                out[0] = self.corrected(_mm512_sub_epi64(columns[1], excess));
                return;
            }
            for i in 0..N {
                let quotient = _mm512_madd52lo_epu64(zero, columns[i], self.inverse);
                // The column is rounded up to a multiple of β, so its carry needs no product.
                let carry = _mm512_srli_epi64::<52>(_mm512_add_epi64(columns[i], repeated(DIGIT_MASK)));
                let carry = _mm512_madd52hi_epu64(carry, quotient, self.modulus[0]);
                for j in 1..N {
                    self.add_product(&mut columns, i + j, quotient, self.modulus[j]);
                }
                columns[i + 1] = _mm512_add_epi64(columns[i + 1], carry);
            }
            lazy::carry_into(out, |j| columns[N + j]);
        }
    }
}

impl<const N: usize> LaneRing for ShortRing<N> {
    const LANES: usize = LANES;
    type Element = Digits<N>;

    #[inline(always)]
    fn zero(&self) -> Digits<N> {
        [repeated(0); N]
    }

    #[inline]
    fn write(&self, a: &mut Digits<N>, lane: usize, limbs: &[u64]) {
        scatter(a, lane, limbs);
    }

    #[inline]
    fn read<T>(&self, a: &Digits<N>, lane: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        let mut limbs = [0; N];
        gather(&mut limbs, a, lane);
        reader(&limbs)
    }

    intrinsic_methods! {
        fn exchange_lanes(&self, out: &mut Digits<N>, a: &Digits<N>, distance: usize) -> () {
            lazy::exchange_lanes(out, a, distance)
        }

        fn add(&self, out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>) -> () {
            if N == 1 {
                let sum = _mm512_add_epi64(a[0], b[0]);
                out[0] = _mm512_min_epu64(sum, _mm512_sub_epi64(sum, self.modulus[0]));
            } else {
                lazy::add(out, a, b);
            }
        }

        fn sub(&self, out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>) -> () {
            if N == 1 {
                out[0] = self.corrected(_mm512_sub_epi64(a[0], b[0]));
            } else {
                lazy::sub(out, a, b, &self.twice_modulus);
            }
        }
    }

    #[inline(always)]
    fn mul(&self, out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>) {
        let mut columns = [repeated(0); _];
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                self.add_product(&mut columns, i + j, a, b);
            }
        }
        self.reduce(out, columns);
    }

    intrinsic_methods! {
        fn square(&self, out: &mut Digits<N>, a: &Digits<N>) -> () {
            let mut columns = [repeated(0); _];
            for (i, j) in [(0, 1), (0, 2), (1, 2)] {
                if j < N {
                    self.add_product(&mut columns, i + j, a[i], a[j]);
                }
            }
            for column in &mut columns {
                *column = _mm512_add_epi64(*column, *column);
            }
            for (i, &digit) in a.iter().enumerate() {
                self.add_product(&mut columns, 2 * i, digit, digit);
            }
            self.reduce(out, columns);
        }
    }

    #[inline(always)]
    fn run<T>(
        &self,
        _: &mut Temporaries<Digits<N>>,
        work: impl FnOnce(&mut Temporaries<Digits<N>>) -> T,
    ) -> T {
        with_features!(self.cpu, work(&mut [self.zero(); _]))
    }
}
