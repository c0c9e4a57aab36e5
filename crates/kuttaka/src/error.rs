//! The three ways to get no answer: none exists, the question is invalid, or the work was stopped.

use thiserror::Error;

use crate::control::to_the_end;
use crate::{Control, Integer, InvalidModulus, LogObstacle, NotInvertible, ResidueClass, Stopped};

/// The problem is well posed and has no solution. Each variant carries the evidence.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, solve_congruence};
///
/// let error = solve_congruence(6, 5, &Modulus::new(10)?).unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "6x = 5 (mod 10) has no solution: 2 divides 6 and 10, but not 5",
/// );
/// # Ok::<(), kuttaka::InvalidModulus>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum NoSolution {
    /// An inverse was needed of a number that shares a factor with the modulus.
    #[error(transparent)]
    NotInvertible(#[from] NotInvertible),

    /// No `x` has `coefficient·x ≡ target (mod modulus)`.
    #[error(
        "{b}x = {a} (mod {m}) has no solution: {g} divides {b} and {m}, but not {a}",
        b = .coefficient.abbreviated(),
        a = .target.abbreviated(),
        m = .modulus.abbreviated(),
        g = .gcd.abbreviated()
    )]
    #[non_exhaustive]
    Congruence {
        /// The multiplier of the unknown.
        coefficient: Box<Integer>,
        /// The right-hand side.
        target: Box<Integer>,
        /// The modulus.
        modulus: Box<Integer>,
        /// The gcd of the coefficient and the modulus. It does not divide the target.
        gcd: Integer,
    },

    /// Two congruences of a system contradict each other.
    #[error(
        "x = {} (mod {}) conflicts with x = {} (mod {}): they differ modulo {}",
        .classes[0].residue().abbreviated(),
        .classes[0].period().abbreviated(),
        .classes[1].residue().abbreviated(),
        .classes[1].period().abbreviated(),
        .gcd.abbreviated()
    )]
    #[non_exhaustive]
    Conflict {
        /// Where the two stand in the system, ascending and counted from 0.
        positions: [usize; 2],
        /// The two congruences.
        classes: Box<[ResidueClass; 2]>,
        /// The gcd of their periods. It does not divide the difference of their residues.
        gcd: Integer,
    },

    /// No `x` has `x² ≡ value (mod modulus)`.
    #[error(
        "{} has no square root modulo {}{}",
        .value.abbreviated(),
        .modulus.abbreviated(),
        why_no_root(.modulus, .divisor)
    )]
    #[non_exhaustive]
    SquareRoot {
        /// The number whose root was wanted.
        value: Box<Integer>,
        /// The modulus.
        modulus: Box<Integer>,
        /// A divisor of the modulus modulo which there is no root: a prime power, or an odd number
        /// over which the value's Jacobi symbol is −1.
        divisor: Integer,
    },

    /// No positive power of `value` is 1 modulo `modulus`.
    #[error(
        "{} has no order modulo {}: both are divisible by {}",
        .value.abbreviated(),
        .modulus.abbreviated(),
        .gcd.abbreviated()
    )]
    #[non_exhaustive]
    Order {
        /// The number whose order was wanted.
        value: Box<Integer>,
        /// The modulus.
        modulus: Box<Integer>,
        /// Their gcd, which is above 1.
        gcd: Integer,
    },

    /// The modulus is not 1, 2, 4, a power of an odd prime or twice one.
    #[error("{} has no primitive root: {}", .modulus.abbreviated(), why_not_cyclic(.divisor))]
    #[non_exhaustive]
    PrimitiveRoot {
        /// The modulus.
        modulus: Box<Integer>,
        /// A divisor of it that shows as much: 4, or an odd number with two distinct primes.
        divisor: Integer,
    },

    /// No `x ≥ 0` has `base^x ≡ target (mod modulus)`.
    #[error(
        "no power of {} is {} modulo {}: {obstacle}",
        .base.abbreviated(),
        .target.abbreviated(),
        .modulus.abbreviated()
    )]
    #[non_exhaustive]
    Logarithm {
        /// The number that is raised.
        base: Box<Integer>,
        /// The right-hand side.
        target: Box<Integer>,
        /// The modulus.
        modulus: Box<Integer>,
        /// What rules out every exponent.
        obstacle: Box<LogObstacle>,
    },

    /// No `x` has `x^degree ≡ value (mod modulus)`.
    #[error(
        "{} has no root of degree {} modulo {}{}",
        .value.abbreviated(),
        .degree.abbreviated(),
        .modulus.abbreviated(),
        none_modulo_part(.modulus, .divisor)
    )]
    #[non_exhaustive]
    Root {
        /// The number whose root was wanted.
        value: Box<Integer>,
        /// The degree of the root.
        degree: Box<Integer>,
        /// The modulus.
        modulus: Box<Integer>,
        /// A prime power that divides the modulus, and modulo which there is no root.
        divisor: Integer,
    },

    /// No integers have `a·x + b·y = target`.
    #[error(
        "there is no solution in integers: {} divides {} and {}, but not {}",
        .gcd.abbreviated(),
        .coefficients[0].abbreviated(),
        .coefficients[1].abbreviated(),
        .target.abbreviated()
    )]
    #[non_exhaustive]
    Diophantine {
        /// `a` and `b`.
        coefficients: Box<[Integer; 2]>,
        /// The right-hand side.
        target: Box<Integer>,
        /// The gcd of the coefficients. It does not divide the target.
        gcd: Integer,
    },
}

fn why_no_root(modulus: &Integer, divisor: &Integer) -> String {
    if divisor == modulus {
        return ": it is a quadratic non-residue".to_owned();
    }
    none_modulo_part(modulus, divisor)
}

fn none_modulo_part(modulus: &Integer, divisor: &Integer) -> String {
    if divisor == modulus {
        return String::new();
    }
    format!(": it has none modulo the divisor {}", divisor.abbreviated())
}

fn why_not_cyclic(divisor: &Integer) -> String {
    if divisor.is_even() {
        return "it is a multiple of 4 above 4".to_owned();
    }
    format!("two distinct odd primes divide {}", divisor.abbreviated())
}

/// An argument lies outside what the function accepts.
///
/// # Examples
/// ```
/// let error = kuttaka::binomial(-1, 2).unwrap_err();
/// assert_eq!(error.to_string(), "the upper index must be at least 0, but is -1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum InvalidArgument {
    /// The argument is below the least value allowed.
    #[error("the {name} must be at least {limit}, but is {}", .value.abbreviated())]
    #[non_exhaustive]
    TooSmall {
        /// What the argument is, in words.
        name: &'static str,
        /// The value given.
        value: Integer,
        /// The least value allowed.
        limit: u64,
    },

    /// The argument is above the greatest value allowed.
    #[error("the {name} must be at most {limit}, but is {}", .value.abbreviated())]
    #[non_exhaustive]
    TooLarge {
        /// What the argument is, in words.
        name: &'static str,
        /// The value given.
        value: Integer,
        /// The greatest value allowed.
        limit: u64,
    },

    /// The exact result would be too long to hold.
    #[error("the result would have more than {limit} bits")]
    #[non_exhaustive]
    ResultTooLarge {
        /// The length, in bits, that the result would pass.
        limit: u64,
    },

    /// No method at hand would finish in reasonable time.
    #[error("{task} would take more than the limit of {limit} word products")]
    #[non_exhaustive]
    TooMuchWork {
        /// The part of the problem that is out of reach, in words.
        task: String,
        /// The most work allowed, in products of two words.
        limit: u64,
    },

    /// A number given as a prime is not one.
    #[error("{} is not prime", .value.abbreviated())]
    #[non_exhaustive]
    NotPrime {
        /// The number given.
        value: Integer,
    },

    /// The argument is 0, which is the one value not allowed.
    #[error("the {name} must not be 0")]
    #[non_exhaustive]
    Zero {
        /// What the argument is, in words.
        name: &'static str,
    },
}

impl InvalidArgument {
    pub(crate) fn require_at_least(
        name: &'static str,
        value: &Integer,
        limit: u64,
    ) -> Result<(), Self> {
        if *value < limit {
            return Err(Self::TooSmall {
                name,
                value: value.clone(),
                limit,
            });
        }
        Ok(())
    }

    pub(crate) fn require_at_most(
        name: &'static str,
        value: &Integer,
        limit: u64,
    ) -> Result<(), Self> {
        if *value > limit {
            return Err(Self::TooLarge {
                name,
                value: value.clone(),
                limit,
            });
        }
        Ok(())
    }
}

impl From<InvalidModulus> for InvalidArgument {
    fn from(error: InvalidModulus) -> Self {
        Self::TooSmall {
            name: "modulus",
            value: error.value().clone(),
            limit: 1,
        }
    }
}

/// The error of a function that can fail in more than one of the three ways. Every error of the
/// arithmetic converts into it, so `?` gathers them.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Error, Integer, Modulus, phi_with};
///
/// let half = |m| -> Result<Integer, Error> { Ok(Modulus::new(m)?.inverse(&2.into())?) };
/// assert!(matches!(half(0), Err(Error::Invalid(_))));
/// assert!(matches!(half(6), Err(Error::NoSolution(_))));
///
/// let error = phi_with(0, &Control::new()).unwrap_err();
/// assert!(matches!(error, Error::Invalid(_)));
/// assert_eq!(error.to_string(), "the number must be at least 1, but is 0");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Error {
    /// The question is invalid, or past a limit.
    #[error(transparent)]
    Invalid(#[from] InvalidArgument),
    /// The work was ended early.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The question has no answer.
    #[error(transparent)]
    NoSolution(#[from] NoSolution),
}

impl From<InvalidModulus> for Error {
    fn from(error: InvalidModulus) -> Self {
        Self::Invalid(error.into())
    }
}

impl From<NotInvertible> for Error {
    fn from(error: NotInvertible) -> Self {
        Self::NoSolution(error.into())
    }
}

/// [`to_the_end`] for work that can fail in other ways too.
pub(crate) fn unstopped<T>(work: impl FnOnce(&Control) -> Result<T, Error>) -> Result<T, Error> {
    to_the_end(|control| match work(control) {
        Err(Error::Stopped(stopped)) => Err(stopped),
        outcome => Ok(outcome),
    })
}

/// [`unstopped`] for work that always has a solution. That leaves one way to fail.
pub(crate) fn always_solved<T>(
    work: impl FnOnce(&Control) -> Result<T, Error>,
) -> Result<T, InvalidArgument> {
    unstopped(work).map_err(|error| match error {
        Error::Invalid(invalid) => invalid,
        _ => unreachable!("the work always has a solution"),
    })
}
