use kuttaka::{Integer, factorial, fibonacci, fibonacci_mod, geosum};
use kuttaka_testkit::Operands;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::One;

use crate::{modulus, natural, near_boundaries, oracle, signed};

type Matrix = [[BigInt; 2]; 2];

/// The upper right entry of `base^n mod m`.
fn corner_of_power(base: &Matrix, n: &Integer, m: &Integer) -> BigInt {
    let m = oracle(m);
    let product = |a: &Matrix, b: &Matrix| {
        [0, 1].map(|i| [0, 1].map(|j| (&a[i][0] * &b[0][j] + &a[i][1] * &b[1][j]).mod_floor(&m)))
    };
    let mut power = [[1, 0], [0, 1]].map(|row| row.map(BigInt::from));
    for bit in (0..n.bit_length()).rev() {
        power = product(&power, &power);
        if n.bit(bit) {
            power = product(&power, base);
        }
    }
    power[0][1].clone()
}

#[test]
fn fibonacci_numbers_follow_the_recurrence() {
    let (mut current, mut next) = (BigInt::ZERO, BigInt::one());
    for n in 0..5000u64 {
        assert_eq!(oracle(&fibonacci(n)), current, "F({n})");
        for m in (1..=40).take_while(|_| n < 300) {
            let found = fibonacci_mod(n, &modulus(m)).unwrap();
            assert_eq!(oracle(&found), &current % m, "F({n}) mod {m}");
        }
        (current, next) = (next.clone(), current + next);
    }
}

#[test]
fn long_fibonacci_numbers_agree_with_matrix_powers() {
    let step = [[1, 1], [1, 0]].map(|row| row.map(BigInt::from));
    let mut operands = Operands::new(1);
    let random: Vec<_> = (0..30).map(|_| natural(&mut operands, 24)).collect();
    for m in near_boundaries(1).iter().chain(&random) {
        for n in near_boundaries(1) {
            let found = fibonacci_mod(&n, &modulus(m)).unwrap();
            assert_eq!(oracle(&found), corner_of_power(&step, &n, m));
        }
        let n = operands.pick(5000..300_000) as u64;
        assert_eq!(
            oracle(&(fibonacci(n) % m)),
            corner_of_power(&step, &n.into(), m)
        );
    }
}

#[test]
fn small_geometric_sums_are_the_sums_of_their_terms() {
    for m in 1..=50i64 {
        for b in -m..=m + 1 {
            let mut sum = 0;
            for n in 0..20 {
                sum = (sum * b + 1).rem_euclid(m);
                assert_eq!(geosum(b, n, &modulus(m)).unwrap(), sum);
            }
        }
    }
}

#[test]
fn long_geometric_sums_agree_with_matrix_powers() {
    let mut operands = Operands::new(2);
    let random: Vec<_> = (0..60).map(|_| natural(&mut operands, 20)).collect();
    for m in near_boundaries(2).iter().chain(&random) {
        // The second case makes b − 1 share a large factor with the modulus.
        for common in [Integer::ONE, natural(&mut operands, 2)] {
            let (m, b) = (m * &common, signed(&mut operands, 20) * &common + 1);
            let step = [[oracle(&b), BigInt::one()], [BigInt::ZERO, BigInt::one()]];
            for n in [u64::MAX.into(), natural(&mut operands, 3)] {
                let found = geosum(&b, &n, &modulus(&m)).unwrap();
                assert_eq!(oracle(&found), corner_of_power(&step, &(n + 1), &m));
            }
        }
    }
}

#[test]
fn a_negative_index_is_refused() {
    assert!(fibonacci_mod(-1, &modulus(7)).is_err());
    assert!(geosum(2, -1, &modulus(7)).is_err());
}

#[test]
fn factorials_are_running_products() {
    let mut product = BigInt::one();
    for n in 0..=20_000u64 {
        product *= n.max(1);
        if n < 1200 || n % 4096 < 2 {
            assert_eq!(oracle(&factorial(n)), product, "{n}!");
        }
    }
}
