//! Residue classes, with operators.

use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::{fmt, ptr, slice};

use kuttaka_kernels::word::{add_mod, sub_mod};
use kuttaka_kernels::{Buffer, limbs};

use super::{Arithmetic, LongModulus, Modulus, NotInvertible, WordModulus};
use crate::Integer;
use crate::control::{Poller, Stopped};

/// An integer modulo a borrowed [`Modulus`], held in the form that multiplies fastest.
///
/// `+` and `-` cost O(n), and `*` about two products. It prints as its least non-negative member.
///
/// # Panics
/// An operator panics if its operands belong to moduli of different values.
///
/// # Examples
/// ```
/// let modulus = kuttaka::Modulus::new(1001).unwrap();
/// let mut factorial = modulus.one();
/// for factor in 1..=12 {
///     factorial *= modulus.residue(factor);
/// }
/// assert_eq!(factorial.to_string(), "77");
/// assert!((factorial * modulus.residue(13)).is_zero());
///
/// let clock = kuttaka::Modulus::new(12).unwrap();
/// assert_eq!(clock.one().modulus(), &clock);
/// assert!(clock.residue(24).is_zero() && clock.residue(13).is_one());
/// assert!(clock.residue(5).square().is_one());
/// ```
#[derive(Clone)]
pub struct Residue<'m> {
    modulus: &'m Modulus,
    form: Form,
}

/// Matches the modulus's [`Arithmetic`].
#[derive(Clone)]
enum Form {
    Word(u64),
    Long(Buffer),
}

impl Form {
    #[inline]
    fn limbs(&self) -> &[u64] {
        match self {
            Self::Word(word) => slice::from_ref(word),
            Self::Long(limbs) => limbs,
        }
    }

    #[inline]
    fn limbs_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Word(word) => slice::from_mut(word),
            Self::Long(limbs) => limbs,
        }
    }
}

impl<'m> Residue<'m> {
    pub(super) fn new(modulus: &'m Modulus, value: &Integer) -> Self {
        let form = match &modulus.arithmetic {
            Arithmetic::Word(word) => Form::Word(value.rem_euclid_u64(word.value())),
            Arithmetic::Long(long) => Form::Long(long.encode(value)),
        };
        Self { modulus, form }
    }

    /// The modulus.
    #[inline]
    #[must_use]
    pub fn modulus(&self) -> &'m Modulus {
        self.modulus
    }

    /// The member of the class that lies in [0, M). Costs one modular product.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Modulus::new(12).unwrap().residue(-1).to_integer(), 11);
    /// ```
    #[inline]
    #[must_use]
    pub fn to_integer(&self) -> Integer {
        match &self.modulus.arithmetic {
            Arithmetic::Word(_) => self.form.limbs()[0].into(),
            Arithmetic::Long(long) => long.decode(self.form.limbs()),
        }
    }

    /// Whether this is the class of 0. Costs at most O(n).
    #[inline]
    #[must_use]
    pub fn is_zero(&self) -> bool {
        limbs::trimmed(self.form.limbs()).is_empty()
    }

    /// Whether this is the class of 1. Costs one division; in a loop, keep
    /// [`Modulus::one`] and compare with that.
    #[must_use]
    pub fn is_one(&self) -> bool {
        *self == self.modulus.one()
    }

    /// The square. Costs a little less than a modular product.
    #[inline]
    #[must_use]
    pub fn square(&self) -> Self {
        let mut square = self.clone();
        let form = square.form.limbs_mut();
        match &self.modulus.arithmetic {
            Arithmetic::Word(word) => form[0] = word.mul(form[0], form[0]),
            Arithmetic::Long(long) => long.mul(form, None),
        }
        square
    }

    /// The inverse. Costs one extended gcd.
    ///
    /// # Errors
    /// [`NotInvertible`], carrying the factor shared with the modulus.
    ///
    /// # Examples
    /// ```
    /// let modulus = kuttaka::Modulus::new(10).unwrap();
    /// assert_eq!(modulus.residue(3).inverse(), Ok(modulus.residue(7)));
    /// ```
    pub fn inverse(&self) -> Result<Self, NotInvertible> {
        Ok(Self::new(
            self.modulus,
            &self.modulus.inverse(&self.to_integer())?,
        ))
    }

    /// The power, as [`Modulus::pow`] defines it and at that cost.
    ///
    /// # Errors
    /// [`NotInvertible`] if `exponent` is negative and there is no inverse.
    ///
    /// # Examples
    /// ```
    /// let modulus = kuttaka::Modulus::new(561).unwrap();
    /// assert!(modulus.residue(2).pow(&560.into()).unwrap().is_one());
    /// ```
    pub fn pow(&self, exponent: &Integer) -> Result<Self, NotInvertible> {
        let inverse = exponent.is_negative().then(|| self.inverse()).transpose()?;
        let base = inverse.as_ref().unwrap_or(self);
        Ok(Poller::to_the_end(|poller| {
            base.pow_magnitude(exponent, poller)
        }))
    }

    /// The power to the absolute value of `exponent`.
    pub(crate) fn pow_magnitude(
        &self,
        exponent: &Integer,
        poller: &mut Poller,
    ) -> Result<Self, Stopped> {
        let modulus = self.modulus;
        Ok(match &modulus.arithmetic {
            Arithmetic::Long(long)
                if !exponent.is_zero()
                    && modulus.value.is_odd()
                    && long.for_chain(exponent.bit_length()).is_none() =>
            {
                Self {
                    modulus,
                    form: Form::Long(long.pow(self.form.limbs(), exponent.limbs(), poller)?),
                }
            }
            _ => Self::new(
                modulus,
                &modulus.pow_magnitude(&self.to_integer(), exponent, poller)?,
            ),
        })
    }

    /// Runs `work` on the limbs of `other` in the form of this residue's own modulus.
    #[inline]
    fn combine(&mut self, other: &Residue, work: impl FnOnce(&Arithmetic, &mut [u64], &[u64])) {
        let arithmetic = &self.modulus.arithmetic;
        if ptr::eq(self.modulus, other.modulus) {
            work(arithmetic, self.form.limbs_mut(), other.form.limbs());
        } else {
            work(
                arithmetic,
                self.form.limbs_mut(),
                other.moved_to(self.modulus).form.limbs(),
            );
        }
    }

    /// Two moduli of one value need not share a form.
    #[cold]
    fn moved_to<'n>(&self, modulus: &'n Modulus) -> Residue<'n> {
        assert!(
            self.modulus == modulus,
            "the residues belong to different moduli"
        );
        Residue::new(modulus, &self.to_integer())
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $word:expr, $long:expr) => {
        impl $OpAssign<&Residue<'_>> for Residue<'_> {
            #[inline]
            fn $op_assign(&mut self, other: &Residue<'_>) {
                self.combine(other, |arithmetic, a, b| match arithmetic {
                    Arithmetic::Word(modulus) => a[0] = $word(modulus, a[0], b[0]),
                    Arithmetic::Long(modulus) => $long(modulus, a, b),
                });
            }
        }

        impl $OpAssign<Residue<'_>> for Residue<'_> {
            #[inline]
            fn $op_assign(&mut self, other: Residue<'_>) {
                self.$op_assign(&other);
            }
        }

        operator!(@value $Op $op $op_assign, Residue<'_>);
        operator!(@value $Op $op $op_assign, &Residue<'_>);
    };
    (@value $Op:ident $op:ident $op_assign:ident, $Right:ty) => {
        impl<'m> $Op<$Right> for Residue<'m> {
            type Output = Residue<'m>;

            #[inline]
            fn $op(mut self, other: $Right) -> Residue<'m> {
                self.$op_assign(other);
                self
            }
        }

        impl<'m> $Op<$Right> for &Residue<'m> {
            type Output = Residue<'m>;

            #[inline]
            fn $op(self, other: $Right) -> Residue<'m> {
                self.clone().$op(other)
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, |m: &WordModulus, a, b| add_mod(a, b, m.value()), LongModulus::add);
operator!(Sub sub, SubAssign sub_assign, |m: &WordModulus, a, b| sub_mod(a, b, m.value()), LongModulus::sub);
operator!(Mul mul, MulAssign mul_assign, WordModulus::mul, |m: &LongModulus, a, b| m.mul(a, Some(b)));

impl<'m> Neg for Residue<'m> {
    type Output = Residue<'m>;

    fn neg(mut self) -> Residue<'m> {
        let form = self.form.limbs_mut();
        match &self.modulus.arithmetic {
            Arithmetic::Word(word) => form[0] = sub_mod(0, form[0], word.value()),
            Arithmetic::Long(long) => long.negate(form),
        }
        self
    }
}

impl<'m> Neg for &Residue<'m> {
    type Output = Residue<'m>;

    fn neg(self) -> Residue<'m> {
        -self.clone()
    }
}

/// Residues of different moduli are unequal.
impl PartialEq for Residue<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if ptr::eq(self.modulus, other.modulus) {
            return self.form.limbs() == other.form.limbs();
        }
        self.modulus == other.modulus && self.to_integer() == other.to_integer()
    }
}

impl Eq for Residue<'_> {}

impl Hash for Residue<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_integer().hash(state);
    }
}

impl fmt::Display for Residue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_integer().fmt(f)
    }
}

impl fmt::Debug for Residue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (mod {})", self.to_integer(), self.modulus)
    }
}
