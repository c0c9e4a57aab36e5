//! Division by multiplying with an approximate inverse, which Newton's method finds in O(M(n)).
//!
//! The quotient comes in blocks of k limbs. Each is estimated from the top k limbs of the running
//! remainder and an inverse of as many, to within a few units; the exact remainder then corrects it.

use kuttaka_kernels::{Buffer, Kernels, limbs};

use crate::Integer;
use crate::mul::{Factor, WrappedFactor};

/// Newton's step halves the precision and adds a limb, so it needs this many to make headway.
pub(super) const MIN_LIMBS: usize = 4;

/// A normalised divisor d of n limbs, with what it takes to find k limbs of quotient at once.
pub(super) struct Inverse {
    block_len: usize,
    /// About B^(n+k)/d − B^k.
    fraction: Factor,
    divisor: WrappedFactor,
}

impl Inverse {
    pub(super) fn new(kernels: &Kernels, divisor: &[u64], block_len: usize) -> Self {
        let kept = block_len.min(divisor.len());
        let mut top = Buffer::zeroed(block_len);
        top[block_len - kept..].copy_from_slice(&divisor[divisor.len() - kept..]);
        let inverse = approximate_inverse(kernels, &top);
        let mut fraction = Buffer::padded(inverse.limbs(), block_len + 1);
        // It is in [B^k, 2·B^k], and reaches the upper end only for a power of two.
        if fraction[block_len] == 2 {
            fraction.fill(u64::MAX);
        }
        Self {
            block_len,
            fraction: Factor::new(kernels, &fraction[..block_len], block_len),
            divisor: WrappedFactor::new(kernels, divisor, block_len, divisor.len() + 1),
        }
    }

    pub(super) fn block_len(&self) -> usize {
        self.block_len
    }

    /// Divides in place, under the contract of the schoolbook kernel.
    pub(super) fn divide(
        &self,
        kernels: &Kernels,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
    ) {
        for (index, block) in quotient.chunks_mut(self.block_len).enumerate().rev() {
            let part = &mut numerator[index * self.block_len..][..block.len() + divisor.len()];
            self.divide_block(kernels, block, part, divisor);
        }
    }

    fn divide_block(
        &self,
        kernels: &Kernels,
        quotient: &mut [u64],
        numerator: &mut [u64],
        divisor: &[u64],
    ) {
        let top = &numerator[divisor.len()..];
        let product = self.fraction.times(kernels, top);
        // No carry: `top` is at most the divisor's top, and the inverse is less than that one's.
        let carry = kernels
            .scalar
            .add(quotient, top, &product[self.block_len..]);
        debug_assert!(!carry);

        let difference = self.divisor.difference(kernels, numerator, quotient);
        let (magnitude, len) = (difference.limbs(), divisor.len());
        let remainder = &mut numerator[..=len];
        limbs::copy_padded(remainder, magnitude);
        debug_assert!(
            remainder[len] < 16,
            "the estimate is off by a few units at most"
        );
        if difference.is_negative() {
            limbs::negate(remainder);
            while remainder[len] != 0 {
                limbs::sub_word(quotient, 1);
                kernels.add_assign(remainder, divisor);
            }
        }
        while remainder[len] != 0 || limbs::compare(&remainder[..len], divisor).is_ge() {
            limbs::add_word(quotient, 1);
            kernels.sub_assign(remainder, divisor);
        }
    }
}

/// B^2k/d, never too large and short by less than 1 + 34/B, for a normalised d of k limbs.
///
/// With x the inverse of the top h > k/2 limbs, the error e = B^(k+h) − d·x is below 4·B^k, and
/// x·B^(k−h) + x·e/B^2h is short of the inverse by less than 32/B, before two truncations
/// that lose less than 2/B and 1.
fn approximate_inverse(kernels: &Kernels, divisor: &[u64]) -> Integer {
    let len = divisor.len();
    let limbs_bits = |count: usize| 64 * count as u64;
    // The division here must be too short to come back for an inverse.
    if len + 2 < (kernels.thresholds.newton_div / 8).max(MIN_LIMBS + 2) {
        return (Integer::ONE << limbs_bits(2 * len)) / Integer::from_limbs(divisor);
    }
    let half = len / 2 + 1;
    let rough = approximate_inverse(kernels, &divisor[len - half..]);
    let power = Integer::ONE << limbs_bits(len + half);
    let error = WrappedFactor::new(kernels, divisor, half, len + 1).difference(
        kernels,
        power.limbs(),
        rough.limbs(),
    );
    let correction = (&rough * (error >> limbs_bits(half - 1))) >> limbs_bits(half + 1);
    (rough << limbs_bits(len - half)) + correction
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::Operands;

    use super::*;

    #[test]
    fn an_inverse_is_never_too_large_and_barely_more_than_one_too_small() {
        let mut kernels = *Kernels::active();
        (kernels.thresholds.newton_div, kernels.thresholds.fft_shared) = (0, 8);
        let mut operands = Operands::new(1);
        for len in (1..70).flat_map(|len| [len; 100]) {
            let mut limbs = operands.limbs(len);
            limbs[len - 1] |= 1 << 63;
            let (inverse, divisor) = (
                approximate_inverse(&kernels, &limbs),
                Integer::from_limbs(&limbs),
            );
            assert!(inverse.limbs().len() == len + 1, "{limbs:x?}");
            let error = (Integer::ONE << (128 * len)) - inverse * &divisor;
            assert!(!error.is_negative(), "{limbs:x?}");
            assert!((error - &divisor) << 64u8 < divisor * 34u8, "{limbs:x?}");
        }
    }
}
