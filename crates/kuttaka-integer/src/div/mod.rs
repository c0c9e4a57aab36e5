//! Division of limb slices. This file normalises the operands and picks the algorithm.

pub(crate) mod exact;
mod newton;
mod recursive;

use std::hint::select_unpredictable;
use std::sync::Arc;

use kuttaka_kernels::word::{Estimator, Reciprocal2, join};
use kuttaka_kernels::{Buffer, Kernels, SHORT_DIVISORS, limbs};

use crate::mul::LONGEST_PASS;
use newton::Inverse;

/// The quotient and the remainder, as [`Divisor::div_rem`] gives them, for a divisor used once.
#[inline(always)]
pub(crate) fn div_rem(kernels: &Kernels, numerator: &[u64], divisor: &[u64]) -> (Buffer, Buffer) {
    let mut remainder = Buffer::dirty(divisor.len());
    if !SHORT_DIVISORS.contains(&divisor.len()) || numerator.len() > LONGEST_PASS {
        return (
            divide_long(kernels, &mut remainder, numerator, divisor),
            remainder,
        );
    }
    let mut quotient = Buffer::dirty(numerator.len() - divisor.len() + 1);
    kernels
        .scalar
        .divide_short(&mut quotient, &mut remainder, numerator, divisor);
    (quotient, remainder)
}

/// Divides by a `divisor` of more than 64 bits, and returns the remainder. `quotient` is a limb
/// shorter than `numerator`.
#[inline(always)]
pub(crate) fn by_two_limbs(quotient: &mut [u64], numerator: &[u64], divisor: u128) -> u128 {
    let shift = divisor.leading_zeros() % 64;
    let reciprocal = Reciprocal2::new(divisor << shift);
    let &[.., next, top] = numerator else {
        unreachable!("the numerator is longer than the divisor");
    };
    // The remainder stays shifted, so the bits that a limb shifts out fill its low end.
    let (mut remainder, mut len) = (u128::from(top) << shift, quotient.len());
    if remainder >> 64 == 0 {
        // The top limb of the quotient is 0 or 1, which needs no estimate.
        let leading = join(next, top);
        let fits = leading >= divisor;
        len -= 1;
        quotient[len] = fits.into();
        remainder = (leading - select_unpredictable(fits, divisor, 0)) << shift;
    }
    for (digit, &limb) in quotient[..len].iter_mut().zip(&numerator[..len]).rev() {
        let high = remainder | u128::from(limb >> 1 >> (63 - shift));
        (*digit, remainder) = reciprocal.div_rem(limb << shift, high);
    }
    remainder >> shift
}

#[inline(never)]
fn divide_long(
    kernels: &Kernels,
    remainder: &mut [u64],
    numerator: &[u64],
    divisor: &[u64],
) -> Buffer {
    let len = numerator.len() + 1 - divisor.len();
    if len.min(divisor.len()) >= kernels.thresholds.newton_div {
        return Divisor::new(kernels, divisor).divide(kernels, remainder, numerator);
    }
    // Only Newton's method needs a normalised divisor.
    let estimator = Estimator::new(divisor);
    let (mut quotient, mut rest) = (Buffer::dirty(len), Buffer::dirty(numerator.len() + 1));
    rest[..numerator.len()].copy_from_slice(numerator);
    rest[numerator.len()] = 0;
    let (low, part) = settle_top(kernels, &mut quotient, &mut rest, divisor);
    divide(kernels, low, part, divisor, &estimator);
    remainder.copy_from_slice(&rest[..divisor.len()]);
    quotient
}

/// Finds the top limb of the quotient if it can only be 0 or 1, which keeps the rest a round length.
/// Takes and returns operands as [`divide`] does.
#[inline(always)]
fn settle_top<'a>(
    kernels: &Kernels,
    quotient: &'a mut [u64],
    numerator: &'a mut [u64],
    divisor: &[u64],
) -> (&'a mut [u64], &'a mut [u64]) {
    let (last, len) = (quotient.len() - 1, numerator.len() - 1);
    if numerator[len] != 0 || numerator[len - 1] / 2 >= divisor[divisor.len() - 1] {
        return (quotient, numerator);
    }
    let fits = !limbs::is_less(&numerator[last..len], divisor);
    if fits {
        kernels
            .scalar
            .sub_assign(&mut numerator[last..len], divisor);
    }
    quotient[last] = fits.into();
    (&mut quotient[..last], &mut numerator[..len])
}

/// A divisor of two or more limbs, prepared for any number of divisions.
#[derive(Clone)]
pub(crate) struct Divisor {
    /// The divisor, shifted until its top bit is set.
    normalised: Buffer,
    shift: u32,
    estimator: Estimator,
    inverse: Option<Arc<Inverse>>,
}

impl Divisor {
    /// `limbs` must have no leading zero.
    #[inline]
    pub(crate) fn new(kernels: &Kernels, limbs: &[u64]) -> Self {
        let len = limbs.len();
        let shift = limbs[len - 1].leading_zeros();
        let mut normalised = Buffer::dirty(len);
        kernels.scalar.shift_left(&mut normalised, limbs, shift);
        let estimator = Estimator::new(&normalised);
        Self {
            normalised,
            shift,
            estimator,
            inverse: None,
        }
    }

    /// Invests up to the cost of a division, to speed up many with quotients of `quotient_len`.
    pub(crate) fn for_reuse(mut self, kernels: &Kernels, quotient_len: usize) -> Self {
        let limits = &kernels.thresholds;
        if quotient_len.min(self.len()) >= limits.prepared_div {
            // Transforms favour few long blocks, and quadratic products many short ones.
            let longest = if self.len() >= limits.fft_shared {
                2 * self.len()
            } else {
                self.len()
            };
            let block_len = quotient_len.div_ceil(quotient_len.div_ceil(longest));
            self.inverse = Some(Arc::new(Inverse::new(kernels, &self.normalised, block_len)));
        }
        self
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.normalised.len()
    }

    /// The quotient and the remainder of a `numerator` that is at least as long as the divisor.
    /// Either may have leading zeros; the remainder is as long as the divisor.
    #[inline]
    pub(crate) fn div_rem(&self, kernels: &Kernels, numerator: &[u64]) -> (Buffer, Buffer) {
        let mut remainder = Buffer::dirty(self.len());
        (self.divide(kernels, &mut remainder, numerator), remainder)
    }

    /// [`div_rem`](Self::div_rem), with the remainder written to the caller's limbs.
    #[inline]
    pub(crate) fn divide(
        &self,
        kernels: &Kernels,
        remainder: &mut [u64],
        numerator: &[u64],
    ) -> Buffer {
        let (len, divisor) = (numerator.len(), &self.normalised[..]);
        let mut shifted = Buffer::dirty(len + 1);
        shifted[len] = kernels
            .scalar
            .shift_left(&mut shifted[..len], numerator, self.shift);
        let mut whole_quotient = Buffer::dirty(len + 1 - divisor.len());
        let (quotient, shifted) = settle_top(kernels, &mut whole_quotient, &mut shifted, divisor);
        match &self.inverse {
            Some(inverse) => {
                // Limbs that fill less than half a block are not worth a block's products.
                let odd_limbs = quotient.len() % inverse.block_len();
                let blocks_len = quotient.len()
                    - if 2 * odd_limbs < inverse.block_len() {
                        odd_limbs
                    } else {
                        0
                    };
                let (low, high) = quotient.split_at_mut(blocks_len);
                divide(
                    kernels,
                    high,
                    &mut shifted[blocks_len..],
                    divisor,
                    &self.estimator,
                );
                inverse.divide(
                    kernels,
                    low,
                    &mut shifted[..blocks_len + divisor.len()],
                    divisor,
                );
            }
            None => divide(kernels, quotient, shifted, divisor, &self.estimator),
        }
        kernels
            .scalar
            .shift_right(remainder, &shifted[..divisor.len()], self.shift);
        whole_quotient
    }
}

/// Divides in place, under the contract of the schoolbook kernel. If both quotient and divisor reach
/// the threshold of Newton's method, the divisor must be normalised.
#[inline]
pub(crate) fn divide(
    kernels: &Kernels,
    quotient: &mut [u64],
    numerator: &mut [u64],
    divisor: &[u64],
    estimator: &Estimator,
) {
    let (limits, shorter) = (&kernels.thresholds, quotient.len().min(divisor.len()));
    let is_short = divisor.len() <= recursive::LONGEST_LEAF
        || shorter < limits.recursive_div.max(recursive::MIN_LIMBS);
    if is_short && quotient.len() <= LONGEST_PASS {
        kernels
            .scalar
            .divide(quotient, numerator, divisor, estimator);
    } else if is_short
        || shorter < limits.newton_div.max(newton::MIN_LIMBS)
        || 3 * quotient.len() < divisor.len()
    {
        recursive::divide(kernels, quotient, numerator, divisor, estimator);
    } else {
        // A second block costs less than doubling the inverse's precision would.
        let blocks = quotient.len().div_ceil(divisor.len()).max(2);
        Inverse::new(kernels, divisor, quotient.len().div_ceil(blocks))
            .divide(kernels, quotient, numerator, divisor);
    }
}
