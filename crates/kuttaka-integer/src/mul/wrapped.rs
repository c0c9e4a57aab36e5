//! Differences c − a·b that are known to be short, as remainders and Newton's errors are.
//!
//! A difference of n limbs is fixed by its value modulo B^n ± 1, and a transform of length n gives
//! that product for free. The number-theoretic one wraps only at powers of two, so where n is e limbs
//! past one, the low e limbs, from a small product, supply the rest by the Chinese remainder theorem.

use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::points::Spectrum;
use super::transform::Plan;
use super::{fft, ntt};
use crate::Integer;

/// The shortest number-theoretic transform that wraps on every tier.
pub(super) const MIN_PERIOD: usize = 8;

/// The factor a of such differences.
pub(crate) struct WrappedFactor {
    limbs: Buffer,
    /// The differences are less than B^len / 4 in magnitude.
    len: usize,
    transformed: Option<(Plan, Spectrum)>,
}

impl WrappedFactor {
    /// Prepares non-empty `limbs` for factors b of about `other_len` limbs, and differences of
    /// less than B^`len` / 4 in magnitude.
    pub(crate) fn new(kernels: &Kernels, limbs: &[u64], other_len: usize, len: usize) -> Self {
        let transformed = || {
            // An estimate may be a limb longer than it should.
            if let Some(plan) = fft::Plan::new(kernels, len, [limbs.len(), other_len + 1], 1) {
                let spectrum = plan.spectrum(limbs);
                return Some((Plan::Fft(plan), spectrum));
            }
            // The small product takes a transform of twice its length.
            let period = (len - len / 5).next_power_of_two().max(MIN_PERIOD);
            ntt::reaches(kernels, period).then(|| {
                let plan = ntt::Plan::new(kernels, period, limbs.len().min(period));
                let spectrum = plan.spectrum(&folded(kernels, limbs, period));
                (Plan::Ntt(plan), spectrum)
            })
        };
        let is_long = limbs.len().min(other_len) >= kernels.thresholds.fft_shared;
        Self {
            limbs: limbs.into(),
            len,
            transformed: is_long.then(transformed).flatten(),
        }
    }

    /// c − a·b, for a non-empty `b`.
    pub(crate) fn difference(&self, kernels: &Kernels, c: &[u64], b: &[u64]) -> Integer {
        match &self.transformed {
            Some((Plan::Fft(plan), a)) if plan.admits([a.operand_len, b.len()]) => {
                negacyclic_difference(kernels, plan, c, a, b)
            }
            Some((Plan::Ntt(plan), a)) => self.cyclic_difference(kernels, plan, c, a, b),
            _ => signed(self.low_difference(kernels, c, b, self.len)),
        }
    }

    /// From its value modulo B^period − 1, and the limbs that it has beyond the period.
    fn cyclic_difference(
        &self,
        kernels: &Kernels,
        plan: &ntt::Plan,
        c: &[u64],
        a: &Spectrum,
        b: &[u64],
    ) -> Integer {
        let (period, extra) = (plan.period(), self.len.saturating_sub(plan.period()));
        let mut product = Buffer::dirty(period);
        let carry = plan.product(&mut product, &folded(kernels, b, period), a);
        wrap(&mut product, carry);

        let mut difference = Buffer::padded(&folded(kernels, c, period), period + extra);
        let (residue, high) = difference.split_at_mut(period);
        let borrow = kernels.scalar.sub_assign(residue, &product);
        wrap(residue, -i128::from(borrow));
        if extra > 0 {
            // Adding t·(B^period − 1) takes t from the low limbs, and must leave the true ones.
            let low = self.low_difference(kernels, c, b, extra);
            kernels.scalar.sub(high, &residue[..extra], &low);
            let multiple = Buffer::from(&*high);
            kernels.sub_assign(&mut difference, &multiple);
        }
        // The modulus is (B^period − 1)·B^extra, and a negative difference has had it added. So
        // may zero have, since a residue of all ones is zero too; it is mended in the same way.
        if is_negative(&difference) {
            limbs::add_word(&mut difference[extra..], 1);
        }
        signed(difference)
    }

    /// c − a·b modulo B^`len`.
    fn low_difference(&self, kernels: &Kernels, c: &[u64], b: &[u64], len: usize) -> Buffer {
        let [a, b, c] = [&self.limbs, b, c].map(|limbs| &limbs[..len.min(limbs.len())]);
        let mut product = Buffer::dirty(a.len() + b.len());
        super::mul(kernels, &mut product, a, b);
        product.truncate(len);
        let mut difference = Buffer::padded(c, len);
        kernels.sub_assign(&mut difference, &product);
        difference
    }
}

/// c − a·b from its value modulo B^period + 1, of which it is less than a quarter in magnitude.
fn negacyclic_difference(
    kernels: &Kernels,
    plan: &fft::Plan,
    c: &[u64],
    a: &Spectrum,
    b: &[u64],
) -> Integer {
    // a·b − c is congruent to `residue` less `carry`.
    let mut residue = Buffer::dirty(plan.period());
    let mut carry = plan.wrapped_product(&mut residue, b, a);
    for (index, part) in c.chunks(plan.period()).enumerate() {
        if index % 2 == 0 {
            carry -= i64::from(kernels.sub_assign(&mut residue, part));
        } else {
            carry += i64::from(kernels.add_assign(&mut residue, part));
        }
    }
    // Reading it as negative takes B^period from it. What is left is too small to differ from the
    // answer by the modulus.
    carry += i64::from(is_negative(&residue));
    -(signed(residue) - carry)
}

/// `limbs` modulo B^`period` − 1, in at most `period` limbs.
fn folded(kernels: &Kernels, limbs: &[u64], period: usize) -> Buffer {
    let mut parts = limbs.chunks(period);
    let mut sum = Buffer::from(parts.next().unwrap_or_default());
    let carries: i128 = parts
        .map(|part| i128::from(kernels.add_assign(&mut sum, part)))
        .sum();
    wrap(&mut sum, carries);
    sum
}

/// Adds what was carried out of the top at the bottom.
pub(super) fn wrap(limbs: &mut [u64], mut carry: i128) {
    while carry != 0 {
        carry = limbs::add_signed(limbs, carry);
    }
}

fn is_negative(twos_complement: &[u64]) -> bool {
    twos_complement.last().is_some_and(|top| top >> 63 == 1)
}

/// The integer with this two's complement.
pub(super) fn signed(mut twos_complement: Buffer) -> Integer {
    let negative = is_negative(&twos_complement);
    if negative {
        limbs::negate(&mut twos_complement);
    }
    Integer::from_buffer(negative, twos_complement)
}

#[cfg(test)]
mod tests {
    use kuttaka_testkit::Operands;

    use super::*;

    /// Tries the differences at and beside zero, the limit, and multiples of B^period − 1.
    fn check_differences(kernels: &Kernels, a: &[u64], b: &[u64], len: usize) {
        let factor = WrappedFactor::new(kernels, a, b.len(), len);
        let period = match &factor.transformed.as_ref().unwrap().0 {
            Plan::Fft(plan) => plan.period(),
            Plan::Ntt(plan) => plan.period(),
        };
        let ones = (Integer::ONE << (64 * period)) - 1u8;
        let limit = Integer::ONE << (64 * len - 2);
        let product = Integer::from_limbs(a) * Integer::from_limbs(b);
        let centres = [Integer::ZERO, &limit / &ones * &ones, ones, limit.clone()];
        let near = centres.iter().flat_map(|n| [n - 1u8, n.clone(), n + 1u8]);
        for expected in near.filter(|n| *n < limit).flat_map(|n| [-&n, n]) {
            let c = &product + &expected;
            if !c.is_negative() {
                assert_eq!(factor.difference(kernels, c.limbs(), b), expected);
            }
        }
    }

    #[test]
    fn differences_are_recovered_whichever_way_they_wrap() {
        let mut operands = Operands::new(1);
        let both = |kernels| [(kernels, 0), (kernels, usize::MAX)];
        for (mut kernels, ntt) in Kernels::available().flat_map(both) {
            (kernels.thresholds.fft_shared, kernels.thresholds.ntt) = (1, ntt);
            for len in 2..84 {
                let [a, b] = [len + 1, operands.length(3 * len)].map(|len| operands.number(len));
                check_differences(&kernels, &a, &b, len);
                // Only a product of zero leaves a residue of all ones.
                check_differences(&kernels, &a, &[0], len);
                // The square of −1 is so small that its carry goes round twice.
                let mut minus_one = vec![u64::MAX; 128];
                minus_one[0] -= 1;
                check_differences(&kernels, &minus_one, &minus_one, len);
            }
        }
    }
}
