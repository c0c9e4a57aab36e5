//! Many small problems at once, one in each vector lane.
//!
//! Each function gives the same answers as its namesake for one problem, in the same order, and
//! uses one thread. Without AVX-512 it is no faster than a loop.

mod power;
mod words;

pub use power::pow;
pub use words::{gcd_u64, inverse_u64};
