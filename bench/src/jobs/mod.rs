//! The jobs: each builds a race for a given size.

pub mod arithmetic;
pub mod command;
pub mod euclid;
pub mod factoring;
pub mod large_jobs;
pub mod modular;
pub mod portable;
pub mod primes;
pub mod resources;
pub mod words;

/// From here the subquadratic algorithms run, and the peers change: malachite's are the fastest
/// besides GMP's, and dashu's are far behind.
const LARGE_BITS: u64 = 1 << 17;
