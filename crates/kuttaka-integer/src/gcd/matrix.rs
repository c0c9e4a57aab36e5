//! Euclid's steps on leading words, collected in a matrix.
//!
//! The numbers of a pair keep their places, 0 and 1; a step subtracts a multiple of one from the
//! other. The steps so far are a matrix m of magnitudes, with a′ = m₀₀·a − m₀₁·b and
//! b′ = m₁₁·b − m₁₀·a, and no entry exceeds max(a, b) / min(a′, b′).
//!
//! Steps found on leading parts need not be exactly Euclid's for the whole numbers. It is enough
//! that those stay positive, and they do while the reduced parts exceed the entries. See Möller,
//! *On Schönhage's algorithm and subquadratic integer gcd computation* (2008).

use std::ops::{AddAssign, Mul};

use kuttaka_kernels::Matrix;
use kuttaka_kernels::word::split;

const IDENTITY: Matrix = [[1, 0], [0, 1]];

/// Reduced words stay at or above this. The entries are then below ⅔·2^32, and what the dropped
/// bits can take away leaves more than 2^31.
const HALF_WORD_FLOOR: u64 = 3 << 31;

/// Sees each quotient, modulo B.
pub(super) trait QuotientObserver {
    /// The number at `place` has lost `quotient` times the other.
    #[inline(always)]
    fn quotient(&mut self, _place: usize, _quotient: u64) {}
}

/// About 60 bits' worth of steps, from leading parts of which one has its top bit set; or `None`
/// if the operands are too close or too far apart for any. Entries are below 2^63.
///
/// Works in two rounds of single words, so that each step is one hardware division.
#[inline(always)]
pub(super) fn from_leading_parts(
    [a, b]: [u128; 2],
    observer: &mut impl QuotientObserver,
) -> Option<Matrix> {
    let m = half_word_steps([split(a)[1], split(b)[1]], HALF_WORD_FLOOR, observer);
    if m[0][1] | m[1][0] == 0 {
        return None;
    }
    let combine = |x: u128, own: u64, y: u128, other: u64| {
        x.wrapping_mul(own.into())
            .wrapping_sub(y.wrapping_mul(other.into()))
    };
    let (a, b) = (
        combine(a, m[0][0], b, m[0][1]),
        combine(b, m[1][1], a, m[1][0]),
    );

    // Both exceed 2^95, so `shift >= 32`. The floor keeps the double words above 2^65.
    let shift = 64 - split(a | b)[1].leading_zeros();
    let floor = HALF_WORD_FLOOR.max(1 << (66 - shift));
    let top = |x: u128| (x >> 32 >> ((shift - 32) % 64)) as u64;
    let later = half_word_steps([top(a), top(b)], floor, observer);
    Some(later.map(|row| [0, 1].map(|column| row[0] * m[0][column] + row[1] * m[1][column])))
}

/// The steps down to a `floor` of at least [`HALF_WORD_FLOOR`]. A row fits in one word.
#[inline(always)]
fn half_word_steps(words: [u64; 2], floor: u64, observer: &mut impl QuotientObserver) -> Matrix {
    if words[0].min(words[1]) < floor {
        return IDENTITY;
    }
    let (_, rows) = reduce_words(words, floor, [1u64, 1 << 32], observer);
    rows.map(|row| [row & u64::from(u32::MAX), row >> 32])
}

/// Every step that leaves both words positive, as they are at first. That leaves both equal to
/// their gcd, which is returned with the matrix. Its entries may use all 64 bits.
#[inline]
pub(super) fn equalise_words(words: [u64; 2]) -> (u64, Matrix) {
    let (gcd, rows) = reduce_words(words, 1, [1u128, 1 << 64], &mut ());
    (gcd, rows.map(split))
}

/// Takes every step that leaves both words at or above `floor`, as they are at first. Each row of
/// the matrix is packed in one number. Returns the last divisor and the rows.
#[inline(always)]
fn reduce_words<Row>(
    [mut a, mut b]: [u64; 2],
    floor: u64,
    [mut a_row, mut b_row]: [Row; 2],
    observer: &mut impl QuotientObserver,
) -> (u64, [Row; 2])
where
    Row: Copy + From<u64> + AddAssign + Mul<Output = Row>,
{
    macro_rules! step {
        ($place:literal, $x:ident, $y:ident, $x_row:ident, $y_row:ident) => {
            let quotient;
            (quotient, $x) = ($x / $y, $x % $y);
            if $x < floor {
                $x_row += Row::from(quotient - 1) * $y_row;
                observer.quotient($place, quotient - 1);
                return ($y, [a_row, b_row]);
            }
            $x_row += Row::from(quotient) * $y_row;
            observer.quotient($place, quotient);
        };
    }
    loop {
        step!(0, a, b, a_row, b_row);
        step!(1, b, a, b_row, a_row);
    }
}
