mod methods;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use kuttaka::{
    CancelToken, Control, FactorStatus, Factorization, Integer, Stage, Stopped, factor, factor_u64,
    factor_with, next_prime, prev_prime,
};
use kuttaka_kernels::for_each_tier;
use kuttaka_testkit::Operands;

use crate::{expired, int, oracle_is_prime, with_bits};

/// Two primes that no method can part.
const HARD: &str = "(2^521-1) * (2^607-1)";

fn prime_with_bits(operands: &mut Operands, bits: usize) -> Integer {
    prev_prime(with_bits(operands, bits)).unwrap()
}

fn powers(factorization: &Factorization) -> Vec<(Integer, u64)> {
    let factors = factorization.factors().iter();
    factors
        .map(|it| (it.value().clone(), it.exponent()))
        .collect()
}

/// Ascending primes that multiply back are the only factorisation there is.
fn check(n: &Integer) {
    let factorization = factor(n);
    let found = powers(&factorization);
    assert!(found.is_sorted_by(|a, b| a.0 < b.0), "{factorization}");
    let product: Integer = found
        .iter()
        .map(|(prime, count)| prime.pow(*count))
        .product();
    assert_eq!(product * factorization.signum(), *n);
    for factor in factorization.factors() {
        assert!(
            oracle_is_prime(factor.value()) && factor.is_prime(),
            "{factorization}"
        );
        assert_eq!(
            factor.status() == FactorStatus::Prime,
            factor.value().bit_length() <= 64
        );
    }
}

#[test]
fn small_words_factor_as_by_trial_division() {
    // Trial division ends at 17,881, and changes its width at 2^32.
    let edges = [17_881 * 17_881, 17_891 * 17_891, 17_891 * 17_903, 1 << 32];
    let near_edges = edges.into_iter().flat_map(|edge| edge - 300..edge + 300);
    let cases = (0..110_000u64).chain(near_edges).map(|n| {
        let (mut rest, mut expected, mut d) = (n, BTreeMap::new(), 2);
        while rest > 1 {
            if rest.is_multiple_of(d) {
                *expected.entry(d).or_insert(0) += 1;
                rest /= d;
            } else {
                d = if d * d > rest { rest } else { d + 1 };
            }
        }
        (n, Vec::from_iter(expected))
    });
    let cases: Vec<_> = cases.collect();
    for_each_tier(|_| {
        for (n, expected) in &cases {
            assert_eq!(factor_u64(*n).as_slice(), expected, "{n}");
        }
    });
}

#[test]
fn numbers_at_word_boundaries_factor_into_primes() {
    for edge in ["0", "2^32", "2^63", "2^64", "-2^64"].map(int) {
        (-100..=100).for_each(|offset| check(&(&edge + offset)));
    }
    for n in [
        "2^128-1", "2^128", "2^128+2", "2^127-1", "2^127+1", "47!", "2^192-1",
    ] {
        check(&int(n));
    }
}

#[test]
fn products_and_powers_of_primes_just_past_the_table_are_split() {
    let primes: Vec<_> = kuttaka::primes(4090..4200)
        .chain(kuttaka::primes(17_860..18_060))
        .map(Integer::from)
        .collect();
    for (index, p) in primes.iter().enumerate() {
        (1..12).for_each(|exponent| check(&p.pow(exponent)));
        for q in &primes[..index] {
            for (i, j) in [(1, 1), (2, 1), (2, 2), (2, 3), (5, 4)] {
                check(&(p.pow(i) * q.pow(j)));
            }
        }
    }
    for n in [
        "prevprime(2^32)^2",
        "nextprime(2^32)^2",
        "prevprime(iroot(2^64,3))^3",
    ] {
        check(&int(n));
    }
}

#[test]
fn seeded_products_give_back_their_primes_under_any_seed() {
    let mut operands = Operands::new(1);
    for seed in 0..250 {
        let mut expected = BTreeMap::new();
        // Only the last prime may be large.
        for most_bits in [12, 20, 26, 36, 150] {
            let bits = operands.pick(1..=most_bits);
            let prime = next_prime(with_bits(&mut operands, bits));
            if operands.pick(..4) > 0 {
                *expected.entry(prime).or_insert(0) += operands.length(5) as u64;
            }
        }
        let n: Integer = expected
            .iter()
            .map(|(prime, &count)| prime.pow(count))
            .product();
        let found = factor_with(&n, &Control::new().with_seed(seed));
        assert_eq!(powers(&found), Vec::from_iter(expected));
    }
}

#[test]
fn a_stopped_factorisation_keeps_its_product_and_says_what_is_known() {
    let hard = int(HARD);
    let token = CancelToken::new();
    let control = Control::new().with_cancel_token(token.clone());
    let control = control.with_progress(move |progress| {
        if progress.stage == Stage::OpenEndedEcm {
            token.cancel();
        }
    });
    let partial = factor_with(&(hard.square() * -20), &control);
    assert_eq!(partial.stopped(), Some(Stopped::Cancelled));
    assert_eq!(partial.to_string(), format!("-1 * 2^2 * 5 * [{hard}]^2"));
    assert_eq!(partial.factors()[2].status(), FactorStatus::Composite);

    let n = int("6 * (2^9689-1)");
    let partial = factor_with(&n, &expired());
    assert_eq!(partial.product(), n);
    assert_eq!(partial.factors()[2].status(), FactorStatus::Untested);
}

#[test]
fn products_of_every_length_to_128_bits_factor_on_every_tier() {
    let mut operands = Operands::new(2);
    let mut cases: Vec<Vec<Integer>> = Vec::new();
    for bits in 30..=128 {
        for least in [15, 19, (bits / 2).min(44), (bits / 3).max(15)] {
            cases.push(
                [least, bits - least]
                    .map(|bits| prime_with_bits(&mut operands, bits))
                    .into(),
            );
        }
        cases.push(
            (0..bits / 17)
                .map(|_| prime_with_bits(&mut operands, 17))
                .collect(),
        );
    }
    // The greatest moduli of each ring, and the least of the next.
    for bits in [52u32, 64, 98, 128] {
        for _ in 0..10 {
            let p = prime_with_bits(&mut operands, 26);
            let edge = (Integer::ONE << bits) / &p;
            cases.extend(
                [prev_prime(&edge).unwrap(), next_prime(&edge)].map(|q| vec![p.clone(), q]),
            );
        }
    }
    for_each_tier(|tier| {
        for primes in &cases {
            let expected = Factorization::from_prime_powers(primes.iter().map(|p| (p, 1)));
            assert_eq!(
                Ok(factor(primes.iter().cloned().product::<Integer>())),
                expected,
                "{tier:?}"
            );
        }
    });
}

#[test]
fn random_words_factor_into_primes() {
    for word in Operands::new(3).uniform(1500) {
        check(&word.into());
    }
}

#[test]
fn long_numbers_give_up_the_factors_that_each_method_is_for() {
    for n in [
        "2^256+1",
        "nextprime(10^17) * nextprime(10^14)^2 * nextprime(10^9) * (2^521-1)",
        "nextprime(10^80) * nextprime(10^80 + 10^41)",
        // A prime p for which p − 1 has only small prime powers.
        "(39*binomial(300,150)+1) * nextprime(10^110)",
    ] {
        check(&int(n));
    }
    check(
        &kuttaka::primes(1_000_000..1_001_500)
            .map(Integer::from)
            .product(),
    );
}

#[test]
fn a_number_beyond_the_sieve_is_announced_before_any_curve() {
    let (token, first) = (CancelToken::new(), Arc::new(Mutex::new(None)));
    let (control, seen) = (
        Control::new().with_cancel_token(token.clone()),
        first.clone(),
    );
    let control = control.with_progress(move |progress| {
        if matches!(
            progress.stage,
            Stage::Ecm | Stage::OpenEndedEcm | Stage::PMinusOne
        ) {
            seen.lock()
                .unwrap()
                .get_or_insert((progress.stage, progress.steps, progress.bits));
            token.cancel();
        }
    });
    assert!(!factor_with(int(HARD), &control).is_complete());
    assert_eq!(*first.lock().unwrap(), Some((Stage::OpenEndedEcm, 0, 1128)));
}
