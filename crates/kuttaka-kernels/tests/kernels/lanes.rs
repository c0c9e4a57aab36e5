//! Each stage of the lanes' primality test alone, since together one hides a fault of the other.

use std::array;

use kuttaka_kernels::word::gcd_u64;
use kuttaka_kernels::{Kernels, LaneRoutines, WORD_LANES};
use kuttaka_testkit::Operands;

/// Odd numbers in groups: the small ones, which include pseudoprimes of each kind; the largest;
/// and those with any number of twos in n ∓ 1, with all lengths side by side.
fn for_each_group(mut check: impl FnMut(&dyn LaneRoutines, &[u64; WORD_LANES])) {
    let mut operands = Operands::new(1);
    let beside_multiples = (0..40_000).map(|_| {
        let multiple = operands.word() << operands.pick(1..64);
        multiple.wrapping_add_signed(if operands.flip() { 1 } else { -1 })
    });
    let pseudoprimes = [3_215_031_751, 3_825_123_056_546_413_051];
    let numbers: Vec<u64> = (pseudoprimes.into_iter().chain(0..80_000))
        .chain(u64::MAX - 4000..u64::MAX)
        .chain(beside_multiples)
        .filter(|n| n % 2 == 1 && (5..u64::MAX).contains(n))
        .collect();
    for lanes in Kernels::available().filter_map(|kernels| kernels.vector) {
        numbers
            .as_chunks()
            .0
            .iter()
            .for_each(|group| check(lanes, group));
    }
}

fn mask(passes: impl Fn(usize) -> bool) -> u32 {
    (0..WORD_LANES)
        .map(|lane| u32::from(passes(lane)) << lane)
        .sum()
}

fn power<T: Copy>(base: T, exponent: u64, mul: impl Fn(T, T) -> T) -> T {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = mul(power, power);
        if exponent >> bit & 1 == 1 {
            mul(square, base)
        } else {
            square
        }
    })
}

fn is_strong_probable_prime(n: u64) -> bool {
    let (twos, m) = ((n - 1).trailing_zeros(), u128::from(n));
    let at = |halvings| power(2, (n - 1) >> halvings, |a, b| a * b % m);
    at(twos) == 1 || (1..=twos).any(|halvings| at(halvings) == m - 1)
}

/// By the definition, with x^k = U(k)·x − U(k − 1) modulo x² − Px + 1.
fn is_extra_strong_lucas_probable_prime(n: u64, p: u64) -> bool {
    let (twos, m, p) = ((n + 1).trailing_zeros(), u128::from(n), u128::from(p));
    let mul = |[a, b]: [u128; 2], [c, d]: [u128; 2]| {
        let top = a * c % m;
        [
            (top * p + a * d % m + b * c % m) % m,
            (b * d % m + m - top) % m,
        ]
    };
    let u_and_v = |halvings| {
        let [u, constant] = power([1, 0], (n + 1) >> halvings, mul);
        (u, (u * p + 2 * constant) % m)
    };
    [(0, 2), (0, m - 2)].contains(&u_and_v(twos))
        || (2..=twos).any(|halvings| u_and_v(halvings).1 == 0)
}

#[test]
fn the_strong_test_follows_its_definition() {
    for_each_group(|lanes, n| {
        let expected = mask(|lane| is_strong_probable_prime(n[lane]));
        assert_eq!(lanes.strong_test(n), expected, "{n:?}");
    });
}

#[test]
fn the_lucas_test_follows_its_definition_for_the_least_and_the_greatest_parameters() {
    for_each_group(|lanes, n| {
        for is_greatest in [false, true] {
            let p = array::from_fn(|lane| {
                let mut units = (0..n[lane].min(1 << 16))
                    .filter(|p| gcd_u64((p * p).abs_diff(4), n[lane]) == 1);
                let unit = if is_greatest {
                    units.next_back()
                } else {
                    units.find(|&p| p > 2)
                };
                unit.unwrap()
            });
            let expected = mask(|lane| is_extra_strong_lucas_probable_prime(n[lane], p[lane]));
            assert_eq!(lanes.lucas_test(n, &p), expected, "{n:?} {p:?}");
        }
    });
}
