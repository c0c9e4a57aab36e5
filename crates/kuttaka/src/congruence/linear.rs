//! One linear congruence, `b·x ≡ a (mod m)`.

use crate::{Integer, Modulus, NoSolution, ResidueClass, xgcd};

/// Solves `b·x ≡ a (mod m)` and returns every solution as one residue class.
///
/// A solution exists exactly when `g = gcd(b, m)` divides `a`, and the period is then `m / g`.
/// Costs one extended gcd.
///
/// # Errors
/// [`NoSolution::Congruence`], carrying the gcd that does not divide `a`.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, solve_congruence};
///
/// // 6 has no inverse modulo 10, and yet 6x ≡ 4 has two solutions below 10.
/// let m = Modulus::new(10)?;
/// let solutions = solve_congruence(6, 4, &m)?;
/// assert_eq!(solutions.members_below(m.value()).collect::<Vec<_>>(), [4, 9]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_congruence(
    b: impl Into<Integer>,
    a: impl Into<Integer>,
    m: &Modulus,
) -> Result<ResidueClass, NoSolution> {
    let (b, a) = (&b.into(), &a.into());
    solve(&m.reduce(b), &m.reduce(a), m.value()).map_err(|gcd| NoSolution::Congruence {
        coefficient: Box::new(b.clone()),
        target: Box::new(a.clone()),
        modulus: Box::new(m.value().clone()),
        gcd,
    })
}

/// The solutions for `m ≥ 1`, or the gcd that rules them out.
pub(super) fn solve(b: &Integer, a: &Integer, m: &Integer) -> Result<ResidueClass, Integer> {
    // b·x ≡ g (mod m), so x·(a/g) is a solution.
    let bezout = xgcd(b, m);
    let (scale, remainder) = a.div_rem(&bezout.gcd);
    if !remainder.is_zero() {
        return Err(bezout.gcd);
    }
    let period = m / &bezout.gcd;
    Ok(ResidueClass::from_reduced(
        (bezout.x * scale).rem_euclid(&period),
        period,
    ))
}
