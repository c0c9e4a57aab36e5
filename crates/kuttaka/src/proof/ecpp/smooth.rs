//! Stripping the small primes from many numbers at once, by one remainder tree under a primorial.

use super::{Work, tuning};
use crate::control::to_the_end;
use crate::functions::BalancedProduct;
use crate::tree::ProductTree;
use crate::{Cached, Integer, Stopped, gcd, primes};

/// The product of the primes below 2^`bits`, computed when first needed.
pub(super) fn primorial(bits: u64, work: Work) -> Result<&'static Integer, Stopped> {
    static PRIMORIALS: [Cached<Integer>; tuning::MAX_SMOOTH_BITS as usize + 1] =
        [const { Cached::new() }; _];
    PRIMORIALS[bits as usize].get_or_try(|| {
        let mut product = BalancedProduct::new();
        primes((1 << bits) / 2..1 << bits).for_each(|prime| product.push_word(prime));
        work.check()?;
        Ok(match bits {
            0 => Integer::ONE,
            _ => product.finish() * primorial(bits - 1, work)?,
        })
    })
}

/// Each of the positive `numbers`, of which there is at least one, without the primes of `primorial`.
pub(super) fn rough_parts(numbers: &[Integer], primorial: &Integer) -> Vec<Integer> {
    let tree = to_the_end(|control| ProductTree::new(&numbers.iter().collect::<Vec<_>>(), control));
    let strip = |(number, remainder): (&Integer, Integer)| {
        let (mut rough, mut common) = (number.clone(), gcd(number, &remainder));
        while !common.is_one() {
            rough /= &common;
            common = gcd(&rough, &common);
        }
        rough
    };
    (numbers.iter().zip(tree.remainders(primorial)))
        .map(strip)
        .collect()
}
