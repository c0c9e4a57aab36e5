//! The Chinese remainder theorem for any moduli.
//!
//! The two halves of a system are solved apart and then merged, so that the operands of each merge
//! are alike in size. A system is solvable exactly when every pair in it is, which is why a failed
//! merge can always be traced to two of the given congruences.

use std::borrow::Cow;
use std::ops::Range;

use super::linear;
use crate::{Integer, NoSolution, ResidueClass, gcd};

/// Solves a system of congruences: returns the integers that lie in every one of `classes`.
///
/// The moduli need not be coprime. The period of the result is their lcm, and an empty system is
/// solved by every integer. Costs one extended gcd at each node of a balanced tree over the list.
///
/// # Errors
/// [`NoSolution::Conflict`], naming two of `classes` that have no member in common.
///
/// # Examples
/// ```
/// use kuttaka::{NoSolution, ResidueClass, crt};
///
/// let class = ResidueClass::new;
/// assert_eq!(crt(&[class(5, 12)?, class(11, 18)?])?, class(29, 36)?);
///
/// let error = crt(&[class(0, 2)?, class(1, 3)?, class(1, 4)?]).unwrap_err();
/// assert!(matches!(error, NoSolution::Conflict { positions: [0, 2], .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn crt(classes: &[ResidueClass]) -> Result<ResidueClass, NoSolution> {
    if classes.is_empty() {
        return Ok(ResidueClass::from_reduced(Integer::ZERO, Integer::ONE));
    }
    solve_part(classes, 0..classes.len()).map(Cow::into_owned)
}

fn solve_part(
    classes: &[ResidueClass],
    part: Range<usize>,
) -> Result<Cow<'_, ResidueClass>, NoSolution> {
    if part.len() == 1 {
        return Ok(Cow::Borrowed(&classes[part.start]));
    }
    let middle = part.start.midpoint(part.end);
    let left = solve_part(classes, part.start..middle)?;
    let right = solve_part(classes, middle..part.end)?;
    if let Some(merged) = merge(&left, &right) {
        return Ok(Cow::Owned(merged));
    }
    let first = find_disjoint(classes, part.start..middle, &right);
    let second = find_disjoint(classes, middle..part.end, &classes[first]);
    Err(NoSolution::Conflict {
        positions: [first, second],
        classes: Box::new([classes[first].clone(), classes[second].clone()]),
        gcd: gcd(classes[first].period(), classes[second].period()),
    })
}

/// The intersection: the `x = r + t·m` of the left class whose `t` puts them in the right one.
fn merge(left: &ResidueClass, right: &ResidueClass) -> Option<ResidueClass> {
    let distance = right.residue() - left.residue();
    let t = linear::solve(left.period(), &distance, right.period()).ok()?;
    Some(ResidueClass::from_reduced(
        left.residue() + t.residue() * left.period(),
        t.period() * left.period(),
    ))
}

/// The position of a class disjoint from `other`, in a solvable `part` whose solution is.
fn find_disjoint(classes: &[ResidueClass], mut part: Range<usize>, other: &ResidueClass) -> usize {
    part.find(|&position| {
        let class = &classes[position];
        !(class.residue() - other.residue()).is_multiple_of(&gcd(class.period(), other.period()))
    })
    .expect("congruences that agree in pairs have a common solution")
}
