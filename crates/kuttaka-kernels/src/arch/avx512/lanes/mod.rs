//! Independent problems, one in each lane, so that nothing is shuffled.

mod gcd;
mod lazy;
pub(super) mod long;
pub(super) mod power;
mod primality;
mod ring;
pub(super) mod short;
mod trial;

use std::arch::x86_64::__m512i;

use bytemuck::cast;

use super::Avx512;
use super::digits::LANES;
use crate::word::{ExactDivisor, Suspects, TrialBlock};
use crate::{LaneRoutines, WORD_LANES, Words};

const VECTORS: usize = WORD_LANES / LANES;

/// [`Words`] in registers.
type Vectors = [__m512i; VECTORS];

impl LaneRoutines for Avx512 {
    intrinsic_methods! {
        fn gcd(&self, a: &Words, b: &Words) -> Words {
            cast(gcd::gcd(cast(*a), cast(*b)))
        }

        fn almost_inverse(&self, a: &Words, m: &Words) -> [Words; 3] {
            cast(gcd::almost_inverse(cast(*a), cast(*m)))
        }

        fn trial_divide(&self, n: &Words, divisors: &[ExactDivisor]) -> u32 {
            u32::from_le_bytes(primality::trial_divide(cast(*n), divisors))
        }

        fn first_suspects(&self, n: u64, blocks: &[TrialBlock]) -> Suspects {
            trial::first_suspects(n, blocks)
        }

        fn strong_test(&self, n: &Words) -> u32 {
            u32::from_le_bytes(primality::strong_test(n))
        }

        fn lucas_test(&self, n: &Words, p: &Words) -> u32 {
            u32::from_le_bytes(primality::lucas_test(n, p))
        }
    }
}
