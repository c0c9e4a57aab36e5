//! Listing every choice of signs in ascending order, by meeting in the middle.
//!
//! With `k` signs to choose, the roots modulo their common period are one of them plus the subset
//! sums of `k` steps. The sums of each half of the steps are merged, which takes `2^(k/2)` streams.

use std::fmt;
use std::iter::FusedIterator;

use kuttaka_kernels::memory;

use crate::control::Poller;
use crate::group::merge::Merge;
use crate::group::modulus;
use crate::{Control, Integer, InvalidArgument, Modulus, ResidueClass, Stopped, crt};

/// The square roots of a residue, ascending; see [`square_roots`](crate::square_roots).
///
/// Each costs an addition, and about a comparison for each prime of the modulus.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SquareRoots(Merge);

impl SquareRoots {
    /// Refuses more `signs` than there is memory for.
    pub(super) fn require_room(signs: usize, m: &Modulus) -> Result<(), InvalidArgument> {
        let limit = 2 * Merge::max_len(m).ilog2();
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
        let circle = sorted_sums(Integer::ZERO, outer, period, &mut poll)?;
        let shifts = sorted_sums(first.residue().clone(), inner, period, &mut poll)?;

        Merge::new(circle, shifts, period, m, &mut poll).map(Self)
    }
}

impl Iterator for SquareRoots {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl FusedIterator for SquareRoots {}

impl fmt::Debug for SquareRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SquareRoots")
            .field("modulus", &self.0.modulus)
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
