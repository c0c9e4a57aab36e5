//! Both stages on a batch of curves, and the plan that they follow.

use kuttaka_kernels::LaneRing;

use super::chain::Chain;
use super::edwards::{Curves, Point, scale};
use super::stage2::{self, Stage2};
use crate::control::Poller;
use crate::factor::stages::{self, Block, Bounds, Catch, Grid};
use crate::{Integer, Stopped};

/// The curves in a batch, on every tier: as many as the widest ring has lanes.
pub(super) const BATCH: u64 = 8;

/// Stage 1 takes its multiplier in parts of this length, which make a table's cost negligible.
const CHAIN_BITS: u64 = 1 << 16;

/// The group orders are multiples of 12, so they hold more twos and threes than random numbers.
const EXTRA_MULTIPLIERS: [u64; 2] = [2, 3];

/// Up to this B2 a plan is stored, in about a MiB. Beyond it, each batch sieves for itself.
const MAX_STORED_BOUND: u64 = 1 << 22;

/// Limits on the points that a batch holds at once.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub(super) table_len: usize,
    pub(super) stride: u64,
    pub(super) block_len: u16,
}

/// The steps for given bounds, which are the same for every curve and modulus.
pub(super) struct Plan {
    bounds: Bounds,
    table_len: usize,
    grid: Option<Grid>,
    stored: Option<(Vec<Chain>, Vec<Block>)>,
}

impl Plan {
    pub(super) fn new(bounds: Bounds, space: Space) -> Self {
        let mut plan = Self {
            bounds,
            table_len: space.table_len,
            grid: Grid::new(bounds, space.stride, space.block_len),
            stored: None,
        };
        if bounds.b2 <= MAX_STORED_BOUND {
            let blocks = plan.grid.iter().flat_map(Grid::blocks).collect();
            let chains: Vec<_> = plan.chains().collect();
            plan.table_len = chains.iter().map(|it| it.table_len).max().unwrap_or(1);
            plan.stored = Some((chains, blocks));
        }
        plan
    }

    /// The elements of room that a batch needs.
    pub(super) fn room(&self) -> usize {
        (4 * self.table_len).max(self.grid.as_ref().map_or(0, stage2::room_for))
    }

    fn chains(&self) -> impl Iterator<Item = Chain> {
        let multipliers = EXTRA_MULTIPLIERS
            .into_iter()
            .chain(self.bounds.multipliers());
        stages::runs(multipliers, CHAIN_BITS)
            .map(|(_, product)| Chain::new(&product, self.table_len))
    }

    /// Runs the next `count` curves, until one finds a divisor of `n`.
    pub(super) fn run<R: LaneRing>(
        &self,
        ring: &R,
        n: &Integer,
        count: usize,
        next_point: &mut dyn FnMut() -> [Integer; 4],
        room: &mut [R::Element],
        poller: &mut Poller,
    ) -> Result<Catch, Stopped> {
        let mut curves = Curves::new(ring);
        best_of((0..count).step_by(R::LANES).map(|first| {
            let [mut x, mut y, mut z, mut t] = std::array::from_fn(|_| ring.zero());
            let mut coordinates = next_point();
            for lane in 0..R::LANES {
                // Spare lanes repeat the last curve.
                if lane > 0 && first + lane < count {
                    coordinates = next_point();
                }
                for (element, value) in [&mut x, &mut y, &mut z, &mut t]
                    .into_iter()
                    .zip(&coordinates)
                {
                    ring.write(element, lane, value.limbs());
                }
            }
            self.run_lanes(&mut curves, n, Point { x, y, z, t }, room, poller)
        }))
    }

    fn run_lanes<R: LaneRing>(
        &self,
        curves: &mut Curves<R>,
        n: &Integer,
        mut point: Point<R::Element>,
        room: &mut [R::Element],
        poller: &mut Poller,
    ) -> Result<Catch, Stopped> {
        let mut multiply = |chain: &Chain| curves.multiply(&mut point, chain, room, poller);
        match &self.stored {
            Some((chains, _)) => chains.iter().try_for_each(multiply)?,
            None => self.chains().try_for_each(|chain| multiply(&chain))?,
        }
        let catch = examine(curves, n, &point.x);
        let (Catch::Nothing, Some(grid)) = (&catch, &self.grid) else {
            return Ok(catch);
        };

        let mut stage2 = Stage2::new(curves, &point, grid, room, poller)?;
        let mut take = |block: &Block| stage2.take(block, poller);
        match &self.stored {
            Some((_, blocks)) => blocks.iter().try_for_each(take)?,
            None => grid.blocks().try_for_each(|block| take(&block))?,
        }
        let product = stage2.finish();
        Ok(examine(curves, n, &product))
    }
}

/// One gcd for the product of the lanes; and if that catches everything, one for each lane.
fn examine<R: LaneRing>(curves: &mut Curves<R>, n: &Integer, element: &R::Element) -> Catch {
    let (ring, mut product) = (curves.ring, element.clone());
    ring.run(
        &mut curves.spare,
        #[inline(always)]
        |[other, spare, ..]| {
            for level in 0..R::LANES.ilog2() {
                ring.exchange_lanes(other, &product, 1 << level);
                scale(ring, spare, &mut product, other);
            }
        },
    );
    let catch = |element, lane| Catch::of(&ring.read(element, lane, Integer::from_limbs), n);
    match catch(&product, 0) {
        Catch::Everything if R::LANES > 1 => (0..R::LANES)
            .map(|lane| catch(element, lane))
            .find(|catch| matches!(catch, Catch::Divisor(_)))
            .unwrap_or(Catch::Everything),
        catch => catch,
    }
}

/// The first divisor; failing that, whether any attempt caught everything.
fn best_of<E>(attempts: impl Iterator<Item = Result<Catch, E>>) -> Result<Catch, E> {
    let mut best = Catch::Nothing;
    for attempt in attempts {
        match attempt? {
            Catch::Nothing => {}
            Catch::Everything => best = Catch::Everything,
            divisor => return Ok(divisor),
        }
    }
    Ok(best)
}
