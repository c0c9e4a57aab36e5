//! Where the methods of factoring take over from each other, on each tier. Any values give right
//! answers.

use kuttaka_kernels::{Kernels, Tier};

pub(super) struct Tuning {
    /// Up to this length Hart's method ends before a batch of curves could. At most 52.
    pub max_hart_bits: u32,
    /// From this length the sieve, after a few curves, ends sooner than curves alone. At least 65.
    pub min_sieve_bits: u64,
    /// Scales the effort on curves before the sieve, so that they take about a tenth of its time.
    pub effort_scale: f64,
}

const SCALAR: Tuning = Tuning {
    max_hart_bits: 42,
    min_sieve_bits: 86,
    effort_scale: 3.0,
};

const AVX2: Tuning = Tuning {
    max_hart_bits: 50,
    ..SCALAR
};

/// With IFMA the curves stay ahead of the sieve for as long as a residue has two digits.
const AVX512: Tuning = Tuning {
    max_hart_bits: 50,
    min_sieve_bits: 99,
    effort_scale: 7.0,
};

impl Tuning {
    pub fn active() -> &'static Self {
        match Kernels::active().tier() {
            tier if tier >= Tier::Avx512 => &AVX512,
            tier if tier >= Tier::Avx2 => &AVX2,
            _ => &SCALAR,
        }
    }
}
