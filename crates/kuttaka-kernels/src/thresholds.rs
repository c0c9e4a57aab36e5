//! Every size at which one algorithm hands over to another.
//!
//! `bench/run calibrate` measures them, and prints the table's numbers for the CPU it runs on.

use crate::Tier;

/// The threshold of an algorithm that the tier does not have.
const NEVER: usize = usize::MAX;

macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident: $by_tier:expr,)*) => {
        /// Sizes in limbs from which each algorithm is used. They affect speed, never answers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Thresholds {
            $($(#[$doc])* pub $name: usize,)*
        }

        impl Thresholds {
            pub(crate) fn for_tier(tier: Tier) -> Self {
                let column = |row: [usize; Tier::ALL.len()]| row[tier as usize];
                Self { $($name: column($by_tier),)* }
            }

            /// Each threshold with its name, for tests and calibration to change.
            pub fn by_name(&mut self) -> impl Iterator<Item = (&'static str, &mut usize)> {
                [$((stringify!($name), &mut self.$name),)*].into_iter()
            }
        }
    };
}

// The columns are the tiers: portable, adx, avx2, avx512.
thresholds! {
    /// The vector schoolbook product, by the shorter operand. It must repay two changes of radix.
    vector_mul: [NEVER, NEVER, NEVER, 11],
    /// The vector schoolbook square.
    vector_square: [NEVER, NEVER, NEVER, 12],
    /// Karatsuba's product, by the shorter operand.
    karatsuba_mul: [25, 25, 25, 136],
    /// Karatsuba's square. Later than the product, as the schoolbook square does half the work.
    karatsuba_square: [43, 46, 46, 200],
    /// The fast Fourier transform, by the shorter operand.
    fft_mul: [200, 400, 70, 200],
    /// The transform for a square.
    fft_square: [220, 500, 76, 230],
    /// The transform where each serves several products, by the shorter operand.
    fft_shared: [110, 250, 52, 170],
    /// The number-theoretic transform in its place, by the length of the product. Memory bounds it
    /// on all but the last tier.
    ntt: [800000, 800000, 420000, 49000],
    /// Transforms and conversions that use several threads, by the length of the result.
    threads: [12000, 12000, 12000, 12000],
    /// Divide-and-conquer division, by the shorter of quotient and divisor.
    recursive_div: [44, 44, 44, 20],
    /// Division by an inverse that Newton's method finds for the occasion.
    newton_div: [520, 700, 170, 200],
    /// Division by a stored inverse.
    prepared_div: [160, 260, 140, 24],
    /// The half-gcd's recursion, by the part of the operands that it is given.
    half_gcd: [170, 100, 100, 60],
    /// A gcd that calls the half-gcd.
    recursive_gcd: [420, 300, 180, 110],
    /// Printing by splitting at a power of the radix.
    recursive_print: [14, 14, 14, 14],
    /// Parsing by joining at a power of the radix.
    recursive_parse: [50, 26, 22, 28],
    /// Montgomery products in vector lanes, by the modulus.
    vector_montgomery: [NEVER, NEVER, 12, 6],
    /// Modular products by a plain product and a division, which unlike Montgomery's reduction
    /// are subquadratic.
    dividing_modulus: [200, 180, 165, 240],
}
