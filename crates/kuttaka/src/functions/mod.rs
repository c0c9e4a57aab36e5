//! Classical sequences and sums, exact and modular.

mod factorial;
mod fibonacci;
mod geosum;
mod product;

pub use factorial::factorial;
pub(crate) use factorial::{exponent_in_factorial, primorial};
pub use fibonacci::{fibonacci, fibonacci_mod};
pub use geosum::geosum;
pub(crate) use product::BalancedProduct;

use crate::{Control, InvalidArgument};

/// An exact result known to be longer than this (8 GiB) is refused before any work is done.
pub(crate) const MAX_RESULT_BITS: u64 = 1 << 36;

/// Refuses a result whose length is at least `bits`, if that is too long to hold.
pub(crate) fn require_room_for(bits: f64) -> Result<(), InvalidArgument> {
    require_within_limit(bits, &Control::new())
}

/// The same, under the limit of `control` if that is lower.
pub(crate) fn require_within_limit(bits: f64, control: &Control) -> Result<(), InvalidArgument> {
    let limit = (control.max_bits()).map_or(MAX_RESULT_BITS, |bits| bits.min(MAX_RESULT_BITS));
    if bits > limit as f64 {
        return Err(InvalidArgument::ResultTooLarge { limit });
    }
    Ok(())
}
