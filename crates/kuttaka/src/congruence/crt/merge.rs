//! Solving a system by merging its congruences two at a time.
//!
//! The two halves are solved apart and then merged, so that the operands of each merge are alike in
//! size. A system is solvable exactly when every pair in it is, which is why a failed merge can
//! always be traced to two of the given congruences.

use std::borrow::Cow;

use crate::congruence::linear;
use crate::control::to_the_end;
use crate::tree::ProductTree;
use crate::{Integer, ResidueClass, gcd};

/// The intersection of `classes`, or the ascending positions of two that are disjoint.
pub(super) fn all(classes: &[ResidueClass]) -> Result<ResidueClass, [usize; 2]> {
    if classes.is_empty() {
        return Ok(ResidueClass::from_reduced(Integer::ZERO, Integer::ONE));
    }
    by_halves(classes).map(Cow::into_owned)
}

fn by_halves(classes: &[ResidueClass]) -> Result<Cow<'_, ResidueClass>, [usize; 2]> {
    if let [only] = classes {
        return Ok(Cow::Borrowed(only));
    }
    let (lower, upper) = classes.split_at(classes.len() / 2);
    let left = by_halves(lower)?;
    let right = by_halves(upper).map_err(|pair| pair.map(|position| lower.len() + position))?;
    pair(&left, &right).map(Cow::Owned).ok_or_else(|| {
        let first = find_disjoint(lower, &right);
        [first, lower.len() + find_disjoint(upper, &lower[first])]
    })
}

/// The intersection: the `x = r + t·m` of one class whose `t` puts them in the other.
pub(super) fn pair(a: &ResidueClass, b: &ResidueClass) -> Option<ResidueClass> {
    // The extended gcd then works on nothing longer than the shorter period.
    let (long, short) = if a.period() >= b.period() {
        (a, b)
    } else {
        (b, a)
    };
    let m = short.period();
    let distance = (short.residue() - long.residue()) % m;
    let t = linear::solve(&(long.period() % m), &distance, m).ok()?;
    Some(ResidueClass::from_reduced(
        long.residue() + t.residue() * long.period(),
        t.period() * long.period(),
    ))
}

/// The position of a class disjoint from `other`, in a solvable system whose solution is.
fn find_disjoint(classes: &[ResidueClass], other: &ResidueClass) -> usize {
    // `other` may be as long as all the classes together, so reducing it for each is quadratic.
    let periods: Vec<_> = classes.iter().map(ResidueClass::period).collect();
    let tree = to_the_end(|control| ProductTree::new(&periods, control));
    let [residues, periods] = [other.residue(), other.period()].map(|x| tree.remainders(x));
    (classes.iter().zip(residues).zip(periods))
        .position(|((class, residue), period)| {
            !(class.residue() - residue).is_multiple_of(&gcd(class.period(), &period))
        })
        .expect("congruences that agree in pairs have a common solution")
}
