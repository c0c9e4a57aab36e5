//! Division by multiplying with a precomputed reciprocal.
//!
//! The divisor d is *normalised*: shifted until its top bit is set. One product with the reciprocal
//! gives a quotient that is at most one too large (often) or one too small (rarely), and the
//! fraction that comes with it tells which. See Möller and Granlund, *Improved division by
//! invariant integers* (2011).

use std::hint::select_unpredictable;

use super::{cold_path, join, split, wide_mul};

/// ⌊(B² − 1) / d⌋ − B, for a normalised d.
#[inline]
const fn invert(d: u64) -> u64 {
    (join(u64::MAX, !d) / d as u128) as u64
}

/// [`invert`] at run time, where the compiler would call a general 128-bit division.
#[inline(always)]
pub(super) fn invert_now(d: u64) -> u64 {
    assert!(d >> 63 == 1, "the divisor is not normalised");
    #[cfg(target_arch = "x86_64")]
    {
        let quotient;
        // SAFETY: the high word !d is below d, so the quotient fits and `div` cannot fault.
        unsafe {
            std::arch::asm!(
                "div {}",
                in(reg) d,
                inout("rax") u64::MAX => quotient,
                inout("rdx") !d => _,
                options(pure, nomem, nostack),
            );
        }
        quotient
    }
    #[cfg(not(target_arch = "x86_64"))]
    invert(d)
}

/// A one-word divisor, prepared.
#[derive(Clone, Copy, Debug)]
pub struct Reciprocal {
    normalised: u64,
    inverse: u64,
    shift: u32,
}

impl Reciprocal {
    /// Prepares `divisor`, which must not be zero. Costs one division.
    #[inline]
    pub const fn new(divisor: u64) -> Self {
        assert!(divisor != 0, "division by zero");
        let shift = divisor.leading_zeros();
        Self {
            normalised: divisor << shift,
            inverse: invert(divisor << shift),
            shift,
        }
    }

    /// The divisor.
    #[inline]
    pub const fn divisor(&self) -> u64 {
        self.normalised >> self.shift
    }

    /// The quotient and the remainder of a word.
    #[inline]
    pub fn div_rem(&self, x: u64) -> (u64, u64) {
        self.div_rem_wide(x, 0)
    }

    /// The quotient and the remainder of `low + high·B`, for `high` below the divisor.
    #[inline(always)]
    pub fn div_rem_wide(&self, low: u64, high: u64) -> (u64, u64) {
        let [low, high] = split(join(low, high) << (self.shift % 64));
        let (quotient, remainder) = self.step(low, high);
        (quotient, remainder >> self.shift)
    }

    /// `a·b` modulo the divisor, for `a` below the divisor and any `b`.
    #[inline]
    pub fn mul_mod(&self, a: u64, b: u64) -> u64 {
        let [low, high] = split(wide_mul(a << self.shift, b));
        self.step(low, high).1 >> self.shift
    }

    /// Divides `limbs` in place, and returns the remainder.
    #[inline]
    pub fn divide(&self, limbs: &mut [u64]) -> u64 {
        let mut remainder = 0;
        for limb in limbs.iter_mut().rev() {
            (*limb, remainder) = self.bring_down(*limb, remainder);
        }
        remainder >> self.shift
    }

    /// The remainder of `limbs`.
    #[inline]
    pub fn remainder(&self, limbs: &[u64]) -> u64 {
        limbs
            .iter()
            .rev()
            .fold(0, |remainder, &limb| self.bring_down(limb, remainder).1)
            >> self.shift
    }

    /// One step of a long division whose running remainder stays shifted, off the critical path.
    #[inline(always)]
    fn bring_down(&self, limb: u64, shifted_remainder: u64) -> (u64, u64) {
        let [low, spill] = split(u128::from(limb) << (self.shift % 64));
        self.step(low, shifted_remainder | spill)
    }

    /// Divides `low + high·B` by the normalised divisor, which exceeds `high`.
    #[inline(always)]
    fn step(&self, low: u64, high: u64) -> (u64, u64) {
        let d = self.normalised;
        let estimate = wide_mul(high, self.inverse).wrapping_add(join(low, high.wrapping_add(1)));
        let [fraction, quotient] = split(estimate);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(d));
        let too_large = remainder > fraction;
        let quotient = quotient.wrapping_sub(too_large.into());
        let remainder = select_unpredictable(too_large, remainder.wrapping_add(d), remainder);
        if remainder >= d {
            cold_path();
            return (quotient + 1, remainder - d);
        }
        (quotient, remainder)
    }
}

/// A normalised two-word divisor, prepared.
#[derive(Clone, Copy, Debug)]
pub struct Reciprocal2 {
    divisor: u128,
    /// ⌊(B³ − 1) / divisor⌋ − B.
    inverse: u64,
}

impl Reciprocal2 {
    /// Prepares `divisor`, whose top bit must be set. Costs one division.
    #[inline(always)]
    pub fn new(divisor: u128) -> Self {
        let [low, high] = split(divisor);
        // The high word's reciprocal v is at most four too large. With it, B³ − 1 − (B + v)·divisor
        // is slack·B + (B − 1) − (B + v)·low. Take the two products off in turn, and each time step
        // v down until the slack is no longer negative, which takes two steps at most.
        let mut inverse = invert_now(high);
        let (slack, once) = (!inverse.wrapping_mul(high)).overflowing_sub(low);
        let (slack, is_enough) = slack.overflowing_add(select_unpredictable(once, high, 0));
        let twice = once & !is_enough;
        let slack = slack.wrapping_add(select_unpredictable(twice, high, 0));
        inverse -= u64::from(once) + u64::from(twice);

        let (slack, once) = join(u64::MAX, slack).overflowing_sub(wide_mul(inverse, low));
        inverse -= u64::from(once) + u64::from(once & !slack.overflowing_add(divisor).1);
        Self { divisor, inverse }
    }

    /// The divisor.
    #[inline]
    pub fn divisor(&self) -> u128 {
        self.divisor
    }

    /// The quotient and the remainder of `low + high·B`, for `high` below the divisor.
    #[inline(always)]
    pub fn div_rem(&self, low: u64, high: u128) -> (u64, u128) {
        let d = self.divisor;
        let ([d0, d1], [middle, top]) = (split(d), split(high));
        let [fraction, quotient] = split(wide_mul(top, self.inverse).wrapping_add(high));
        // The remainder of `quotient + 1`, modulo B².
        let remainder = join(low, middle)
            .wrapping_sub(d)
            .wrapping_sub(join(0, quotient.wrapping_mul(d1)))
            .wrapping_sub(wide_mul(quotient, d0));
        let too_large = split(remainder)[1] >= fraction;
        let quotient = quotient.wrapping_add((!too_large).into());
        let remainder = select_unpredictable(too_large, remainder.wrapping_add(d), remainder);
        if remainder >= d {
            cold_path();
            return (quotient + 1, remainder - d);
        }
        (quotient, remainder)
    }
}
