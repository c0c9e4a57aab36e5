//! The result of factoring, with what is known of each factor.

use std::collections::BTreeMap;
use std::fmt;

use crate::functions::{BalancedProduct, require_room_for};
use crate::{Integer, InvalidArgument, Primality, Stopped, primality};

/// An integer as its sign times powers of pairwise coprime factors.
///
/// It displays as `-1 * 2^3 * 5 * [C]`, with brackets round a factor that is not known to be prime.
///
/// ```
/// assert_eq!(kuttaka::factor(-12).signum(), -1);
/// assert!(kuttaka::factor(360).is_complete());
/// assert_eq!(kuttaka::factor(360).stopped(), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    signum: i8,
    factors: Vec<Factor>,
    stopped: Option<Stopped>,
}

impl Factorization {
    /// Orders the factors, and panics rather than return a wrong factorisation of `n`.
    pub(super) fn checked(n: &Integer, mut factors: Vec<Factor>, stopped: Option<Stopped>) -> Self {
        factors.sort_unstable_by(|a, b| a.value.cmp(&b.value));
        let stopped = stopped.filter(|_| !factors.iter().all(Factor::is_prime));
        let factorization = Self {
            signum: n.signum(),
            factors,
            stopped,
        };
        assert!(
            factorization.product() == *n,
            "the factors must multiply back"
        );
        factorization
    }

    /// `n`, with |n| above 1, of which nothing was learnt.
    pub(super) fn untested(n: &Integer, stopped: Stopped) -> Self {
        Self {
            signum: n.signum(),
            factors: vec![Factor::new(n.abs(), 1, FactorStatus::Untested)],
            stopped: Some(stopped),
        }
    }

    /// The factorisation of the product of the given `(prime, exponent)` pairs, which may repeat
    /// and come in any order.
    ///
    /// The product is never formed, so it may be far too long to hold. Costs one primality test
    /// for each distinct prime.
    ///
    /// # Errors
    /// [`InvalidArgument`] if a base is not prime, or a prime's exponents add up to 2^64 or more.
    ///
    /// # Examples
    /// ```
    /// use kuttaka::{Factorization, Modulus};
    ///
    /// // The last digits of the sum of the divisors of 10^(10^18).
    /// let n = Factorization::from_prime_powers([(2, 10u64.pow(18)), (5, 10u64.pow(18))])?;
    /// assert_eq!(n.sigma_mod(&1.into(), &Modulus::new(1000)?)?, 31);
    /// assert!(Factorization::from_prime_powers([(6, 2)]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_prime_powers<P: Into<Integer>>(
        powers: impl IntoIterator<Item = (P, u64)>,
    ) -> Result<Self, InvalidArgument> {
        let mut exponents = BTreeMap::<Integer, u128>::new();
        for (prime, exponent) in powers {
            *exponents.entry(prime.into()).or_default() += u128::from(exponent);
        }
        let mut factors = Vec::new();
        for (value, exponent) in exponents {
            let status = match primality(&value) {
                Primality::Prime => FactorStatus::Prime,
                Primality::ProbablePrime => FactorStatus::ProbablePrime,
                _ => return Err(InvalidArgument::NotPrime { value }),
            };
            InvalidArgument::require_at_most("exponent", &exponent.into(), u64::MAX)?;
            if exponent > 0 {
                factors.push(Factor::new(value, exponent as u64, status));
            }
        }
        Ok(Self {
            signum: 1,
            factors,
            stopped: None,
        })
    }

    /// How many primes there are, or `None` if one is repeated, which a part may already show.
    pub(crate) fn count_primes_if_squarefree(&self) -> Result<Option<usize>, Stopped> {
        if self.factors.iter().any(|factor| factor.exponent > 1) {
            return Ok(None);
        }
        self.stopped.map_or(Ok(Some(self.factors.len())), Err)
    }

    /// Records that the probable prime at `index` of [`Self::factors`] has been proven.
    pub(crate) fn mark_proven(&mut self, index: usize) {
        debug_assert!(self.factors[index].is_prime());
        self.factors[index].status = FactorStatus::Prime;
    }

    /// A lower bound on the binary logarithm of the number's magnitude, and at least half of it.
    pub(crate) fn least_bits(&self) -> f64 {
        self.factors.iter().map(Factor::least_bits).sum()
    }

    /// The sign of the number: −1, 0 or 1.
    #[must_use]
    pub fn signum(&self) -> i8 {
        self.signum
    }

    /// The factors, ascending. There are none for −1, 0 and 1.
    ///
    /// ```
    /// let factorization = kuttaka::factor(360);
    /// let divisors: u64 = factorization.factors().iter().map(|f| f.exponent() + 1).product();
    /// assert_eq!(divisors, 24);
    /// ```
    #[must_use]
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// Whether every factor is a prime, proven or probable.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.stopped.is_none()
    }

    /// Why the factorisation is not complete, or `None` if it is.
    #[must_use]
    pub fn stopped(&self) -> Option<Stopped> {
        self.stopped
    }

    /// The number that was factored. Costs a balanced product of the powers.
    ///
    /// # Panics
    /// If it has more than 2^36 bits, as one given to [`Self::from_prime_powers`] may.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(-360).product(), -360);
    /// ```
    #[must_use]
    pub fn product(&self) -> Integer {
        if let Err(error) = require_room_for(self.least_bits()) {
            panic!("cannot multiply the factors: {error}");
        }
        let mut product = BalancedProduct::new();
        for factor in &self.factors {
            let power = factor.value.pow(factor.exponent);
            match u64::try_from(&power) {
                Ok(word) => product.push_word(word),
                Err(_) => product.push(power),
            }
        }
        product.finish() * self.signum
    }
}

/// Yields the [`factors`](Factorization::factors).
impl<'a> IntoIterator for &'a Factorization {
    type Item = &'a Factor;
    type IntoIter = std::slice::Iter<'a, Factor>;

    fn into_iter(self) -> Self::IntoIter {
        self.factors.iter()
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        if self.signum < 0 || self.factors.is_empty() {
            write!(f, "{}", self.signum)?;
            separator = " * ";
        }
        for factor in &self.factors {
            write!(f, "{separator}{factor}")?;
            separator = " * ";
        }
        Ok(())
    }
}

/// One power in a [`Factorization`].
///
/// ```
/// use kuttaka::{FactorStatus, factor};
///
/// let cube = factor(125).factors()[0].clone();
/// assert!(*cube.value() == 5 && cube.exponent() == 3 && cube.is_prime());
/// assert_eq!(factor(i128::MAX).factors()[0].status(), FactorStatus::ProbablePrime);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factor {
    value: Integer,
    exponent: u64,
    status: FactorStatus,
}

impl Factor {
    pub(super) fn new(value: Integer, exponent: u64, status: FactorStatus) -> Self {
        Self {
            value,
            exponent,
            status,
        }
    }

    pub(super) fn proven(prime: u64, exponent: u64) -> Self {
        Self::new(prime.into(), exponent, FactorStatus::Prime)
    }

    /// A lower bound on the binary logarithm of the power, and at least half of it.
    pub(crate) fn least_bits(&self) -> f64 {
        self.exponent as f64 * (self.value.bit_length() - 1) as f64
    }

    /// The base of the power, which is at least 2.
    #[must_use]
    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// How often the value divides the number, which is at least once.
    #[must_use]
    pub fn exponent(&self) -> u64 {
        self.exponent
    }

    /// What is known of the value.
    #[must_use]
    pub fn status(&self) -> FactorStatus {
        self.status
    }

    /// Whether the value is a prime, proven or probable.
    #[must_use]
    pub fn is_prime(&self) -> bool {
        matches!(
            self.status,
            FactorStatus::Prime | FactorStatus::ProbablePrime
        )
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_prime() {
            write!(f, "{}", self.value)?;
        } else {
            write!(f, "[{}]", self.value)?;
        }
        if self.exponent > 1 {
            write!(f, "^{}", self.exponent)?;
        }
        Ok(())
    }
}

/// What is known of a [`Factor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FactorStatus {
    /// Proven prime, as every prime factor below 2^64 is.
    Prime,
    /// Passes the Baillie-PSW test, but is not proven prime.
    ProbablePrime,
    /// Proven composite. The work was stopped before it split.
    Composite,
    /// The work was stopped before a primality test could finish.
    Untested,
}
