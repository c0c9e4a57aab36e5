use kuttaka::{
    Integer, InvalidArgument, Stopped, binomial, binomial_mod, binomial_mod_with, binomial_with,
};
use kuttaka_testkit::Operands;
use num_bigint::BigInt;
use num_traits::One;

use crate::{expired, int, modulus, near_boundaries, oracle, with_bits};

fn modular(n: &Integer, k: &Integer, m: &Integer) -> BigInt {
    let found = binomial_mod(n, k, &modulus(m));
    oracle(&found.unwrap_or_else(|error| panic!("C({n}, {k}) mod {m}: {error}")))
}

/// `C(n, 0)`, `C(n, 1)`, and so on.
fn row(n: &Integer) -> impl Iterator<Item = (Integer, BigInt)> + use<> {
    let n = oracle(n);
    (0u64..).scan(BigInt::one(), move |next, k| {
        let following = &*next * (&n - k) / (k + 1);
        Some((k.into(), std::mem::replace(next, following)))
    })
}

/// Moduli that lead to every method, in each width of ring.
fn assorted_moduli() -> Vec<Integer> {
    let moduli = "1 2 4 8 2^9 2^63 2^64 2^65 2^130 3^2 3^3 3^41 5^2 5^3 5^4 7^30 10^10 10^40 67^2 \
        67^3 67^4 131^11 997 1009^2 4093*4099 4099^2*4111 30! 10^9+7 2^61-1 2^64-1 2^64+1 \
        2^127-1 2^128-1 (2^89-1)^2 12*(2^107-1)*(2^127-1)";
    moduli.split_whitespace().map(int).collect()
}

#[test]
fn exact_coefficients_fill_pascals_triangle() {
    let mut row = vec![BigInt::one()];
    for n in 0..270 {
        for (k, expected) in row.iter().enumerate() {
            assert_eq!(oracle(&binomial(n, k).unwrap()), *expected);
        }
        for k in [-1, n + 1] {
            assert_eq!(binomial(n, k).unwrap(), 0);
            assert_eq!(modular(&n.into(), &k.into(), &7.into()), BigInt::ZERO);
        }
        let inner = row.windows(2).map(|pair| &pair[0] + &pair[1]);
        row = [BigInt::one()]
            .into_iter()
            .chain(inner)
            .chain([BigInt::one()])
            .collect();
    }
}

#[test]
fn small_moduli_reduce_whole_rows() {
    // A shorter row would be computed exactly.
    for n in [0, 1, 7, 127, 128, 242, 243, 343, 400, 624, 625] {
        for (k, expected) in row(&n.into()).take(n + 1) {
            for m in (1..=32).chain([49, 64, 81, 121, 125, 128, 360]) {
                let found = modular(&n.into(), &k, &m.into());
                assert_eq!(found, &expected % m, "C({n}, {k}) mod {m}");
            }
        }
    }
}

#[test]
fn long_coefficients_and_their_residues_agree_with_the_product_formula() {
    let mut operands = Operands::new(1);
    let moduli = assorted_moduli();
    let long = near_boundaries(1).into_iter().map(|n| (n, 500));
    for (n, last) in long.chain([
        (20_000.into(), 10_000),
        (int("10^9+6"), 5000),
        (int("10^18"), 5000),
    ]) {
        for (k, expected) in row(&n).take(last).filter(|_| operands.pick(..last) < 12) {
            let k = if k.is_odd() { &n - k } else { k };
            assert_eq!(oracle(&binomial(&n, &k).unwrap()), expected);
            for m in &moduli {
                assert_eq!(
                    modular(&n, &k, m),
                    &expected % oracle(m),
                    "C({n}, {k}) mod {m}"
                );
            }
        }
    }
}

/// The textbook method: factorials without `p`, from a table of the products of units.
fn by_table(n: u128, k: u128, p: u128, table: &[u128]) -> BigInt {
    let m = table.len() as u128;
    let stripped = |mut n: u128| {
        let (mut unit, mut exponent) = (1, 0);
        while n > 0 {
            let periods = if n / m % 2 == 1 {
                table[m as usize - 1]
            } else {
                1
            };
            unit = unit * periods % m * table[(n % m) as usize] % m;
            n /= p;
            exponent += n;
        }
        (BigInt::from(unit), exponent)
    };
    let ([top, left, right], m) = ([n, k, n - k].map(stripped), BigInt::from(m));
    let power = BigInt::from(p).pow((top.1 - left.1 - right.1) as u32);
    top.0 * (left.0 * right.0).modinv(&m).unwrap() * power % m
}

#[test]
fn huge_indices_agree_with_a_table_of_units() {
    let mut operands = Operands::new(2);
    let powers = [
        (2u128, 1),
        (2, 2),
        (2, 3),
        (2, 10),
        (2, 18),
        (3, 2),
        (3, 11),
        (5, 3),
        (5, 8),
        (7, 4),
        (71, 3),
        (499, 2),
        (10_007, 1),
    ];
    for (p, e) in powers {
        let m = p.pow(e);
        let table: Vec<_> = (0..m)
            .scan(1, |product, i| {
                *product = *product * if i % p == 0 { 1 } else { i } % m;
                Some(*product)
            })
            .collect();
        for _ in 0..300 {
            // Few carries, or nearly every answer would be 0.
            let (mut k, mut rest) = (0, 0);
            let places = operands.pick(2..=(u128::MAX / 2).ilog(p) as usize);
            for _ in 0..places {
                let digit = operands.pick(..p as usize);
                let may_carry = operands.pick(..places) < e as usize;
                k = k * p + digit as u128;
                rest = rest * p
                    + operands.pick(..p as usize - if may_carry { 0 } else { digit }) as u128;
            }
            let (n, found) = (k + rest, modular(&(k + rest).into(), &k.into(), &m.into()));
            assert_eq!(found, by_table(n, k, p, &table), "C({n}, {k}) mod {p}^{e}");
        }
    }
}

#[test]
fn pascals_rule_holds_modulo_powers_too_large_for_a_table() {
    let mut operands = Operands::new(3);
    for m in ["2^64", "2^200", "3^81", "10^60", "101^20"].map(int) {
        for bits in [40, 64, 65, 129] {
            let (n, k) = (
                with_bits(&mut operands, bits),
                with_bits(&mut operands, bits - 1),
            );
            let sum = modular(&n, &k, &m) + modular(&n, &(&k + 1), &m);
            assert_eq!(modular(&(n + 1), &(k + 1), &m), sum % oracle(&m));
        }
    }
}

#[test]
fn large_primes_work_when_the_digits_are_small() {
    for p in ["10^9+7", "2^61-1", "2^64+13", "2^127-1", "2^521-1"].map(int) {
        let number = |digits: [i32; 3]| digits.iter().fold(Integer::ZERO, |high, &d| high * &p + d);
        let lucas = modular(&number([9, 0, 10]), &number([2, 0, 3]), &p);
        assert_eq!(lucas, BigInt::from(36 * 120));
        assert_eq!(
            modular(&number([9, 0, 1]), &number([2, 0, 3]), &p),
            BigInt::ZERO
        );
        // C(p − 1, k) ≡ (−1)^k, and Ljunggren's C(ap, bp) ≡ C(a, b) modulo p³.
        for k in [&p / 3u64, &p / 2u64 - 1u64, &p / 2u64] {
            let sign = if k.is_odd() { &p - 1 } else { Integer::ONE };
            assert_eq!(modular(&(&p - 1), &k, &p), oracle(&sign));
        }
        assert_eq!(modular(&(&p * 9), &(&p * 4), &p.pow(3)), BigInt::from(126));
    }
}

#[test]
fn what_cannot_finish_is_refused_with_its_limit() {
    let (n, k) = (int("10^18"), int("4*10^17"));
    for m in ["2^61-1", "10*(2^89-1)", "(2^107-1)*(2^127-1)", "(2^61-1)^2"].map(int) {
        let message = binomial_mod(&n, &k, &modulus(m)).unwrap_err().to_string();
        assert!(message.contains(&(1u64 << 35).to_string()), "{message}");
    }
    for (n, k) in [
        (n, k),
        (int("10^40"), int("10^30")),
        (int("2^38"), int("2^31")),
    ] {
        assert!(matches!(
            binomial(&n, &k),
            Err(InvalidArgument::ResultTooLarge { .. })
        ));
    }
    assert!(binomial_mod(int("-1"), 0, &modulus(5)).is_err());
}

#[test]
fn long_work_can_be_stopped() {
    let stopped = Err(Stopped::TimedOut.into());
    for (n, k) in [("10^9", "4*10^8"), ("10^100", "10^7")].map(|(n, k)| (int(n), int(k))) {
        assert_eq!(binomial_with(&n, &k, &expired()), stopped);
        let m = modulus(int("2^61-1"));
        assert_eq!(binomial_mod_with(&n, &k, &m, &expired()), stopped);
    }
}
