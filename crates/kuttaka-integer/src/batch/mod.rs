//! Many small problems at once, one in each vector lane.

mod power;
mod words;

pub use crate::modular::inverses::inverse;
pub use power::pow;
pub use words::{gcd_u64, inverse_u64};
