//! Many small problems at once, one in each vector lane.

mod power;
mod words;

pub use power::pow;
pub use words::{gcd_u64, inverse_u64};
