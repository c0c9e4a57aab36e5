//! The loops of the quadratic sieve, against the values of the polynomials.

use kuttaka_kernels::quadratic_sieve::{Family, Shape, Sieve};
use kuttaka_kernels::{Kernels, for_each_tier};
use kuttaka_testkit::for_each_directed_rounding;

const N: i128 = 1_000_003 * 1_000_000_007;

/// Odd primes with a square root of [`N`]: all at first, then ever fewer, up to about 2^21.
fn factor_base() -> (Vec<u32>, Vec<u32>) {
    let is_prime = |n: u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let root = |p: u32| {
        let (p, n) = (u64::from(p), (N % i128::from(p)) as u64);
        (1..=p / 2).find(|t| t * t % p == n).map(|t| t as u32)
    };
    let mut last = 0;
    let spaced = (3..).filter(|&p| is_prime(p)).filter_map(|p| {
        let root = (p > last + last / 28).then(|| root(p))??;
        last = p;
        Some((p, root))
    });
    spaced.take(224).unzip()
}

#[test]
fn every_position_is_hit_by_the_primes_that_divide_its_value() {
    let (primes, roots) = factor_base();
    assert!(primes[223] > 1 << 19);
    let silent = [5, 20, 33];
    let q = silent.map(|index| primes[index as usize]);
    let family = Family {
        terms: vec![(q[0], 4), (q[1], 17), (q[2], 101)],
        whole: true,
    };
    let a: i128 = q.into_iter().map(i128::from).product();
    let term = |i: usize| a / i128::from(q[i]) * i128::from(family.terms[i].1);

    for (block_len, blocks, tiny, small) in [(1 << 15, 1, 7, 64), (64, 5, 0, 96), (4160, 9, 40, 64)]
    {
        let shape = Shape {
            block_len,
            blocks,
            tiny,
            small,
        };
        for_each_tier(|tier| {
            let mut sieve = Sieve::new(Kernels::active(), &primes, &roots, shape);
            sieve.start_family(&family, &[1, 2]);
            sieve.start_family(&family, &silent);
            let (mut b, mut candidates) = (a + term(0) + term(1) + term(2), Vec::new());
            for flip in [None, Some((0, true)), Some((2, true)), Some((0, false))] {
                if let Some((i, to_negative)) = flip {
                    sieve.flip(i, to_negative);
                    b += if to_negative { -2 } else { 2 } * term(i);
                }
                for block in 0..blocks {
                    sieve.sieve_block(0, &mut candidates);
                    assert_eq!(candidates.len(), block_len);
                    let ends = [0, block_len - 1].map(|offset| &candidates[offset]);
                    for candidate in candidates.iter().step_by(13).chain(ends) {
                        let position = block * block_len + usize::from(candidate.offset);
                        let x = position as i128 - shape.interval() as i128 / 2;
                        let value = (2 * a * x + b).pow(2) - N;
                        let divides = |i: &u32| value % i128::from(primes[*i as usize]) == 0;
                        let expected: Vec<_> = (0..224)
                            .filter(|i| divides(i) && !silent.contains(i))
                            .collect();
                        let mut found = Vec::new();
                        sieve.divisors(candidate.offset, &mut found);
                        found.sort_unstable();
                        assert_eq!(found, expected, "{tier} {shape:?} {x}");
                        // These groups are wide, so a shared logarithm may be well off.
                        let bits: f32 = expected
                            .iter()
                            .map(|&i| (primes[i as usize] as f32).log2())
                            .sum();
                        assert!((candidate.bits - bits).abs() <= 1.6 * expected.len() as f32);
                    }
                }
            }
        });
    }
}

/// Among so many families, some have a root at position 0, which must not come out as the prime.
#[test]
fn roots_are_right_in_any_rounding_mode() {
    let (primes, roots) = factor_base();
    let shape = Shape {
        block_len: 64,
        blocks: 1,
        tiny: 0,
        small: 64,
    };
    let check = |sieve: &mut Sieve, index: u32, gamma: u32| {
        let q = primes[index as usize];
        let family = Family {
            terms: vec![(q, gamma)],
            whole: false,
        };
        sieve.start_family(&family, &[index]);
        sieve.sieve_block(0, &mut Vec::new());
        let value = (-64 * i128::from(q) + i128::from(gamma)).pow(2) - N;
        let divides = |&i: &u32| i != index && value % i128::from(primes[i as usize]) == 0;
        let mut found = Vec::new();
        sieve.divisors(0, &mut found);
        found.sort_unstable();
        assert_eq!(found, (0..224).filter(divides).collect::<Vec<_>>());
    };
    for_each_directed_rounding(|| {
        for_each_tier(|_| {
            let mut sieve = Sieve::new(Kernels::active(), &primes, &roots, shape);
            (0..1000).for_each(|round| check(&mut sieve, 24 + round % 40, 1 + round / 40));
        });
    });
}
