//! Modular products and powers.
//!
//! | File | A vector holds | Reduction |
//! |---|---|---|
//! | `single` | four digits of one number, as doubles | `fold` |
//! | `long_lanes` | one digit of four numbers, as doubles | `fold` |
//! | `short_lanes` | one digit of four numbers, as integers | a quotient digit at a time |

mod fold;
mod long_lanes;
mod rows;
mod short_lanes;
mod single;

use super::Avx2;
use crate::{LanePower, ModularVectors, PowerLanes, VectorMontgomery};

impl ModularVectors for Avx2 {
    fn montgomery(&self, modulus: &[u64]) -> Box<dyn VectorMontgomery> {
        Box::new(single::SingleModulus::new(*self, modulus))
    }

    fn min_products(&self, len: usize) -> u64 {
        match len {
            ..16 => 384,
            16..24 => 128,
            _ => 48,
        }
    }

    fn power_lanes(&self, bits: u64) -> Option<PowerLanes> {
        // The scalar multiplier is faster on one word.
        (short_lanes::lanes(bits).or_else(|| long_lanes::lanes(bits))).filter(|_| bits > 64)
    }

    fn pow(&self, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64)) {
        if short_lanes::lanes(lanes.radix_bits - short_lanes::SPARE_BITS).is_some() {
            short_lanes::pow(*self, lanes, powers, poll);
        } else {
            long_lanes::pow(*self, lanes, powers, poll);
        }
    }
}
