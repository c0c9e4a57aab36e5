//! Many inverses for the price of one, by Montgomery's trick: the inverse of a product, times all
//! its factors but one, is the inverse of that one.
//!
//! Nothing is converted to Montgomery's form. If each product also divides by R, then the k-th
//! prefix is short of k factors R, its inverse has as many too many, and they cancel in the answer.

use kuttaka_kernels::{Buffer, limbs};

use super::{Arithmetic, Modulus, NotInvertible};
use crate::{Integer, gcd};

/// An extended gcd costs some tens of products, which is little when this many values share it.
/// More would only take more room, and make more of them pay for one that is not a unit.
const BLOCK_LEN: usize = 256;

/// [`Modulus::inverse`] of each value, modulo one `modulus`.
///
/// Costs three modular products for each, and one extended gcd for every few hundred. A value with
/// no inverse costs an extended gcd, and those near it in the slice at most a gcd each.
///
/// # Examples
/// ```
/// # use kuttaka::{Integer, Modulus, batch};
/// let inverses = batch::inverse(&[7, 6, -2].map(Integer::from), &Modulus::new(15)?);
/// assert_eq!(inverses[0], Ok(13.into()));
/// assert_eq!(*inverses[1].as_ref().unwrap_err().gcd(), 3);
/// assert_eq!(inverses[2], Ok(7.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub fn inverse(values: &[Integer], modulus: &Modulus) -> Vec<Result<Integer, NotInvertible>> {
    let mut inverses = Vec::with_capacity(values.len());
    for block in values.chunks(BLOCK_LEN) {
        let reduced = block.iter().map(|value| modulus.reduce(value));
        // A zero would hide which factors of the modulus the others share.
        let mut members: Vec<_> = reduced.zip(0..).filter(|it| !it.0.is_zero()).collect();
        if let Err(product) = invert_together(&mut members, modulus) {
            // Every prime that a member shares with the modulus divides this gcd.
            members.retain(|(value, _)| gcd(value, product.gcd()).is_one());
            invert_together(&mut members, modulus).expect("a product of units is a unit");
        }
        let mut members = members.into_iter().peekable();
        inverses.extend(block.iter().enumerate().map(|(place, value)| {
            match members.next_if(|member| member.1 == place) {
                Some((inverse, _)) => Ok(inverse),
                None => modulus.inverse(value),
            }
        }));
    }
    inverses
}

/// Inverts the reduced values, each of which comes with its place, or else changes none.
fn invert_together(
    members: &mut [(Integer, usize)],
    modulus: &Modulus,
) -> Result<(), NotInvertible> {
    let Some(((first, _), others)) = members.split_first_mut() else {
        return Ok(());
    };
    let width = modulus.value.limbs().len();
    let mut factor = Buffer::dirty(width);
    let mut multiply = |a: &mut [u64], b: &[u64]| {
        limbs::copy_padded(&mut factor, b);
        match &modulus.arithmetic {
            Arithmetic::Word(word) => a[0] = word.mul(a[0], factor[0]),
            Arithmetic::Long(long) => long.mul(a, Some(&factor)),
        }
    };

    // For each of the others, the product of all before it.
    let mut prefixes = Vec::with_capacity(others.len() * width);
    let mut product = Buffer::padded(first.limbs(), width);
    for (value, _) in others.iter() {
        prefixes.extend_from_slice(&product);
        multiply(&mut product, value.limbs());
    }
    let inverse = modulus.inverse(&Integer::from_buffer(false, product))?;
    let mut inverse = Buffer::padded(inverse.limbs(), width);
    for ((value, _), prefix) in others
        .iter_mut()
        .zip(prefixes.chunks_exact_mut(width))
        .rev()
    {
        multiply(prefix, &inverse);
        multiply(&mut inverse, value.limbs());
        *value = Integer::from_limbs(prefix);
    }
    *first = Integer::from_buffer(false, inverse);
    Ok(())
}
