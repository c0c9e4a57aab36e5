//! The traits of num-traits. `Self::name` is the inherent method, which takes precedence.

use num_traits::{
    CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedNeg, CheckedRem, CheckedSub,
    ConstOne, ConstZero, Euclid, FromPrimitive, Num, One, Pow, Signed, ToPrimitive, Zero,
};

use crate::{Integer, ParseIntegerError};

impl Zero for Integer {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        Self::is_zero(self)
    }
}

impl ConstZero for Integer {
    const ZERO: Self = Self::ZERO;
}

impl One for Integer {
    fn one() -> Self {
        Self::ONE
    }
}

impl ConstOne for Integer {
    const ONE: Self = Self::ONE;
}

impl Num for Integer {
    type FromStrRadixErr = ParseIntegerError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntegerError> {
        Self::from_str_radix(text, radix)
    }
}

impl Signed for Integer {
    fn abs(&self) -> Self {
        Self::abs(self)
    }

    fn abs_sub(&self, other: &Self) -> Self {
        if self > other {
            self - other
        } else {
            Self::ZERO
        }
    }

    fn signum(&self) -> Self {
        Self::signum(self).into()
    }

    fn is_positive(&self) -> bool {
        Self::is_positive(self)
    }

    fn is_negative(&self) -> bool {
        Self::is_negative(self)
    }
}

macro_rules! primitives {
    (to $($method:ident: $type:ty),*) => {$(
        fn $method(&self) -> Option<$type> {
            self.try_into().ok()
        }
    )*};
    (from $($method:ident: $type:ty),*) => {$(
        fn $method(n: $type) -> Option<Self> {
            Some(n.into())
        }
    )*};
}

impl ToPrimitive for Integer {
    primitives!(to to_i64: i64, to_u64: u64, to_i128: i128, to_u128: u128);

    fn to_f32(&self) -> Option<f32> {
        // By way of an `f64` it would be rounded twice.
        let bits = self.float_bits(f32::MANTISSA_DIGITS - 1, f32::MAX_EXP as u64 - 1);
        Some(f32::from_bits(bits as u32))
    }

    fn to_f64(&self) -> Option<f64> {
        Some(Self::to_f64(self))
    }
}

impl FromPrimitive for Integer {
    primitives!(from from_i64: i64, from_u64: u64, from_i128: i128, from_u128: u128);

    fn from_f64(n: f64) -> Option<Self> {
        Self::from_f64(n)
    }
}

macro_rules! powers {
    ($Base:ty: $($exponent:ty)*) => {$(
        impl Pow<$exponent> for $Base {
            type Output = Integer;

            fn pow(self, exponent: $exponent) -> Integer {
                Integer::pow(&self, exponent as u64)
            }
        }

        impl Pow<&$exponent> for $Base {
            type Output = Integer;

            fn pow(self, exponent: &$exponent) -> Integer {
                Pow::pow(self, *exponent)
            }
        }
    )*};
}
powers!(Integer: u8 u16 u32 u64 usize);
powers!(&Integer: u8 u16 u32 u64 usize);

macro_rules! checked {
    ($Trait:ident $method:ident, $operator:tt, $is_defined:expr) => {
        impl $Trait for Integer {
            fn $method(&self, other: &Self) -> Option<Self> {
                $is_defined(other).then(|| self $operator other)
            }
        }
    };
}
checked!(CheckedAdd checked_add, +, |_| true);
checked!(CheckedSub checked_sub, -, |_| true);
checked!(CheckedMul checked_mul, *, |_| true);
checked!(CheckedDiv checked_div, /, is_divisor);
checked!(CheckedRem checked_rem, %, is_divisor);

fn is_divisor(value: &Integer) -> bool {
    !value.is_zero()
}

impl CheckedNeg for Integer {
    fn checked_neg(&self) -> Option<Self> {
        Some(-self)
    }
}

impl Euclid for Integer {
    fn div_euclid(&self, divisor: &Self) -> Self {
        Self::div_euclid(self, divisor)
    }

    fn rem_euclid(&self, divisor: &Self) -> Self {
        Self::rem_euclid(self, divisor)
    }

    fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self) {
        Self::div_rem_euclid(self, divisor)
    }
}

impl CheckedEuclid for Integer {
    fn checked_div_euclid(&self, divisor: &Self) -> Option<Self> {
        is_divisor(divisor).then(|| self.div_euclid(divisor))
    }

    fn checked_rem_euclid(&self, divisor: &Self) -> Option<Self> {
        is_divisor(divisor).then(|| self.rem_euclid(divisor))
    }
}
