//! `Integer` and `Modulus` against num-bigint and the primitives, on every tier, and with the
//! thresholds both as tuned and lowered so that short operands reach every algorithm.

mod arithmetic;
mod batch;
mod bits;
mod conversions;
mod division;
mod euclid;
mod large;
mod modular;
mod radix;
mod roots;
mod rounding_modes;
mod threads;

use kuttaka_integer::Integer;
use kuttaka_kernels::{Kernels, Thresholds};
use kuttaka_testkit::{Operands, big};
use num_bigint::BigInt;

fn oracle(n: &Integer) -> BigInt {
    assert_ne!(n.limbs().last(), Some(&0), "a leading zero limb");
    assert!(!(n.is_negative() && n.is_zero()), "a negative zero");
    let magnitude = BigInt::from(big(n.limbs()));
    if n.is_negative() {
        -magnitude
    } else {
        magnitude
    }
}

/// A positive, carry-heavy integer of exactly `len` limbs.
fn natural(operands: &mut Operands, len: usize) -> Integer {
    Integer::from_limbs(&operands.number(len))
}

/// A carry-heavy integer of either sign, and of at most `max_len` limbs.
fn integer(operands: &mut Operands, max_len: usize) -> Integer {
    let len = operands.length(max_len);
    let magnitude = Integer::from_limbs(&operands.limbs(len));
    if operands.flip() {
        -magnitude
    } else {
        magnitude
    }
}

/// Zero, and both signs of the numbers at and beside each word boundary.
fn boundaries() -> Vec<Integer> {
    let powers = [1u32, 2, 31, 32, 63, 64, 65, 127, 128, 129, 192, 256].map(|k| Integer::ONE << k);
    let near = powers
        .iter()
        .flat_map(|power| [power - 1, power.clone(), power + 1]);
    near.flat_map(|n| [-&n, n]).chain([Integer::ZERO]).collect()
}

fn boundary_pairs() -> impl Iterator<Item = (Integer, Integer)> {
    let pairs_with = |a: Integer| boundaries().into_iter().map(move |b| (a.clone(), b));
    boundaries().into_iter().flat_map(pairs_with)
}

/// The lengths on both sides of `threshold`, if the tier ever reaches it.
fn around(threshold: usize) -> impl Iterator<Item = usize> {
    (threshold - 1..=threshold.saturating_add(1)).filter(move |_| threshold != usize::MAX)
}

/// Runs `check` on each tier as it is tuned.
fn on_tuned_tiers(mut check: impl FnMut(&Thresholds, &mut Operands)) {
    for kernels in Kernels::available() {
        // Shown only if the test fails, and the last line then names the culprit.
        println!("tier {}", kernels.tier());
        kernels.while_active(|| check(&kernels.thresholds, &mut Operands::new(1)));
    }
}

/// The same, and again with the number-theoretic transform in place of the one in doubles.
fn with_each_transform(mut check: impl FnMut(&Thresholds, &mut Operands)) {
    on_tuned_tiers(&mut check);
    for mut kernels in Kernels::available() {
        println!("tier {}, modulo primes", kernels.tier());
        kernels.thresholds.ntt = 0;
        kernels.while_active(|| check(&kernels.thresholds, &mut Operands::new(1)));
    }
}

/// Runs `check` `rounds` times on each tier as it is tuned, and as often again spread over
/// several sets of random, low thresholds.
fn on_all_paths(rounds: usize, mut check: impl FnMut(&mut Operands)) {
    const LOWERED_SETS: usize = 10;
    on_tuned_tiers(|_, operands| (0..rounds).for_each(|_| check(operands)));
    let mut operands = Operands::new(2);
    let sets = |kernels| (0..LOWERED_SETS).map(move |set| (set, kernels));
    for (set, mut kernels) in Kernels::available().flat_map(sets) {
        for (_, threshold) in kernels.thresholds.by_name() {
            // The first set leaves only each algorithm's own minimum.
            *threshold = if set == 0 { 0 } else { operands.length(40) };
        }
        // Waking threads for operands this short would only make the tests slow.
        kernels.thresholds.threads += 250;
        println!("tier {}, {:?}", kernels.tier(), kernels.thresholds);
        let rounds = rounds.div_ceil(LOWERED_SETS);
        kernels.while_active(|| (0..rounds).for_each(|_| check(&mut operands)));
    }
}
