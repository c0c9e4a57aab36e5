//! Finding the divisors of leaves in a table of least prime factors.

use std::ops::Range;

use super::CountLoops;
use crate::Kernels;

/// The entry of a squarefree number, given the index of its least prime factor (from 1, and
/// saturating at 2^15 − 1) and the sign of its leaves. A number without leaves has the entry 0.
#[inline(always)]
pub fn factor_entry(least_index: u16, is_negative: bool) -> u16 {
    least_index.min(u16::MAX >> 1) << 1 | u16::from(is_negative)
}

/// The numbers at `positions` whose least prime factor has an index above `index`, ascending, each
/// with its sign. `table` has a [`factor_entry`] for each position, and ends below the number 2^31.
/// The result lies in `room`, which grows as needed.
pub fn select<'r>(
    kernels: &Kernels,
    table: &[u16],
    positions: Range<usize>,
    index: u16,
    room: &'r mut Vec<u32>,
) -> &'r [u32] {
    let (first, entries) = (positions.start, &table[positions]);
    // A whole vector is stored behind the last number.
    if room.len() < entries.len() + 16 {
        room.resize(entries.len() + 16, 0);
    }
    let bar = factor_entry(index, true);
    let count = with_cpu!(kernels, |cpu| cpu.select(entries, first, bar, room));
    &room[..count]
}
