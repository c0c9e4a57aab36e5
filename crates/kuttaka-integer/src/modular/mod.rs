//! Arithmetic modulo any M ≥ 1.

mod chains;
mod error;
pub(crate) mod inverses;
mod long;
mod montgomery;
mod power_of_two;
mod residue;
mod window;
mod word;

use std::fmt;
use std::hash::{Hash, Hasher};

pub use error::{InvalidModulus, NotInvertible};
use long::LongModulus;
pub use residue::Residue;
use word::WordModulus;

use crate::Integer;
use crate::control::{Poller, Stopped};
use crate::gcd::gcd_and_cofactor;

/// A modulus M ≥ 1, prepared for any number of operations. It need not be prime, or odd.
///
/// Use [`pow`](Self::pow) and [`inverse`](Self::inverse) for single answers, and
/// [`residue`](Self::residue) for chains of operations.
///
/// # Examples
/// ```
/// # use kuttaka::Modulus;
/// let modulus = Modulus::new(10)?;
/// let three = modulus.residue(3);
/// assert_eq!((&three * &three + &three).to_integer(), 2);
/// assert_eq!(modulus.pow(&3.into(), &(-2).into())?, 9);
///
/// assert!(*modulus.value() == 10 && modulus.zero().is_zero());
/// assert!(Modulus::new(1)?.one().is_zero());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Modulus {
    value: Integer,
    arithmetic: Arithmetic,
}

#[derive(Clone)]
#[allow(
    clippy::large_enum_variant,
    reason = "a box would add an allocation to every long modulus"
)]
enum Arithmetic {
    Word(WordModulus),
    Long(LongModulus),
}

impl Modulus {
    /// Prepares `value`, in O(n). The first product or power adds the cost of a few products.
    ///
    /// # Errors
    /// [`InvalidModulus`] if `value` is less than 1.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Modulus;
    /// assert!(Modulus::new(1).is_ok());
    /// assert!(Modulus::new(0).is_err());
    /// ```
    pub fn new(value: impl Into<Integer>) -> Result<Self, InvalidModulus> {
        let value = value.into();
        if !value.is_positive() {
            return Err(InvalidModulus::new(value));
        }
        Ok(Self::positive(value))
    }

    fn positive(value: Integer) -> Self {
        let arithmetic = match *value.limbs() {
            [word] => Arithmetic::Word(WordModulus::new(word)),
            ref limbs => Arithmetic::Long(LongModulus::new(limbs)),
        };
        Self { value, arithmetic }
    }

    /// M itself.
    #[inline]
    #[must_use]
    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// The class of `value`, which may be any integer. Costs one or two divisions.
    ///
    /// # Examples
    /// ```
    /// let clock = kuttaka::Modulus::new(12).unwrap();
    /// assert_eq!(clock.residue(-1), clock.residue(23));
    /// ```
    #[must_use]
    pub fn residue(&self, value: impl Into<Integer>) -> Residue<'_> {
        Residue::new(self, &value.into())
    }

    /// The class of 0. Costs O(n).
    #[must_use]
    pub fn zero(&self) -> Residue<'_> {
        self.residue(0u8)
    }

    /// The class of 1, which modulo 1 is that of 0. Costs one division.
    #[must_use]
    pub fn one(&self) -> Residue<'_> {
        self.residue(1u8)
    }

    /// `value` reduced into [0, M). Costs one division.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Modulus::new(12).unwrap().reduce(&(-1).into()), 11);
    /// ```
    #[must_use]
    pub fn reduce(&self, value: &Integer) -> Integer {
        match &self.arithmetic {
            Arithmetic::Word(_) => value.rem_euclid_u64(self.value.low_limb()).into(),
            Arithmetic::Long(long) => Integer::from_buffer(false, long.reduce(value)),
        }
    }

    /// The x in [0, M) with `value`·x ≡ 1; modulo 1 that is 0. Costs one extended gcd.
    ///
    /// # Errors
    /// [`NotInvertible`], carrying the factor that `value` shares with M.
    ///
    /// # Examples
    /// ```
    /// let modulus = kuttaka::Modulus::new(15).unwrap();
    /// assert_eq!(modulus.inverse(&7.into()), Ok(13.into()));
    /// assert_eq!(*modulus.inverse(&6.into()).unwrap_err().gcd(), 3);
    /// ```
    pub fn inverse(&self, value: &Integer) -> Result<Integer, NotInvertible> {
        let (gcd, cofactor) = gcd_and_cofactor(value, &self.value);
        if !gcd.is_one() {
            return Err(NotInvertible::new(value.clone(), self.value.clone(), gcd));
        }
        Ok(if cofactor.is_negative() {
            cofactor + &self.value
        } else {
            cofactor
        })
    }

    /// `base` to the power `exponent`, in [0, M), with 0⁰ = 1. A negative exponent raises the
    /// inverse. Costs a little over one modular squaring per bit of the exponent.
    ///
    /// # Errors
    /// [`NotInvertible`] if `exponent` is negative and `base` shares a factor with M.
    ///
    /// # Examples
    /// ```
    /// let modulus = kuttaka::Modulus::new(1_000_000_007).unwrap();
    /// assert_eq!(modulus.pow(&2.into(), &10u64.pow(18).into()), Ok(719_476_260.into()));
    /// ```
    pub fn pow(&self, base: &Integer, exponent: &Integer) -> Result<Integer, NotInvertible> {
        let inverse = (exponent.is_negative().then(|| self.inverse(base))).transpose()?;
        let base = inverse.as_ref().unwrap_or(base);
        Ok(Poller::to_the_end(|poller| {
            self.pow_magnitude(base, exponent, poller)
        }))
    }

    /// The power to the absolute value of `exponent`.
    pub(crate) fn pow_magnitude(
        &self,
        base: &Integer,
        exponent: &Integer,
        poller: &mut Poller,
    ) -> Result<Integer, Stopped> {
        Ok(match &self.arithmetic {
            _ if exponent.is_zero() => self.reduce(&Integer::ONE),
            Arithmetic::Word(word) => word
                .pow(base.rem_euclid_u64(self.value.low_limb()), exponent.limbs())
                .into(),
            Arithmetic::Long(long) if self.value.is_odd() => {
                let long = long.for_chain(exponent.bit_length()).unwrap_or(long);
                if *base == 2u8
                    && let Some(power) = long.power_of_two(exponent.limbs(), poller)
                {
                    return power;
                }
                long.decode(&long.pow(&long.encode(base), exponent.limbs(), poller)?)
            }
            Arithmetic::Long(_) => power_of_two::pow_by_parts(base, exponent, &self.value, poller)?,
        })
    }
}

impl Poller<'_> {
    /// 2^`exponent` modulo `modulus`, for `exponent ≥ 0`, with a step for each of its bits.
    pub fn power_of_two(
        &mut self,
        exponent: &Integer,
        modulus: &Modulus,
    ) -> Result<Integer, Stopped> {
        modulus.pow_magnitude(&2u8.into(), exponent, self)
    }

    /// V(k) and V(k + 1) of the Lucas sequence of x² − Px + 1, for `k ≥ 0`, with a step for each of
    /// its bits. `None` if `modulus` has no faster way than the operators of [`Residue`].
    pub fn lucas_pair(
        &mut self,
        p: &Integer,
        k: &Integer,
        modulus: &Modulus,
    ) -> Result<Option<[Integer; 2]>, Stopped> {
        let Arithmetic::Long(long) = &modulus.arithmetic else {
            return Ok(None);
        };
        let long = long.for_chain(2 * k.bit_length()).unwrap_or(long);
        long.lucas_pair(p, k.limbs(), self).transpose()
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Modulus").field(&self.value).finish()
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Modulus {}

impl Hash for Modulus {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}
