//! Estimating a limb of a quotient, with so much to spare that it needs no correction.
//!
//! Shift the divisor until its top bit is set, and the running remainder with it. Let D and U be
//! their top 128 bits. The quotient, times B, is within 2 of U·B²/D. Three independent products
//! with a reciprocal of two words find that number, short by less than 24. With a margin added,
//! its high word is never too small, and one too large about once in 2^58 times.

use super::reciprocal::invert_now;
use super::{cold_path, join, split, wide_mul};

/// More than the estimate can fall short by, in units of 1/B.
const MARGIN: u128 = 64;

/// What long division needs to know of the leading limbs of a divisor.
#[derive(Clone, Copy, Debug)]
pub struct Estimator {
    /// B⁴/D − B², or up to 20 less.
    inverse: [u64; 2],
    shift: u32,
}

impl Estimator {
    /// For a `divisor` of two or more limbs, with no leading zero. Costs one division.
    #[inline(always)]
    pub fn new(divisor: &[u64]) -> Self {
        let top = match *divisor {
            [.., low, middle, high] => [low, middle, high],
            [middle, high] => [0, middle, high],
            _ => panic!("the divisor has fewer than two limbs"),
        };
        let shift = top[2].leading_zeros() % 64;
        let [d0, d1] = leading_words(top, shift);

        // One step of Newton's method from X = B + v, for which B³/D − X lies in (−4, 1]. The error
        // f is ⌊(B³ − X·D)/B⌋ or one less, and lies in (−2B, B). X·B + f·X/B is at most 10 below
        // B⁴/D, and dropping bits from the product takes off at most 10 more.
        let v = invert_now(d1);
        let carried = split(wide_mul(v, d0))[1];
        let error = i128::from(!v.wrapping_mul(d1)) - i128::from(d0) - i128::from(carried);
        let quarter = (error >> 2) as i64;
        let scaled = ((i128::from(quarter) * i128::from(v)) >> 64) as i64;
        let correction = 4 * (i128::from(quarter) + i128::from(scaled));
        let mut inverse = join(0, v).wrapping_add_signed(correction);
        if v.wrapping_add(8) < 16 {
            // Only at either end of the range can that have wrapped.
            cold_path();
            inverse = join(0, v).saturating_add_signed(correction);
        }
        Self {
            inverse: split(inverse),
            shift,
        }
    }

    /// The next limb of the quotient, or very rarely one more, from the remainder's top three limbs.
    /// The highest of them lies level with the divisor's highest, and the remainder is the smaller.
    /// The lowest may be short by one, which the margin covers.
    #[inline(always)]
    pub(crate) fn digit(&self, top: [u64; 3]) -> u64 {
        let ([u0, u1], [v0, v1]) = (leading_words(top, self.shift), self.inverse);
        let high = |a, b| wide_mul(a, b) >> 64;
        let terms = [MARGIN, wide_mul(u1, v1), high(u1, v0), high(u0, v1)];
        let [_, digit] = split(terms.into_iter().fold(join(u0, u1), u128::wrapping_add));
        if digit < u1 {
            // The sum has wrapped, so the quotient is within the margin of B.
            cold_path();
            return u64::MAX;
        }
        digit
    }
}

#[inline(always)]
fn leading_words([low, middle, high]: [u64; 3], shift: u32) -> [u64; 2] {
    let word = |low: u64, high: u64| high << (shift % 64) | low >> 1 >> (!shift % 64);
    [word(low, middle), word(middle, high)]
}
