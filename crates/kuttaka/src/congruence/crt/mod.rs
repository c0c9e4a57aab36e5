//! The Chinese remainder theorem for any moduli.
//!
//! `merge` solves any system, by extended gcds. From a long one, `private` first takes whatever
//! part of each modulus is coprime to the others, which a product tree solves far faster.

mod merge;
mod private;

use crate::{NoSolution, ResidueClass, gcd};

/// A shorter system does not repay building a product tree.
const MIN_LEN_FOR_TREE: usize = 256;

/// Solves a system of congruences: returns the integers that lie in every one of `classes`.
///
/// The moduli need not be coprime. The period of the result is their lcm, and an empty system is
/// solved by every integer. Costs at most one extended gcd at each node of a balanced tree over the
/// list. In a long list only the shared factors need that, and the rest takes multiplications.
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
    let solution = if classes.len() < MIN_LEN_FOR_TREE {
        merge::all(classes)
    } else {
        let (private, shared) = private::solve(classes);
        merge::all(&shared)
            .map(|shared| merge::pair(&private, &shared).expect("their periods are coprime"))
    };
    solution.map_err(|positions @ [first, second]| NoSolution::Conflict {
        positions,
        classes: Box::new([classes[first].clone(), classes[second].clone()]),
        gcd: gcd(classes[first].period(), classes[second].period()),
    })
}
