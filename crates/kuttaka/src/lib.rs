//! Number theory on integers of any size.
//!
//! ```
//! use kuttaka::{Integer, Modulus, ResidueClass, crt, factor, gcd, is_prime};
//!
//! assert_eq!(gcd(574u64, 252), 14);
//!
//! let mersenne: Integer = Integer::from(2).pow(67) - 1;
//! assert!(!is_prime(&mersenne));
//! assert_eq!(factor(&mersenne).to_string(), "193707721 * 761838257287");
//!
//! let m = Modulus::new(1_000_000_007)?;
//! assert_eq!(m.pow(&2.into(), &Integer::from(10).pow(18))?, 719_476_260);
//!
//! let system = [ResidueClass::new(5, 12)?, ResidueClass::new(11, 18)?];
//! assert_eq!(crt(&system)?.to_string(), "29 (mod 36)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | For | Use |
//! |---|---|
//! | Arithmetic, roots, parsing and printing | [`Integer`] |
//! | Euclid's algorithm | [`gcd`], [`lcm`], [`gcd_all`], [`lcm_all`], [`xgcd`], [`batch_gcd`], [`kronecker`] |
//! | Modular arithmetic | [`Modulus`], [`Residue`], [`inverses`], [`geosum`] |
//! | Congruences | [`solve_congruence`], [`crt`], [`ResidueClass`], [`solve_diophantine`] |
//! | Sequences | [`fibonacci`], [`fibonacci_mod`], [`factorial`], [`binomial`], [`binomial_mod`] |
//! | Primality | [`is_prime`], [`primality`], [`next_prime`], [`prev_prime`] |
//! | Proofs of primality | [`prove`], [`Certificate`], [`proven_primality`], [`aks`] |
//! | Lists of primes | [`primes`], [`primes_between`], [`stream_primes`], [`random_prime`] |
//! | Counting primes | [`count_primes`], [`count_primes_between`], [`nth_prime`] |
//! | Factoring | [`factor`], [`factor_u64`], [`Factorization`], [`SmallestFactors`], [`methods`] |
//! | Roots, orders and logarithms | [`sqrt_mod`], [`square_roots`], [`root_mod`], [`roots_mod`], [`any_root_mod`], [`multiplicative_order`], [`primitive_root`], [`discrete_log`] |
//! | Many small problems at once | [`batch`] |
//! | Expressions such as `2^127 - 1` | [`expr`] |
//! | Functions of the factors | [`divisors`], [`phi`], [`mobius`], [`sigma`], [`sigma_mod`] |
//! | Deadlines, cancellation, threads, progress | [`Control`], the functions named like [`factor_with`], and [`Control::run`] for all others |
//!
//! # What holds throughout
//!
//! - **Any integer.** The functions of number theory take a primitive, an `Integer` or a reference
//!   to one: `factor(91)`, `factor(&n)`. Methods and the Euclidean algorithms borrow, since a copy
//!   would show in their cost.
//! - **One scheme of names.** `_with` takes a [`Control`], `_mod` reduces by a [`Modulus`],
//!   `_between` takes bounds of any size, and `_u64` stays within a word.
//! - **Any modulus.** No function assumes that a modulus is prime, or that moduli are coprime.
//!   Residues are returned in `0..m`.
//! - **Types say what is known.** [`Primality`] and [`FactorStatus`] tell a proven prime from a
//!   probable one. Everything below 2^64 is proven.
//! - **Words first.** An [`Integer`] of up to 128 bits needs no allocation, and numbers of one and
//!   two words have arithmetic of their own.
//! - **One build for every CPU.** The fastest instructions are chosen at run time; see [`Tier`].
//! - **Variable time.** Running times depend on the operands, so this is not for secret keys.
//!
//! # Errors
//!
//! An error's type says which of three things happened, and its message says why.
//!
//! | What happened | Types |
//! |---|---|
//! | The question has no answer | [`NoSolution`], and [`NotInvertible`], which converts into it |
//! | The question is invalid | [`InvalidArgument`], and [`InvalidModulus`], which converts into it |
//! | A [`Control`] ended the work | [`Stopped`] |
//!
//! A function that can fail in several of these ways returns [`Error`], into which they all
//! convert. Reading and converting have errors of their own: [`ParseIntegerError`], [`OutOfRange`],
//! [`ParseCertificateError`] and [`expr::Error`].
//!
//! The library never prints or exits.
//!
//! # Cargo features
//!
//! | Feature | Gives |
//! |---|---|
//! | `threads` (default) | Long work spreads over the cores. Without it, no thread is ever started. |
//! | `serde` | [`Integer`], [`Modulus`], [`ResidueClass`] and [`Certificate`] can be stored. |
//! | `rand` | `random_range` and `Uniform` take [`Integer`]s, and `RandomBits` draws by length. |
//! | `num-traits` | `Num`, `Signed`, `Pow`, `Euclid`, and the checked and converting traits. |
//! | `num-integer` | Those, with `Integer` and `Roots`: all that `num_rational::Ratio` needs. |
//! | `num-bigint` | Conversion to and from `BigInt` and `BigUint`, in linear time. |

#![warn(missing_debug_implementations, unnameable_types)]

mod binomial;
mod bits;
mod congruence;
mod count;
mod error;
pub mod expr;
mod factor;
mod factor_batch;
mod functions;
mod group;
mod multiplicative;
mod prime;
mod proof;
mod ring;
#[cfg(feature = "serde")]
mod serde;
mod sieve;
#[doc(hidden)]
pub mod table;
mod tree;

use kuttaka_integer::{Cached, control};

/// Many small problems at once, one in each vector lane.
///
/// Each function gives the same answers as its namesake for one problem, in the same order, and
/// uses one thread. Those that rely on the lanes are no faster than a loop without AVX-512.
pub mod batch {
    pub use kuttaka_integer::batch::{gcd_u64, inverse, inverse_u64, pow};

    pub use crate::factor_batch::prime_factors_u64;
    pub use crate::prime::batch::is_prime_u64;
}

pub use kuttaka_integer::control::{CancelToken, Control, Progress, Stage, Stopped};
pub use kuttaka_integer::{
    Bezout, GcdOperand, Integer, InvalidModulus, Modulus, NotInvertible, OutOfRange,
    ParseIntegerError, Residue, gcd, gcd_all, kronecker, lcm, lcm_all, xgcd,
};
#[cfg(feature = "rand")]
pub use kuttaka_integer::{RandomBits, UniformInteger};
pub use kuttaka_kernels::{Tier, UnknownTier};

pub use binomial::{binomial, binomial_mod, binomial_mod_with, binomial_with};
pub use congruence::{
    DiophantineSolutions, Inverses, MAX_INVERSES_MODULUS, ResidueClass, crt, inverses,
    solve_congruence, solve_diophantine,
};
pub use count::{
    count_primes, count_primes_between, count_primes_between_with, count_primes_by_sieve,
    count_primes_by_sieve_with, count_primes_with, nth_prime, nth_prime_with,
};
pub use error::{Error, InvalidArgument, NoSolution};
pub use factor::{
    Factor, FactorStatus, Factorization, WordFactors, factor, factor_u64, factor_with, methods,
};
pub use functions::{factorial, fibonacci, fibonacci_mod, geosum};
pub use group::{
    LogObstacle, Roots, SquareRoots, any_root_mod, any_root_mod_with, discrete_log,
    discrete_log_with, multiplicative_order, multiplicative_order_with, primitive_root,
    primitive_root_with, root_mod, root_mod_with, roots_mod, roots_mod_with, sqrt_mod,
    sqrt_mod_with, square_roots, square_roots_with,
};
pub use multiplicative::{
    Divisors, divisors, divisors_with, mobius, mobius_with, phi, phi_with, sigma, sigma_mod,
    sigma_mod_with, sigma_with,
};
pub use prime::{Primality, is_prime, next_prime, prev_prime, primality, primality_with};
pub use proof::{
    Certificate, InvalidCertificate, ParseCertificateError, aks, aks_with, prove, prove_with,
    proven_primality, proven_primality_with,
};
pub use sieve::{
    PrimeBatch, Primes, PrimesBetween, SmallestFactors, next_prime_with, prev_prime_with, primes,
    primes_between, random_prime, random_prime_with, stream_primes,
};
pub use tree::{batch_gcd, batch_gcd_with};

/// Runs the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
