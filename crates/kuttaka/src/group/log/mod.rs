//! Discrete logarithms: `b^x ≡ a (mod m)`.
//!
//! Where `b` is a unit modulo a prime power, the solutions are one residue class ([`unit`]), and the
//! classes must agree. Where the prime divides `b`, the powers of `b` gain factors of it until they
//! vanish. Then either `a` vanishes too, which bounds `x` from below, or its factors give `x` away.

mod baby_giant;
mod index_calculus;
mod obstacle;
mod rho;
mod subgroup;
mod unit;

pub use obstacle::LogObstacle;
pub(super) use unit::in_prime_power_order;

use self::unit::UnitLog;
use super::power::{check_if_long, power, product_cost};
use super::{prime_power, valuation};
use crate::error::unstopped;
use crate::{
    Control, Error, Factor, Factorization, Integer, Modulus, NoSolution, Stopped, crt, factor_with,
};

/// Before a modulus of several words is factored, exponents are tried in turn: up to this many, or
/// for this many word products.
const SMALL_EXPONENTS: u64 = 1 << 10;
const SMALL_EXPONENT_WORK: u64 = 1 << 22;

/// The least `x ≥ 0` with `b^x ≡ a (mod m)`, where `0^0 = 1`. It is checked before it is returned.
///
/// Costs as much as [`multiplicative_order`](crate::multiplicative_order) of `b`, and about `√q`
/// modular products for each prime `q` of that order, on all cores and in a few megabytes. Modulo
/// a prime below 2^64, index calculus does any `q` in milliseconds. A high power of a prime in `m`
/// costs only a few modular powers.
///
/// # Errors
/// [`Error::NoSolution`] if no power of `b` is `a`. [`Error::Invalid`] if some `q` would take more
/// than 2^44 word products, which modulo two words means that it is above 2^83.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, discrete_log};
///
/// assert_eq!(discrete_log(5, 2, &Modulus::new(1_000_000_007)?)?, 381_838_282);
/// assert_eq!(discrete_log(6, 0, &Modulus::new(96)?)?, 5);
/// assert!(discrete_log(4, 2, &Modulus::new(15)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn discrete_log(
    b: impl Into<Integer>,
    a: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, Error> {
    unstopped(|control| discrete_log_with(b, a, m, control))
}

/// [`discrete_log`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`discrete_log`], or [`Error::Stopped`].
///
/// # Examples
/// ```
/// # use kuttaka::{Control, Modulus, discrete_log_with};
/// assert_eq!(discrete_log_with(2, 8, &Modulus::new(15)?, &Control::new())?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn discrete_log_with(
    b: impl Into<Integer>,
    a: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let (b, a) = (&b.into(), &a.into());
    let equation = Equation { b, a, m, control };
    control.run(|| {
        if m.value().limbs().len() > 1
            && let Some(x) = equation.small_solution()
        {
            return Ok(x.into());
        }
        let factorization = factor_with(m.value(), control);
        factorization.stopped().map_or(Ok(()), Err)?;
        equation.solve(factorization.factors())
    })?
}

impl Factorization {
    /// [`discrete_log`] modulo the number, at the same cost less factoring it.
    ///
    /// # Errors
    /// As for [`discrete_log`]; [`Error::Invalid`] if the number is below 1 or has more than 2^36
    /// bits; [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::Factorization::from_prime_powers([(2, 6), (5, 6)])?;
    /// assert_eq!(m.discrete_log(&3.into(), &784_401.into())?, 20);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn discrete_log(&self, b: &Integer, a: &Integer) -> Result<Integer, Error> {
        unstopped(|control| self.discrete_log_with(b, a, control))
    }

    /// [`Self::discrete_log`] under a [`Control`], at the same cost.
    ///
    /// # Errors
    /// The same, or [`Error::Stopped`] if `control` ends the work.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::factor(11);
    /// assert_eq!(m.discrete_log_with(&2.into(), &7.into(), &kuttaka::Control::new())?, 7);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn discrete_log_with(
        &self,
        b: &Integer,
        a: &Integer,
        control: &Control,
    ) -> Result<Integer, Error> {
        control.run(|| {
            let m = &self.to_modulus()?;
            Equation { b, a, m, control }.solve(self.factors())
        })?
    }
}

struct Equation<'a> {
    b: &'a Integer,
    a: &'a Integer,
    m: &'a Modulus,
    control: &'a Control,
}

impl Equation<'_> {
    fn small_solution(&self) -> Option<u64> {
        let (base, target) = (self.m.residue(self.b), self.m.residue(self.a));
        let count = (SMALL_EXPONENT_WORK / product_cost(&base)).clamp(2, SMALL_EXPONENTS);
        let mut power = self.m.one();
        (0..count).find(|_| {
            let is_solution = power == target;
            power *= &base;
            is_solution
        })
    }

    fn solve(&self, factors: &[Factor]) -> Result<Integer, Error> {
        let parts: Vec<_> = factors.iter().map(prime_power).collect();
        let (shared, coprime): (Vec<_>, Vec<_>) =
            (factors.iter().zip(&parts)).partition(|(it, _)| self.b.is_multiple_of(it.value()));

        let mut least = 0;
        for (factor, part) in shared {
            check_if_long(self.m.value(), self.control)?;
            let [in_base, in_target] = [self.b, self.a].map(|n| valuation(part.reduce(n), factor));
            if in_target < factor.exponent() {
                return self.only_candidate(in_target / in_base, factor.value());
            }
            least = in_target.div_ceil(in_base).max(least);
        }

        // Every part is seen to have a solution before any is searched for.
        let mut logs = Vec::new();
        for &(factor, part) in &coprime {
            let log = UnitLog::new(
                part.residue(self.b),
                part.residue(self.a),
                factor,
                self.control,
            );
            logs.push(log?.map_err(|obstacle| self.fails(obstacle))?);
        }
        let classes: Result<Vec<_>, _> = logs.iter().map(UnitLog::solve).collect();
        let class = crt(&classes?).map_err(|conflict| match conflict {
            NoSolution::Conflict {
                positions, classes, ..
            } => self.fails(LogObstacle::Conflict {
                divisors: Box::new(positions.map(|at| coprime[at].1.value().clone())),
                exponents: classes,
            }),
            other => other.into(),
        })?;

        let x = (class.residue() - least).rem_euclid(class.period()) + least;
        assert!(self.is_solved_by(&x)?, "the logarithm must raise back");
        Ok(x)
    }

    fn only_candidate(&self, exponent: u64, prime: &Integer) -> Result<Integer, Error> {
        if self.is_solved_by(&exponent.into())? {
            return Ok(exponent.into());
        }
        let prime = prime.clone();
        Err(self.fails(LogObstacle::SharedPrime { prime, exponent }))
    }

    fn is_solved_by(&self, x: &Integer) -> Result<bool, Stopped> {
        Ok(power(&self.m.residue(self.b), x, self.control)? == self.m.residue(self.a))
    }

    fn fails(&self, obstacle: LogObstacle) -> Error {
        Error::NoSolution(NoSolution::Logarithm {
            base: self.b.clone().into(),
            target: self.a.clone().into(),
            modulus: self.m.value().clone().into(),
            obstacle: obstacle.into(),
        })
    }
}
