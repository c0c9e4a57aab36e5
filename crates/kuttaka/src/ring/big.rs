//! The ring for a modulus of any size.

use super::Ring;
use crate::control::Poller;
use crate::{Integer, Modulus, Residue, Stopped, gcd};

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

    fn power_of_two(
        &self,
        exponent: &Integer,
        poller: &mut Poller,
    ) -> Result<Residue<'m>, Stopped> {
        Ok(self.residue(poller.power_of_two(exponent, self)?))
    }

    fn lucas_pair(
        &self,
        p: &Residue<'m>,
        k: &Integer,
        poller: &mut Poller,
    ) -> Result<[Residue<'m>; 2], Stopped> {
        match poller.lucas_pair(&p.to_integer(), k, self)? {
            Some(pair) => Ok(pair.map(|it| self.residue(it))),
            None => super::lucas_ladder(self, p, k, poller),
        }
    }
}
