//! Independent problems, one in each lane, so that nothing is shuffled.

mod gcd;
mod lazy;
pub(super) mod long;
mod power;
mod primality;
mod ring;
pub(super) mod short;
mod trial;

use std::arch::x86_64::__m512i;

use bytemuck::cast;

use super::Avx512;
use super::digits::{DIGIT_BITS, LANES};
use crate::word::{ExactDivisor, Suspects, TrialBlock};
use crate::{LanePower, LaneRoutines, WORD_LANES, Words};

const VECTORS: usize = WORD_LANES / LANES;

/// [`Words`] in registers.
type Vectors = [__m512i; VECTORS];

/// The digit counts that powers are compiled for: every multiple of 128 bits to 1,024 and of 512
/// bits to 2,048 fits one with little to spare.
macro_rules! with_digit_counts {
    ($macro:ident) => {
        $macro!(2 3 4 5 6 8 10 13 15 18 20 25 30 35 40)
    };
}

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

    fn radix_bits(&self, bits: u64) -> Option<u64> {
        macro_rules! list {
            ($($digits:literal)*) => { [$($digits),*] };
        }
        let sizes = with_digit_counts!(list).map(|digits| digits * DIGIT_BITS as u64);
        sizes.into_iter().find(|&radix_bits| radix_bits >= bits + 2)
    }

    fn pow(&self, powers: &mut [LanePower], radix_bits: u64) {
        macro_rules! dispatch {
            ($($digits:literal)*) => {
                match radix_bits / DIGIT_BITS as u64 {
                    // SAFETY: `self` proves the extensions.
                    $($digits => unsafe { power::pow::<$digits>(powers) },)*
                    _ => panic!("not a radix of the lanes"),
                }
            };
        }
        with_digit_counts!(dispatch);
    }
}
