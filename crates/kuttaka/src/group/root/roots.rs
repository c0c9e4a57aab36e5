//! Listing every choice of a class for each prime, in ascending order.
//!
//! Modulo the common period, a root is the first one plus a step for each prime. The primes are put
//! in two groups, and the sums of the steps of each are merged.

use std::iter::FusedIterator;

use kuttaka_kernels::memory;

use super::prime_power::Shape;
use crate::control::{Poller, checkpoint_in_loop};
use crate::group::merge::Merge;
use crate::group::modulus;
use crate::{Control, Error, Integer, InvalidArgument, Modulus, ResidueClass, Stopped, crt};

/// The roots of a residue, ascending; see [`roots_mod`](crate::roots_mod).
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Roots(Merge);

/// Some of the primes, with the number of combinations of their classes.
type Group = (Integer, Vec<Shape>);

impl Roots {
    pub(super) fn new(shapes: Vec<Shape>, m: &Modulus, control: &Control) -> Result<Self, Error> {
        let [(_, smaller), (count, larger)] = balanced(shapes);
        let name = "number of roots to put in order";
        InvalidArgument::require_at_most(name, &count, Merge::max_len(m))?;

        let classes = smaller.iter().chain(&larger).map(|it| it.class(control));
        let classes = classes.collect::<Result<Vec<_>, _>>()?;
        let first = crt(&classes)?;
        let (of_smaller, of_larger) = classes.split_at(smaller.len());
        let (start, period) = (first.residue().clone(), first.period());
        let shifts = sums(start, &smaller, of_smaller, period, control)?;
        let mut circle = sums(Integer::ZERO, &larger, of_larger, period, control)?;
        let mut comparisons = 0;
        circle.sort_unstable_by(|a, b| {
            comparisons += 1;
            checkpoint_in_loop(comparisons);
            a.cmp(b)
        });
        let (mut poller, work) = (Poller::new(control), 16 * period.limbs().len() as u64);
        let poll = &mut || poller.spend(1, work);
        Ok(Self(Merge::new(circle, shifts, period, m, poll)?))
    }
}

impl Iterator for Roots {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl FusedIterator for Roots {}

/// Two groups with about as many combinations each, the smaller first.
fn balanced(mut shapes: Vec<Shape>) -> [Group; 2] {
    shapes.sort_by(|a, b| b.count.cmp(&a.count));
    let mut groups: [Group; 2] = std::array::from_fn(|_| (Integer::ONE, Vec::new()));
    for shape in shapes {
        groups[0].0 *= &shape.count;
        groups[0].1.push(shape);
        groups.sort_by(|a, b| a.0.cmp(&b.0));
    }
    groups
}

/// `start` plus a step for each shape, in every way, modulo `period`. A step takes the shape's entry
/// in `classes` to one of its classes, and is 0 modulo the rest of `period`.
fn sums(
    start: Integer,
    shapes: &[Shape],
    classes: &[ResidueClass],
    period: &Integer,
    control: &Control,
) -> Result<Vec<Integer>, Stopped> {
    let mut poller = Poller::new(control).modulo(period);
    let mut sums = vec![start];
    for (shape, class) in shapes.iter().zip(classes).filter(|(it, _)| it.count > 1) {
        let count = usize::try_from(&shape.count).expect("there is room for the classes");
        let (part, rest) = (modulus(class.period()), period / class.period());
        let inverse = part.inverse(&rest).expect("the periods are coprime");
        let rotation = part.residue(shape.rotation(control)?);
        let first = part.residue(inverse * class.residue());
        let (mut turned, len) = (first.clone(), sums.len());
        memory::require(count * size_of_val(&sums[..]));
        sums.reserve_exact((count - 1) * len);
        for _ in 1..count {
            turned *= &rotation;
            let step = (&turned - &first).to_integer() * &rest;
            for index in 0..len {
                poller.step()?;
                sums.push((&sums[index] + &step) % period);
            }
        }
    }
    Ok(sums)
}
