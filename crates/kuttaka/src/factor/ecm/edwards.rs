//! Points on −x² + y² = 1 + dx²y², a curve in each lane.
//!
//! A point is (X : Y : Z : T), with x = X/Z, y = Y/Z and xy = T/Z. In the formulas of Hisil, Wong,
//! Carter and Dawson, a doubling takes three products and four squares, and an addition seven
//! products; each takes one more to give T, which only an addition reads. Neither uses d. The
//! products come in independent groups, so one vector keeps the multiplier busy.
//!
//! An addition gives all zeros if the points differ by one of order 1, 2 or 4. The multiples added
//! here never do, except modulo a prime where the order is smooth, which is then found.
//!
//! Coordinates have weight 1, in the terms of [`LaneRing`], and no product has weights above 4·3.

use std::array::from_fn;
use std::mem;

use kuttaka_kernels::{LaneRing, Temporaries};

use super::chain::Chain;
use crate::Stopped;
use crate::control::Poller;

#[derive(Clone)]
pub(super) struct Point<E> {
    pub(super) x: E,
    pub(super) y: E,
    pub(super) z: E,
    pub(super) t: E,
}

/// A point that is ready to be added: Y + X, Y − X, 2Z and 2T.
pub(super) type Addend<E> = [E; 4];

/// The operations on points, with room for their intermediate results.
pub(super) struct Curves<'r, R: LaneRing> {
    pub(super) ring: &'r R,
    pub(super) spare: Temporaries<R::Element>,
}

impl<'r, R: LaneRing> Curves<'r, R> {
    pub(super) fn new(ring: &'r R) -> Self {
        let spare = from_fn(|_| ring.zero());
        Self { ring, spare }
    }

    pub(super) fn double(&mut self, point: &mut Point<R::Element>) {
        let ring = self.ring;
        ring.run(
            &mut self.spare,
            #[inline(always)]
            |spare| double(ring, spare, point, true),
        );
    }

    pub(super) fn add(&mut self, point: &mut Point<R::Element>, addend: &Addend<R::Element>) {
        let ring = self.ring;
        ring.run(
            &mut self.spare,
            #[inline(always)]
            |spare| add(ring, spare, point, addend, false, true),
        );
    }

    pub(super) fn addend(&mut self, point: &Point<R::Element>) -> Addend<R::Element> {
        let mut addend = from_fn(|_| self.ring.zero());
        self.prepare(&mut addend, point);
        addend
    }

    fn prepare(
        &mut self,
        [sum, difference, z, t]: &mut Addend<R::Element>,
        point: &Point<R::Element>,
    ) {
        let ring = self.ring;
        ring.run(
            &mut self.spare,
            #[inline(always)]
            |_| {
                ring.add(sum, &point.y, &point.x);
                ring.sub(difference, &point.y, &point.x);
                ring.add(z, &point.z, &point.z);
                ring.add(t, &point.t, &point.t);
            },
        );
    }

    /// Multiplies by the chain's number. `room` holds four elements for each entry of its table.
    pub(super) fn multiply(
        &mut self,
        point: &mut Point<R::Element>,
        chain: &Chain,
        room: &mut [R::Element],
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let table = &mut room.as_chunks_mut().0[..chain.table_len];
        let (mut multiple, mut twice) = (point.clone(), point.clone());
        self.double(&mut twice);
        let twice = self.addend(&twice);
        for (index, entry) in table.iter_mut().enumerate() {
            poller.step()?;
            if index > 0 {
                self.add(&mut multiple, &twice);
            }
            if index == chain.first / 2 {
                point.clone_from(&multiple);
            }
            self.prepare(entry, &multiple);
        }

        let ring = self.ring;
        ring.run(
            &mut self.spare,
            #[inline(always)]
            |spare| {
                // A local copy can stay in registers.
                let mut sum = point.clone();
                for (index, step) in chain.steps.iter().enumerate() {
                    for left in (0..step.doublings).rev() {
                        poller.step()?;
                        double(ring, spare, &mut sum, left == 0);
                    }
                    if step.digit != 0 {
                        let addend = &table[step.digit.unsigned_abs() as usize / 2];
                        let is_last = index + 1 == chain.steps.len();
                        add(ring, spare, &mut sum, addend, step.digit < 0, is_last);
                    }
                }
                *point = sum;
                Ok(())
            },
        )
    }
}

/// `a = a·b`.
#[inline(always)]
pub(super) fn scale<R: LaneRing>(
    ring: &R,
    spare: &mut R::Element,
    a: &mut R::Element,
    b: &R::Element,
) {
    ring.mul(spare, a, b);
    mem::swap(spare, a);
}

#[inline(always)]
fn double<R: LaneRing>(
    ring: &R,
    [a, b, c, d, e, f, g, h]: &mut Temporaries<R::Element>,
    point: &mut Point<R::Element>,
    with_t: bool,
) {
    ring.add(e, &point.x, &point.y);
    ring.square(a, &point.x);
    ring.square(b, &point.y);
    ring.square(c, &point.z);
    ring.square(d, e);
    ring.add(h, a, b);
    ring.sub(g, a, b);
    ring.add(a, c, c);
    ring.add(f, a, g);
    ring.sub(e, h, d);
    from_ratios(ring, point, [e, g], [h, f], with_t);
}

#[inline(always)]
fn add<R: LaneRing>(
    ring: &R,
    [a, b, c, d, e, f, g, h]: &mut Temporaries<R::Element>,
    point: &mut Point<R::Element>,
    addend: &Addend<R::Element>,
    negate: bool,
    with_t: bool,
) {
    // Negating X and T exchanges Y + X with Y − X, and D + C with D − C.
    ring.sub(e, &point.y, &point.x);
    ring.add(f, &point.y, &point.x);
    ring.mul(c, &point.z, &addend[3]);
    ring.mul(d, &point.t, &addend[2]);
    ring.mul(a, e, &addend[usize::from(negate)]);
    ring.mul(b, f, &addend[usize::from(!negate)]);
    ring.add(e, d, c);
    ring.sub(h, d, c);
    if negate {
        mem::swap(e, h);
    }
    ring.sub(f, b, a);
    ring.add(g, b, a);
    from_ratios(ring, point, [e, g], [h, f], with_t);
}

/// Sets the point from x and y, each as a numerator and a denominator.
#[inline(always)]
fn from_ratios<R: LaneRing>(
    ring: &R,
    point: &mut Point<R::Element>,
    [x_over, x_under]: [&R::Element; 2],
    [y_over, y_under]: [&R::Element; 2],
    with_t: bool,
) {
    ring.mul(&mut point.y, x_under, y_over);
    ring.mul(&mut point.x, x_over, y_under);
    ring.mul(&mut point.z, x_under, y_under);
    if with_t {
        ring.mul(&mut point.t, x_over, y_over);
    }
}
