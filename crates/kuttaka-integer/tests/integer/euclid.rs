use kuttaka_integer::{Bezout, Integer, gcd, gcd_all, kronecker, lcm, lcm_all, xgcd};
use kuttaka_testkit::Operands;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use crate::{boundary_pairs, integer, natural, on_all_paths, oracle};

/// A common divisor that is also a combination is the gcd, so this needs no second gcd.
fn check_gcds(a: &Integer, b: &Integer) {
    let Bezout { gcd: g, x, y } = xgcd(a, b);
    assert_eq!(gcd(a, b), g);
    let [a, b, g, x, y] = [a, b, &g, &x, &y].map(oracle);
    assert!(
        !g.is_negative() && a.is_multiple_of(&g) && b.is_multiple_of(&g),
        "{a} {b}"
    );
    assert_eq!(&a * &x + &b * &y, g, "{a} {b}");
    if a.abs() == b.abs() {
        return assert_eq!((x, y), (BigInt::zero(), b.signum()));
    }
    for (cofactor, own, other) in [(&x, &a, &b), (&y, &b, &a)] {
        if other.is_zero() || other.abs() == &g * 2 {
            assert_eq!(*cofactor, own.signum(), "{a} {b}");
        } else {
            assert!(cofactor.abs() * 2 * &g < other.abs(), "{a} {b}");
        }
    }
}

/// The textbook algorithm, for an odd, positive `n`.
fn jacobi(a: &BigInt, n: &BigInt) -> i8 {
    let (mut a, mut n, mut sign) = (a.mod_floor(n), n.clone(), 1);
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            sign = -sign;
        }
        (a, n) = (&n % &a, a);
    }
    if n.is_one() { sign } else { 0 }
}

/// A pair whose quotients are mostly small, as they are for Fibonacci numbers, but may be huge.
fn pair_from_quotients(operands: &mut Operands, len: usize) -> (Integer, Integer) {
    let common_len = operands.length(len);
    let common = if operands.flip() {
        Integer::ONE
    } else {
        natural(operands, common_len)
    };
    let (mut a, mut b) = (common, Integer::ZERO);
    let huge_one_in = operands.length(2000);
    let largest = operands.length(8);
    while a.limbs().len() < len {
        let quotient = match operands.pick(..huge_one_in) {
            0 => integer(operands, len.div_ceil(2)).abs() + 1,
            _ => Integer::from(operands.pick(1..=largest)),
        };
        (a, b) = (&a * quotient + b, a);
    }
    if operands.flip() { (a, b) } else { (b, a) }
}

fn hard_pair(operands: &mut Operands, max_len: usize) -> (Integer, Integer) {
    let len = operands.length(max_len);
    let a = integer(operands, max_len);
    match operands.pick(..4) {
        0 => (a, integer(operands, max_len)),
        1 => (&a + integer(operands, len), a),
        2 => (natural(operands, len), natural(operands, len)),
        _ => pair_from_quotients(operands, len),
    }
}

#[test]
fn cofactors_are_minimal_for_all_small_pairs_and_at_word_boundaries() {
    let small = (-40..=40).flat_map(|a| (-40..=40).map(move |b| (a.into(), b.into())));
    for (a, b) in small.chain(boundary_pairs()) {
        check_gcds(&a, &b);
        check_gcds(&(&a << 200), &(&b << 200));
        assert_eq!(oracle(&lcm(&a, &b)), oracle(&a).lcm(&oracle(&b)));
    }
}

#[test]
fn gcds_of_hard_pairs_come_with_their_proof() {
    on_all_paths(1500, |operands| {
        let (a, b) = hard_pair(operands, 150);
        check_gcds(&a, &b);
    });
}

#[test]
fn primitives_never_wrap() {
    for (a, b) in (i8::MIN..=i8::MAX).flat_map(|a| (i8::MIN..=i8::MAX).map(move |b| (a, b))) {
        let (x, y) = (i32::from(a), i32::from(b));
        assert_eq!(i32::from(gcd(a, b)), x.gcd(&y));
        assert_eq!(lcm(a, b), u8::try_from(x.lcm(&y)).ok());
    }
    assert_eq!(gcd(i128::MIN, i128::MIN), 1 << 127);
    assert_eq!(lcm(u64::MAX, u64::MAX - 1), None);
}

#[test]
fn sets_have_the_right_identities_and_zeros() {
    assert_eq!((gcd_all([0u8; 0]), lcm_all([0u8; 0])), (0, Some(1)));
    assert_eq!(lcm_all([200u8, 199, 0]), Some(0));
    let expected = (1..=300).fold(BigInt::one(), |multiple, n| multiple.lcm(&n.into()));
    assert_eq!(
        oracle(&lcm_all((1..=300).map(|n| Integer::from(-n)))),
        expected
    );
    assert_eq!(lcm_all([4, 0, 6].map(Integer::from)), 0);
    assert_eq!(
        gcd_all([-12, 18, 30].map(|n| Integer::from(n) << 200)),
        Integer::from(6) << 200
    );
}

#[test]
fn the_kronecker_symbol_follows_its_definition() {
    let at_prime = |a: i64, p: i64| match p {
        _ if a % p == 0 => 0,
        2 => [1, -1, -1, 1][a.rem_euclid(8) as usize / 2],
        _ if (1..p).any(|x| (x * x - a) % p == 0) => 1,
        _ => -1,
    };
    for (a, n) in (-60..=60).flat_map(|a| (-60..=60).map(move |n: i64| (a, n))) {
        let mut expected = if n < 0 && a < 0 {
            -1
        } else {
            i8::from(n != 0 || a * a == 1)
        };
        let mut rest = n.abs();
        while let Some(p) = (2..=rest).find(|p| rest % p == 0) {
            expected *= at_prime(a, p);
            rest /= p;
        }
        assert_eq!(kronecker(&a.into(), &n.into()), expected, "({a} | {n})");
    }
}

#[test]
fn long_jacobi_symbols_match_the_textbook_algorithm() {
    on_all_paths(400, |operands| {
        let (a, n) = hard_pair(operands, 60);
        let (a, n) = if n.is_odd() {
            (a, n.abs())
        } else {
            (n, a.abs() | 1)
        };
        assert_eq!(
            kronecker(&a, &n),
            jacobi(&oracle(&a), &oracle(&n)),
            "({a} | {n})"
        );
    });
}
