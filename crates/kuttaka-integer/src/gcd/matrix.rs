//! Euclid's steps on leading words, collected in a matrix.
//!
//! The numbers of a pair keep their places, 0 and 1; a step subtracts a multiple of one from the
//! other. The steps so far are a matrix m of magnitudes, with a′ = m₀₀·a − m₀₁·b and
//! b′ = m₁₁·b − m₁₀·a, and no entry exceeds max(a, b) / min(a′, b′).
//!
//! Steps found on leading parts need not be exactly Euclid's for the whole numbers. It is enough
//! that those stay positive, and they do while the reduced parts exceed the entries. See Möller,
//! *On Schönhage's algorithm and subquadratic integer gcd computation* (2008).

use kuttaka_kernels::Matrix;
use kuttaka_kernels::word::split;

pub(super) const IDENTITY: Matrix = [[1, 0], [0, 1]];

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
    let mut m = IDENTITY;
    reduce_words(
        [split(a)[1], split(b)[1]],
        HALF_WORD_FLOOR,
        &mut m,
        observer,
    );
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
    reduce_words(
        [(a >> shift) as u64, (b >> shift) as u64],
        floor,
        &mut m,
        observer,
    );
    Some(m)
}

/// Takes every step that leaves both words at or above `floor`, which is at least 1.
#[inline(always)]
pub(super) fn reduce_words(
    mut words: [u64; 2],
    floor: u64,
    m: &mut Matrix,
    observer: &mut impl QuotientObserver,
) -> [u64; 2] {
    if words[0].min(words[1]) < floor {
        return words;
    }
    let mut step = |place: usize| {
        let (x, y) = (words[place], words[1 - place]);
        let (quotient, remainder) = (x / y, x % y);
        let mut take = |quotient: u64, remainder: u64| {
            words[place] = remainder;
            m[place][0] += quotient * m[1 - place][0];
            m[place][1] += quotient * m[1 - place][1];
            observer.quotient(place, quotient);
        };
        if remainder < floor {
            take(quotient - 1, remainder + y);
            return false;
        }
        take(quotient, remainder);
        true
    };
    while step(0) && step(1) {}
    words
}
