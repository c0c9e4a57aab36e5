//! Bounds on values that have not been computed, and the limit that they must keep to.

use std::f64::consts::{LOG2_E, TAU};

use crate::Integer;
use crate::expr::ErrorKind;
use crate::functions::MAX_RESULT_BITS;

/// The relative slack given to an inexact logarithm, to cover the rounding that follows.
const SLACK: f64 = 64.0 * f64::EPSILON;

/// Keeps a lower bound true, although the sum or product of `operands` may have been rounded up.
/// Whole numbers stay exact, so that a power of two just past the limit is known to be past it.
fn rounded_down(result: f64, operands: [f64; 2]) -> f64 {
    if operands.iter().all(|operand| operand.fract() == 0.0) {
        result
    } else {
        result.next_down()
    }
}

/// The most bits that a value may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) max_bits: u64,
}

impl Limit {
    pub(crate) const fn new(max_bits: u64) -> Self {
        // Past the library's own limit, an operation would panic or run out of memory.
        let max_bits = if max_bits < MAX_RESULT_BITS {
            max_bits
        } else {
            MAX_RESULT_BITS
        };
        Self { max_bits }
    }

    pub(crate) fn exceeded(self) -> ErrorKind {
        ErrorKind::TooLarge {
            max_bits: self.max_bits,
        }
    }

    #[inline]
    pub(crate) fn admits(self, value: &Integer) -> bool {
        value.bit_length() <= self.max_bits
    }

    pub(crate) fn admits_product<'n>(self, factors: impl IntoIterator<Item = &'n Integer>) -> bool {
        factors.into_iter().map(Integer::bit_length).sum::<u64>() <= self.max_bits
    }

    pub(crate) fn check(self, value: Integer) -> Result<Integer, ErrorKind> {
        if self.admits(&value) {
            Ok(value)
        } else {
            Err(self.exceeded())
        }
    }

    /// Refuses a value whose binary logarithm is at least `low`, if that proves it too large.
    pub(crate) fn check_log2(self, low: f64) -> Result<(), ErrorKind> {
        if low >= self.max_bits as f64 {
            Err(self.exceeded())
        } else {
            Ok(())
        }
    }

    /// Refuses a size that is surely too large, and narrows any other to the limit.
    pub(crate) fn check_size(self, size: Size) -> Result<Size, ErrorKind> {
        self.check_log2(size.low)?;
        Ok(Size {
            high: size.high.min(self.max_bits as f64),
            ..size
        })
    }

    /// An argument such that the value is too large unless the argument fits in a word.
    pub(crate) fn word(self, argument: &Integer) -> Result<u64, ErrorKind> {
        u64::try_from(argument).map_err(|_| self.exceeded())
    }
}

/// What is known of an integer x: `low <= log2 |x| <= high`.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    /// Minus infinity if x may be 0.
    pub(crate) low: f64,
    /// Never negative.
    pub(crate) high: f64,
    /// 1 if x >= 0, -1 if x <= 0, and 0 if neither is known.
    sign: i8,
}

impl Size {
    pub(crate) fn of(value: &Integer) -> Self {
        let (top, shift) = match *value.limbs() {
            [] => return Self::at_most(0.0).abs(),
            [only] => (only as f64, 0),
            [ref rest @ .., next, top] => (top as f64 + next as f64 / 64f64.exp2(), rest.len() + 1),
        };
        let whole_bits = value.bit_length() - 1;
        let (low, high) = if value.trailing_zeros() == Some(whole_bits) {
            (whole_bits as f64, whole_bits as f64)
        } else {
            let log2 = top.log2() + 64.0 * shift as f64;
            (
                (log2 * (1.0 - SLACK)).max(whole_bits as f64),
                log2 * (1.0 + SLACK),
            )
        };
        Self {
            low,
            high,
            sign: value.signum(),
        }
    }

    pub(crate) fn at_most(high: f64) -> Self {
        Self::between(f64::NEG_INFINITY, high, 0)
    }

    fn between(low: f64, high: f64, sign: i8) -> Self {
        let low = if low >= 0.0 { low } else { f64::NEG_INFINITY };
        Self {
            low,
            high: high.max(0.0),
            sign,
        }
    }

    /// A lower bound on x if it is surely positive, and otherwise 0.
    fn least(self) -> f64 {
        // Rounding keeps the bound true of an integer, and undoes the slack of a small one.
        if self.sign > 0 {
            self.low.exp2().round().min(f64::MAX)
        } else {
            0.0
        }
    }

    /// An upper bound on |x|.
    fn most(self) -> f64 {
        self.high.exp2().min(f64::MAX)
    }

    pub(crate) fn abs(self) -> Self {
        Self { sign: 1, ..self }
    }

    pub(crate) fn negate(self) -> Self {
        Self {
            sign: -self.sign,
            ..self
        }
    }

    pub(crate) fn sum(self, other: Self) -> Self {
        let (large, small) = if self.high >= other.high {
            (self, other)
        } else {
            (other, self)
        };
        let high = large.high + (small.high - large.high).exp2().ln_1p() * LOG2_E;
        if large.sign != 0 && large.sign == small.sign {
            Self::between(large.low.max(small.low), high, large.sign)
        } else if large.low >= small.high + 1.0 {
            let low = large.low + (-(small.high - large.low).exp2()).ln_1p() * LOG2_E;
            Self::between(low * (1.0 - SLACK), high, large.sign)
        } else {
            Self::at_most(high)
        }
    }

    pub(crate) fn product(self, other: Self) -> Self {
        Self::between(
            rounded_down(self.low + other.low, [self.low, other.low]),
            self.high + other.high,
            self.sign * other.sign,
        )
    }

    pub(crate) fn quotient(self, divisor: Self) -> Self {
        // Rounding to an integer changes a quotient of 1 or more by less than a factor of 2.
        let high = self.high - divisor.low.max(0.0) + 1.0;
        Self::between(
            self.low - divisor.high - 1.0,
            high,
            self.sign * divisor.sign,
        )
    }

    pub(crate) fn power(self, exponent: Self) -> Self {
        let low = if self.low >= 0.0 {
            rounded_down(self.low * exponent.least(), [self.low, exponent.least()])
        } else {
            self.low
        };
        Self::between(low, self.high * exponent.most(), self.sign.max(0))
    }

    pub(crate) fn root(self, degree: Self) -> Self {
        let high = self.high / degree.least().max(1.0);
        Self::between(self.low / degree.most() - 1.0, high, self.sign)
    }

    /// Stirling's formula is below n!, by less than a factor of 2.
    pub(crate) fn factorial(self) -> Self {
        let stirling = |n: f64| n * (n.log2() - LOG2_E) + (TAU * n).log2() / 2.0;
        let low = stirling(self.least().max(1.0)) * (1.0 - SLACK);
        Self::between(low.max(0.0), stirling(self.most()) + 1.0, 1)
    }

    /// By Rosser and Schoenfeld, the natural logarithm of n# is below 1.01624 n, and from n = 41 it
    /// is above n (1 - 1 / ln n).
    pub(crate) fn primorial(self) -> Self {
        let n = self.least();
        let low = if n >= 41.0 {
            n * (1.0 - 1.0 / n.ln())
        } else {
            0.0
        };
        Self::between(low * LOG2_E, 1.02 * LOG2_E * self.most(), 1)
    }

    /// For n >= 1, F(n) lies between the powers n - 2 and n - 1 of the golden ratio.
    pub(crate) fn fibonacci(self) -> Self {
        let log2_ratio = ((1.0 + 5f64.sqrt()) / 2.0).log2();
        Self::between(
            (self.least() - 2.0) * log2_ratio,
            self.most() * log2_ratio,
            1,
        )
    }

    /// C(n, k) is at most n^k and 2^n. For 0 < k < n it is at least
    /// (n/k)^k (n/(n-k))^(n-k) / sqrt(8k), and up to k = n/2 it grows with both n and k.
    pub(crate) fn binomial(self, k: Self) -> Self {
        let high = (self.high * k.most()).min(self.most());
        // With a margin, so that k = n/2 passes despite the slack.
        if self.sign <= 0 || k.least() < 1.0 || k.high + 0.999 > self.low {
            return Self::at_most(high).abs();
        }
        let log2_ratio = self.low - k.low;
        let share = (-log2_ratio).exp2().max(f64::EPSILON);
        let per_choice = log2_ratio - (1.0 - share) / share * (-share).ln_1p() * LOG2_E;
        Self::between(k.least() * per_choice - (k.high + 3.0) / 2.0 - 1.0, high, 1)
    }

    /// Bertrand's postulate puts a prime within a factor of 2, on either side.
    pub(crate) fn nearby_prime(self) -> Self {
        let low = if self.sign > 0 { self.low - 1.0 } else { 1.0 };
        Self::between(low.max(1.0), self.high + 2.0, 1)
    }

    /// A residue modulo this.
    pub(crate) fn residue(self) -> Self {
        Self::at_most(self.high).abs()
    }

    /// A count of this number's digits or bits.
    pub(crate) fn length(self) -> Self {
        Self::at_most((self.high + 1.0).log2()).abs()
    }

    /// A positive number with this many bits.
    pub(crate) fn of_length(self) -> Self {
        Self::between(self.least() - 1.0, self.most(), 1)
    }

    /// The sum has n^k as its largest term, and at most n terms.
    pub(crate) fn sigma(self, k: Self) -> Self {
        Self::between(self.power(k).low, self.high * (k.most() + 1.0), 1)
    }

    /// -1, 0 or 1.
    pub(crate) fn unit(_: &[Self]) -> Self {
        Self::at_most(0.0)
    }

    pub(crate) fn word(_: &[Self]) -> Self {
        Self::at_most(64.0).abs()
    }

    /// In two's complement, the result needs no more bits than the longer operand.
    pub(crate) fn bitwise(sizes: &[Self]) -> Self {
        Self::at_most(Self::gcd(sizes).high + 1.0)
    }

    pub(crate) fn gcd(sizes: &[Self]) -> Self {
        Self::at_most(sizes.iter().map(|size| size.high).fold(0.0, f64::max)).abs()
    }

    pub(crate) fn lcm(sizes: &[Self]) -> Self {
        let high = sizes.iter().map(|size| size.high).sum();
        if sizes.iter().any(|size| size.low < 0.0) {
            return Self::at_most(high).abs();
        }
        Self::between(
            sizes.iter().map(|size| size.low).fold(0.0, f64::max),
            high,
            1,
        )
    }
}
