//! The linear Diophantine equation `a·x + b·y = c`.

use super::linear;
use crate::{Error, Integer, InvalidArgument, NoSolution};

/// The solutions `(x + k·dx, y + k·dy)`, for every integer `k`; see [`solve_diophantine`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DiophantineSolutions {
    /// The least `x ≥ 0` of any solution. It is below `dx`.
    pub x: Integer,
    /// The `y` that goes with it.
    pub y: Integer,
    /// The step in `x`, which is positive.
    pub dx: Integer,
    /// The step in `y`.
    pub dy: Integer,
}

/// Solves `a·x + b·y = c` in integers, for `a, b ≠ 0`.
///
/// A solution exists exactly when `gcd(a, b)` divides `c`. Costs one extended gcd.
///
/// # Errors
/// [`Error::NoSolution`], carrying the gcd that does not divide `c`, or [`Error::Invalid`] if `a`
/// or `b` is 0.
///
/// # Examples
/// ```
/// let line = kuttaka::solve_diophantine(162, 60, 6)?;
/// assert_eq!([line.x, line.y, line.dx, line.dy], [3, -8, 10, -27]);
/// assert!(kuttaka::solve_diophantine(6, 15, 4).is_err());
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn solve_diophantine(
    a: impl Into<Integer>,
    b: impl Into<Integer>,
    c: impl Into<Integer>,
) -> Result<DiophantineSolutions, Error> {
    let (a, b, c) = (&a.into(), &b.into(), &c.into());
    for (name, coefficient) in [("first coefficient", a), ("second coefficient", b)] {
        if coefficient.is_zero() {
            return Err(InvalidArgument::Zero { name }.into());
        }
    }
    let class = linear::solve(a, c, &b.abs()).map_err(|gcd| NoSolution::Diophantine {
        coefficients: Box::new([a.clone(), b.clone()]),
        target: Box::new(c.clone()),
        gcd,
    })?;
    let (x, dx) = (class.residue().clone(), class.period().clone());
    Ok(DiophantineSolutions {
        y: (c - a * &x) / b,
        dy: -(a * &dx) / b,
        x,
        dx,
    })
}
