//! Roots, orders and logarithms.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use kuttaka::{
    CancelToken, Control, Error, Factorization, Integer, InvalidArgument, LogObstacle, NoSolution,
    Stage, Stopped, discrete_log, discrete_log_with, factor, gcd, is_prime, multiplicative_order,
    multiplicative_order_with, next_prime, primes, primitive_root, primitive_root_with, sqrt_mod,
    square_roots, square_roots_with,
};
use kuttaka_testkit::Operands;

use crate::{expired, int, modulus, oracle, with_bits};

/// Primes at the word boundaries, each with its least primitive root and the order of 10, from PARI.
const BOUNDARY_PRIMES: [(&str, u64, &str); 10] = [
    ("2^32-5", 2, "4294967290"),
    ("2^32+15", 3, "429496731"),
    ("2^63-25", 3, "9223372036854775782"),
    ("2^63+29", 5, "2305843009213693959"),
    ("2^64-59", 2, "4611686018427387889"),
    ("2^64-2^32+1", 7, "1844674406941458432"),
    ("2^64+13", 2, "2635249153387078804"),
    ("2^127-1", 43, "2330701143294099064817634297477864462"),
    ("2^128-159", 5, "113427455640312821154458202477256070432"),
    ("2^128+51", 2, "170141183460469231731687303715884105753"),
];

fn pow_mod(b: &Integer, x: &Integer, m: &Integer) -> Integer {
    int(&oracle(b).modpow(&oracle(x), &oracle(m)).to_string())
}

fn solution(outcome: Result<Integer, Error>) -> Option<u64> {
    match outcome {
        Ok(x) => Some(x.try_into().unwrap()),
        Err(Error::NoSolution(_)) => None,
        Err(error) => panic!("{error}"),
    }
}

/// The least exponent that gives each residue.
fn logarithms(b: u64, m: u64) -> Vec<Option<u64>> {
    let (mut table, mut power) = (vec![None; m as usize], 1 % m);
    for x in 0..m {
        table[power as usize].get_or_insert(x);
        power = power * b % m;
    }
    table
}

/// The least prime of at least `bits` bits that is 1 modulo `2·divisor`.
fn prime_above_multiple(divisor: &Integer, bits: u64) -> Integer {
    let step = divisor * 2;
    let mut p = ((Integer::ONE << (bits - 1)) / &step + 1u64) * &step + 1u64;
    while !is_prime(&p) {
        p += &step;
    }
    p
}

/// An element of the prime order `q` modulo `p`.
fn of_order(q: &Integer, p: &Integer) -> Integer {
    let mut powers = (2..).map(|z: u64| pow_mod(&z.into(), &((p - 1u64) / q), p));
    powers.find(|g| !g.is_one()).unwrap()
}

#[test]
fn square_roots_agree_with_brute_force() {
    for m in (1..=400).chain([1024, 2187, 2880, 4620, 7681, 12_289]) {
        let mut roots = vec![Vec::new(); m as usize];
        (0..m).for_each(|x: u64| roots[(x * x % m) as usize].push(x));
        for (a, expected) in roots.into_iter().enumerate() {
            let (a, m) = (Integer::from(a) - m, modulus(m));
            assert_eq!(solution(sqrt_mod(&a, &m)), expected.first().copied());
            match square_roots(&a, &m) {
                Ok(found) => assert_eq!(found.collect::<Vec<_>>(), expected, "{a} mod {m}"),
                Err(Error::NoSolution(NoSolution::SquareRoot { divisor, .. })) => {
                    let d = u64::try_from(&divisor).unwrap();
                    assert!(expected.is_empty() && m.value().is_multiple_of(&divisor));
                    assert!((0..d).all(|x| x * x % d != a.rem_euclid_u64(d)));
                }
                Err(error) => panic!("{error}"),
            }
        }
    }
}

#[test]
fn roots_modulo_powers_of_large_primes_are_the_two_that_were_squared() {
    let mut operands = Operands::new(1);
    let by_twos = [1u32, 2, 3, 8, 20, 30, 150].map(|twos| {
        let candidates = (1..).map(|k: u64| (((Integer::ONE << 130u32) + (2 * k + 1)) << twos) + 1);
        candidates
            .into_iter()
            .find(|p: &Integer| is_prime(p))
            .unwrap()
    });
    for p in BOUNDARY_PRIMES.map(|it| int(it.0)).iter().chain(&by_twos) {
        for e in [1, 2, 3, 37] {
            let factorization = Factorization::from_prime_powers([(p, e)]).unwrap();
            let m = p.pow(e);
            let x = with_bits(&mut operands, m.bit_length() as usize - 2);
            let roots: Vec<_> = factorization.square_roots(&x.square()).unwrap().collect();
            assert_eq!(roots, [x.clone(), m - x]);
        }
    }
}

#[test]
fn roots_lift_to_huge_powers_of_two_and_three() {
    let mut operands = Operands::new(2);
    for e in [63, 64, 65, 128, 129, 100_000] {
        let (m, half) = (Integer::ONE << e, Integer::ONE << (e - 1));
        let x = with_bits(&mut operands, e - 3) * 2u64 + 1u64;
        let roots: Vec<_> = square_roots(x.square(), &modulus(&m)).unwrap().collect();
        assert_eq!(roots, [x.clone(), &half - &x, half + &x, m - x]);

        let x = with_bits(&mut operands, e) * 3u64 + 1u64;
        let m = modulus(Integer::from(3).pow(e as u64));
        assert_eq!(sqrt_mod(x.square(), &m), Ok(x));
    }
}

#[test]
fn many_primes_give_every_choice_of_signs_in_order() {
    let odd_primes = |count| primes(3..).take(count);
    let m = modulus(odd_primes(15).product::<Integer>());
    let roots: Vec<_> = square_roots(4, &m).unwrap().collect();
    assert_eq!(roots.len(), 1 << 15);
    assert!(roots.is_sorted_by(|a, b| a < b) && roots.last() < Some(m.value()));
    assert!(roots.iter().all(|x| m.reduce(&x.square()) == 4));

    // Another root is below this one with a chance of about 2^-60.
    let m = modulus(odd_primes(32).product::<Integer>());
    let x = next_prime(&(m.value().isqrt() * 3));
    assert_eq!(sqrt_mod(x.square(), &m), Ok(x));
    let stopped = square_roots_with(4, &m, &expired()).unwrap_err();
    assert_eq!(stopped, Stopped::TimedOut.into());

    let m = modulus(odd_primes(45).product::<Integer>());
    let refusal = square_roots(4, &m).unwrap_err().to_string();
    assert!(refusal.ends_with("at most 44, but is 45"), "{refusal}");
}

#[test]
fn orders_and_primitive_roots_agree_with_brute_force() {
    for m in (1..=300).chain([486, 512, 625, 686, 729]) {
        let is_unit = |a: &u64| gcd(*a, m) == 1;
        let order = |a| is_unit(&a).then(|| logarithms(a, m).iter().flatten().count() as u64);
        let (factorization, units) = (factor(m), (0..m).filter(is_unit).count());
        for a in 0..m {
            let found = multiplicative_order(a, &modulus(m));
            assert_eq!(found, factorization.multiplicative_order(&a.into()));
            assert_eq!(solution(found), order(a), "{a} mod {m}");
        }
        let least = (0..m).find(|&g| order(g) == Some(units as u64));
        assert_eq!(solution(primitive_root(&modulus(m))), least, "{m}");
        assert_eq!(solution(factorization.primitive_root()), least, "{m}");
    }
}

#[test]
fn orders_and_primitive_roots_agree_with_pari_at_word_boundaries() {
    for (p, root, order) in BOUNDARY_PRIMES {
        let (p, order) = (int(p), int(order));
        assert_eq!(primitive_root(&modulus(&p)), Ok(root.into()));
        let lifted = multiplicative_order(10, &modulus(p.pow(3)));
        assert_eq!(lifted, Ok(&order * p.square()));
        assert_eq!(multiplicative_order(10, &modulus(p)), Ok(order));
    }
}

#[test]
fn logarithms_agree_with_brute_force() {
    let every_base = (1..=100).flat_map(|m| (0..m).map(move |b| (b, m)));
    let larger = [243, 256, 257, 360, 625, 1019, 1024, 1073, 2187, 3889];
    let few_bases = larger.map(|m| [2, 3, 5, 6, 7, 10, 17, 63].map(|b| (b, m)));
    for (b, m) in every_base.chain(few_bases.into_iter().flatten()) {
        for (a, expected) in logarithms(b, m).into_iter().enumerate() {
            let found = discrete_log(b, a, &modulus(m));
            if let Err(Error::NoSolution(NoSolution::Logarithm { obstacle, .. })) = &found
                && let LogObstacle::OutsideSubgroup { divisor, order, .. } = &**obstacle
                && m <= 100
            {
                let d = u64::try_from(divisor).unwrap();
                let table = logarithms(b, d);
                assert!(m % d == 0 && table[a % d as usize].is_none());
                assert_eq!(*order, table.iter().flatten().count());
            }
            assert_eq!(solution(found), expected, "{b}^x = {a} mod {m}");
        }
    }
}

#[test]
fn every_method_finds_the_exponent_in_every_ring() {
    let mut operands = Operands::new(3);
    let words = [(30, 33), (31, 33), (33, 64), (34, 36), (40, 42), (46, 64)];
    let longer = [
        (6, 65),
        (20, 128),
        (30, 129),
        (31, 65),
        (36, 128),
        (33, 200),
    ];
    for (q_bits, p_bits) in words.into_iter().chain([(47, 64), (58, 64)]).chain(longer) {
        let q = next_prime(with_bits(&mut operands, q_bits));
        let p = prime_above_multiple(&q, p_bits);
        let (g, m) = (of_order(&q, &p), modulus(&p));
        let random = with_bits(&mut operands, 70) % &q;
        for (x, threads) in [(random, 3), (&q - 1u64, 1), (1.into(), 1)] {
            let control = Control::new().with_threads(NonZeroUsize::new(threads).unwrap());
            let h = pow_mod(&g, &x, &p);
            assert_eq!(discrete_log_with(&g, &h, &m, &control), Ok(x), "mod {p}");
        }
        let outsider = discrete_log(&g, -1, &m);
        assert!(matches!(outsider, Err(Error::NoSolution(_))));
    }
}

#[test]
fn the_logarithm_of_a_power_is_its_exponent() {
    let mut operands = Operands::new(4);
    // A base, a modulus, and a length below that of the order.
    let cases = [
        (3, "2^3000", 2997),
        (5, "2^129", 126),
        (2, "3^1000", 1583),
        (10, "3^50", 75),
        (3, "10^300", 990),
        (6, "2^200*3^90*(2^61-1)", 50),
        (7, "2^64-2^32+1", 63),
        (2, "(2^64-59)^3", 190),
        (43, "2^127-1", 126),
        (5, "3*2^534+1", 520),
        (3, "2^10000", 9997),
    ];
    for (b, m, bits) in cases {
        let (b, m, x) = (b.into(), int(m), with_bits(&mut operands, bits));
        let a = pow_mod(&b, &x, &m);
        assert_eq!(discrete_log(&b, &a, &modulus(&m)), Ok(x), "mod {m}");
    }
    let shared = Factorization::from_prime_powers([(2, 100_001), (7, 1)]).unwrap();
    let a = Integer::ONE << 100_002u32;
    // 4 has order 3 modulo 7, and 4^50001 is its first power to vanish modulo 2^100001.
    assert_eq!(shared.discrete_log(&4.into(), &a), Ok(50_001.into()));
    assert_eq!(
        shared.discrete_log(&4.into(), &(a << 4u32)),
        Ok(50_003.into())
    );
}

#[test]
fn a_subgroup_out_of_reach_is_refused_unless_the_logarithm_is_small() {
    let (p, g, x) = (int("2^128+12451"), Integer::from(4), int("2^32-1"));
    let m = modulus(&p);
    assert_eq!(discrete_log(&g, pow_mod(&g, &x, &p), &m), Ok(x));
    assert!(matches!(
        discrete_log(&g, 9, &m),
        Err(Error::Invalid(InvalidArgument::TooMuchWork { .. }))
    ));
}

#[test]
fn a_long_logarithm_reports_its_total_and_can_be_stopped() {
    let q = next_prime(int("2^70"));
    let p = prime_above_multiple(&q, 80);
    let (token, total) = (CancelToken::new(), Arc::new(AtomicU64::new(0)));
    let seen = total.clone();
    let control = Control::new().with_cancel_token(token.clone());
    let control = control.with_progress(move |progress| {
        if let (Stage::Logarithm, Some(total)) = (progress.stage, progress.total) {
            seen.store(total, Relaxed);
            token.cancel();
        }
    });
    let g = of_order(&q, &p);
    let h = pow_mod(&g, &int("3^43"), &p);
    let outcome = discrete_log_with(&g, &h, &modulus(p), &control);
    assert_eq!(outcome, Err(Stopped::Cancelled.into()));
    assert_eq!(total.load(Relaxed), 5 << 33);
}

#[test]
fn what_needs_hard_factors_is_stopped_or_takes_them_from_the_caller() {
    let (p, q) = (int("2^521-1"), int("2^607-1"));
    let (m, stopped) = (modulus(&p * &q), Err(Stopped::TimedOut.into()));
    let two = Integer::from(2);
    assert_eq!(multiplicative_order_with(&two, &m, &expired()), stopped);
    assert_eq!(discrete_log_with(&two, 3, &m, &expired()), stopped);
    assert_eq!(primitive_root_with(&modulus(&p), &expired()), stopped);

    let known = Factorization::from_prime_powers([(p, 1), (q, 1)]).unwrap();
    assert_eq!(known.multiplicative_order(&two), Ok((521 * 607).into()));
    let a = m.pow(&two, &123_456.into()).unwrap();
    assert_eq!(known.discrete_log(&two, &a), Ok(123_456.into()));
    assert_eq!(known.square_roots(&two).unwrap().count(), 4);
    for invalid in [0, -7].map(factor) {
        assert!(matches!(invalid.primitive_root(), Err(Error::Invalid(_))));
    }
}
