//! The factors that each number of a list shares with the others.

use super::ProductTree;
use crate::error::always_solved;
use crate::{Control, Error, Integer, InvalidArgument, gcd};

/// For each of `numbers`, in order, its gcd with the product of all the others.
///
/// A number that occurs twice is its own answer. For `c` numbers of total length `n`, this costs
/// O(M(n)·log c) and one gcd each, on every core, and holds about `log₂ c` copies of the input.
///
/// # Errors
/// [`InvalidArgument`] if a number is below 1.
///
/// # Examples
/// ```
/// let numbers = [15, 77, 221, 35, 15].map(kuttaka::Integer::from);
/// assert_eq!(kuttaka::batch_gcd(&numbers)?, [15, 7, 1, 35, 15]);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn batch_gcd(numbers: &[Integer]) -> Result<Vec<Integer>, InvalidArgument> {
    always_solved(|control| batch_gcd_with(numbers, control))
}

/// [`batch_gcd`] under a [`Control`], at the same cost. It reports no progress.
///
/// # Errors
/// As for [`batch_gcd`], or [`Error::Stopped`] if `control` ends the work.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_threads(std::num::NonZeroUsize::MIN);
/// assert_eq!(kuttaka::batch_gcd_with(&[8.into(), 6.into(), 10.into()], &control)?, [4, 2, 2]);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn batch_gcd_with(numbers: &[Integer], control: &Control) -> Result<Vec<Integer>, Error> {
    for number in numbers {
        InvalidArgument::require_at_least("number", number, 1)?;
    }
    if numbers.is_empty() {
        return Ok(Vec::new());
    }
    control.run(|| {
        let tree = ProductTree::new(&numbers.iter().collect::<Vec<_>>(), control)?;
        Ok(tree.map_cofactors(&|number, others| gcd(number, &others), control)?)
    })?
}
