//! The optional features: other crates' traits against num-bigint's own, and the stored forms.

use std::collections::BTreeSet;

use kuttaka::{Certificate, Integer, Modulus, RandomBits, ResidueClass};
use kuttaka_testkit::Operands;
use num_bigint::{BigInt, BigUint};
use num_rational::Ratio;
use num_traits::{CheckedDiv, Euclid, FromPrimitive, Pow, Signed, ToPrimitive};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::{int, modulus, near_boundaries, oracle, signed};

fn samples() -> Vec<Integer> {
    let mut operands = Operands::new(7);
    let edges = near_boundaries(1).into_iter().flat_map(|n| [-&n, n]);
    let long = (0..30).map(|_| signed(&mut operands, 20));
    (-2..=2)
        .map(Integer::from)
        .chain(edges)
        .chain(long)
        .collect()
}

#[test]
fn conversions_keep_the_value() {
    for n in samples() {
        let expected = oracle(&n);
        assert_eq!(BigInt::from(&n), expected);
        assert_eq!(Integer::from(expected.clone()), n);
        assert_eq!(BigUint::try_from(&n).ok(), expected.to_biguint());
    }
}

/// Everything that generic code can ask of two numbers, as text.
fn through_traits<T>(a: &T, b: &T) -> String
where
    T: num_integer::Roots + Signed + Euclid + CheckedDiv + ToPrimitive + FromPrimitive,
    T: Pow<u32, Output = T> + Clone + ToString,
{
    let mut values = vec![a.gcd(b), a.lcm(b), a.abs_sub(b), a.signum()];
    values.extend([a.cbrt(), a.abs().sqrt(), a.clone().pow(3)]);
    values.extend(a.checked_div(b));
    values.extend(a.to_f64().and_then(T::from_f64));
    if !b.is_zero() {
        values.extend([a.div_floor(b), a.mod_floor(b), a.div_ceil(b)]);
        values.extend([a.div_rem(b).1, a.div_euclid(b), a.rem_euclid(b)]);
    }
    let values: Vec<_> = values.iter().map(T::to_string).collect();
    let narrowed = (a.to_i64(), a.to_u64(), a.to_i128(), a.to_u128(), a.to_f32());
    let facts = (a.is_multiple_of(b), a.is_even(), a.is_negative());
    format!("{values:?} {narrowed:?} {facts:?}")
}

#[test]
fn the_numeric_traits_act_as_num_bigints_do() {
    let samples = samples();
    for a in &samples {
        for b in &samples {
            assert_eq!(through_traits(a, b), through_traits(&oracle(a), &oracle(b)));
        }
    }
}

#[test]
fn ratios_add_up_to_the_harmonic_number() {
    let term = |k| Ratio::new(Integer::ONE, Integer::from(k));
    let sum: Ratio<Integer> = (1..=100).map(term).sum();
    let expected: Ratio<BigInt> = (1..=100).map(|k| Ratio::new(1.into(), k.into())).sum();
    assert_eq!(sum.to_string(), expected.to_string());
    assert_eq!(sum.to_f64(), expected.to_f64());
}

#[test]
fn random_integers_fill_their_range_evenly() {
    let mut generator = SmallRng::seed_from_u64(1);
    let small = (0..500).map(|_| generator.random_range(int("-3")..=int("2")));
    let small: BTreeSet<_> = small.collect();
    assert_eq!(small, (-3..=2).map(Integer::from).collect());

    // Reducing a draw modulo the range would favour its first third.
    let third = int("2^128");
    let mut counts = [0; 3];
    for _ in 0..6000 {
        let n = generator.random_range(Integer::ZERO..&third * 3);
        counts[usize::try_from(n / &third).unwrap()] += 1;
    }
    assert!(counts.iter().all(|count| (1850..2150).contains(count)));

    for bits in [0, 1, 63, 64, 65, 128, 129, 1000] {
        let draws = (0..64).map(|_| generator.sample(RandomBits::new(bits)));
        let union = draws.fold(Integer::ZERO, |union, n| union | n);
        assert_eq!(union, (Integer::ONE << bits) - 1);
    }
}

/// What a release has written must be read for ever, so these bytes may never change.
#[test]
fn the_stored_forms_are_fixed() {
    for (value, json, message_pack) in [
        ("0", r#""0""#, &[0xc4, 1, 0][..]),
        ("-258", r#""-258""#, &[0xc4, 3, 1, 2, 1]),
        (
            "2^64",
            r#""18446744073709551616""#,
            &[0xc4, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
        ),
    ] {
        let n = int(value);
        assert_eq!(serde_json::to_string(&n).unwrap(), json);
        assert_eq!(serde_json::from_str::<Integer>(json).unwrap(), n);
        assert_eq!(rmp_serde::to_vec(&n).unwrap(), message_pack);
        assert_eq!(rmp_serde::from_slice::<Integer>(message_pack).unwrap(), n);
    }

    let json = r#"["7",["5","12"],"1000003"]"#;
    let stored: (Modulus, ResidueClass, Certificate) = serde_json::from_str(json).unwrap();
    assert_eq!(stored.0, modulus(7));
    assert_eq!(stored.1, ResidueClass::new(5, 12).unwrap());
    assert_eq!(stored.2, kuttaka::prove(1_000_003).unwrap());
    assert_eq!(serde_json::to_string(&stored).unwrap(), json);
}

#[test]
fn stored_integers_come_back_whole() {
    let samples = samples();
    let json = serde_json::to_string(&samples).unwrap();
    assert_eq!(
        serde_json::from_str::<Vec<Integer>>(&json).unwrap(),
        samples
    );
    let bytes = rmp_serde::to_vec(&samples).unwrap();
    assert_eq!(
        rmp_serde::from_slice::<Vec<Integer>>(&bytes).unwrap(),
        samples
    );
}

#[test]
fn a_stored_value_that_is_not_exact_or_not_valid_is_refused() {
    for json in [r#""1.5""#, r#""""#, "1e30", "null"] {
        assert!(serde_json::from_str::<Integer>(json).is_err(), "{json}");
    }
    assert!(rmp_serde::from_slice::<Integer>(&[0xc4, 2, 2, 1]).is_err());
    assert!(serde_json::from_str::<Modulus>(r#""0""#).is_err());
    assert!(serde_json::from_str::<ResidueClass>(r#"["1","-4"]"#).is_err());
}
