use std::num::NonZeroUsize;

use kuttaka::{Control, Integer, Stopped, batch_gcd, batch_gcd_with, lcm_all};
use kuttaka_testkit::Operands;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::One;

use crate::{expired, natural, oracle, signed, with_bits};

fn batch_gcd_by_definition(numbers: &[Integer]) -> Vec<BigInt> {
    let product: BigInt = numbers.iter().map(oracle).product();
    let shared = |n: BigInt| n.gcd(&(&product / &n % &n));
    numbers.iter().map(oracle).map(shared).collect()
}

#[test]
fn batch_gcd_meets_its_definition_on_all_small_lists() {
    for len in 0..=4 {
        for code in 0..12u32.pow(len) {
            let numbers: Vec<_> = (0..len)
                .map(|place| Integer::from(code / 12u32.pow(place) % 12 + 1))
                .collect();
            let control = Control::new().with_threads(NonZeroUsize::MIN);
            let found = batch_gcd_with(&numbers, &control).unwrap();
            let found: Vec<_> = found.iter().map(oracle).collect();
            assert_eq!(found, batch_gcd_by_definition(&numbers), "{numbers:?}");
        }
    }
}

#[test]
fn batch_gcd_meets_its_definition_on_any_number_of_threads() {
    let mut operands = Operands::new(1);
    for len in [2, 3, 31, 32, 33, 100, 400] {
        let mut numbers: Vec<_> = (0..len).map(|_| natural(&mut operands, 30)).collect();
        numbers[0] = &numbers[len / 2] * with_bits(&mut operands, 5000);
        numbers.push(numbers[1].clone());
        let expected = batch_gcd_by_definition(&numbers);
        for threads in [1, 2, 5] {
            let control = Control::new().with_threads(threads.try_into().unwrap());
            let found = batch_gcd_with(&numbers, &control).unwrap();
            assert_eq!(found.iter().map(oracle).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn batch_gcd_finds_the_primes_planted_in_a_long_list() {
    let mut primes = kuttaka::primes(1 << 62..).map(Integer::from);
    let mut next = || primes.next().unwrap();
    let mut numbers: Vec<_> = (0..3000).map(|_| next() * next()).collect();
    let mut expected = vec![Integer::ONE; numbers.len()];
    for pair in [[0, 2999], [7, 8], [8, 1500]] {
        let prime = next();
        for at in pair {
            numbers[at] *= &prime;
            expected[at] *= &prime;
        }
    }
    numbers[2000] = numbers[20].clone();
    (expected[20], expected[2000]) = (numbers[20].clone(), numbers[20].clone());
    assert_eq!(batch_gcd(&numbers).unwrap(), expected);
    assert_eq!(
        batch_gcd_with(&numbers, &expired()),
        Err(Stopped::TimedOut.into())
    );
}

#[test]
fn batch_gcd_refuses_numbers_below_one() {
    for bad in [0, -6] {
        assert!(batch_gcd(&[4.into(), bad.into()]).is_err());
    }
}

#[test]
fn the_lcm_of_a_long_list_is_that_of_its_members_in_turn() {
    let mut operands = Operands::new(2);
    for len in [0, 1, 2, 3, 17, 100, 1000] {
        let mut numbers: Vec<_> = (0..len).map(|_| signed(&mut operands, 4)).collect();
        let expected = numbers.iter().fold(BigInt::one(), |lcm, n| {
            let n = oracle(&n.abs());
            &n / n.gcd(&(&lcm % &n)) * lcm
        });
        assert_eq!(oracle(&lcm_all(&numbers)), expected);
        numbers.insert(len / 2, Integer::ZERO);
        assert_eq!(lcm_all(numbers), 0);
    }
    let n = 20_000u64;
    let highest_powers = kuttaka::primes(..=n).map(|p| p.pow(n.ilog(p)));
    assert_eq!(
        lcm_all((1..=n).map(Integer::from)),
        highest_powers.product::<Integer>()
    );
}
