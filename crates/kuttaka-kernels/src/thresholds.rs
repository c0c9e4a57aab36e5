//! Every size at which one algorithm hands over to another.
//!
//! `bench/run calibrate` measures them and prints the values below.

use crate::Tier;

/// Sizes in limbs from which each algorithm is used. They affect speed, never answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// The vector schoolbook product, by the shorter operand. It must repay two changes of radix.
    pub vector_mul: usize,
    /// The vector schoolbook square.
    pub vector_square: usize,
    /// Karatsuba's product, by the shorter operand.
    pub karatsuba_mul: usize,
    /// Karatsuba's square. Later than the product, as the schoolbook square does half the work.
    pub karatsuba_square: usize,
    /// Divide-and-conquer division, by the shorter of quotient and divisor.
    pub recursive_div: usize,
    /// Printing by splitting at a power of the radix.
    pub recursive_print: usize,
    /// Parsing by joining at a power of the radix.
    pub recursive_parse: usize,
    /// Montgomery products in vector lanes, by the modulus.
    pub vector_montgomery: usize,
    /// Modular products by a plain product and a division, which unlike Montgomery's reduction
    /// are subquadratic.
    pub dividing_modulus: usize,
}

const PORTABLE: Thresholds = Thresholds {
    vector_mul: usize::MAX,
    vector_square: usize::MAX,
    karatsuba_mul: 24,
    karatsuba_square: 48,
    recursive_div: 24,
    recursive_print: 20,
    recursive_parse: 40,
    vector_montgomery: usize::MAX,
    dividing_modulus: 200,
};

const ADX: Thresholds = Thresholds {
    vector_mul: usize::MAX,
    vector_square: usize::MAX,
    karatsuba_mul: 32,
    karatsuba_square: 64,
    recursive_div: 16,
    recursive_print: 20,
    recursive_parse: 40,
    vector_montgomery: usize::MAX,
    dividing_modulus: 200,
};

const AVX512: Thresholds = Thresholds {
    vector_mul: 11,
    vector_square: 14,
    karatsuba_mul: 120,
    karatsuba_square: 200,
    recursive_div: 12,
    recursive_print: 20,
    recursive_parse: 40,
    vector_montgomery: 9,
    dividing_modulus: 400,
};

impl Thresholds {
    pub(crate) fn for_tier(tier: Tier) -> Self {
        match tier {
            Tier::Portable => PORTABLE,
            // These two multiply with the same instructions.
            Tier::Adx | Tier::Avx2 => ADX,
            Tier::Avx512 => AVX512,
        }
    }
}
