//! Montgomery's arithmetic modulo an odd word.
//!
//! The *form* of x is x·B mod m. To divide a product t by B, subtract the multiple q·m that has
//! the same low word, with q = t/m mod B; what is left is the difference of the high words.

use super::{add_mod, split, sub_mod, wide_mul};
use crate::{LaneRing, Temporaries, limbs};

/// The inverse of an odd word modulo 2^64.
#[inline]
pub const fn inverse_mod_2_64(odd: u64) -> u64 {
    // 3x XOR 2 is right to five bits, and each of Newton's steps doubles that.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut bits = 5;
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// An odd modulus, prepared. Its methods take and return fully reduced forms.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery64 {
    modulus: u64,
    inverse: u64,
    one: u64,
}

impl Montgomery64 {
    /// Prepares `modulus`, which must be odd. Costs one division.
    #[inline]
    pub fn new(modulus: u64) -> Self {
        assert!(modulus % 2 == 1, "the modulus must be odd");
        Self {
            modulus,
            inverse: inverse_mod_2_64(modulus),
            one: modulus.wrapping_neg() % modulus,
        }
    }

    /// The modulus.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The form of 1.
    #[inline]
    pub fn one(&self) -> u64 {
        self.one
    }

    /// The form of any `x`. Costs one division.
    #[inline]
    pub fn encode(&self, x: u64) -> u64 {
        (wide_mul(x, self.one) % u128::from(self.modulus)) as u64
    }

    /// The reduced number whose form is `x`.
    #[inline]
    pub fn decode(&self, x: u64) -> u64 {
        self.mul(x, 1)
    }

    /// The product.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let [low, high] = split(wide_mul(a, b));
        let [_, excess] = split(wide_mul(low.wrapping_mul(self.inverse), self.modulus));
        sub_mod(high, excess, self.modulus)
    }

    /// The sum.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        add_mod(a, b, self.modulus)
    }

    /// The difference.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        sub_mod(a, b, self.modulus)
    }

    /// The power. Going from the low bit up lets the squarings and the products overlap.
    #[inline]
    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one;
        while exponent != 0 {
            let factor = std::hint::select_unpredictable(exponent & 1 == 1, base, self.one);
            base = self.mul(base, base);
            power = self.mul(power, factor);
            exponent >>= 1;
        }
        power
    }
}

/// A ring of one lane.
impl LaneRing for Montgomery64 {
    const LANES: usize = 1;
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn write(&self, a: &mut u64, _: usize, limbs: &[u64]) {
        limbs::copy_padded(std::slice::from_mut(a), limbs);
    }

    fn read<T>(&self, a: &u64, _: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        reader(&[*a])
    }

    #[inline(always)]
    fn add(&self, out: &mut u64, a: &u64, b: &u64) {
        *out = self.add(*a, *b);
    }

    #[inline(always)]
    fn sub(&self, out: &mut u64, a: &u64, b: &u64) {
        *out = self.sub(*a, *b);
    }

    #[inline(always)]
    fn mul(&self, out: &mut u64, a: &u64, b: &u64) {
        *out = self.mul(*a, *b);
    }

    #[inline(always)]
    fn square(&self, out: &mut u64, a: &u64) {
        *out = self.mul(*a, *a);
    }

    #[inline(always)]
    fn run<T>(&self, _: &mut Temporaries<u64>, work: impl FnOnce(&mut Temporaries<u64>) -> T) -> T {
        work(&mut [0; _])
    }
}
