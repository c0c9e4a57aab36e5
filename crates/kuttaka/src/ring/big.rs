//! The ring for a modulus of any size.

use super::{Ring, square_and_double};
use crate::watch::Watch;
use crate::{Integer, Modulus, Residue, gcd};

/// A whole modular power is faster than its steps taken singly, but cannot be interrupted. Up to
/// this length it takes a small fraction of a second.
const MAX_UNWATCHED_POWER_BITS: u64 = 1 << 13;

impl<'m> Ring for &'m Modulus {
    type Element = Residue<'m>;

    fn zero(&self) -> Residue<'m> {
        Modulus::zero(self)
    }

    fn one(&self) -> Residue<'m> {
        Modulus::one(self)
    }

    fn element(&self, value: u64) -> Residue<'m> {
        self.residue(value)
    }

    fn encode_integer(&self, value: &Integer) -> Residue<'m> {
        self.residue(value)
    }

    fn to_integer(&self, a: &Residue<'m>) -> Integer {
        a.to_integer()
    }

    fn add(&self, a: &Residue<'m>, b: &Residue<'m>) -> Residue<'m> {
        a + b
    }

    fn sub(&self, a: &Residue<'m>, b: &Residue<'m>) -> Residue<'m> {
        a - b
    }

    fn mul(&self, a: &Residue<'m>, b: &Residue<'m>) -> Residue<'m> {
        a * b
    }

    fn square(&self, a: &Residue<'m>) -> Residue<'m> {
        a.square()
    }

    fn gcd_with_modulus(&self, a: &Residue<'m>) -> Integer {
        gcd(&a.to_integer(), self.value())
    }

    fn power_of_two<W: Watch>(
        &self,
        exponent: &Integer,
        watch: &mut W,
    ) -> Result<Residue<'m>, W::Stop> {
        if W::CAN_STOP && self.value().bit_length() > MAX_UNWATCHED_POWER_BITS {
            return square_and_double(self, exponent, watch);
        }
        Ok(self
            .element(2)
            .pow(exponent)
            .expect("2 is a unit modulo an odd number"))
    }
}
