//! Operands too long for the oracle: checked modulo primes, or against what they were built from.

use kuttaka_integer::{Bezout, Integer, gcd, kronecker, xgcd};
use kuttaka_kernels::ntt::max_terms;

use crate::{around, natural, on_tuned_tiers, with_each_transform};

/// Unrelated to the transform's primes, and reduced by the compiler's own division.
const CHECK_PRIMES: [u128; 2] = [(1 << 61) - 1, (1 << 64) - 59];

fn residue(n: &Integer, p: u128) -> u128 {
    n.limbs()
        .iter()
        .rev()
        .fold(0, |r, &limb| (r << 64 | u128::from(limb)) % p)
}

fn check_products(a: &Integer, b: &Integer) {
    let (product, square) = (a * b, b.square());
    for p in CHECK_PRIMES {
        let (x, y) = (residue(a, p), residue(b, p));
        let lengths = [a, b].map(|n| n.limbs().len());
        assert_eq!(residue(&product, p), x * y % p, "{lengths:?}");
        assert_eq!(residue(&square, p), y * y % p, "{lengths:?}");
    }
}

fn all_ones(len: usize) -> Integer {
    Integer::from_limbs(&vec![u64::MAX; len])
}

fn on_threads(count: usize, work: impl FnOnce() + Send) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
    pool.unwrap().install(work);
}

#[test]
fn products_are_right_at_every_truncation() {
    with_each_transform(|_, operands| {
        for len in (4096..=8192).step_by(128).flat_map(around) {
            let short = operands.pick(len / 3..=len / 2);
            check_products(&natural(operands, len - short), &natural(operands, short));
        }
    });
}

#[test]
fn long_products_are_right_on_one_thread_and_on_several() {
    with_each_transform(|limits, operands| {
        let halves = around(limits.threads / 2).map(|len| [len, len]);
        for [long, short] in halves.chain([[70_000, 61_001], [90_001, 41_100], [150_000, 2_000]]) {
            let (a, b) = (natural(operands, long), natural(operands, short));
            on_threads(1, || check_products(&a, &b));
            on_threads(3, || check_products(&a, &b));
        }
    });
}

/// Digits of ±2^(b−1) have the largest rounding errors, and the transform in doubles is at its
/// longest just before it hands over.
#[test]
fn the_worst_digits_are_right_where_the_transforms_meet() {
    on_tuned_tiers(|limits, _| {
        for (len, digit_bits) in around(limits.ntt / 2).zip([13, 14, 15]) {
            let ones = (Integer::ONE << (64 * len / digit_bits * digit_bits)) - 1;
            let halves = (ones / ((1u32 << digit_bits) - 1)) << (digit_bits - 1);
            check_products(&(&halves - (&halves >> (digit_bits - 1))), &halves);
        }
    });
}

/// (Bⁿ − 1)² = B²ⁿ − 2Bⁿ + 1 has the largest coefficients that n limbs can give.
#[test]
fn all_ones_are_right_at_the_limit_of_three_primes_and_past_it() {
    let limit = max_terms(3) as usize;
    on_tuned_tiers(|_, _| {
        for len in [limit, (1 << 21) + 1] {
            let expected = ((all_ones(len) - 1) << (64 * len)) + 1;
            assert!(all_ones(len).square() == expected, "{len} limbs");
        }
    });
}

#[test]
fn long_divisions_recover_what_they_were_built_from() {
    with_each_transform(|_, operands| {
        // Divisors at and just past a power of two take the two ways of wrapping around.
        for [quotient_len, len] in [
            [8192, 8191],
            [8192, 8192],
            [5000, 9000],
            [30_000, 4200],
            [3500, 20_000],
        ] {
            let top_bit = Integer::ONE << (64 * len - 1);
            for divisor in [natural(operands, len), all_ones(len), &top_bit + 1, top_bit] {
                let quotient = if operands.flip() {
                    natural(operands, quotient_len)
                } else {
                    all_ones(quotient_len)
                };
                let remainder = if operands.flip() {
                    Integer::ZERO
                } else {
                    &divisor - 1
                };
                let found = (&quotient * &divisor + &remainder).div_rem(&divisor);
                assert!(
                    found == (quotient, remainder),
                    "{quotient_len} by {len} limbs"
                );
            }
        }
    });
}

/// F(n) and F(n + 1), by doubling.
fn fibonacci_pair(n: u32) -> (Integer, Integer) {
    if n == 0 {
        return (Integer::ZERO, Integer::ONE);
    }
    let (a, b) = fibonacci_pair(n / 2);
    let (even, odd) = (&a * (&b * 2 - &a), a.square() + b.square());
    if n.is_multiple_of(2) {
        (even, odd)
    } else {
        (odd.clone(), even + odd)
    }
}

#[test]
fn long_fibonacci_numbers_have_their_known_gcds() {
    let fibonacci = |n| fibonacci_pair(n).0;
    on_tuned_tiers(|_, _| {
        assert!(gcd(fibonacci(420_000), fibonacci(390_000)) == fibonacci(30_000));
        // By d'Ocagne's identity, F(n + 1)·F(n − 2) − F(n)·F(n − 1) = −1 for even n.
        let (a, b) = fibonacci_pair(400_000);
        let Bezout { gcd, x, y } = xgcd(&b, &a);
        assert!(gcd == 1 && x == -fibonacci(399_998) && y == fibonacci(399_999));
    });
}

#[test]
fn long_gcds_come_with_their_proof() {
    on_tuned_tiers(|limits, operands| {
        let lengths = [limits.recursive_gcd, 2 * limits.half_gcd]
            .into_iter()
            .flat_map(around);
        for len in lengths.chain([2500, 4096]) {
            let common_len = if operands.flip() {
                1
            } else {
                operands.pick(1..len)
            };
            let common = natural(operands, common_len);
            let [a, b] = [(); 2]
                .map(|()| Integer::from_limbs(&operands.uniform(len - common_len)) * &common);
            let Bezout { gcd: g, x, y } = xgcd(&a, &b);
            assert!(&a * x + &b * y == g && a.is_multiple_of(&g) && b.is_multiple_of(&g));
            assert!(gcd(&a, &b) == g);
        }
    });
}

/// Modulo the prime 2^p − 1, which is 3 mod 4, squares have symbol 1 and their negatives −1.
#[test]
fn long_kronecker_symbols_tell_squares_from_non_squares() {
    let prime = (Integer::ONE << 216_091) - 1;
    on_tuned_tiers(|_, operands| {
        let square = Integer::from_limbs(&operands.uniform(3000)).square() % &prime;
        assert_eq!(kronecker(&square, &prime), 1);
        assert_eq!(kronecker(&(&prime - square), &prime), -1);
    });
}

#[test]
fn long_numbers_print_and_parse() {
    let digits = 700_001;
    let power = Integer::from(10).pow(digits as u64);
    on_tuned_tiers(|_, operands| {
        assert!((&power - 1u8).to_string() == "9".repeat(digits));
        assert!((&power + 1u8).to_string() == format!("1{}1", "0".repeat(digits - 1)));
        let n = Integer::from_limbs(&operands.uniform(40_000));
        let text = n.to_string();
        for p in CHECK_PRIMES {
            let from_digits = text
                .bytes()
                .fold(0, |r, digit| (r * 10 + u128::from(digit - b'0')) % p);
            assert_eq!(from_digits, residue(&n, p));
        }
        assert!(text.parse() == Ok(n));
    });
}

#[test]
fn long_roots_are_exact_at_a_power_and_one_less_below_it() {
    on_tuned_tiers(|_, operands| {
        for (k, len) in [(2, 9000), (3, 4000), (17, 700)] {
            let root = natural(operands, len);
            let power = root.pow(k);
            assert!(power.iroot(k) == root && (power - 1u8).iroot(k) == root - 1u8);
        }
    });
}
