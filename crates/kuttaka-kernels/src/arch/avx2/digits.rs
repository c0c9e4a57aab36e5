//! Numbers as signed digits in doubles, for Montgomery's arithmetic.
//!
//! The radix β is a power of two, and a *balanced* digit is at most β/2 in magnitude. A double near
//! C = 1.5·2^52·β is a multiple of β, so a fused multiply-add into it keeps just the high part of a
//! product, and a second one recovers the low part. Nothing is lost as long as the high parts add
//! up to less than 2^51·β, and the low parts to less than 2^53.
//!
//! A number of weight w is at most w·m in magnitude. With R ≥ 64m, factors whose weights multiply
//! to 16 give at most 16m²/R + m/2 and a hair, which has weight 1 again.

use std::arch::x86_64::*;

use bytemuck::{Pod, cast, cast_mut};

use super::Avx2;
use crate::limbs;
use crate::word::inverse_mod_2_64;

pub(super) const LANES: usize = 8;

/// R over the bound on the modulus, in bits.
pub(super) const SPARE_BITS: u64 = 6;

/// A digit of each number. Two registers give the multiplier two independent chains.
pub(super) type Digit = [__m256d; 2];

/// Unlike the intrinsic, this needs no extension.
#[inline(always)]
pub(super) fn repeated(value: f64) -> Digit {
    cast([value; LANES])
}

/// Doubles in one register or in two.
pub(super) trait Registers: Pod {
    fn splat(value: f64) -> Self;
    fn plus(cpu: Avx2, a: Self, b: Self) -> Self;
    fn minus(cpu: Avx2, a: Self, b: Self) -> Self;
    fn times(cpu: Avx2, a: Self, b: Self) -> Self;
    fn fused(cpu: Avx2, a: Self, b: Self, c: Self) -> Self;
}

/// Defines each operation for one register, for two, and as a method of the token.
macro_rules! arithmetic {
    ($($(#[$doc:meta])* $name:ident($($operand:ident),*) = $intrinsic:ident;)*) => {
        impl Registers for __m256d {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                cast([value; 4])
            }

            $(#[inline(always)]
            fn $name(_: Avx2, $($operand: Self),*) -> Self {
                // SAFETY: the token proves the extensions.
                unsafe { $intrinsic($($operand),*) }
            })*
        }

        impl Registers for Digit {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                repeated(value)
            }

            $(#[inline(always)]
            fn $name(_: Avx2, $($operand: Self),*) -> Self {
                // SAFETY: the token proves the extensions.
                unsafe { [$intrinsic($($operand[0]),*), $intrinsic($($operand[1]),*)] }
            })*
        }

        impl Avx2 {$(
            $(#[$doc])*
            #[inline(always)]
            pub(super) fn $name<D: Registers>(self, $($operand: D),*) -> D {
                D::$name(self, $($operand),*)
            }
        )*}
    };
}

arithmetic! {
    plus(a, b) = _mm256_add_pd;
    minus(a, b) = _mm256_sub_pd;
    times(a, b) = _mm256_mul_pd;
    /// a·b + c, rounded once.
    fused(a, b, c) = _mm256_fmadd_pd;
}

/// A sum of products of digits: `high − C + low`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Column<D = Digit> {
    pub(super) high: D,
    pub(super) low: D,
}

/// The radix β.
#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub(super) cpu: Avx2,
    pub(super) bits: u32,
    /// C.
    pub(super) rounder: f64,
    reciprocal: f64,
}

impl Radix {
    #[inline(always)]
    pub(super) fn new(cpu: Avx2, bits: u32) -> Self {
        let radix = (1u64 << bits) as f64;
        Self {
            cpu,
            bits,
            rounder: (3u64 << 51) as f64 * radix,
            reciprocal: radix.recip(),
        }
    }

    /// The empty sum. Adding to a negative zero is an operation that the compiler drops.
    #[inline(always)]
    pub(super) fn column<D: Registers>(self) -> Column<D> {
        Column {
            high: D::splat(self.rounder),
            low: D::splat(-0.0),
        }
    }

    #[inline(always)]
    pub(super) fn add_product<D: Registers>(self, column: &mut Column<D>, a: D, b: D) {
        let cpu = self.cpu;
        let high = cpu.fused(a, b, column.high);
        let low = cpu.fused(a, b, cpu.minus(column.high, high));
        *column = Column {
            high,
            low: cpu.plus(column.low, low),
        };
    }

    /// The column's high parts, over β.
    #[inline(always)]
    pub(super) fn high<D: Registers>(self, column: Column<D>) -> D {
        self.carried(column.high, D::splat(-self.rounder * self.reciprocal))
    }

    /// `multiple/β + carry`.
    #[inline(always)]
    pub(super) fn carried<D: Registers>(self, multiple: D, carry: D) -> D {
        self.cpu.fused(multiple, D::splat(self.reciprocal), carry)
    }

    /// `value` as a balanced digit and a multiple of β.
    #[inline(always)]
    pub(super) fn split<D: Registers>(self, value: D) -> (D, D) {
        let (cpu, rounder) = (self.cpu, D::splat(self.rounder));
        let multiple = cpu.minus(cpu.plus(value, rounder), rounder);
        (cpu.minus(value, multiple), multiple)
    }

    /// Montgomery's step on a column with the parts `low`, below 2^52, and `high`·β. Returns the
    /// digit of the quotient, and the carry.
    #[inline(always)]
    pub(super) fn clear(self, low: Digit, high: Digit, modulus: LowDigit) -> (Digit, Digit) {
        let mut quotient = self.column();
        self.add_product(&mut quotient, low, repeated(modulus.inverse));
        // A short multiple of β, so it is exact.
        let cleared = self.cpu.fused(quotient.low, repeated(modulus.value), low);
        (quotient.low, self.carried(cleared, high))
    }

    /// The balanced digits of a number, without end.
    pub(super) fn digits(self, limbs: &[u64]) -> impl Iterator<Item = f64> {
        let mut carry = 0;
        (0..).step_by(self.bits as usize).map(move |place| {
            let value = (limbs::bits_at(limbs, place) & ((1 << self.bits) - 1)) + carry;
            let digit = self.balanced(value);
            carry = u64::from(digit != value as i64);
            digit as f64
        })
    }

    #[inline]
    pub(super) fn balanced(self, value: u64) -> i64 {
        let unused = u64::BITS - self.bits;
        (value << unused).cast_signed() >> unused
    }

    pub(super) fn low_digit(self, modulus: u64) -> LowDigit {
        LowDigit {
            value: self.balanced(modulus) as f64,
            inverse: self.balanced(inverse_mod_2_64(modulus).wrapping_neg()) as f64,
        }
    }

    /// Sets one lane to a number that leaves the spare bits free.
    #[inline]
    pub(super) fn write(self, digits: &mut [Digit], lane: usize, limbs: &[u64]) {
        assert!(limbs::bit_length(limbs) < u64::from(self.bits) * digits.len() as u64);
        for (digit, value) in digits.iter_mut().zip(self.digits(limbs)) {
            cast_mut::<_, [f64; LANES]>(digit)[lane] = value;
        }
    }

    /// The number with these digits, in two's complement.
    #[inline]
    pub(super) fn join(self, out: &mut [u64], mut digits: impl Iterator<Item = f64>) {
        let (mut pending, mut place) = (0i128, 0);
        for limb in out {
            while place < u64::BITS {
                pending += i128::from(digits.next().unwrap_or(0.0) as i64) << place;
                place += self.bits;
            }
            (*limb, pending, place) = (pending as u64, pending >> u64::BITS, place - u64::BITS);
        }
    }

    /// One lane, plus as many times the modulus as it takes to be at least zero. `out` is a limb
    /// longer than the modulus.
    #[inline]
    pub(super) fn read(self, out: &mut [u64], digits: &[Digit], lane: usize, modulus: &[u64]) {
        self.join(
            out,
            digits.iter().map(|&it| cast::<_, [f64; LANES]>(it)[lane]),
        );
        while out[modulus.len()].cast_signed() < 0 {
            let mut carry = false;
            for (limb, &addend) in out.iter_mut().zip(modulus.iter().chain(&[0])) {
                (*limb, carry) = limb.carrying_add(addend, carry);
            }
        }
    }
}

/// The lowest digit of the modulus, and −1/m mod β.
#[derive(Clone, Copy)]
pub(super) struct LowDigit {
    value: f64,
    inverse: f64,
}

#[inline(always)]
pub(super) fn exchange_lanes(out: &mut [Digit], a: &[Digit], distance: usize) {
    assert!(out.len() == a.len());
    for (out, &digit) in out.iter_mut().zip(a) {
        let lanes: [f64; LANES] = cast(digit);
        *out =
            cast::<[f64; LANES], _>(std::array::from_fn(|lane| lanes[(lane ^ distance) % LANES]));
    }
}
