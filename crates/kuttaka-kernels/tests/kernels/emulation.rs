//! A run under `--cfg emulate_avx512` proves nothing if it falls back to a lower tier.

use kuttaka_kernels::{Kernels, Tier};

#[test]
fn the_emulated_tier_is_the_one_under_test() {
    assert_eq!(Tier::active(), Tier::Avx512);
    assert!(Kernels::available().any(|kernels| kernels.tier() == Tier::Avx512));
}
