//! One suite for the routines of every tier that this CPU has, checked against num-bigint.

mod bad_lengths;
mod buffer;
mod decimal;
mod division;
#[cfg(emulate_avx512)]
mod emulation;
#[cfg(target_os = "linux")]
mod guard;
mod lanes;
mod linear;
mod montgomery;
mod prime_count;
mod product;
mod quadratic_sieve;
mod transform;
mod wheel;
mod word;

use kuttaka_kernels::Kernels;
use kuttaka_testkit::Operands;
use num_bigint::BigUint;

/// Runs `check` several times for each tier and each of `lengths`.
fn for_each_case(
    lengths: impl IntoIterator<Item = usize> + Clone,
    rounds: usize,
    mut check: impl FnMut(&Kernels, &mut Operands, usize),
) {
    for kernels in Kernels::available() {
        // Shown only if the test fails, and the last line then names the culprit.
        println!("tier {}", kernels.tier());
        let mut operands = Operands::new(1);
        for len in lengths.clone() {
            (0..rounds).for_each(|_| check(&kernels, &mut operands, len));
        }
    }
}

/// B^`len`.
fn base_to(len: usize) -> BigUint {
    BigUint::from(1u8) << (64 * len)
}

/// An output that shows any limb left unwritten.
fn unwritten(len: usize) -> Vec<u64> {
    vec![0x5a5a_5a5a_5a5a_5a5a; len]
}
