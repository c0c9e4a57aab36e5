//! Square roots modulo a probable prime N. Each is checked, so a failure shows N to be composite.

use super::{Work, tuning};
use crate::control::Poller;
use crate::prime::non_residue;
use crate::ring::sqrt::{cipolla, tonelli_shanks};
use crate::{Cached, Integer, Modulus, Residue, Stopped, batch, bits};

/// The integers modulo N = odd·2^twos + 1.
pub(super) struct Field {
    pub(super) modulus: Modulus,
    odd: Integer,
    twos: u64,
    /// An element of order 2^twos.
    root_of_unity: Cached<Option<Integer>>,
}

/// The powers for these (base, exponent ≥ 0, modulus), of which there are [`tuning::lanes`] or less.
pub(super) fn powers(
    problems: &[(&Integer, &Integer, &Modulus)],
    work: Work,
) -> Result<Vec<Integer>, Stopped> {
    if let [(base, exponent, modulus)] = problems {
        return Ok(vec![power(base, exponent, modulus, work)?]);
    }
    let powers = batch::pow(problems).into_iter();
    Ok(powers
        .map(|it| it.expect("no exponent is negative"))
        .collect())
}

fn power(base: &Integer, exponent: &Integer, m: &Modulus, work: Work) -> Result<Integer, Stopped> {
    work.check()?;
    let power = Poller::new(work.control).pow(&m.residue(base), exponent)?;
    Ok(power.to_integer())
}

impl Field {
    pub(super) fn new(n: &Integer) -> Self {
        let (odd, twos) = bits::split_twos(n - 1u64);
        Self {
            modulus: Modulus::new(n).expect("it is positive"),
            odd,
            twos,
            root_of_unity: Cached::new(),
        }
    }

    pub(super) fn n(&self) -> &Integer {
        self.modulus.value()
    }

    pub(super) fn pow(
        &self,
        base: &Integer,
        exponent: &Integer,
        work: Work,
    ) -> Result<Integer, Stopped> {
        power(base, exponent, &self.modulus, work)
    }

    /// A root of each of `squares`, whose Jacobi symbols are 1. They share the lanes.
    pub(super) fn square_roots(
        &self,
        squares: &[Integer],
        work: Work,
    ) -> Result<Option<Vec<Integer>>, Stopped> {
        let (ring, poller) = (
            &self.modulus,
            &mut Poller::new(work.control).modulo(self.n()),
        );
        let roots: Result<Vec<_>, _> =
            if tuning::prefers_lucas_root(self.n().bit_length(), self.twos) {
                squares
                    .iter()
                    .map(|a| cipolla(&ring.residue(a), poller))
                    .collect()
            } else {
                let exponent = &self.odd >> 1u32;
                let problems: Vec<_> = (squares.iter())
                    .map(|a| (a, &exponent, &self.modulus))
                    .collect();
                let starts = squares.iter().zip(powers(&problems, work)?);
                let finish = |(a, start)| {
                    let (a, start) = (ring.residue(a), ring.residue(start));
                    tonelli_shanks(
                        &ring,
                        &a,
                        &start,
                        self.twos,
                        || self.root_of_unity(work),
                        poller,
                    )
                };
                starts.map(finish).collect()
            };
        let checked = roots?.into_iter().zip(squares).map(|(root, a)| {
            let root = root.filter(|root| root.square() == self.modulus.residue(a))?;
            Some(root.to_integer())
        });
        Ok(checked.collect())
    }

    fn root_of_unity(&self, work: Work) -> Result<Option<Residue<'_>>, Stopped> {
        let raise = |base| self.pow(&base, &self.odd, work);
        let root =
            (self.root_of_unity).get_or_try(|| non_residue(self.n()).map(raise).transpose())?;
        Ok(root.as_ref().map(|root| self.modulus.residue(root)))
    }
}
