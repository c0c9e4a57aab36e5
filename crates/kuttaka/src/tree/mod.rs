//! Product and remainder trees, which treat a whole list in a few long multiplications.
//!
//! Every node holds the product of its leaves. Sums of cofactors climb the tree, and remainders
//! descend it. For a product of length `n`, each pass costs O(M(n)) on each level.
//!
//! Remainders descend as fractions, after Bernstein's *Scaled remainder trees*: if a node is `L·R`,
//! the fractional part of `x/L` is that of `R·x/(L·R)`. So only the root needs a division.

mod batch_gcd;
mod schedule;

use std::borrow::Cow;
use std::ops::Range;

pub use batch_gcd::{batch_gcd, batch_gcd_with};
pub(crate) use schedule::{Schedule, Serial};

use crate::Integer;

/// The products of a list of positive numbers, of its halves, of their halves, and so on.
pub(crate) struct ProductTree<'a> {
    product: Cow<'a, Integer>,
    /// The positions of its leaves in the list.
    leaves: Range<usize>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a> ProductTree<'a> {
    /// The tree over `list`, which must not be empty.
    pub(crate) fn new<S: Schedule>(list: &[&'a Integer], schedule: S) -> Result<Self, S::Stop> {
        Self::over(list, 0..list.len(), schedule)
    }

    fn over<S: Schedule>(
        list: &[&'a Integer],
        leaves: Range<usize>,
        schedule: S,
    ) -> Result<Self, S::Stop> {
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
        let halves = schedule.both(bits, |side, schedule| {
            Self::over(list, ranges[side].clone(), schedule)
        })?;
        Ok(Self {
            product: Cow::Owned(&*halves[0].product * &*halves[1].product),
            leaves,
            halves: Some(Box::new(halves)),
        })
    }

    /// `Σ weight(i)·P/mᵢ`, where `P` is the product of the leaves `mᵢ`.
    pub(crate) fn weighted_cofactors<S: Schedule>(
        &self,
        weight: &(impl Fn(usize) -> Integer + Sync),
        schedule: S,
    ) -> Result<Integer, S::Stop> {
        let Some(halves) = &self.halves else {
            return Ok(weight(self.leaves.start));
        };
        let [left, right] = schedule.both(self.product.bit_length(), |side, schedule| {
            Ok(halves[side].weighted_cofactors(weight, schedule)? * &*halves[1 - side].product)
        })?;
        Ok(left + right)
    }

    /// For each leaf `m`, in order, `finish(m, c)`, where `c` is the product of the others mod `m`.
    pub(crate) fn map_cofactors<S: Schedule, T: Send>(
        &self,
        finish: &(impl Fn(&Integer, Integer) -> T + Sync),
        schedule: S,
    ) -> Result<Vec<T>, S::Stop> {
        // Modulo one leaf, the cofactors of all the others vanish.
        let sum = self.weighted_cofactors(&|_| Integer::ONE, schedule)?;
        self.descend(&self.fraction_of(&sum), finish, schedule)
    }

    /// `x` modulo each leaf, in order.
    pub(crate) fn remainders(&self, x: &Integer) -> Vec<Integer> {
        let Ok(remainders) = self.descend(&self.fraction_of(x), &|_, remainder| remainder, Serial);
        remainders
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

    fn descend<S: Schedule, T: Send>(
        &self,
        fraction: &Fraction,
        finish: &(impl Fn(&Integer, Integer) -> T + Sync),
        schedule: S,
    ) -> Result<Vec<T>, S::Stop> {
        let Some(halves) = &self.halves else {
            let remainder = fraction.numerator_over(&self.product);
            return Ok(vec![finish(&self.product, remainder)]);
        };
        let [mut left, right] = schedule.both(fraction.precision, |side, schedule| {
            halves[side].descend(&fraction.times(&halves[1 - side].product), finish, schedule)
        })?;
        left.extend(right);
        Ok(left)
    }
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
            let Ok(tree) = ProductTree::new(&list.iter().collect::<Vec<_>>(), Serial);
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
