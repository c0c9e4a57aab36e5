//! The ring for a modulus below 2^64.

use kuttaka_kernels::word::{Montgomery64, gcd_u64};

use super::Ring;
use crate::control::Poller;
use crate::{Integer, Stopped};

impl Ring for Montgomery64 {
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        Montgomery64::one(self)
    }

    #[inline]
    fn element(&self, value: u64) -> u64 {
        self.encode(value)
    }

    fn to_integer(&self, a: &u64) -> Integer {
        self.decode(*a).into()
    }

    #[inline]
    fn encode_scaled(&self, value: &Integer) -> u64 {
        u64::try_from(value).expect("the value is below the modulus")
    }

    #[inline]
    fn decode_scaled(&self, a: &u64) -> Integer {
        (*a).into()
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        Montgomery64::add(self, *a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        Montgomery64::sub(self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        Montgomery64::mul(self, *a, *b)
    }

    #[inline]
    fn gcd_with_modulus(&self, a: &u64) -> Integer {
        // Montgomery form multiplies by a unit, which leaves the gcd as it is.
        gcd_u64(*a, self.modulus()).into()
    }

    #[inline]
    fn power_of_two(&self, exponent: &Integer, _: &mut Poller) -> Result<u64, Stopped> {
        let exponent = u64::try_from(exponent).expect("the exponent is below the modulus");
        let one = Ring::one(self);
        Ok(self.pow(Ring::add(self, &one, &one), exponent))
    }
}
