//! Signed division, in its three roundings.

use kuttaka_kernels::word::{Reciprocal, join};
use kuttaka_kernels::{Buffer, Kernels};

use super::Integer;
use crate::div;

/// Fewer would not repay copying the others.
const MIN_DROPPED_LIMBS: usize = 32;

#[inline]
pub(super) fn quotient(a: &Integer, b: &Integer) -> Integer {
    quotient_from_tops(a, b).unwrap_or_else(|| a.div_rem(b).0)
}

/// A quotient much shorter than its divisor, from the leading limbs alone.
///
/// If those give q and r, the lower limbs take less than q from r, so q is right unless r < q.
#[inline]
fn quotient_from_tops(a: &Integer, b: &Integer) -> Option<Integer> {
    let (x, y) = (a.limbs(), b.limbs());
    let kept = x.len().checked_sub(y.len())? + 3;
    let dropped = y
        .len()
        .checked_sub(kept)
        .filter(|&len| len >= kept.max(MIN_DROPPED_LIMBS))?;
    let (quotient, remainder) =
        Integer::from_limbs(&x[dropped..]).div_rem(&Integer::from_limbs(&y[dropped..]));
    (remainder >= quotient).then(|| quotient.with_sign(a.is_negative() != b.is_negative()))
}

#[inline]
pub(super) fn remainder(a: &Integer, b: &Integer) -> Integer {
    match b.limbs() {
        &[word] => Integer::from_u128(a.is_negative(), a.magnitude_mod(word).into()),
        _ => a.div_rem(b).1,
    }
}

impl Integer {
    /// The quotient rounded toward zero, and the remainder, which has the sign of `self`: the
    /// results of `/` and `%` from one division. Costs O(M(n)).
    ///
    /// # Panics
    /// If `divisor` is zero; see [`checked_div_rem`](Self::checked_div_rem).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// let (quotient, remainder) = Integer::from(-7).div_rem(&2.into());
    /// assert!(quotient == -3 && remainder == -1);
    /// ```
    #[inline]
    #[must_use]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(!divisor.is_zero(), "division by zero");
        let (Some(x), Some(y)) = (self.small(), divisor.small()) else {
            return self.long_div_rem(divisor);
        };
        let quotient = x / y;
        (
            Self::from_u128(self.is_negative() != divisor.is_negative(), quotient),
            Self::from_u128(self.is_negative(), x - quotient * y),
        )
    }

    fn long_div_rem(&self, divisor: &Self) -> (Self, Self) {
        let negative = self.is_negative() != divisor.is_negative();
        match divisor.limbs() {
            &[word] => {
                let mut quotient = Buffer::from(self.limbs());
                let remainder = Reciprocal::new(word).divide(&mut quotient);
                (
                    Self::from_buffer(negative, quotient),
                    Self::from_u128(self.is_negative(), remainder.into()),
                )
            }
            &[low, high] => self.two_limb_div_rem(join(low, high), negative),
            limbs if limbs.len() > self.limbs().len() => (Self::ZERO, self.clone()),
            limbs => {
                let (quotient, remainder) = div::div_rem(Kernels::active(), self.limbs(), limbs);
                (
                    Self::from_buffer(negative, quotient),
                    Self::from_buffer(self.is_negative(), remainder),
                )
            }
        }
    }

    #[inline(never)]
    fn two_limb_div_rem(&self, divisor: u128, negative: bool) -> (Self, Self) {
        let numerator = self.limbs();
        let signed = |remainder| Self::from_u128(self.is_negative(), remainder);
        if numerator.len() > 4 {
            let mut quotient = Buffer::dirty(numerator.len() - 1);
            let remainder = div::by_two_limbs(&mut quotient, numerator, divisor);
            return (Self::from_buffer(negative, quotient), signed(remainder));
        }
        // This quotient is mostly inline, and then needs no buffer.
        let mut limbs = [0; 3];
        let remainder = div::by_two_limbs(&mut limbs[..numerator.len() - 1], numerator, divisor);
        let quotient = match limbs {
            [low, high, 0] => Self::from_u128(negative, join(low, high)),
            _ => Self::from_buffer(negative, limbs[..].into()),
        };
        (quotient, signed(remainder))
    }

    /// [`div_rem`](Self::div_rem), or `None` if `divisor` is zero. Costs one division.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::ONE.checked_div_rem(&Integer::ZERO), None);
    /// ```
    #[must_use]
    pub fn checked_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        (!divisor.is_zero()).then(|| self.div_rem(divisor))
    }

    /// The quotient, if the division leaves no remainder and `divisor` is not zero. Costs at most
    /// one division.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(574).div_exact(&(-14).into()), Some((-41).into()));
    /// assert_eq!(Integer::from(574).div_exact(&15.into()), None);
    /// ```
    #[must_use]
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        if self.trailing_zeros().unwrap_or(u64::MAX) < divisor.trailing_zeros()? {
            return None;
        }
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The quotient of a division that is known to leave no remainder. If it does leave one, the
    /// result is unspecified; [`div_exact`](Self::div_exact) checks.
    ///
    /// Costs O(M(k)) for a quotient of k limbs, however long the divisor, beyond passing its low
    /// zeros. That is about half a division when the two are of a like, moderate length.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// let power = |exponent| Integer::from(-6).pow(exponent);
    /// assert_eq!(power(1003).div_assuming_exact(&power(1000)), -216);
    /// ```
    #[inline]
    #[must_use]
    pub fn div_assuming_exact(&self, divisor: &Self) -> Self {
        let (x, y) = (self.limbs(), divisor.limbs());
        if self.small().is_none() && x.len() >= y.len() {
            let kernels = Kernels::active();
            if div::exact::pays(kernels, x.len() - y.len() + 1, y.len()) {
                let negative = self.is_negative() != divisor.is_negative();
                return Self::from_buffer(negative, div::exact::divide(kernels, x, y));
            }
        }
        self.div_rem(divisor).0
    }

    /// The quotient rounded down, and the remainder, which has the sign of `divisor`. Costs one
    /// division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// let (quotient, remainder) = Integer::from(7).div_rem_floor(&Integer::from(-2));
    /// assert!(quotient == -4 && remainder == -1);
    /// ```
    #[must_use]
    pub fn div_rem_floor(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.signum() == -divisor.signum() {
            return (quotient - 1u8, remainder + divisor);
        }
        (quotient, remainder)
    }

    /// The quotient rounded down. Costs one division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-7).div_floor(&2.into()), -4);
    /// ```
    #[must_use]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        self.div_rem_floor(divisor).0
    }

    /// The remainder that has the sign of `divisor`. Costs one division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-7).rem_floor(&2.into()), 1);
    /// ```
    #[must_use]
    pub fn rem_floor(&self, divisor: &Self) -> Self {
        let remainder = self % divisor;
        if remainder.signum() == -divisor.signum() {
            remainder + divisor
        } else {
            remainder
        }
    }

    /// The quotient and the remainder for which 0 ≤ remainder < |`divisor`|. Costs one division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// let (quotient, remainder) = Integer::from(-7).div_rem_euclid(&Integer::from(-2));
    /// assert!(quotient == 4 && remainder == 1);
    /// ```
    #[must_use]
    pub fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.is_negative() {
            return (
                quotient - divisor.signum(),
                remainder.plus_magnitude_of(divisor),
            );
        }
        (quotient, remainder)
    }

    /// The quotient that leaves a non-negative remainder. Costs one division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(7).div_euclid(&(-2).into()), -3);
    /// ```
    #[must_use]
    pub fn div_euclid(&self, divisor: &Self) -> Self {
        self.div_rem_euclid(divisor).0
    }

    /// The least non-negative remainder. Costs one division.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-7).rem_euclid(&(-5).into()), 3);
    /// ```
    #[must_use]
    pub fn rem_euclid(&self, divisor: &Self) -> Self {
        let remainder = self % divisor;
        if remainder.is_negative() {
            remainder.plus_magnitude_of(divisor)
        } else {
            remainder
        }
    }

    /// The least non-negative remainder modulo a word. Costs O(n), with no allocation.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-7).rem_euclid_u64(5), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn rem_euclid_u64(&self, divisor: u64) -> u64 {
        let remainder = self.magnitude_mod(divisor);
        if self.is_negative() && remainder != 0 {
            divisor - remainder
        } else {
            remainder
        }
    }

    /// Whether this is `divisor` times some integer. Only 0 is a multiple of 0. Costs one
    /// division.
    ///
    /// # Examples
    /// ```
    /// assert!(kuttaka::Integer::from(574).is_multiple_of(&(-14).into()));
    /// ```
    #[must_use]
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        self.is_zero() || !divisor.is_zero() && (self % divisor).is_zero()
    }

    #[inline]
    pub(crate) fn magnitude_mod(&self, divisor: u64) -> u64 {
        assert!(divisor != 0, "division by zero");
        match self.small() {
            Some(x) => (x % u128::from(divisor)) as u64,
            None => Reciprocal::new(divisor).remainder(self.limbs()),
        }
    }

    fn plus_magnitude_of(self, other: &Self) -> Self {
        if other.is_negative() {
            self - other
        } else {
            self + other
        }
    }
}
