use std::collections::BTreeMap;

use kuttaka::{
    CancelToken, Control, FactorStatus, Factorization, Integer, Stage, Stopped, factor, factor_u64,
    factor_with, next_prime,
};
use kuttaka_testkit::Operands;

use crate::{expired, int, oracle_is_prime, with_bits};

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
    // The second range holds the least numbers that the table of primes cannot settle.
    for n in (0..50_000u64).chain((1 << 24) - 100..(1 << 24) + 70_000) {
        let (mut rest, mut expected, mut d) = (n, BTreeMap::new(), 2);
        while rest > 1 {
            if rest.is_multiple_of(d) {
                *expected.entry(d).or_insert(0) += 1;
                rest /= d;
            } else {
                d = if d * d > rest { rest } else { d + 1 };
            }
        }
        assert!(factor_u64(n).eq(expected), "{n}");
    }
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
    let primes: Vec<_> = kuttaka::primes(4090..4400).map(Integer::from).collect();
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
        // Only the last prime may be beyond the reach of the rho method.
        for most_bits in [12, 20, 26, 26, 150] {
            let bits = operands.pick(1..=most_bits);
            let prime = next_prime(&with_bits(&mut operands, bits));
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
    let hard = int("(2^107-1) * (2^127-1)");
    let token = CancelToken::new();
    let control = Control::new().with_cancel_token(token.clone());
    let control = control.with_progress(move |progress| {
        if progress.stage == Stage::Rho {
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
