//! Real and complex numbers in fixed point: an integer stands for itself over 2^bits.
//!
//! Each operation is off by a few units in the last place, which the caller's guard bits absorb.

use crate::Integer;

#[derive(Clone, Default)]
pub(super) struct Complex {
    pub(super) re: Integer,
    pub(super) im: Integer,
}

impl Complex {
    /// Whether it is no more than the error of rounding.
    pub(super) fn is_negligible(&self) -> bool {
        self.re.bit_length().max(self.im.bit_length()) <= 2
    }

    pub(super) fn add_multiple(&mut self, other: &Self, factor: i128) {
        if factor != 0 {
            self.re += &other.re * factor;
            self.im += &other.im * factor;
        }
    }
}

/// The number of bits after the point.
#[derive(Clone, Copy)]
pub(super) struct Precision(pub(super) u64);

impl Precision {
    pub(super) fn one(self) -> Complex {
        Complex {
            re: Integer::ONE << self.0,
            im: Integer::ZERO,
        }
    }

    pub(super) fn sqrt(self, n: u64) -> Integer {
        (Integer::from(n) << (2 * self.0)).isqrt()
    }

    /// By Machin's formula, 16·arccot 5 − 4·arccot 239.
    pub(super) fn pi(self) -> Integer {
        const GUARD_BITS: u64 = 32;
        let arccot = |x: i64| {
            let (mut sum, mut odd) = (Integer::ZERO, 1u64);
            let mut power = (Integer::ONE << (self.0 + GUARD_BITS)) / x;
            while power.bit_length() > 1 {
                sum += &power / odd;
                power /= -x * x;
                odd += 2;
            }
            sum
        };
        (arccot(5) * 16u64 - arccot(239) * 4u64) >> GUARD_BITS
    }

    pub(super) fn mul_real(self, a: &Integer, b: &Integer) -> Integer {
        (a * b) >> self.0
    }

    pub(super) fn mul(self, a: &Complex, b: &Complex) -> Complex {
        Complex {
            re: (&a.re * &b.re - &a.im * &b.im) >> self.0,
            im: (&a.re * &b.im + &a.im * &b.re) >> self.0,
        }
    }

    fn square(self, z: &Complex) -> Complex {
        Complex {
            re: ((&z.re + &z.im) * (&z.re - &z.im)) >> self.0,
            im: (&z.re * &z.im) >> (self.0 - 1),
        }
    }

    /// For `exponent ≥ 1`.
    pub(super) fn pow(self, z: &Complex, exponent: u64) -> Complex {
        match exponent {
            1 => z.clone(),
            _ if exponent.is_multiple_of(2) => self.square(&self.pow(z, exponent / 2)),
            _ => self.mul(&self.pow(z, exponent - 1), z),
        }
    }

    /// |z|².
    pub(super) fn norm(self, z: &Complex) -> Integer {
        (z.re.square() + z.im.square()) >> self.0
    }

    /// For a `z` that is not far below 1 in size.
    pub(super) fn reciprocal(self, z: &Complex) -> Complex {
        let norm = self.norm(z);
        Complex {
            re: (&z.re << self.0) / &norm,
            im: -(&z.im << self.0) / &norm,
        }
    }

    /// Taylor's series for z/2^k, squared k times. With Re z ≥ 0 the error is small relative to
    /// the result.
    pub(super) fn exp(self, z: &Complex) -> Complex {
        let whole_bits = (z.re.bit_length().max(z.im.bit_length())).saturating_sub(self.0);
        let halvings = whole_bits + self.0.isqrt();
        // At the finer precision, the same integers stand for z/2^k.
        let fine = Self(self.0 + halvings);
        let (mut sum, mut term, mut index) = (fine.one(), z.clone(), 1u64);
        while !term.is_negligible() {
            sum.re += &term.re;
            sum.im += &term.im;
            index += 1;
            term = fine.mul(&term, z);
            term.re /= index;
            term.im /= index;
        }
        let power = (0..halvings).fold(sum, |power, _| fine.square(&power));
        Complex {
            re: power.re >> halvings,
            im: power.im >> halvings,
        }
    }
}
