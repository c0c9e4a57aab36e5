use kuttaka::{
    Error, Factorization, Integer, Stopped, divisors, divisors_with, factor, mobius, mobius_with,
    phi, phi_with, sigma, sigma_mod, sigma_mod_with, sigma_with,
};
use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::{expired, int, modulus, near_boundaries, oracle};

#[test]
fn small_values_meet_their_definitions() {
    let mut mu = vec![0i8];
    for n in 1..1500u64 {
        let expected: Vec<_> = (1..=n).filter(|&d| n.is_multiple_of(d)).collect();
        let (number, known) = (Integer::from(n), factor(n));
        assert_eq!(divisors(&number).unwrap().collect::<Vec<_>>(), expected);

        let units = (1..=n).filter(|a| a.gcd(&n) == 1).count();
        assert!(
            phi(&number).unwrap() == units && known.phi().unwrap() == units,
            "{n}"
        );

        let proper = expected.iter().filter(|&&d| d < n);
        mu.push(i8::from(n == 1) - proper.map(|&d| mu[d as usize]).sum::<i8>());
        assert_eq!(
            [mobius(&number).unwrap(), known.mobius().unwrap()],
            [mu[n as usize]; 2]
        );

        for k in 0..4u32 {
            let sum: u64 = expected.iter().map(|d| d.pow(k)).sum();
            assert_eq!(sigma(&number, k).unwrap(), sum);
            // Most of these share a factor with some p − 1.
            for m in 1..=30 {
                assert_eq!(sigma_mod(&number, k, &modulus(m)).unwrap(), sum % m);
            }
        }
    }
}

#[test]
fn sums_over_the_divisors_hold_at_word_boundaries() {
    let mut numbers = near_boundaries(3);
    numbers.retain(|n| n.bit_length() <= 65);
    numbers.extend(["2^128-1", "2^128", "2^127-1", "6*nextprime(2^64)^2"].map(int));
    let (power, m) = (int("2^64+1"), int("2^64*3^5*17"));
    for n in numbers {
        let all: Vec<_> = divisors(&n).unwrap().collect();
        assert_eq!(all.iter().map(|d| phi(d).unwrap()).sum::<Integer>(), n);
        assert_eq!(
            all.iter()
                .map(|d| i32::from(mobius(d).unwrap()))
                .sum::<i32>(),
            0
        );
        let cubes: BigInt = all.iter().map(|d| oracle(d).pow(3)).sum();
        assert_eq!(oracle(&sigma(&n, 3).unwrap()), cubes);
        let powers = all
            .iter()
            .map(|d| oracle(d).modpow(&oracle(&power), &oracle(&m)));
        let found = sigma_mod(&n, &power, &modulus(&m)).unwrap();
        assert_eq!(oracle(&found), powers.sum::<BigInt>() % oracle(&m));
    }
}

#[test]
fn long_lists_of_divisors_ascend_and_are_complete() {
    let cases = [
        ("20!", 41_040),
        ("2^1500*15", 6004),
        ("6^31", 1024),
        ("6^32", 1089),
        ("3^2000", 2001),
    ];
    for (n, count) in cases.map(|(n, count)| (int(n), count)) {
        let list = divisors(&n).unwrap();
        assert_eq!(list.size_hint(), (count, Some(count)));
        let list: Vec<_> = list.collect();
        assert!(list.len() == count && list.is_sorted_by(|a, b| a < b));
        assert!(list.iter().zip(list.iter().rev()).all(|(a, b)| a * b == n));
    }
}

#[test]
fn a_known_factorisation_needs_no_product() {
    let merged = Factorization::from_prime_powers([(5, 1), (2, 2), (7, 0), (5, 2)]).unwrap();
    assert_eq!(merged, factor(500));

    // 29 ≡ 1 (mod 7), so each divisor adds 1.
    let huge = Factorization::from_prime_powers([(29, u64::MAX)]).unwrap();
    assert_eq!(huge.sigma(&0.into()).unwrap(), int("2^64"));
    assert_eq!(
        huge.sigma_mod(&1.into(), &modulus(7)).unwrap(),
        int("2^64 % 7")
    );
    assert_eq!(huge.mobius(), Ok(0));
    assert!(huge.phi().is_err() && huge.sigma(&1.into()).is_err() && huge.divisors().is_err());
    assert!(Factorization::from_prime_powers([(2, u64::MAX), (2, 1)]).is_err());
    assert!(Factorization::from_prime_powers([(-3, 1)]).is_err());
}

#[test]
fn invalid_and_stopped_questions_get_no_answer() {
    let (control, one, m) = (expired(), Integer::ONE, modulus(10));
    let errors = |n: &Integer| {
        [
            divisors_with(n, &control).unwrap_err(),
            phi_with(n, &control).unwrap_err(),
            mobius_with(n, &control).unwrap_err(),
            sigma_with(n, &one, &control).unwrap_err(),
            sigma_mod_with(n, &one, &m, &control).unwrap_err(),
        ]
    };
    for n in ["0", "-6"].map(int) {
        assert!(
            errors(&n)
                .iter()
                .all(|error| matches!(error, Error::Invalid(_)))
        );
        assert!(factor(&n).phi().is_err() && factor(&n).mobius().is_err());
    }
    let hard = int("(2^107-1) * (2^127-1)");
    assert!(
        errors(&hard)
            .iter()
            .all(|error| *error == Stopped::TimedOut.into())
    );
    assert_eq!(mobius(hard.square()), Ok(0));
    assert!(sigma(&hard, int("10^12")).is_err() && sigma(&hard, int("-1")).is_err());
    assert!(divisors(int("100!")).is_err());
    assert_eq!(sigma(&one, int("10^30")).unwrap(), 1);
}
