//! The remainders of one long number by many small primes.
//!
//! Primes are multiplied together, so one pass over the number serves several. The pass does not
//! divide: it replaces the weight of each limb in a block by that power of B modulo the product.

use kuttaka_kernels::word::{Reciprocal, split, wide_mul};

const BLOCK_LIMBS: usize = 8;

/// A block and the two limbs that come down to it make ten terms, which must fit two limbs.
pub(crate) const MAX_PRODUCT: u64 = 1 << 60;

/// Shorter numbers do not repay the weights.
const MIN_LIMBS: usize = 10;

/// The number with these `limbs` modulo a `divisor` above 1.
pub(crate) fn remainder(limbs: &[u64], divisor: u64) -> u64 {
    let reciprocal = Reciprocal::new(divisor);
    if limbs.len() < MIN_LIMBS || divisor > MAX_PRODUCT {
        return reciprocal.remainder(limbs);
    }
    let mut weights = [1; BLOCK_LIMBS + 2];
    weights[1] = reciprocal.div_rem_wide(0, 1).1;
    for i in 2..weights.len() {
        weights[i] = reciprocal.mul_mod(weights[i / 2], weights[i - i / 2]);
    }
    let weighed = |limbs: &[u64], weights: &[u64]| -> u128 {
        (limbs.iter().zip(weights))
            .map(|(&limb, &weight)| wide_mul(limb, weight))
            .sum()
    };
    let (blocks, top) = limbs.as_chunks::<BLOCK_LIMBS>();
    let sum = blocks.iter().rfold(weighed(top, &weights), |above, block| {
        u128::from(block[0])
            + weighed(&block[1..], &weights[1..])
            + weighed(&split(above), &weights[BLOCK_LIMBS..])
    });
    reciprocal.remainder(&split(sum))
}

/// Calls `visit` with each of the ascending `primes`, and the number with these `limbs` modulo it.
#[inline]
pub(crate) fn for_each_remainder(limbs: &[u64], primes: &[u32], mut visit: impl FnMut(u32, u32)) {
    let Some(greatest) = primes.last() else {
        return;
    };
    let per_product = MAX_PRODUCT.ilog2() / (greatest.ilog2() + 1);
    for group in primes.chunks(per_product as usize) {
        let remainder = remainder(limbs, group.iter().map(|&prime| u64::from(prime)).product());
        for &prime in group {
            visit(prime, (remainder % u64::from(prime)) as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::Operands;

    use super::*;
    use crate::Integer;

    #[test]
    fn remainders_are_those_of_a_division() {
        let mut operands = Operands::new(1);
        for len in (0..40).chain([300]) {
            for limbs in [operands.limbs(len), vec![u64::MAX; len]] {
                let n = Integer::from_limbs(&limbs);
                let divisors = (0..60).map(|shift| (operands.word() >> shift).max(2));
                for divisor in divisors.chain(MAX_PRODUCT - 40..MAX_PRODUCT + 2) {
                    assert_eq!(
                        remainder(&limbs, divisor),
                        n.rem_euclid_u64(divisor),
                        "{n} {divisor}"
                    );
                }
            }
        }
    }
}
