//! Integers of any size, the Euclidean algorithms, and arithmetic modulo any M ≥ 1.
//!
//! The `kuttaka` crate re-exports the stable part of this; depend on that one.
//!
//! Costs are stated in terms of n, the length of the operands in 64-bit limbs, and M(n), the cost
//! of multiplying two such numbers: O(n²) at small sizes, and O(n log n) beyond. Nothing here runs
//! in constant time, so it is not for secret keys.
//!
//! Operations on about a million bits or more spread over the current [rayon](https://docs.rs/rayon)
//! pool. A pool of one thread keeps them on one core, and so does a [`control::Control`] that allows
//! one. A thread of the pool runs other jobs while it waits for its own, so a job must not hold a
//! lock that they need across such an operation.
//!
//! ```
//! use kuttaka::{Integer, Modulus, gcd};
//!
//! let mersenne = Integer::from(2).pow(127) - 1u32;
//! assert_eq!(gcd(&mersenne, &Integer::from(574)), 1);
//! let modulus = Modulus::new(&mersenne)?;
//! assert!(modulus.residue(3).pow(&(mersenne - 1u32))?.is_one());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_debug_implementations, unnameable_types)]

pub mod batch;
mod cached;
pub mod control;
mod div;
mod gcd;
mod integer;
mod interop;
mod modular;
mod mul;
mod radix;

pub use cached::Cached;
pub use gcd::{Bezout, GcdOperand, gcd, gcd_all, kronecker, lcm, lcm_all, xgcd};
pub use integer::{Integer, OutOfRange};
#[cfg(feature = "rand")]
pub use interop::random::{RandomBits, UniformInteger};
pub use modular::{InvalidModulus, Modulus, NotInvertible, Residue};
pub use radix::ParseIntegerError;
