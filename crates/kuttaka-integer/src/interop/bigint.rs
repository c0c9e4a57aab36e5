//! Conversion to and from num-bigint's types, in O(n).

use num_bigint::{BigInt, BigUint, Sign, ToBigInt, ToBigUint};

use crate::{Integer, OutOfRange};

fn magnitude(value: &Integer) -> BigUint {
    let halves = |&limb: &u64| [limb as u32, (limb >> 32) as u32];
    BigUint::new(value.limbs().iter().flat_map(halves).collect())
}

// There is no `From` for their references: with a second impl for a reference, the type of
// `&5.into()` would not be inferred, and turning the feature on would break other code.
impl From<BigUint> for Integer {
    fn from(value: BigUint) -> Self {
        Self::from_words(value.iter_u64_digits(), 0)
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        let (sign, magnitude) = value.into_parts();
        Self::from(magnitude).with_sign(sign == Sign::Minus)
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> Self {
        let sign = if value.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        Self::from_biguint(sign, magnitude(value))
    }
}

impl From<Integer> for BigInt {
    fn from(value: Integer) -> Self {
        Self::from(&value)
    }
}

impl TryFrom<&Integer> for BigUint {
    type Error = OutOfRange;

    fn try_from(value: &Integer) -> Result<Self, OutOfRange> {
        value.to_biguint().ok_or(OutOfRange { target: "BigUint" })
    }
}

impl TryFrom<Integer> for BigUint {
    type Error = OutOfRange;

    fn try_from(value: Integer) -> Result<Self, OutOfRange> {
        Self::try_from(&value)
    }
}

impl ToBigInt for Integer {
    fn to_bigint(&self) -> Option<BigInt> {
        Some(self.into())
    }
}

impl ToBigUint for Integer {
    fn to_biguint(&self) -> Option<BigUint> {
        (!self.is_negative()).then(|| magnitude(self))
    }
}
