use kuttaka_integer::control::Poller;
use kuttaka_integer::{Integer, Modulus, Residue};
use kuttaka_kernels::{MAX_VECTOR_LIMBS, REGISTER_LIMBS};
use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::{
    around, boundaries, boundary_pairs, integer, natural, on_all_paths, on_tuned_tiers, oracle,
};

fn check_power(base: &Integer, exponent: &Integer, m: &Integer) {
    let (modulus, m) = (Modulus::new(m).unwrap(), oracle(m));
    let reduced = oracle(base).mod_floor(&m);
    let raised = if exponent.is_negative() {
        reduced.modinv(&m)
    } else {
        Some(reduced)
    };
    let expected = raised.map(|base| base.modpow(&oracle(&exponent.abs()), &m));
    let chained = modulus
        .residue(base)
        .pow(exponent)
        .map(|power| power.to_integer());
    for found in [modulus.pow(base, exponent), chained] {
        assert_eq!(
            found.ok().as_ref().map(oracle),
            expected,
            "{base}^{exponent} mod {m}"
        );
    }
}

fn check_residues(a: &Integer, b: &Integer, m: &Integer) {
    let (modulus, twin) = (Modulus::new(m).unwrap(), Modulus::new(m).unwrap());
    let (x, y, m) = (oracle(a), oracle(b), oracle(m));
    let check = |found: Residue, expected: BigInt| {
        let expected = expected.mod_floor(&m);
        assert_eq!(oracle(&found.to_integer()), expected);
        assert_eq!(
            found,
            modulus.residue(found.to_integer()),
            "a form is not canonical"
        );
        assert_eq!(found.is_zero(), expected == BigInt::ZERO);
    };
    assert_eq!(oracle(&modulus.reduce(a)), x.mod_floor(&m));
    let (r, s) = (modulus.residue(a), modulus.residue(b));
    check(&r + &s, &x + &y);
    check(&r - &s, &x - &y);
    check(&r * &s, &x * &y);
    check(&r * twin.residue(b), &x * &y);
    check(r.square(), &x * &x);
    check(-&r, -&x);
    match r.inverse() {
        Ok(inverse) => assert!((inverse * r).is_one()),
        Err(error) => assert!(*error.gcd() > 1 && oracle(error.gcd()) == x.gcd(&m)),
    }
}

#[test]
fn every_small_modulus_is_right() {
    for (m, a) in (1..=40).flat_map(|m| (-12..=12).map(move |a| (m.into(), a.into()))) {
        for b in (-6..=6).map(Integer::from) {
            check_power(&a, &b, &m);
            check_residues(&a, &b, &m);
        }
    }
}

#[test]
fn moduli_at_word_boundaries_are_right() {
    let pairs = boundary_pairs().filter(|(_, m)| m.is_positive());
    for ((a, m), b) in pairs.zip(boundaries().iter().skip(1).cycle()) {
        check_power(&a, b, &m);
        check_residues(&a, b, &m);
    }
}

#[test]
fn powers_and_residues_match_the_oracle() {
    on_all_paths(300, |operands| {
        let len = operands.length(50);
        let m = match operands.pick(..4) {
            0 => natural(operands, len) << operands.length(300),
            _ => natural(operands, len) | 1,
        };
        let (a, b) = (integer(operands, 2 * len), integer(operands, 2 * len));
        check_power(&a, &integer(operands, 5), &m);
        check_residues(&a, &b, &m);
    });
}

#[test]
fn powers_are_right_on_both_sides_of_every_threshold() {
    on_tuned_tiers(|limits, operands| {
        let thresholds = [
            REGISTER_LIMBS,
            limits.vector_montgomery,
            limits.dividing_modulus,
            limits.fft_shared,
            MAX_VECTOR_LIMBS,
        ];
        for len in thresholds.into_iter().flat_map(around).chain(9..25) {
            let m = natural(operands, len) | 1;
            // Only the longer exponent repays the vectors of every tier.
            for exponent in [
                0xdead.into(),
                (Integer::ONE << if len < 24 { 400 } else { 80 }) / 0xdead,
            ] {
                check_power(&natural(operands, len), &exponent, &m);
                check_power(&2.into(), &exponent, &m);
            }
        }
    });
}

#[test]
fn fermats_theorem_holds_for_mersenne_primes_at_every_window_width() {
    on_tuned_tiers(|_, _| {
        for bits in [13, 61, 107, 521, 1279, 2203, 4423] {
            let prime: Integer = (Integer::ONE << bits) - 1;
            let modulus = Modulus::new(&prime).unwrap();
            assert_eq!(modulus.pow(&3.into(), &prime), Ok(3.into()));
        }
    });
}

/// A partly reduced zero can be any small multiple of the modulus.
#[test]
fn a_power_that_vanishes_is_zero_and_not_the_modulus() {
    on_tuned_tiers(|_, _| {
        for k in (40..2000).step_by(97) {
            let modulus = Modulus::new(Integer::from(3).pow(k)).unwrap();
            assert_eq!(modulus.pow(&6.into(), &k.into()), Ok(Integer::ZERO));
        }
    });
}

#[test]
fn a_modulus_below_one_is_refused() {
    assert!([0, -1, -7].into_iter().all(|m| Modulus::new(m).is_err()));
}

#[test]
fn lucas_pairs_follow_the_recurrence() {
    on_all_paths(30, |operands| {
        let len = operands.length(70).max(2);
        let modulus = Modulus::new(natural(operands, len) | 1).unwrap();
        let (p, k) = (
            modulus.residue(integer(operands, len)),
            natural(operands, 2),
        );
        let pair = Poller::to_the_end(|it| it.lucas_pair(&p.to_integer(), &k, &modulus));
        let Some(found) = pair else { return };
        // V(k) is the trace of x^k, which is a + b·x modulo x² − Px + 1.
        let (mut a, mut b) = (modulus.one(), modulus.zero());
        let times_x = |a: &Residue<'_>, b: &Residue<'_>| {
            [-b, a + b * &p].map(|it| modulus.residue(it.to_integer()))
        };
        for bit in (0..k.bit_length()).rev() {
            (a, b) = (a.square() - b.square(), (&a + &a + &p * &b) * &b);
            if (&k >> bit).is_odd() {
                (a, b) = times_x(&a, &b).into();
            }
        }
        let traces = [times_x(&a, &b), [a, b]].map(|[a, b]| (&a + &a + b * &p).to_integer());
        assert_eq!([&found[1], &found[0]], traces.each_ref());
    });
}
