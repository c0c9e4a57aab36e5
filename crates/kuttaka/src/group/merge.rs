//! Listing the sums of two sets of residues in ascending order, by meeting in the middle.
//!
//! The members of one set, sorted, lie round a circle. Each member of the other shifts that circle,
//! and going round it for ever gives an ascending stream of sums. A heap merges the streams.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::{fmt, mem};

use kuttaka_kernels::memory;

use crate::{Integer, Modulus, Stopped};

/// The memory that the circle and the heap may fill.
const MAX_BYTES: u64 = 3 << 29;

/// What an entry takes besides its limbs: the integer, its place in the heap, and spare capacity.
const ENTRY_OVERHEAD: u64 = 128;

#[derive(Clone)]
pub(super) struct Merge {
    /// The next sum of each stream, and where on the circle it is.
    streams: BinaryHeap<Reverse<(Integer, usize)>>,
    /// From each point of the circle to the next.
    gaps: Vec<Integer>,
    pub modulus: Integer,
    /// `None` if there are more than a `usize` can count.
    remaining: Option<usize>,
}

impl Merge {
    /// The most members that there is room for in either set.
    pub fn max_len(m: &Modulus) -> u64 {
        let entries = MAX_BYTES / (ENTRY_OVERHEAD + 8 * m.value().limbs().len() as u64);
        (entries / 2).max(2)
    }

    /// The numbers below `m` that are a point plus a shift, modulo its divisor `period`. Both are
    /// reduced, the `circle` ascends from 0, and no two sums are equal.
    pub fn new(
        mut circle: Vec<Integer>,
        shifts: Vec<Integer>,
        period: &Integer,
        m: &Modulus,
        poll: &mut impl FnMut() -> Result<(), Stopped>,
    ) -> Result<Self, Stopped> {
        memory::require(shifts.len() * size_of::<(Integer, usize)>());
        let mut streams = BinaryHeap::with_capacity(shifts.len());
        for shift in shifts {
            poll()?;
            let room = period - &shift;
            let position = circle.partition_point(|point| *point < room);
            streams.push(Reverse(match circle.get(position) {
                Some(point) => (point - room, position),
                None => (shift, 0),
            }));
        }
        let mut next = period.clone();
        for point in circle.iter_mut().rev() {
            poll()?;
            next -= &*point;
            mem::swap(point, &mut next);
        }
        let count = m.value() / period * streams.len() * circle.len();
        Ok(Self {
            remaining: usize::try_from(&count).ok(),
            streams,
            gaps: circle,
            modulus: m.value().clone(),
        })
    }
}

impl Iterator for Merge {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        let mut least = self.streams.peek_mut()?;
        let Reverse((root, position)) = &mut *least;
        if *root >= self.modulus {
            debug_assert_eq!(self.remaining, Some(0));
            return None;
        }
        self.remaining = self.remaining.map(|count| count - 1);
        let next = &*root + &self.gaps[*position];
        *position += 1;
        if *position == self.gaps.len() {
            *position = 0;
        }
        Some(mem::replace(root, next))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining.unwrap_or(usize::MAX), self.remaining)
    }
}

impl fmt::Debug for Merge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Merge")
            .field("modulus", &self.modulus)
            .finish_non_exhaustive()
    }
}
