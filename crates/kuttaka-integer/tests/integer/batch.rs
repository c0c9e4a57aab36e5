use kuttaka_integer::{Integer, Modulus, batch};
use kuttaka_kernels::Kernels;
use kuttaka_testkit::Operands;
use num_bigint::BigUint;
use num_integer::Integer as _;

use crate::{integer, on_tuned_tiers, oracle};

/// All small pairs, then carry-heavy ones, some with a common factor.
fn word_pairs(operands: &mut Operands) -> Vec<(u64, u64)> {
    let mut pairs: Vec<_> = (0..70).flat_map(|a| (0..70).map(move |b| (a, b))).collect();
    for _ in 0..10_000 {
        let (a, b, common) = (operands.word(), operands.word(), operands.word() >> 40);
        pairs.extend([(a, b), ((a >> 24) * common, (b >> 24) * common)]);
    }
    pairs
}

/// The whole, and every short length from an odd place.
fn batches<T>(problems: &[T]) -> impl Iterator<Item = &[T]> {
    (0..70)
        .map(|len| &problems[5000..][..len])
        .chain([problems])
}

#[test]
fn word_gcds_match_the_oracle() {
    on_tuned_tiers(|_, operands| {
        for pairs in batches(&word_pairs(operands)) {
            let expected: Vec<_> = pairs.iter().map(|(a, b)| a.gcd(b)).collect();
            assert_eq!(batch::gcd_u64(pairs), expected);
        }
    });
}

#[test]
fn word_inverses_exist_exactly_for_coprime_pairs_and_multiply_to_one() {
    on_tuned_tiers(|_, operands| {
        for pairs in batches(&word_pairs(operands)) {
            let inverses = batch::inverse_u64(pairs);
            assert_eq!(inverses.len(), pairs.len());
            for (&(a, m), inverse) in pairs.iter().zip(inverses) {
                assert_eq!(inverse.is_some(), m > 0 && a.gcd(&m) == 1, "{a} {m}");
                if let Some(x) = inverse {
                    assert!(
                        x < m && BigUint::from(a) * x % m == (1 % m).into(),
                        "{a} {m}"
                    );
                }
            }
        }
    });
}

fn check_powers(problems: &[(Integer, Integer, Modulus)]) {
    let borrowed: Vec<_> = problems.iter().map(|(b, e, m)| (b, e, m)).collect();
    let powers = batch::pow(&borrowed);
    assert_eq!(powers.len(), problems.len());
    for ((base, exponent, modulus), power) in problems.iter().zip(powers) {
        assert_eq!(
            power,
            modulus.pow(base, exponent),
            "{base} {exponent} {modulus}"
        );
        if let (Ok(power), false) = (power, exponent.is_negative()) {
            let [base, exponent, m] = [base, exponent, modulus.value()].map(oracle);
            assert_eq!(oracle(&power), base.modpow(&exponent, &m));
        }
    }
}

#[test]
fn powers_are_right_on_both_sides_of_every_digit_count() {
    on_tuned_tiers(|_, operands| {
        let lanes = |bits| {
            Kernels::active()
                .modular
                .and_then(|it| it.power_lanes(bits))
        };
        let tops = (50..6000).filter(|&bits| lanes(bits) != lanes(bits + 1));
        // Doubling needs two more bits to spare on some tiers.
        let sizes = tops.flat_map(|top| [top - 2, top - 1, top, top + 1]);
        for bits in sizes
            .filter(|bits| *bits < 2100 || bits % 23 == 0)
            .chain([100])
        {
            let top = Integer::ONE << (bits - 1);
            let exponent_bits = lanes(bits).map_or(0, |it| it.min_exponent_bits).max(64);
            let mut problems: Vec<_> = (0..8)
                .map(|lane| {
                    let low = Integer::from_limbs(&operands.limbs(94)) % &top;
                    let m: Integer = if lane == 0 {
                        &top * 2 - 1
                    } else {
                        (&top + low) | 1
                    };
                    let base = if lane < 2 {
                        &m - 1
                    } else {
                        integer(operands, 94)
                    };
                    (
                        base,
                        (Integer::ONE << exponent_bits) + operands.word(),
                        Modulus::new(m).unwrap(),
                    )
                })
                .collect();
            check_powers(&problems);
            problems.iter_mut().for_each(|problem| problem.0 = 2.into());
            check_powers(&problems);
        }
    });
}

#[test]
fn a_mixed_batch_of_powers_keeps_its_order() {
    on_tuned_tiers(|_, operands| {
        let mut problems: Vec<_> = (0..1000)
            .map(|_| {
                (
                    integer(operands, 12),
                    integer(operands, 12),
                    Modulus::new(integer(operands, 12).abs() + 1).unwrap(),
                )
            })
            .collect();
        // Powers that vanish although their base does not.
        let nilpotent = |k| {
            (
                3.into(),
                500.into(),
                Modulus::new(Integer::from(3).pow(k)).unwrap(),
            )
        };
        problems.extend((1..200).map(nilpotent));
        check_powers(&problems);
    });
}

fn check_shared_inverses(values: &[Integer], m: &Integer) {
    let modulus = Modulus::new(m).unwrap();
    let alone: Vec<_> = values.iter().map(|it| modulus.inverse(it)).collect();
    assert!(batch::inverse(values, &modulus) == alone, "modulo {m}");
}

#[test]
fn inverses_that_share_a_small_modulus_are_those_found_alone() {
    let values: Vec<_> = (-300..300).map(Integer::from).collect();
    for m in (1..100).chain([601, 299 * 293, u64::MAX]) {
        for len in [0, 1, 2, 255, 256, 257, 600] {
            check_shared_inverses(&values[..len], &m.into());
        }
    }
}

#[test]
fn inverses_that_share_a_long_modulus_are_those_found_alone() {
    crate::on_all_paths(60, |operands| {
        let factors = [2, 20].map(|len| crate::integer(operands, len).abs() + 1u8);
        let m = &factors[0] * &factors[1];
        let count = operands.length(30);
        let mut values: Vec<_> = (0..count).map(|_| crate::integer(operands, 25)).collect();
        if operands.flip() {
            // Neither is zero as a rule, but their product is.
            values.extend(factors);
            values.extend([m.clone(), &m - 1u8]);
        } else {
            values.retain(|value| kuttaka_integer::gcd(value, &m).is_one());
        }
        check_shared_inverses(&values, &m);
    });
}
