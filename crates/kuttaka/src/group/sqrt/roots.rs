//! Listing every choice of signs in ascending order, by meeting in the middle.
//!
//! With `k` signs to choose, the roots modulo their common period are one of them plus the subset
//! sums of `k` steps. The sums of half of the steps, sorted, lie round a circle. Each sum of the
//! other half shifts that circle, and going round it for ever gives an ascending stream of roots. A
//! heap merges the `2^(k/2)` streams.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::FusedIterator;
use std::{fmt, mem};

use kuttaka_kernels::memory;

use crate::control::Poller;
use crate::group::modulus;
use crate::{Control, Integer, InvalidArgument, Modulus, ResidueClass, Stopped, crt};

/// The memory that the circle and the heap may fill.
const MAX_BYTES: u64 = 3 << 29;

/// What an entry takes besides its limbs: the integer, its place in the heap, and spare capacity.
const ENTRY_OVERHEAD: u64 = 128;

/// The square roots of a residue, ascending; see [`square_roots`](crate::square_roots).
///
/// Each costs an addition, and about a comparison for each prime of the modulus.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SquareRoots {
    /// The next root of each stream, and where on the circle it is.
    streams: BinaryHeap<Reverse<(Integer, usize)>>,
    /// From each point of the circle to the next.
    gaps: Vec<Integer>,
    modulus: Integer,
    /// `None` if there are more than a `usize` can count.
    remaining: Option<usize>,
}

impl SquareRoots {
    /// Refuses more `signs` than there is memory for.
    pub(super) fn require_room(signs: usize, m: &Modulus) -> Result<(), InvalidArgument> {
        let entries = MAX_BYTES / (ENTRY_OVERHEAD + 8 * m.value().limbs().len() as u64);
        let limit = 2 * (entries / 2).max(2).ilog2();
        let name = "number of primes that give two square roots";
        InvalidArgument::require_at_most(name, &signs.into(), limit.into())
    }

    /// The numbers below `m` that lie in each of `singles`, and in each of `pairs` or its negative.
    /// The periods are coprime.
    pub(super) fn new(
        singles: &[ResidueClass],
        pairs: &[ResidueClass],
        m: &Modulus,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let first = crt(&[singles, pairs].concat()).expect("coprime periods never conflict");
        let period = first.period();
        // Allocating and comparing an entry takes far longer than a pass over its limbs.
        let (mut poller, work) = (Poller::new(control), 16 * period.limbs().len() as u64);
        let mut poll = || poller.spend(1, work);
        let mut steps = Vec::new();
        for class in pairs {
            poll()?;
            steps.push(change_of_sign(class, period));
        }
        let (inner, outer) = steps.split_at(steps.len() / 2);
        let mut circle = sorted_sums(Integer::ZERO, outer, period, &mut poll)?;
        let shifts = sorted_sums(first.residue().clone(), inner, period, &mut poll)?;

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

impl Iterator for SquareRoots {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        let mut least = self.streams.peek_mut()?;
        let Reverse((root, position)) = &mut *least;
        if *root >= self.modulus {
            debug_assert_eq!(self.remaining, Some(0));
            return None;
        }
        self.remaining = self.remaining.map(|count| count - 1);
        let next = &*root + &self.gaps[*position];
        // The number of gaps is a power of two.
        *position = (*position + 1) & (self.gaps.len() - 1);
        Some(mem::replace(root, next))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining.unwrap_or(usize::MAX), self.remaining)
    }
}

impl FusedIterator for SquareRoots {}

impl fmt::Debug for SquareRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SquareRoots")
            .field("modulus", &self.modulus)
            .finish_non_exhaustive()
    }
}

/// What takes a member of `class` to its negative, and is 0 modulo the rest of `period`.
fn change_of_sign(class: &ResidueClass, period: &Integer) -> Integer {
    let (part, rest) = (modulus(class.period()), period / class.period());
    let inverse = part.inverse(&rest).expect("the periods are coprime");
    part.reduce(&(inverse * class.residue() * -2)) * rest
}

/// `start` plus each subset of `steps`, modulo `period`, ascending.
fn sorted_sums(
    start: Integer,
    steps: &[Integer],
    period: &Integer,
    poll: &mut impl FnMut() -> Result<(), Stopped>,
) -> Result<Vec<Integer>, Stopped> {
    let mut sums = vec![start];
    for step in steps {
        // Adding a step turns the circle, and so keeps its order.
        let room = period - step;
        let (staying, wrapping) = sums.split_at(sums.partition_point(|sum| *sum < room));
        memory::require(size_of_val(&sums[..]));
        let mut turned = Vec::with_capacity(sums.len());
        for sum in (wrapping.iter().map(|it| it - &room)).chain(staying.iter().map(|it| it + step))
        {
            poll()?;
            turned.push(sum);
        }
        memory::require(2 * size_of_val(&sums[..]));
        let mut merged = Vec::with_capacity(2 * sums.len());
        let mut turned = turned.into_iter().peekable();
        for sum in sums {
            poll()?;
            while let Some(smaller) = turned.next_if(|other| *other < sum) {
                merged.push(smaller);
            }
            merged.push(sum);
        }
        merged.extend(turned);
        sums = merged;
    }
    Ok(sums)
}
