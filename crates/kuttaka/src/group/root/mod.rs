//! Roots of any degree: `x^k ≡ a (mod m)`.
//!
//! Modulo each prime power the roots are one residue class times the roots of unity
//! ([`prime_power`]), and [`Roots`] lists every combination in order.

mod prime;
mod prime_power;
mod roots;

pub use roots::Roots;

use self::prime_power::Shape;
use crate::error::unstopped;
use crate::{Control, Error, Integer, InvalidArgument, Modulus, NoSolution, crt, factor_with};

/// The least `x ≥ 0` with `x^k ≡ a (mod m)`, for `k ≥ 1`.
///
/// Costs as much as the first of [`roots_mod`], unless `a mod m` is a perfect `k`th power, which
/// needs no factoring.
///
/// # Errors
/// As for [`roots_mod`].
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, root_mod};
///
/// assert_eq!(root_mod(62, 3, &Modulus::new(63)?)?, 5);
/// assert!(root_mod(2, 3, &Modulus::new(7)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn root_mod(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, Error> {
    unstopped(|control| root_mod_with(a, k, m, control))
}

/// [`root_mod`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`roots_mod`], or [`Error::Stopped`].
pub fn root_mod_with(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let (a, k) = (&a.into(), &degree(k)?);
    if let Some(root) = control.run(|| integer_root(a, k, m))? {
        return Ok(root);
    }
    let least = roots_mod_with(a, k, m, control)?.next();
    Ok(least.expect("a power has a root"))
}

/// Some `x` in `0..m` with `x^k ≡ a (mod m)`, for `k ≥ 1`, however many there are.
///
/// Costs factoring `m`, and a few modular powers for each of its primes `p`. Each prime `q` of `k`
/// whose square divides `p − 1` may add logarithms in a group of order `q`, of `√q` products each.
///
/// # Errors
/// [`Error::NoSolution`] if there is no root. [`Error::Invalid`] if `k` is below 1, or if such a
/// logarithm is past the limit of [`discrete_log`](crate::discrete_log).
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Modulus, any_root_mod};
///
/// // Half of all residues are roots.
/// let p = Modulus::new((1u64 << 61) - 1)?;
/// let k = p.value() / 2;
/// assert_eq!(p.pow(&any_root_mod(-1, &k, &p)?, &k)?, p.value() - 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn any_root_mod(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, Error> {
    unstopped(|control| any_root_mod_with(a, k, m, control))
}

/// [`any_root_mod`] under a [`Control`], at the same cost.
///
/// # Errors
/// The same, or [`Error::Stopped`].
pub fn any_root_mod_with(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let (a, k) = (&a.into(), &degree(k)?);
    control.run(|| {
        if let Some(root) = integer_root(a, k, m) {
            return Ok(root);
        }
        let shapes = shapes(a, k, m, control)?;
        let classes = shapes.iter().map(|shape| shape.class(control));
        let class = crt(&classes.collect::<Result<Vec<_>, _>>()?)?;
        Ok(class.residue().clone())
    })?
}

/// Every `x` in `0..m` with `x^k ≡ a (mod m)`, ascending, for `k ≥ 1`.
///
/// Costs [`any_root_mod`], and putting the roots in order. An odd prime `p` of `m` gives up to
/// `gcd(k, p − 1)` classes of roots. The primes are put in two groups, and the iterator holds a
/// number for each combination of classes within a group.
///
/// # Errors
/// As for [`any_root_mod`]. Also [`Error::Invalid`] if a group would fill more than 768 MiB, which
/// is about five million combinations. That is known as soon as `m` is factored.
///
/// # Examples
/// ```
/// let roots = kuttaka::roots_mod(8, 3, &kuttaka::Modulus::new(63)?)?;
/// assert_eq!(roots.collect::<Vec<_>>(), [2, 8, 11, 23, 29, 32, 44, 50, 53]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn roots_mod(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
) -> Result<Roots, Error> {
    unstopped(|control| roots_mod_with(a, k, m, control))
}

/// [`roots_mod`] under a [`Control`], at the same cost. The iterator does not look at it.
///
/// # Errors
/// The same, or [`Error::Stopped`].
pub fn roots_mod_with(
    a: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Roots, Error> {
    let (a, k) = (&a.into(), &degree(k)?);
    control.run(|| Roots::new(shapes(a, k, m, control)?, m, control))?
}

fn degree(k: impl Into<Integer>) -> Result<Integer, InvalidArgument> {
    let k = k.into();
    InvalidArgument::require_at_least("degree", &k, 1)?;
    Ok(k)
}

/// The root of `a mod m` among the integers. It is the least, because any smaller number has a
/// smaller power, which needs no reduction.
fn integer_root(a: &Integer, k: &Integer, m: &Modulus) -> Option<Integer> {
    let a = m.reduce(a);
    if a <= 1 {
        return Some(a);
    }
    a.exact_root(u64::try_from(k).ok().filter(|&k| k < a.bit_length())?)
}

/// Settles whether there are roots, and how many, before any is taken.
fn shapes(a: &Integer, k: &Integer, m: &Modulus, control: &Control) -> Result<Vec<Shape>, Error> {
    let factorization = factor_with(m.value(), control);
    factorization.stopped().map_or(Ok(()), Err)?;
    let no_root = |factor| NoSolution::Root {
        value: a.clone().into(),
        degree: k.clone().into(),
        modulus: m.value().clone().into(),
        divisor: super::prime_power(factor).value().clone(),
    };
    (factorization.factors().iter())
        .map(|factor| Ok(Shape::of(a, k, factor, control)?.ok_or_else(|| no_root(factor))?))
        .collect()
}
