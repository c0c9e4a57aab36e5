//! Square roots modulo a probable prime N. Each is checked, so a failure shows N to be composite.

use std::sync::OnceLock;

use super::{Work, tuning};
use crate::proof::power::{non_residue, power};
use crate::{Integer, Modulus, Residue, Stopped, batch, bits, kronecker};

/// For a prime, each try succeeds half of the time.
const MAX_LUCAS_TRIES: u64 = 1 << 16;

/// The integers modulo N = odd·2^twos + 1.
pub(super) struct Field {
    pub(super) modulus: Modulus,
    odd: Integer,
    twos: u64,
    /// An element of order 2^twos.
    root_of_unity: OnceLock<Integer>,
}

/// The powers for these (base, exponent ≥ 0, modulus), of which there are [`tuning::lanes`] or less.
pub(super) fn powers(
    problems: &[(&Integer, &Integer, &Modulus)],
    work: Work,
) -> Result<Vec<Integer>, Stopped> {
    if let [(base, exponent, modulus)] = problems {
        return Ok(vec![power(base, exponent, modulus, |_| work.check())?]);
    }
    let powers = batch::pow(problems).into_iter();
    Ok(powers
        .map(|it| it.expect("no exponent is negative"))
        .collect())
}

impl Field {
    pub(super) fn new(n: &Integer) -> Self {
        let (odd, twos) = bits::split_twos(n - 1u64);
        Self {
            modulus: Modulus::new(n).expect("it is positive"),
            odd,
            twos,
            root_of_unity: OnceLock::new(),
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
        power(base, exponent, &self.modulus, |_| work.check())
    }

    /// A root of each of `squares`, whose Jacobi symbols are 1. They share the lanes.
    pub(super) fn square_roots(
        &self,
        squares: &[Integer],
        work: Work,
    ) -> Result<Option<Vec<Integer>>, Stopped> {
        let roots: Result<Vec<_>, _> =
            if tuning::prefers_lucas_root(self.n().bit_length(), self.twos) {
                squares.iter().map(|a| self.lucas_root(a, work)).collect()
            } else {
                let exponent = &self.odd >> 1u32;
                let problems: Vec<_> = (squares.iter())
                    .map(|a| (a, &exponent, &self.modulus))
                    .collect();
                let starts = squares.iter().zip(powers(&problems, work)?);
                starts
                    .map(|(a, start)| self.tonelli_shanks(a, &start, work))
                    .collect()
            };
        let checked = roots?.into_iter().zip(squares).map(|(root, a)| {
            let root = root.filter(|root| root.square() == self.modulus.residue(a))?;
            Some(root.to_integer())
        });
        Ok(checked.collect())
    }

    /// Finishes a root of `a`, given `start = a^((odd − 1)/2)`.
    fn tonelli_shanks(
        &self,
        a: &Integer,
        start: &Integer,
        work: Work,
    ) -> Result<Option<Residue<'_>>, Stopped> {
        let (one, start) = (self.modulus.one(), self.modulus.residue(start));
        let mut root = self.modulus.residue(a) * &start;
        // Throughout, root² = a·error, and the error's order is below that of `unity`, 2^twos.
        let mut error = &root * start;
        if error == one {
            return Ok(Some(root));
        }
        let (Some(mut unity), mut twos) = (self.root_of_unity(work)?, self.twos) else {
            return Ok(None);
        };
        while error != one {
            work.check()?;
            let mut square = error.clone();
            let Some(order) = (1..twos).find(|_| {
                square = square.square();
                square == one
            }) else {
                return Ok(None);
            };
            let correction = (order + 1..twos).fold(unity, |it, _| it.square());
            (unity, twos) = (correction.square(), order);
            root *= correction;
            error *= &unity;
        }
        Ok(Some(root))
    }

    fn root_of_unity(&self, work: Work) -> Result<Option<Residue<'_>>, Stopped> {
        if self.root_of_unity.get().is_none()
            && let Some(base) = non_residue(self.n())
        {
            let root = self.pow(&base, &self.odd, work)?;
            self.root_of_unity.get_or_init(|| root);
        }
        Ok(self.root_of_unity.get().map(|it| self.modulus.residue(it)))
    }

    /// Müller's method, for N ≡ 1 (mod 4): if at² − 4 is no square, then V((N − 1)/4) = t·√a in
    /// the Lucas sequence of x² − (at² − 2)x + 1.
    fn lucas_root(&self, a: &Integer, work: Work) -> Result<Option<Residue<'_>>, Stopped> {
        let is_suitable = |t: &u64| kronecker(&(a * (t * t) - 4u64), self.n()) == -1;
        let Some(t) = (1..MAX_LUCAS_TRIES).find(is_suitable) else {
            return Ok(None);
        };
        let two = self.modulus.residue(2);
        let p = self.modulus.residue(a * (t * t)) - &two;
        let mut pair = [two.clone(), p.clone()];
        for bit in bits::from_top(&(self.n() >> 2u32)).map(usize::from) {
            work.check()?;
            pair[1 - bit] = &pair[0] * &pair[1] - &p;
            pair[bit] = pair[bit].square() - &two;
        }
        Ok((self.modulus.residue(t).inverse().ok()).map(|inverse| inverse * &pair[0]))
    }
}
