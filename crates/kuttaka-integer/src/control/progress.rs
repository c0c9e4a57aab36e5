//! What long work reports of itself.

use std::fmt;

/// What a computation tells the callback of [`Control::with_progress`](super::Control::with_progress).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The method that is running.
    pub stage: Stage,
    /// The size, in bits, of the number that it is running on.
    pub bits: u64,
    /// The steps that it has taken on that number.
    pub steps: u64,
    /// The steps that the stage is expected to take, where that is known. Steps then take roughly
    /// equal times, so the time left can be estimated. The figure may change from call to call.
    pub total: Option<u64>,
}

/// A part of a long computation. It displays as a short name for a progress bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Dividing by small primes. A step is a division.
    TrialDivision,
    /// Looking for exact roots. A step is an exponent tried.
    PerfectPowers,
    /// The Baillie-PSW test. A step is a bit of an exponent.
    PrimalityTest,
    /// Pollard's rho method. A step is an iteration.
    Rho,
    /// A binomial coefficient, exact or modulo one part of the modulus. A step is a few products.
    Binomial,
    /// Pollard's p − 1 method. A step is a modular product.
    PMinusOne,
    /// The elliptic curve method. A step is a curve.
    Ecm,
    /// The same, on a composite that is too long for the quadratic sieve. It ends only if all but
    /// the largest factor are small.
    OpenEndedEcm,
    /// The quadratic sieve's search for relations. A step is a fixed share of the work.
    QuadraticSieve,
    /// Combining the quadratic sieve's relations. A step is an iteration.
    LinearAlgebra,
    /// A discrete logarithm in one subgroup. A step is a modular product.
    Logarithm,
    /// The sieve of Eratosthenes. A step is a fixed share of the work.
    Sieve,
    /// Counting primes without listing them. A step is a fixed share of the work.
    Count,
    /// Proving a number prime. A step is a fixed share of the work.
    Proof,
    /// Checking a certificate. A step is a fixed share of the work.
    Verification,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TrialDivision => "trial division",
            Self::PerfectPowers => "perfect powers",
            Self::PrimalityTest => "primality test",
            Self::Rho => "Pollard's rho",
            Self::Binomial => "binomial coefficient",
            Self::PMinusOne => "Pollard's p - 1",
            Self::Ecm | Self::OpenEndedEcm => "elliptic curves",
            Self::QuadraticSieve => "quadratic sieve",
            Self::LinearAlgebra => "linear algebra",
            Self::Logarithm => "discrete logarithm",
            Self::Sieve => "sieving",
            Self::Count => "counting primes",
            Self::Proof => "proving",
            Self::Verification => "verifying",
        })
    }
}
