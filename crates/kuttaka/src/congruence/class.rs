//! The solution set of a congruence.

use std::{fmt, iter};

use crate::{Integer, InvalidModulus, Modulus};

/// All integers `x` with `x ≡ residue (mod period)`.
///
/// It is both a congruence to be solved and the answer to one. It displays as `2 (mod 3)`.
///
/// ```
/// assert_eq!(*kuttaka::ResidueClass::new(17, 5)?.residue(), 2);
/// assert_eq!(*kuttaka::ResidueClass::new(17, 5)?.period(), 5);
/// # Ok::<(), kuttaka::InvalidModulus>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ResidueClass {
    /// In `0..period`.
    residue: Integer,
    period: Integer,
}

impl ResidueClass {
    /// The class of `residue` modulo `period`. Costs one division.
    ///
    /// # Errors
    /// [`InvalidModulus`] if `period` is below 1.
    ///
    /// # Examples
    /// ```
    /// use kuttaka::ResidueClass;
    ///
    /// assert_eq!(ResidueClass::new(-1, 12)?.to_string(), "11 (mod 12)");
    /// assert!(ResidueClass::new(5, 0).is_err());
    /// # Ok::<(), kuttaka::InvalidModulus>(())
    /// ```
    pub fn new(
        residue: impl Into<Integer>,
        period: impl Into<Integer>,
    ) -> Result<Self, InvalidModulus> {
        let period = Modulus::new(period)?;
        Ok(Self::from_reduced(
            period.reduce(&residue.into()),
            period.value().clone(),
        ))
    }

    pub(crate) fn from_reduced(residue: Integer, period: Integer) -> Self {
        debug_assert!(!residue.is_negative() && residue < period);
        Self { residue, period }
    }

    /// The least non-negative member.
    #[must_use]
    pub fn residue(&self) -> &Integer {
        &self.residue
    }

    /// The step from one member to the next. It is at least 1.
    #[must_use]
    pub fn period(&self) -> &Integer {
        &self.period
    }

    /// Whether `x` is a member. Costs one division.
    ///
    /// ```
    /// assert!(kuttaka::ResidueClass::new(2, 5)?.contains(&(-3).into()));
    /// # Ok::<(), kuttaka::InvalidModulus>(())
    /// ```
    #[must_use]
    pub fn contains(&self, x: &Integer) -> bool {
        x.rem_euclid(&self.period) == self.residue
    }

    /// The members in `0..bound`, ascending. Each costs one addition.
    ///
    /// ```
    /// let class = kuttaka::ResidueClass::new(4, 5)?;
    /// assert_eq!(class.members_below(&19.into()).collect::<Vec<_>>(), [4, 9, 14]);
    /// # Ok::<(), kuttaka::InvalidModulus>(())
    /// ```
    pub fn members_below(&self, bound: &Integer) -> impl Iterator<Item = Integer> + use<> {
        let (period, bound) = (self.period.clone(), bound.clone());
        iter::successors(Some(self.residue.clone()), move |x| Some(x + &period))
            .take_while(move |x| *x < bound)
    }
}

impl fmt::Display for ResidueClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (mod {})", self.residue, self.period)
    }
}
