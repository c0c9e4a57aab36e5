//! Roots of any degree, against a search and against the powers that they came from.

use kuttaka::{Error, Integer, any_root_mod, root_mod, root_mod_with, roots_mod};
use num_bigint::BigInt;

use crate::{expired, int, modulus, oracle};

fn check_by_search(m: u64, k: &Integer) {
    let (prepared, exponent) = (modulus(m), oracle(k));
    let mut roots = vec![Vec::new(); m as usize];
    for x in 0..m {
        let power = BigInt::from(x).modpow(&exponent, &m.into());
        roots[usize::try_from(power).unwrap()].push(Integer::from(x));
    }
    for (a, expected) in roots.iter().enumerate() {
        let all = roots_mod(a, k, &prepared);
        let (least, any) = (root_mod(a, k, &prepared), any_root_mod(a, k, &prepared));
        if expected.is_empty() {
            for error in [all.err(), least.err(), any.err()] {
                assert!(matches!(error, Some(Error::NoSolution(_))), "{a} {k} {m}");
            }
            continue;
        }
        let all = all.unwrap();
        assert_eq!(all.size_hint().1, Some(expected.len()));
        assert_eq!(all.collect::<Vec<_>>(), *expected, "{a} {k} {m}");
        assert_eq!(least.unwrap(), expected[0], "{a} {k} {m}");
        assert!(expected.contains(&any.unwrap()), "{a} {k} {m}");
    }
}

#[test]
fn roots_are_those_of_a_search() {
    let huge = ["2^64", "2^64 + 1", "3^50", "30!", "30! + 6"].map(int);
    let degrees = Vec::from_iter(
        (1..=28)
            .chain([32, 36, 49, 64, 81])
            .map(Integer::from)
            .chain(huge),
    );
    for m in (1..=100).chain([243, 256, 343, 433, 625, 729, 1024, 1729]) {
        degrees.iter().for_each(|k| check_by_search(m, k));
    }
}

#[test]
fn a_power_modulo_a_large_number_has_its_base_among_its_roots() {
    for (k, m) in [
        ("3", "2^127 - 1"),
        ("2 * 3^2 * 7", "(2^127 - 1)^3"),
        ("2^10 * 15", "2^64 - 2^32 + 1"),
        ("24", "2^3000"),
        ("18", "3^500 * 7^90"),
        ("65537", "(2^89 - 1) * 1000003"),
        ("3^1000 * 2", "(2^61 - 1) * 1000003"),
    ] {
        let (k, m) = (int(k), modulus(int(m)));
        let raise = |x: &Integer| oracle(x).modpow(&oracle(&k), &oracle(m.value()));
        let base = m.reduce(&int("5^4000"));
        let a = m.pow(&base, &k).unwrap();
        assert_eq!(raise(&any_root_mod(&a, &k, &m).unwrap()), raise(&base));
        assert!(roots_mod(&a, &k, &m).unwrap().any(|root| root == base));
    }
}

#[test]
fn too_many_roots_are_refused_but_any_one_is_found() {
    let prime_above = |step: &Integer| {
        let mut candidates = (1u64..).map(|i| step * i + 1u64);
        modulus(candidates.find(|n| kuttaka::is_prime(n)).unwrap())
    };
    // The first needs a logarithm of 32 bits. The second needs none, and could not be factored.
    for (k, step) in [
        ("nextprime(2^32)", "nextprime(2^32)^3"),
        ("2^1277 - 1", "2^1277 - 1"),
    ] {
        let (k, p) = (int(k), prime_above(&int(step)));
        let a = p.pow(&12345.into(), &k).unwrap();
        assert!(matches!(root_mod(&a, &k, &p), Err(Error::Invalid(_))));
        assert_eq!(p.pow(&any_root_mod(&a, &k, &p).unwrap(), &k).unwrap(), a);
    }
}

#[test]
fn a_degree_below_one_is_invalid_and_a_stop_is_heard() {
    assert!(matches!(
        root_mod(1, 0, &modulus(7)),
        Err(Error::Invalid(_))
    ));
    let hard = modulus(int("2^1277 - 1"));
    assert!(matches!(
        root_mod_with(5, 3, &hard, &expired()),
        Err(Error::Stopped(_))
    ));
}
