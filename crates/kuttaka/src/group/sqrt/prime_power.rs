//! Square roots modulo `p^e`.
//!
//! The roots of 0 are the multiples of `p^⌈e/2⌉`. Any other square is `p^(2v)·u` for a unit `u`,
//! and its roots are `p^v·y` with `y² ≡ u (mod p^(e − 2v))`. For an odd `p` that has two solutions.
//! Modulo `2^f` it has two classes modulo `2^(f − 1)`, or for `f ≤ 3` all odd numbers.

use std::iter;

use super::prime;
use crate::factor::remove_all;
use crate::group::power::check_if_long;
use crate::group::{modulus, prime_power};
use crate::{Control, Factor, Integer, ResidueClass, Stopped, kronecker};

/// What is known of the roots before any is taken.
pub(super) enum Shape<'f> {
    OneClass(ResidueClass),
    /// `±p^v·y`, where `y² ≡ unit (mod p^precision)`.
    TwoClasses {
        p: &'f Integer,
        v: u64,
        unit: Integer,
        precision: u64,
    },
}

impl<'f> Shape<'f> {
    /// Fails with the least power of the prime modulo which `a` has no root.
    pub fn of(a: &Integer, factor: &'f Factor) -> Result<Self, Integer> {
        let (p, e) = (factor.value(), factor.exponent());
        let one_class = |root, k| Ok(Self::OneClass(ResidueClass::from_reduced(root, p.pow(k))));
        let mut unit = prime_power(factor).reduce(a);
        if unit.is_zero() {
            return one_class(Integer::ZERO, e.div_ceil(2));
        }
        let count = remove_all(&mut unit, p);
        let (v, precision) = (count / 2, e - count);
        if count % 2 == 1 || (p.is_odd() && kronecker(&unit, p) != 1) {
            return Err(p.pow(count + 1));
        }
        if p.is_even() {
            if let Some(bit) = (1..=2).find(|&bit| unit.bit(bit)) {
                return Err(p.pow(count + bit + 1));
            } else if precision <= 3 {
                return one_class(p.pow(v), v + 1);
            }
        }
        Ok(Self::TwoClasses {
            p,
            v,
            unit,
            precision,
        })
    }

    pub fn has_two_classes(&self) -> bool {
        matches!(self, Self::TwoClasses { .. })
    }

    /// The class of roots, or one of the two.
    pub fn class(self, control: &Control) -> Result<ResidueClass, Stopped> {
        match self {
            Self::OneClass(class) => Ok(class),
            Self::TwoClasses {
                p,
                v,
                unit,
                precision,
            } => {
                let (root, scale) = (root_of_unit(&unit, p, precision, control)?, p.pow(v));
                let period = p.pow(precision - u64::from(p.is_even()));
                let root = root % &period * &scale;
                Ok(ResidueClass::from_reduced(root, period * scale))
            }
        }
    }
}

/// A root of the square `unit` modulo `p^precision`, checked.
fn root_of_unit(
    unit: &Integer,
    p: &Integer,
    precision: u64,
    control: &Control,
) -> Result<Integer, Stopped> {
    let whole = modulus(p.pow(precision));
    let root = if p.is_even() {
        whole.reduce(&(unit * lift(unit, Integer::ONE, p, precision, control)?))
    } else if precision == 1 {
        prime::root(&whole.residue(unit), control)?.to_integer()
    } else {
        let field = modulus(p);
        let inverse = prime::root(&field.residue(unit), control)?.inverse();
        let inverse = inverse.expect("the root of a unit is a unit").to_integer();
        whole.reduce(&(unit * lift(unit, inverse, p, precision, control)?))
    };
    assert!(
        whole.reduce(&root.square()) == *unit,
        "the root must square back"
    );
    Ok(root)
}

/// Takes `y`, with `unit·y² ≡ 1` modulo `p` or 8, to the same modulo `p^precision`.
///
/// Newton's step `y + y·(1 − unit·y²)/2` needs no inverse, and takes the precision from `k` to `2k`,
/// or for `p = 2` to `2k − 2`. So the whole costs a few products of the full length.
fn lift(
    unit: &Integer,
    mut y: Integer,
    p: &Integer,
    precision: u64,
    control: &Control,
) -> Result<Integer, Stopped> {
    let (known, loss) = if p.is_even() { (3, 2) } else { (1, 0) };
    let precisions = iter::successors(Some(precision), |k| Some((k + loss).div_ceil(2)));
    let precisions: Vec<_> = precisions.take_while(|&k| k > known).collect();
    for k in precisions.into_iter().rev() {
        let m = p.pow(k);
        check_if_long(&m, control)?;
        let mut error = (1u64 - unit % &m * (y.square() % &m)).rem_euclid(&m);
        if error.is_odd() {
            error += &m;
        }
        y = (&y * (error >> 1u32) + &y) % &m;
    }
    Ok(y)
}
