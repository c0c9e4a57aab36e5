//! Product and remainder trees, which treat a whole list in a few long multiplications.
//!
//! Every node holds the product of its leaves. Sums of cofactors climb the tree, and remainders
//! descend it. For a product of length `n`, each pass costs O(M(n)) on each level.
//!
//! Remainders descend as fractions, after Bernstein's *Scaled remainder trees*: if a node is `L·R`,
//! the fractional part of `x/L` is that of `R·x/(L·R)`. So only the root needs a division.

mod batch_gcd;

use std::borrow::Cow;
use std::ops::Range;

pub use batch_gcd::{batch_gcd, batch_gcd_with};

use crate::control::{pool, to_the_end};
use crate::{Control, Integer, Stopped};

/// A shorter node is done about as soon as another thread could wake.
const MIN_BITS_FOR_THREAD: u64 = 1 << 16;

/// A shorter node would spend a noticeable share of its time on reading the clock.
const MIN_BITS_FOR_CHECK: u64 = 1 << 11;

/// The products of a list of positive numbers, of its halves, of their halves, and so on.
pub(crate) struct ProductTree<'a> {
    product: Cow<'a, Integer>,
    /// The positions of its leaves in the list.
    leaves: Range<usize>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a> ProductTree<'a> {
    /// The tree over `list`, which must not be empty.
    pub(crate) fn new(list: &[&'a Integer], control: &Control) -> Result<Self, Stopped> {
        Self::over(list, 0..list.len(), control)
    }

    fn over(
        list: &[&'a Integer],
        leaves: Range<usize>,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let part = &list[leaves.clone()];
        if let [leaf] = part {
            return Ok(Self {
                product: Cow::Borrowed(leaf),
                leaves,
                halves: None,
            });
        }
        let middle = leaves.start.midpoint(leaves.end);
        let ranges = [leaves.start..middle, middle..leaves.end];
        let bits = part.iter().map(|leaf| leaf.bit_length()).sum();
        let halves = both(control, bits, |side| {
            Self::over(list, ranges[side].clone(), control)
        })?;
        Ok(Self {
            product: Cow::Owned(&*halves[0].product * &*halves[1].product),
            leaves,
            halves: Some(Box::new(halves)),
        })
    }

    /// `Σ weight(i)·P/mᵢ`, where `P` is the product of the leaves `mᵢ`.
    pub(crate) fn weighted_cofactors(
        &self,
        weight: &(impl Fn(usize) -> Integer + Sync),
        control: &Control,
    ) -> Result<Integer, Stopped> {
        let Some(halves) = &self.halves else {
            return Ok(weight(self.leaves.start));
        };
        let [left, right] = both(control, self.product.bit_length(), |side| {
            Ok(halves[side].weighted_cofactors(weight, control)? * &*halves[1 - side].product)
        })?;
        Ok(left + right)
    }

    /// For each leaf `m`, in order, `finish(m, c)`, where `c` is the product of the others mod `m`.
    pub(crate) fn map_cofactors<T: Send>(
        &self,
        finish: &(impl Fn(&Integer, Integer) -> T + Sync),
        control: &Control,
    ) -> Result<Vec<T>, Stopped> {
        // Modulo one leaf, the cofactors of all the others vanish.
        let sum = self.weighted_cofactors(&|_| Integer::ONE, control)?;
        self.descend(&self.fraction_of(&sum), finish, control)
    }

    /// `x` modulo each leaf, in order.
    pub(crate) fn remainders(&self, x: &Integer) -> Vec<Integer> {
        to_the_end(|control| self.descend(&self.fraction_of(x), &|_, it| it, control))
    }

    fn fraction_of(&self, x: &Integer) -> Fraction {
        // Each of d levels uses up at most one guard bit, and adds at most one unit to the error.
        // At a leaf that leaves the remainder within (d + 1)/2^(d + 2) < 1/2 of its true value.
        let depth = u64::from(self.leaves.len().next_power_of_two().ilog2());
        let precision = self.product.bit_length() + 2 * depth + 2;
        Fraction {
            numerator: (x.rem_euclid(&self.product) << precision) / &*self.product,
            precision,
        }
    }

    fn descend<T: Send>(
        &self,
        fraction: &Fraction,
        finish: &(impl Fn(&Integer, Integer) -> T + Sync),
        control: &Control,
    ) -> Result<Vec<T>, Stopped> {
        let Some(halves) = &self.halves else {
            let remainder = fraction.numerator_over(&self.product);
            return Ok(vec![finish(&self.product, remainder)]);
        };
        let [mut left, right] = both(control, fraction.precision, |side| {
            halves[side].descend(&fraction.times(&halves[1 - side].product), finish, control)
        })?;
        left.extend(right);
        Ok(left)
    }
}

/// Does `work` for sides 0 and 1 of a node that is `bits` long.
fn both<T: Send>(
    control: &Control,
    bits: u64,
    work: impl Fn(usize) -> Result<T, Stopped> + Sync,
) -> Result<[T; 2], Stopped> {
    let check = || {
        if bits >= MIN_BITS_FOR_CHECK {
            control.check()
        } else {
            Ok(())
        }
    };
    check()?;
    let (left, right) = pool::join(bits >= MIN_BITS_FOR_THREAD, || work(0), || work(1));
    // Checking on the way back serves the passes that multiply as they climb.
    check().and(Ok([left?, right?]))
}

/// `numerator / 2^precision`, an approximation to a real number modulo 1.
struct Fraction {
    numerator: Integer,
    precision: u64,
}

impl Fraction {
    /// The product modulo 1, without the low bits that the magnified error has spoilt.
    fn times(&self, factor: &Integer) -> Self {
        let precision = self.precision - factor.bit_length();
        let shifted = (&self.numerator * factor) >> factor.bit_length();
        Self {
            numerator: shifted & ((Integer::ONE << precision) - 1u64),
            precision,
        }
    }

    /// The `r` in `0..denominator` for which `r/denominator` is nearest, modulo 1.
    fn numerator_over(&self, denominator: &Integer) -> Integer {
        let doubled = (&self.numerator * denominator) >> (self.precision - 1);
        let rounded = (doubled + 1u64) >> 1u32;
        if rounded == *denominator {
            Integer::ZERO
        } else {
            rounded
        }
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::Operands;

    use super::*;

    #[test]
    fn remainders_agree_with_division() {
        let mut operands = Operands::new(1);
        for round in 0..3000 {
            // Powers of two, and 1 above all, use up a guard bit on every level.
            let list: Vec<_> = (0..operands.length(70))
                .map(|_| match (round % 3, operands.length(5)) {
                    (0, len) => Integer::ONE << (len - 1),
                    (1, len) => Integer::from(len),
                    (_, len) => Integer::from_limbs(&operands.number(len)),
                })
                .collect();
            let tree = ProductTree::new(&list.iter().collect::<Vec<_>>(), &Control::new()).unwrap();
            let len = operands.length(300);
            let random = Integer::from_limbs(&operands.limbs(len));
            let multiple = &random * &list[0];
            for x in [0.into(), 1.into(), (-1).into(), random, multiple] {
                let expected: Vec<_> = list.iter().map(|m| x.rem_euclid(m)).collect();
                assert_eq!(tree.remainders(&x), expected, "{x} modulo {list:?}");
            }
        }
    }
}
