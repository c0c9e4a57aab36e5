use kuttaka::{
    Integer, MAX_INVERSES_MODULUS, NoSolution, ResidueClass, crt, inverses, solve_congruence,
};
use kuttaka_testkit::Operands;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::One;

use crate::{modulus, natural, near_boundaries, oracle, signed, with_bits};

fn class(residue: impl Into<Integer>, period: impl Into<Integer>) -> ResidueClass {
    ResidueClass::new(residue, period).unwrap()
}

#[test]
fn a_small_congruence_has_the_solutions_that_a_search_finds() {
    for m in 1..=36i64 {
        for (b, a) in (-m..=2 * m).flat_map(|b| (-m..=m).map(move |a| (b, a))) {
            let expected: Vec<_> = (0..m).filter(|x| (b * x - a) % m == 0).collect();
            let found: Vec<_> = solve_congruence(b, a, &modulus(m))
                .map_or(Vec::new(), |all| all.members_below(&m.into()).collect());
            assert_eq!(found, expected, "{b}x = {a} (mod {m})");
        }
    }
}

#[test]
fn a_large_congruence_is_solved_or_refuted() {
    let mut operands = Operands::new(1);
    let random: Vec<_> = (0..200).map(|_| natural(&mut operands, 40)).collect();
    for m in near_boundaries(2).iter().chain(&random) {
        for common in [Integer::ONE, 6.into(), natural(&mut operands, 3)] {
            let (m, b) = (m * &common, signed(&mut operands, 40) * &common);
            let g = oracle(&b).gcd(&oracle(&m));
            for a in [
                signed(&mut operands, 40),
                &b * signed(&mut operands, 9) + &m,
            ] {
                match solve_congruence(&b, &a, &modulus(&m)) {
                    Ok(x) => {
                        assert_eq!(oracle(x.period()), oracle(&m) / &g);
                        assert!(!x.residue().is_negative() && x.residue() < x.period());
                        assert!(oracle(&(&b * x.residue() - &a)).is_multiple_of(&oracle(&m)));
                    }
                    Err(NoSolution::Congruence { gcd, .. }) => {
                        assert!(oracle(&gcd) == g && !oracle(&a).is_multiple_of(&g));
                    }
                    Err(other) => panic!("{other}"),
                }
            }
        }
    }
}

#[test]
fn every_listed_inverse_is_one_and_no_unit_is_missed() {
    // Around one and two blocks; with long runs of non-units; too long to list in full.
    let large = [
        510_510,
        (1 << 32) - 1,
        (1 << 32) + 15,
        MAX_INVERSES_MODULUS - 1,
    ];
    let moduli = (1..300).chain(2046..2052).chain(4095..4100).chain(large);
    for m in moduli.chain([MAX_INVERSES_MODULUS]) {
        let list = inverses(m).unwrap();
        assert_eq!(list.size_hint().1, Some(m as usize - 1));
        let list: Vec<_> = list.take(600_000).collect();
        assert_eq!(list.len() as u64, (m - 1).min(600_000));
        for (a, inverse) in (1u64..).zip(list) {
            match inverse {
                Some(x) => assert!(x < m && a * x % m == 1, "{a} modulo {m}"),
                None => assert_ne!(a.gcd(&m), 1, "{a} modulo {m}"),
            }
        }
    }
    assert!(inverses(0).is_err() && inverses(MAX_INVERSES_MODULUS + 1).is_err());
}

/// Checks the evidence for either answer, and returns whether there is a solution.
fn is_solvable(system: &[ResidueClass]) -> bool {
    match crt(system) {
        Ok(solution) => {
            let (x, mut lcm) = (oracle(solution.residue()), BigInt::one());
            for class in system {
                let m = oracle(class.period());
                assert_eq!(&x % &m, oracle(class.residue()));
                lcm *= &m / m.gcd(&(&lcm % &m));
            }
            assert!(oracle(solution.period()) == lcm && x < lcm);
            true
        }
        Err(NoSolution::Conflict {
            positions,
            classes,
            gcd,
            ..
        }) => {
            assert!(positions[0] < positions[1]);
            assert_eq!(*classes, positions.map(|at| system[at].clone()));
            let [a, b] = &*classes;
            assert_eq!(oracle(&gcd), oracle(a.period()).gcd(&oracle(b.period())));
            assert!(!oracle(&(a.residue() - b.residue())).is_multiple_of(&oracle(&gcd)));
            false
        }
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn every_small_system_is_solvable_exactly_when_a_search_succeeds() {
    let all: Vec<_> = (1..=9).flat_map(|m| (0..m).map(move |r| (r, m))).collect();
    for &a in &all {
        for &b in &all {
            for &c in &all {
                let exists = (0..504).any(|x| [a, b, c].iter().all(|(r, m)| x % m == *r));
                assert_eq!(is_solvable(&[a, b, c].map(|(r, m)| class(r, m))), exists);
            }
        }
    }
    assert_eq!(crt(&[]).unwrap(), class(0, 1));
}

#[test]
fn long_systems_are_solved_and_one_wrong_residue_is_traced() {
    let mut operands = Operands::new(2);
    let edges = near_boundaries(3);
    for len in [1, 2, 5, 40, 255, 256, 257, 700] {
        let mut primes = kuttaka::primes(1 << 40..);
        for kind in 0..6 {
            let x = with_bits(&mut operands, 200 * len);
            let mut system: Vec<_> = (0..len)
                .map(|index| match kind {
                    0 => primes.next().unwrap().into(),
                    1 => (index + 1).into(),
                    2 => with_bits(&mut operands, 64),
                    3 => natural(&mut operands, 4),
                    4 => edges[operands.pick(..edges.len())].clone(),
                    _ => Integer::from(6).pow(index as u64 % 50) * primes.next().unwrap(),
                })
                .map(|m| class(&x, m))
                .collect();
            assert!(is_solvable(&system));

            // The new class shares a factor with the last, and differs from it modulo every prime.
            for multiplier in [1, 35] {
                let wrong = class(&x + 1, system[len - 1].period() * multiplier);
                let is_harmless = system[len - 1].period().is_one();
                let at = operands.pick(..=len);
                system.insert(at, wrong);
                assert_eq!(is_solvable(&system), is_harmless);
                system.remove(at);
            }
        }
    }
}

#[test]
fn diophantine_solutions_are_those_of_a_search() {
    let range = || -12..=12i64;
    for (a, b) in range().flat_map(|a| range().map(move |b| (a, b))) {
        for c in range() {
            let found = kuttaka::solve_diophantine(a, b, c);
            if a == 0 || b == 0 {
                assert!(matches!(found, Err(kuttaka::Error::Invalid(_))));
                continue;
            }
            let mut search = (0..30)
                .filter(|x| (c - a * x) % b == 0)
                .map(|x| (x, (c - a * x) / b));
            match search.next().zip(search.next()) {
                Some(((x, y), next)) => {
                    let line = found.unwrap();
                    assert_eq!(
                        [line.x, line.y, line.dx, line.dy],
                        [x, y, next.0 - x, next.1 - y]
                    );
                }
                None => assert!(matches!(found, Err(kuttaka::Error::NoSolution(_)))),
            }
        }
    }
}
