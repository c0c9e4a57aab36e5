//! The bits of an exponent, in the order that a doubling ladder takes them.

use crate::Integer;

/// The bits of `|n|` from the leading one down; none for zero.
#[inline]
pub(crate) fn from_top(n: &Integer) -> impl Iterator<Item = bool> {
    let limbs = n.limbs();
    (0..n.bit_length())
        .rev()
        .map(|i| (limbs[(i / 64) as usize] >> (i % 64)) & 1 == 1)
}

/// Writes a non-zero `n` as `odd·2^twos` and returns `(odd, twos)`.
#[inline]
pub(crate) fn split_twos(n: Integer) -> (Integer, u64) {
    let twos = n.trailing_zeros().expect("zero has no odd part");
    (n >> twos, twos)
}
