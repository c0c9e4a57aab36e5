//! The inner loops of prime counting.
//!
//! Nearly all of that work has one shape: for a set of numbers, a dividend N and many divisors m,
//! add up the *ranks* of the quotients ⌊N/m⌋, where the rank of n is how many members are at most n.
//! Each such term is a *leaf*. The set is a [`Segment`] of a sieve. It answers a few leaves by
//! scanning the counts of its pieces, and many through a table of [`Ranks`]. [`select`] finds the divisors.
//!
//! Only numbers coprime to 30 have a *position*: 1 is at 0, 7 at 1, and 31 at 8. So a byte of bits
//! stands for 30 numbers.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod factors;
mod loops;
mod ranks;
mod segment;

pub use factors::{factor_entry, select};
pub(crate) use loops::CountLoops;
pub use ranks::Ranks;
pub use segment::{SPAN, Segment, Sifter};

pub use crate::wheel::SPOKES as RESIDUES;
use crate::wheel::SPOKES_BELOW;

/// Set in a divisor whose leaf is to be subtracted. The other bits are the divisor itself.
pub const NEGATIVE: u32 = 1 << 31;

const OUT_OF_RANGE: &str = "a quotient lies outside the range of the ranks";

/// The numbers that an entry of [`Ranks`] stands for.
const ENTRY_SPAN: u64 = 120;

/// [`positions_to`] for the numbers of one entry.
const POSITIONS_TO: [u8; 120] =
    const_table!(120, |n| (n / 30 * 8) as u8 + SPOKES_BELOW[n % 30 + 1]);

/// How many of `1..=n` are coprime to 30.
#[inline(always)]
pub fn positions_to(n: u64) -> u64 {
    n / ENTRY_SPAN * 32 + u64::from(POSITIONS_TO[(n % ENTRY_SPAN) as usize])
}

/// The number at `position`.
#[inline(always)]
pub const fn number_at(position: u64) -> u64 {
    position / 8 * 30 + RESIDUES[(position % 8) as usize] as u64
}

/// The numbers at the first positions: enough for a vector that starts anywhere in the first byte.
#[cfg(target_arch = "x86_64")]
const FIRST_NUMBERS: [u32; 24] = const_table!(24, |position| number_at(position as u64) as u32);

/// What some leaves add up to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LeafSum {
    /// The sum of their ranks, with their signs.
    pub ranks: i64,
    /// The sum of their signs.
    pub signs: i64,
}

/// The bits of one vector.
type Block = crate::Aligned<u8, 64>;

/// A divisor without its sign, and whether that is negative.
#[inline(always)]
fn split_sign(divisor: u32) -> (u64, bool) {
    ((divisor & !NEGATIVE).into(), divisor & NEGATIVE != 0)
}
