//! The traits of num-integer. `Self::name` is the inherent method, which takes precedence.

use num_integer::{ExtendedGcd, Roots};

use crate::{Bezout, Integer};

impl num_integer::Integer for Integer {
    fn div_floor(&self, other: &Self) -> Self {
        Self::div_floor(self, other)
    }

    fn mod_floor(&self, other: &Self) -> Self {
        self.rem_floor(other)
    }

    fn div_mod_floor(&self, other: &Self) -> (Self, Self) {
        self.div_rem_floor(other)
    }

    fn div_rem(&self, other: &Self) -> (Self, Self) {
        Self::div_rem(self, other)
    }

    fn gcd(&self, other: &Self) -> Self {
        crate::gcd(self, other)
    }

    fn lcm(&self, other: &Self) -> Self {
        crate::lcm(self, other)
    }

    fn extended_gcd(&self, other: &Self) -> ExtendedGcd<Self> {
        let Bezout { gcd, x, y } = crate::xgcd(self, other);
        ExtendedGcd { gcd, x, y }
    }

    fn is_multiple_of(&self, other: &Self) -> bool {
        Self::is_multiple_of(self, other)
    }

    fn is_even(&self) -> bool {
        Self::is_even(self)
    }

    fn is_odd(&self) -> bool {
        Self::is_odd(self)
    }
}

impl Roots for Integer {
    fn nth_root(&self, n: u32) -> Self {
        self.iroot(n.into())
    }
}
