//! Stage 2 on the curves. Equal and opposite points have the same y, so it multiplies together the
//! differences y(kD·Q) − y(j·Q).
//!
//! With all the y over one denominator, a difference of numerators will do, and a pair costs one
//! product. That denominator is the product of all the Z: reaching it takes four products a point,
//! as a batch inversion would, but no inversion.

use kuttaka_kernels::LaneRing;

use super::edwards::{Addend, Curves, Point, scale};
use crate::Stopped;
use crate::control::Poller;
use crate::factor::stages::{Block, Grid, Pair};

/// Independent running products, to hide the latency of each.
const PRODUCTS: usize = 4;

pub(super) struct Stage2<'a, 'r, R: LaneRing> {
    curves: &'a mut Curves<'r, R>,
    /// The numerators of the baby steps, and their denominator.
    babies: &'a mut [R::Element],
    denominator: R::Element,
    /// Room for the Y of a block of giant steps, and for the Z of either kind.
    giants: &'a mut [R::Element],
    zs: &'a mut [R::Element],
    /// The last giant step, or the first if none has been taken.
    giant: Point<R::Element>,
    giants_taken: u64,
    stride: Addend<R::Element>,
    products: [R::Element; PRODUCTS],
}

/// The elements of room that stage 2 needs.
pub(super) fn room_for(grid: &Grid) -> usize {
    grid.babies.len() + grid.block_len + grid.babies.len().max(grid.block_len)
}

impl<'a, 'r, R: LaneRing> Stage2<'a, 'r, R> {
    /// Takes the baby steps from `q`.
    pub(super) fn new(
        curves: &'a mut Curves<'r, R>,
        q: &Point<R::Element>,
        grid: &Grid,
        room: &'a mut [R::Element],
        poller: &mut Poller,
    ) -> Result<Self, Stopped> {
        let (babies, room) = room.split_at_mut(grid.babies.len());
        let (giants, zs) = room.split_at_mut(grid.block_len);

        let (one, mut five) = (curves.addend(q), q.clone());
        curves.double(&mut five);
        curves.double(&mut five);
        curves.add(&mut five, &one);
        let mut six = five.clone();
        curves.add(&mut six, &one);
        let six = curves.addend(&six);

        // Two walkers take turns to visit 1, 5, 7, 11, 13 and so on.
        let (mut walkers, mut kept) = ([q.clone(), five], 0);
        for turn in 0..grid.stride / 6 {
            poller.step()?;
            let walker = &mut walkers[turn as usize % 2];
            if turn >= 2 {
                curves.add(walker, &six);
            }
            if grid.babies.get(kept) == Some(&(3 * turn + 1 + turn % 2)) {
                babies[kept].clone_from(&walker.y);
                zs[kept].clone_from(&walker.z);
                kept += 1;
            }
        }
        // They have stopped at D/2 − 5 and D/2 − 1.
        let [mut giant, other] = walkers;
        let other = curves.addend(&other);
        curves.add(&mut giant, &six);
        curves.add(&mut giant, &other);

        // Any unit will do to start a product. With X, they also hold what stage 1 caught.
        let mut denominator = q.z.clone();
        share_denominator(curves, babies, zs, &mut denominator, &mut [], poller)?;
        Ok(Self {
            stride: curves.addend(&giant),
            curves,
            babies,
            denominator,
            giants,
            zs,
            giant,
            giants_taken: 0,
            products: std::array::from_fn(|_| q.x.clone()),
        })
    }

    /// Takes the next block.
    pub(super) fn take(&mut self, block: &Block, poller: &mut Poller) -> Result<(), Stopped> {
        let giants = &mut self.giants[..block.giants];
        for (y, z) in giants.iter_mut().zip(&mut *self.zs) {
            poller.step()?;
            match self.giants_taken {
                0 => {}
                1 => self.curves.double(&mut self.giant),
                _ => self.curves.add(&mut self.giant, &self.stride),
            }
            self.giants_taken += 1;
            y.clone_from(&self.giant.y);
            z.clone_from(&self.giant.z);
        }
        share_denominator(
            self.curves,
            giants,
            self.zs,
            &mut self.denominator,
            self.babies,
            poller,
        )?;
        self.compare(&block.pairs, poller)
    }

    fn compare(&mut self, pairs: &[Pair], poller: &mut Poller) -> Result<(), Stopped> {
        let (ring, giants, babies) = (self.curves.ring, &*self.giants, &*self.babies);
        ring.run(
            &mut self.curves.spare,
            #[inline(always)]
            |[difference, spare, ..]| {
                // Local copies can stay in registers, and moving them along there costs nothing.
                let [mut a, mut b, mut c, mut d] = self.products.clone();
                for pair in pairs {
                    poller.step()?;
                    ring.sub(
                        difference,
                        &giants[usize::from(pair.giant)],
                        &babies[usize::from(pair.baby)],
                    );
                    scale(ring, spare, &mut a, difference);
                    (a, b, c, d) = (b, c, d, a);
                }
                self.products = [a, b, c, d];
                Ok(())
            },
        )
    }

    /// The product of all the differences.
    pub(super) fn finish(self) -> R::Element {
        let (ring, [mut product, others @ ..]) = (self.curves.ring, self.products);
        ring.run(
            &mut self.curves.spare,
            #[inline(always)]
            |[spare, ..]| {
                for other in &others {
                    scale(ring, spare, &mut product, other);
                }
            },
        );
        product
    }
}

/// Brings the fractions `ys[i]/zs[i]`, and the `earlier` numerators over `denominator`, to one new
/// denominator: the old one times all the `zs`.
fn share_denominator<R: LaneRing>(
    curves: &mut Curves<R>,
    ys: &mut [R::Element],
    zs: &[R::Element],
    denominator: &mut R::Element,
    earlier: &mut [R::Element],
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let (ring, zs) = (curves.ring, &zs[..ys.len()]);
    ring.run(
        &mut curves.spare,
        #[inline(always)]
        |[spare, before, after, ..]| {
            // The pass up and the pass down share a loop, so that each hides the other's latency.
            let last = ys.len() - 1;
            before.clone_from(denominator);
            after.clone_from(&zs[last]);
            for up in 0..=last {
                poller.step()?;
                scale(ring, spare, &mut ys[up], before);
                scale(ring, spare, before, &zs[up]);
                if let Some(down) = last.checked_sub(up + 1) {
                    scale(ring, spare, &mut ys[down], after);
                    scale(ring, spare, after, &zs[down]);
                }
            }
            for numerator in earlier {
                poller.step()?;
                scale(ring, spare, numerator, after);
            }
            denominator.clone_from(before);
            Ok(())
        },
    )
}
