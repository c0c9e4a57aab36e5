//! Square roots. Modulo each prime power they form one residue class or two opposite ones
//! ([`prime_power`]), and [`SquareRoots`] lists every combination in order.

mod prime;
mod prime_power;
mod roots;

pub use roots::SquareRoots;

use self::prime_power::Shape;
use super::power::check_if_long;
use crate::bits::split_twos;
use crate::error::unstopped;
use crate::{
    Control, Error, Factor, Factorization, Integer, Modulus, NoSolution, factor_with, kronecker,
};

/// The least `x ≥ 0` with `x² ≡ a (mod m)`.
///
/// Costs as much as the first of [`square_roots`], unless `a mod m` is a perfect square, which
/// needs no factoring.
///
/// # Errors
/// As for [`square_roots`].
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, sqrt_mod};
///
/// assert_eq!(sqrt_mod(-1, &Modulus::new(65)?)?, 8);
/// assert!(sqrt_mod(2, &Modulus::new(15)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sqrt_mod(a: impl Into<Integer>, m: &Modulus) -> Result<Integer, Error> {
    unstopped(|control| sqrt_mod_with(a, m, control))
}

/// [`sqrt_mod`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`square_roots`], or [`Error::Stopped`].
///
/// # Examples
/// ```
/// # use kuttaka::{Control, Modulus, sqrt_mod_with};
/// assert_eq!(sqrt_mod_with(17, &Modulus::new(64)?, &Control::new())?, 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sqrt_mod_with(
    a: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let a = &a.into();
    // Any smaller number has a smaller square, which needs no reduction.
    if let Some(root) = control.run(|| m.reduce(a).exact_root(2))? {
        return Ok(root);
    }
    let least = square_roots_with(a, m, control)?.next();
    Ok(least.expect("a square has a root"))
}

/// Every `x` in `0..m` with `x² ≡ a (mod m)`, ascending.
///
/// Costs factoring `m`, and a few modular powers for each prime. If `k` primes give two roots each,
/// the iterator holds `2^(k/2 + 1)` numbers, however many roots there are.
///
/// # Errors
/// [`Error::NoSolution`] if there is no root. [`Error::Invalid`] if those numbers would fill more
/// than 1.5 GiB, which for small primes means that `k` is above 44.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Modulus, square_roots};
///
/// let roots: Vec<_> = square_roots(4, &Modulus::new(15)?)?.collect();
/// assert_eq!(roots, [2, 7, 8, 13]);
///
/// let mut roots = square_roots(0, &Modulus::new(Integer::ONE << 200u32)?)?;
/// assert_eq!(roots.nth(3), Some(Integer::from(3) << 100u32));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn square_roots(a: impl Into<Integer>, m: &Modulus) -> Result<SquareRoots, Error> {
    unstopped(|control| square_roots_with(a, m, control))
}

/// [`square_roots`] under a [`Control`], at the same cost. The iterator does not look at it.
///
/// # Errors
/// As for [`square_roots`], or [`Error::Stopped`].
///
/// # Examples
/// ```
/// # use kuttaka::{Control, Modulus, square_roots_with};
/// assert_eq!(square_roots_with(1, &Modulus::new(24)?, &Control::new())?.count(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn square_roots_with(
    a: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<SquareRoots, Error> {
    let a = &a.into();
    control.run(|| {
        // The symbol may spare the factoring. A word is quick to factor, and its prime tells more.
        if m.value().limbs().len() > 1 {
            let (odd, _) = split_twos(m.value().clone());
            if kronecker(a, &odd) == -1 {
                return Err(no_root(a, m, odd));
            }
        }
        let factorization = factor_with(m.value(), control);
        factorization.stopped().map_or(Ok(()), Err)?;
        solve(a, m, factorization.factors(), control)
    })?
}

impl Factorization {
    /// [`square_roots`] modulo the number, at the same cost less factoring it. The first is
    /// [`sqrt_mod`].
    ///
    /// # Errors
    /// As for [`square_roots`]; [`Error::Invalid`] if the number is below 1 or has more than 2^36
    /// bits; [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::Factorization::from_prime_powers([(7, 1), (11, 1)])?;
    /// assert_eq!(m.square_roots(&15.into())?.collect::<Vec<_>>(), [13, 20, 57, 64]);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn square_roots(&self, a: &Integer) -> Result<SquareRoots, Error> {
        unstopped(|control| self.square_roots_with(a, control))
    }

    /// [`Self::square_roots`] under a [`Control`], at the same cost.
    ///
    /// # Errors
    /// The same, or [`Error::Stopped`] if `control` ends the work.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::factor(16);
    /// assert_eq!(m.square_roots_with(&0.into(), &kuttaka::Control::new())?.count(), 4);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn square_roots_with(&self, a: &Integer, control: &Control) -> Result<SquareRoots, Error> {
        control.run(|| solve(a, &self.to_modulus()?, self.factors(), control))?
    }
}

fn solve(
    a: &Integer,
    m: &Modulus,
    factors: &[Factor],
    control: &Control,
) -> Result<SquareRoots, Error> {
    // All that can fail is settled before any root is taken.
    let mut shapes = Vec::new();
    for factor in factors {
        check_if_long(m.value(), control)?;
        shapes.push(Shape::of(a, factor).map_err(|divisor| no_root(a, m, divisor))?);
    }
    let (pairs, singles): (Vec<_>, Vec<_>) = shapes.into_iter().partition(Shape::has_two_classes);
    SquareRoots::require_room(pairs.len(), m)?;
    let classes = |shapes: Vec<Shape>| {
        let classes = shapes.into_iter().map(|shape| shape.class(control));
        classes.collect::<Result<Vec<_>, _>>()
    };
    let roots = SquareRoots::new(&classes(singles)?, &classes(pairs)?, m, control)?;
    Ok(roots)
}

fn no_root(a: &Integer, m: &Modulus, divisor: Integer) -> Error {
    Error::NoSolution(NoSolution::SquareRoot {
        value: a.clone().into(),
        modulus: m.value().clone().into(),
        divisor,
    })
}
