//! Answers do not depend on the rounding mode that the host process has set.

use kuttaka_integer::{Integer, Modulus, batch};
use kuttaka_testkit::{Operands, for_each_directed_rounding};

use crate::{natural, on_tuned_tiers, oracle, with_each_transform};

/// The pool is started in the mode, so its threads have it too.
#[test]
fn products_by_transform_are_right_on_every_thread() {
    let mut operands = Operands::new(1);
    let cases = [3100, 14_000].map(|len| {
        let a = Integer::from_limbs(&operands.uniform(len));
        let b = natural(&mut operands, len + 7);
        let expected = [oracle(&a) * oracle(&b), oracle(&a).pow(2)];
        (a, b, expected)
    });
    for_each_directed_rounding(|| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(3)
            .build()
            .unwrap();
        with_each_transform(|_, _| {
            for (a, b, expected) in &cases {
                let found = pool.install(|| [a * b, a.square()]);
                assert!(found.each_ref().map(oracle) == *expected);
            }
        });
    });
}

#[test]
fn conversions_to_floats_round_to_nearest() {
    let tops = [
        0,
        1,
        (1 << 24) + 1,
        (1 << 25) - 1,
        (1 << 53) + 3,
        (1 << 54) - 1,
        u64::MAX,
    ];
    let shifts = [0u32, 1, 11, 63, 64, 103, 104, 500, 960, 970, 971, 1024];
    let near = |n: Integer| [&n - 1, &n + 1, -&n, n];
    let numbers = tops.map(|top| shifts.map(|shift| near(Integer::from(top) << shift)));
    for n in numbers.as_flattened().as_flattened() {
        let text = n.to_string();
        let double: f64 = text.parse().unwrap();
        #[cfg(feature = "num-traits")]
        let single = text.parse().ok();
        for_each_directed_rounding(|| {
            assert_eq!(n.to_f64().to_bits(), double.to_bits(), "{n}");
            #[cfg(feature = "num-traits")]
            assert_eq!(num_traits::ToPrimitive::to_f32(n), single, "{n}");
        });
    }
}

#[test]
fn digits_are_counted_right_beside_powers_of_the_radix() {
    for_each_directed_rounding(|| {
        for radix in [3, 10, 36] {
            for exponent in (20..600).chain([50_000]) {
                let power = Integer::from(radix).pow(exponent);
                let counts = [&power - 1, power].map(|n| n.digit_count(radix));
                assert_eq!(counts, [exponent, exponent + 1]);
            }
        }
    });
}

#[test]
fn modular_powers_are_right_singly_and_in_lanes() {
    let mut operands = Operands::new(1);
    let [base, exponent, m] =
        [20, 2, 20].map(|len| Integer::from_limbs(&operands.uniform(len)) | 1);
    for base in [base, 2.into()] {
        let expected = oracle(&base).modpow(&oracle(&exponent), &oracle(&m));
        for_each_directed_rounding(|| {
            on_tuned_tiers(|_, _| {
                let modulus = Modulus::new(&m).unwrap();
                // Eight fill the lanes of every tier, and the ninth goes singly.
                for power in batch::pow(&[(&base, &exponent, &modulus); 9]) {
                    assert_eq!(oracle(&power.unwrap()), expected);
                }
            });
        });
    }
}
