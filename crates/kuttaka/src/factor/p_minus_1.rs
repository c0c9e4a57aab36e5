//! Pollard's p − 1 method: the [`stages`](super::stages) in the group of units.
//!
//! Stage 2 works with V(k) = x^k + x^−k. Then V(kD) − V(j) vanishes modulo p when the order of x
//! divides kD + j or kD − j, and V(k + D) = V(k)·V(D) − V(k − D) takes a step in one product.
//!
//! If a gcd catches every prime, the steps since the last one are replayed singly. If even a single
//! multiplier catches them all, their orders share it; it is then applied first, and the search
//! starts again. That parts any two primes modulo which the base has different orders.

use super::stages::{self, Bounds, Catch, Grid, Pair};
use crate::control::Poller;
use crate::{Integer, Modulus, Residue, Stage, Stopped};

/// A later base is for numbers like 3^k − 1, all of whose large primes give 3 the same order.
const BASES: [u64; 6] = [3, 5, 7, 11, 13, 17];

/// The bits of a power between two gcds: enough to hide the gcd.
const RUN_BITS: u64 = 1 << 12;

const MAX_STRIDE: u64 = 4620;
const GIANTS_PER_GCD: u16 = 32;

/// How a pass through the stages ended early.
enum Event {
    Divisor(Integer),
    /// This multiplier caught every prime at once.
    Shared(u64),
    Stopped(Stopped),
}

/// A proper divisor of `n`, which must be coprime to the bases.
pub(super) fn find_divisor(
    n: &Integer,
    bounds: Bounds,
    poller: &mut Poller,
) -> Result<Option<Integer>, Stopped> {
    poller.begin(Stage::PMinusOne, n);
    let modulus = Modulus::new(n).expect("the number is positive");
    let mut pass = Pass { n, bounds, poller };
    for base in BASES {
        let mut base = modulus.residue(base);
        // Each round lowers the order of the base.
        while !base.is_one() {
            match pass.run(&base) {
                Ok(()) => return Ok(None),
                Err(Event::Divisor(divisor)) => return Ok(Some(divisor)),
                Err(Event::Shared(multiplier)) => base = power(&base, multiplier),
                Err(Event::Stopped(stop)) => return Err(stop),
            }
        }
    }
    Ok(None)
}

fn power<'m>(x: &Residue<'m>, exponent: impl Into<Integer>) -> Residue<'m> {
    x.pow(&exponent.into())
        .expect("the exponent is not negative")
}

struct Pass<'a, 'c> {
    n: &'a Integer,
    bounds: Bounds,
    poller: &'a mut Poller<'c>,
}

impl Pass<'_, '_> {
    fn run(&mut self, base: &Residue) -> Result<(), Event> {
        self.is_caught(&(base - base.modulus().one()))?;
        let x = self.stage_1(base.clone())?;
        Grid::new(self.bounds, MAX_STRIDE, GIANTS_PER_GCD)
            .map_or(Ok(()), |grid| self.stage_2(&x, &grid))
    }

    fn stage_1<'m>(&mut self, mut x: Residue<'m>) -> Result<Residue<'m>, Event> {
        for (run, product) in stages::runs(self.bounds.multipliers(), RUN_BITS) {
            let next = self.poller.pow(&x, &product).map_err(Event::Stopped)?;
            if self.is_caught(&(&next - x.modulus().one()))? {
                for multiplier in run {
                    x = self.single_step(&x, multiplier)?;
                }
            }
            x = next;
        }
        Ok(x)
    }

    fn stage_2(&mut self, x: &Residue, grid: &Grid) -> Result<(), Event> {
        let one = x.modulus().one();
        let (two, inverse) = (&one + &one, x.inverse().expect("the base is a unit"));
        let first = x + &inverse;
        let mut odd = Sequence::new(first.clone(), first.clone(), first.square() - &two);
        let mut babies = Vec::new();
        for j in (1..grid.stride / 2).step_by(2) {
            self.step()?;
            let value = odd.next_term();
            if grid.babies.get(babies.len()) == Some(&j) {
                babies.push(value);
            }
        }

        let stride = power(x, grid.stride) + power(&inverse, grid.stride);
        let (mut multiples, mut first_giant) = (Sequence::new(two, stride.clone(), stride), 1);
        for block in grid.blocks() {
            let next_giant = |_| self.step().map(|()| multiples.next_term());
            let giants = (0..block.giants)
                .map(next_giant)
                .collect::<Result<Vec<_>, _>>()?;
            let difference =
                |pair: &Pair| &giants[usize::from(pair.giant)] - &babies[usize::from(pair.baby)];
            let mut product = one.clone();
            for pair in &block.pairs {
                self.step()?;
                product *= difference(pair);
            }
            if self.is_caught(&product)? {
                for pair in &block.pairs {
                    self.step()?;
                    if self.is_caught(&difference(pair))? {
                        let centre = (first_giant + u64::from(pair.giant)) * grid.stride;
                        let j = grid.babies[usize::from(pair.baby)];
                        self.single_step(x, centre - j)?;
                        self.single_step(x, centre + j)?;
                    }
                }
            }
            first_giant += block.giants as u64;
        }
        Ok(())
    }

    /// `x^multiplier`, if that catches nothing.
    fn single_step<'m>(&mut self, x: &Residue<'m>, multiplier: u64) -> Result<Residue<'m>, Event> {
        self.step()?;
        let next = power(x, multiplier);
        if self.is_caught(&(&next - x.modulus().one()))? {
            return Err(Event::Shared(multiplier));
        }
        Ok(next)
    }

    /// Whether `value` is zero. If it is zero modulo only some primes, the search is over.
    fn is_caught(&self, value: &Residue) -> Result<bool, Event> {
        match Catch::of(&value.to_integer(), self.n) {
            Catch::Divisor(divisor) => Err(Event::Divisor(divisor)),
            catch => Ok(catch == Catch::Everything),
        }
    }

    fn step(&mut self) -> Result<(), Event> {
        self.poller.step().map_err(Event::Stopped)
    }
}

/// V at indices that are evenly spaced.
struct Sequence<'m> {
    previous: Residue<'m>,
    current: Residue<'m>,
    /// V at the spacing.
    step: Residue<'m>,
}

impl<'m> Sequence<'m> {
    fn new(previous: Residue<'m>, current: Residue<'m>, step: Residue<'m>) -> Self {
        Self {
            previous,
            current,
            step,
        }
    }

    fn next_term(&mut self) -> Residue<'m> {
        let next = &self.current * &self.step - &self.previous;
        self.previous = std::mem::replace(&mut self.current, next);
        self.previous.clone()
    }
}
