//! The lane rings for a modulus below 2^128, whose operations are inlined. Sums are not carried, so
//! a number of weight w has digits up to wβ/2, and its top digit is at most wβ/64.

use std::array::from_fn;

use super::Avx2;
use super::digits::{self, Column, Digit, LANES, LowDigit, Radix, SPARE_BITS, repeated};
use crate::word::{Montgomery64, split};
use crate::{LaneRing, LaneTask, Temporaries};

/// The bits of a digit, for one to three of them. The fullest column holds products up to β²/256,
/// 4β² and 8.25β², which must stay below 2^51·β.
const DIGIT_BITS: [u32; 3] = [51, 48, 47];

struct ShortRing<const N: usize> {
    cpu: Avx2,
    limbs: [u64; 2],
    modulus: [f64; N],
    low_digit: LowDigit,
}

/// Runs `task` in the fastest ring for the modulus.
#[inline]
pub(super) fn run<T: LaneTask>(cpu: Avx2, modulus: u128, task: &mut T) -> T::Output {
    let fits = |digits: usize| {
        modulus >> (digits as u64 * u64::from(DIGIT_BITS[digits - 1]) - SPARE_BITS) == 0
    };
    if fits(1) {
        task.run(&ShortRing::<1>::new(cpu, modulus))
    } else if let Ok(word) = u64::try_from(modulus) {
        // A word that takes two digits in a lane is faster on its own.
        task.run(&Montgomery64::new(word))
    } else if fits(2) {
        task.run(&ShortRing::<2>::new(cpu, modulus))
    } else {
        task.run(&ShortRing::<3>::new(cpu, modulus))
    }
}

impl<const N: usize> ShortRing<N> {
    fn new(cpu: Avx2, modulus: u128) -> Self {
        let (radix, limbs) = (Radix::new(cpu, DIGIT_BITS[N - 1]), split(modulus));
        let mut digits = radix.digits(&limbs);
        Self {
            cpu,
            limbs,
            modulus: from_fn(|_| digits.next().expect("the digits have no end")),
            low_digit: radix.low_digit(limbs[0]),
        }
    }

    #[inline(always)]
    fn radix(&self) -> Radix {
        Radix::new(self.cpu, DIGIT_BITS[N - 1])
    }

    /// Montgomery's reduction of the number whose columns `add_column` gives.
    #[inline(always)]
    fn reduce(&self, out: &mut [Digit; N], add_column: impl Fn(&mut Column, usize)) {
        let (radix, mut carry) = (self.radix(), repeated(-0.0));
        let mut quotient = self.zero();
        // Written out, since the compiler will not unroll a loop this long.
        macro_rules! columns {
            ($($k:literal)*) => {$(if $k < 2 * N - 1 {
                let mut column = radix.column();
                add_column(&mut column, $k);
                for i in ($k + 1usize).saturating_sub(N)..N.min($k) {
                    radix.add_product(&mut column, quotient[i], repeated(self.modulus[$k - i]));
                }
                let (low, high) = (self.cpu.plus(column.low, carry), radix.high(column));
                if let Some(digit) = quotient.get_mut($k) {
                    (*digit, carry) = radix.clear(low, high, self.low_digit);
                } else {
                    let (digit, multiple) = radix.split(low);
                    (out[$k % N], carry) = (digit, radix.carried(multiple, high));
                }
            })*};
        }
        columns!(0 1 2 3 4);
        out[N - 1] = carry;
    }
}

impl<const N: usize> LaneRing for ShortRing<N> {
    const LANES: usize = LANES;
    type Element = [Digit; N];

    #[inline(always)]
    fn zero(&self) -> [Digit; N] {
        [repeated(0.0); N]
    }

    #[inline]
    fn write(&self, a: &mut [Digit; N], lane: usize, limbs: &[u64]) {
        self.radix().write(a, lane, limbs);
    }

    #[inline]
    fn read<T>(&self, a: &[Digit; N], lane: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        let mut limbs = [0; 3];
        self.radix().read(&mut limbs, a, lane, &self.limbs);
        reader(&limbs)
    }

    #[inline(always)]
    fn exchange_lanes(&self, out: &mut [Digit; N], a: &[Digit; N], distance: usize) {
        digits::exchange_lanes(out, a, distance);
    }

    #[inline(always)]
    fn add(&self, out: &mut [Digit; N], a: &[Digit; N], b: &[Digit; N]) {
        for j in 0..N {
            out[j] = self.cpu.plus(a[j], b[j]);
        }
    }

    #[inline(always)]
    fn sub(&self, out: &mut [Digit; N], a: &[Digit; N], b: &[Digit; N]) {
        for j in 0..N {
            out[j] = self.cpu.minus(a[j], b[j]);
        }
    }

    #[inline(always)]
    fn mul(&self, out: &mut [Digit; N], a: &[Digit; N], b: &[Digit; N]) {
        self.reduce(
            out,
            #[inline(always)]
            |column, k| {
                for i in (k + 1).saturating_sub(N)..N.min(k + 1) {
                    self.radix().add_product(column, a[i], b[k - i]);
                }
            },
        );
    }

    #[inline(always)]
    fn square(&self, out: &mut [Digit; N], a: &[Digit; N]) {
        self.reduce(
            out,
            #[inline(always)]
            |column, k| {
                for i in (k + 1).saturating_sub(N)..k.div_ceil(2) {
                    (self.radix()).add_product(column, self.cpu.plus(a[i], a[i]), a[k - i]);
                }
                if k % 2 == 0 {
                    self.radix().add_product(column, a[k / 2], a[k / 2]);
                }
            },
        );
    }

    #[inline(always)]
    fn run<T>(
        &self,
        _: &mut Temporaries<[Digit; N]>,
        work: impl FnOnce(&mut Temporaries<[Digit; N]>) -> T,
    ) -> T {
        self.cpu.with_nearest_rounding(
            #[inline(always)]
            || work(&mut [self.zero(); _]),
        )
    }
}
