//! The coefficient modulo one part of the modulus: which method to use, and what it will cost.
//!
//! By Kummer's theorem, `C(n, k) = p^c·u`, where `c` counts the carries when `k` and `n − k` are
//! added in base `p`, and `u` is a unit. Modulo `p^e` it is enough to find `u` modulo `p^(e − c)`.

use super::digits::Indices;
use super::granville::Granville;
use super::lucas::FactorialRatio;
use super::{direct, saturated};
use crate::control::Poller;
use crate::{Integer, Modulus, ResidueClass, Stage, Stopped};

/// A divisor of the modulus, with the plan for it.
pub(super) struct Part {
    modulus: Integer,
    /// The gcd of the coefficient and the modulus, as far as it is known in advance.
    known_factor: Integer,
    /// Finds the coefficient over the known factor.
    method: Method,
    work: f64,
}

enum Method {
    /// The known factor is the whole modulus.
    Nothing,
    Lucas(FactorialRatio),
    Granville(Granville),
    DirectUnit(Indices),
    Direct {
        n: Integer,
        k: u64,
    },
}

impl Part {
    /// A part with no prime factor up to `k`, where `k` is a word.
    pub(super) fn coprime_to_factorial(n: &Integer, k: &Integer, modulus: Integer) -> Self {
        Self {
            work: direct::work(n, k, &modulus),
            method: Method::Direct {
                n: n % &modulus,
                k: saturated(k),
            },
            known_factor: Integer::ONE,
            modulus,
        }
    }

    pub(super) fn prime_power(
        n: &Integer,
        k: &Integer,
        prime: &Integer,
        exponent: u64,
        poller: &mut Poller,
    ) -> Result<Self, Stopped> {
        let modulus = prime.pow(exponent);
        poller.begin(Stage::Binomial, prime);
        let indices = Indices::new(n, k, prime, exponent, poller)?;
        let Some(indices) = indices.filter(|indices| indices.carries < exponent) else {
            let known_factor = modulus.clone();
            return Ok(Self {
                modulus,
                known_factor,
                method: Method::Nothing,
                work: 0.0,
            });
        };

        let known_factor = prime.pow(indices.carries);
        let (precision, unit_modulus) = (exponent - indices.carries, &modulus / &known_factor);
        let (work, method) = if precision == 1 {
            let ratio = FactorialRatio::new(&indices, poller)?;
            (ratio.work(), Method::Lucas(ratio))
        } else {
            let direct_work = direct::unit_work(&indices, &unit_modulus);
            let granville = Granville::new(indices, precision);
            match granville.work(&unit_modulus) {
                work if work < direct_work => (work, Method::Granville(granville)),
                _ => (direct_work, Method::DirectUnit(granville.indices)),
            }
        };
        Ok(Self {
            modulus,
            known_factor,
            method,
            work,
        })
    }

    pub(super) fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// An estimate of the word products that [`Self::solve`] takes.
    pub(super) fn work(&self) -> f64 {
        self.work
    }

    pub(super) fn solve(self, poller: &mut Poller) -> Result<ResidueClass, Stopped> {
        let m = Modulus::new(&self.modulus / &self.known_factor).expect("a divisor is positive");
        poller.begin(Stage::Binomial, m.value());
        let cofactor = match self.method {
            Method::Nothing => m.zero(),
            Method::Lucas(ratio) => ratio.evaluate(&m, poller)?,
            Method::Granville(granville) => granville.unit(&m, poller)?,
            Method::DirectUnit(indices) => direct::unit(indices, &m, poller)?,
            Method::Direct { n, k } => direct::coefficient(&n, k, &m, poller)?,
        };
        Ok(ResidueClass::from_reduced(
            cofactor.to_integer() * self.known_factor,
            self.modulus,
        ))
    }
}
