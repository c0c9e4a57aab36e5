use std::ops::Bound::{Excluded, Included};

use kuttaka::{
    Integer, Primality, is_prime, next_prime, prev_prime, primality, primes, primes_between,
};
use kuttaka_testkit::Operands;

use crate::{int, oracle_is_prime, plain_sieve, with_bits, word_boundaries};

fn plain_primes(low: u64, high: u64) -> Vec<u64> {
    let flags = (low..).zip(plain_sieve(low, high));
    flags
        .filter_map(|(n, is_prime)| is_prime.then_some(n))
        .collect()
}

#[test]
fn small_numbers_are_classed_as_a_plain_sieve_classes_them() {
    for (n, expected) in (0u64..).zip(plain_sieve(0, 2_000_000)) {
        assert_eq!(is_prime(n), expected, "{n}");
    }
    for n in [i128::MIN, -7, -1, 0, 1] {
        assert_eq!(primality(n), Primality::NotPrime);
    }
}

#[test]
fn tests_lists_and_neighbours_agree_with_miller_rabin_in_windows() {
    let mut operands = Operands::new(1);
    let random =
        [40, 52, 53, 62, 80, 129, 192, 193, 400].map(|bits| with_bits(&mut operands, bits));
    for middle in word_boundaries().into_iter().chain(random) {
        let mut expected = Vec::new();
        for n in (-1000..=1000).map(|offset| &middle + offset) {
            let verdict = match (oracle_is_prime(&n), n.bit_length()) {
                (false, _) => Primality::Composite,
                (true, ..=64) => Primality::Prime,
                (true, _) => Primality::ProbablePrime,
            };
            assert_eq!(primality(&n), verdict, "{n}");
            expected.extend(verdict.is_prime().then_some(n));
        }
        let between = |low: Integer, high: Integer| primes_between(&low, &high).collect::<Vec<_>>();
        assert_eq!(between(&middle - 1000, &middle + 1000), expected);
        for pair in expected.windows(2) {
            let (low, high) = (&pair[0], &pair[1]);
            assert_eq!(between(low.clone(), high.clone()), pair);
            assert!(between(low + 1, high - 1).is_empty());
            for inside in [low + 1, high - 1] {
                assert_eq!(next_prime(&inside), *high);
                assert_eq!(prev_prime(&inside).as_ref(), Some(low));
            }
            assert_eq!(next_prime(low), *high);
            assert_eq!(prev_prime(high).as_ref(), Some(low));
        }
    }
}

#[test]
fn strong_pseudoprimes_to_many_bases_are_composite() {
    // OEIS A014233, and the squares of the Wieferich primes.
    let published = "2047 1373653 25326001 3215031751 2152302898747 3474749660383 341550071728321 \
        3825123056546413051 318665857834031151167461 3317044064679887385961981 1093^2 3511^2";
    for n in published.split_whitespace() {
        assert_eq!(primality(int(n)), Primality::Composite, "{n}");
    }
}

/// Every one of these numbers passes the strong test to base 2, so the Lucas test must decide.
#[test]
fn the_mersenne_and_fermat_primes_are_the_published_ones() {
    let mersenne = primes(..1300).filter(|&p| is_prime((Integer::ONE << p) - 1));
    let published = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279];
    assert_eq!(mersenne.collect::<Vec<_>>(), published);
    let fermat = (0..12).filter(|&k| is_prime((Integer::ONE << (1u32 << k)) + 1));
    assert_eq!(fermat.collect::<Vec<_>>(), [0, 1, 2, 3, 4]);
}

#[test]
fn every_short_range_lists_its_primes() {
    // The start, the end of the table of small primes, and the square of the first prime after it.
    for start in [0, 4040, 4099 * 4099 - 60] {
        let all = plain_primes(start, start + 130);
        for low in start..start + 130 {
            for high in start..start + 130 {
                let expected = all.iter().copied().filter(|p| (low..=high).contains(p));
                assert!(primes(low..=high).eq(expected), "{low} to {high}");
            }
        }
    }
}

#[test]
fn long_ranges_agree_with_a_plain_sieve() {
    // These reach full segments, every class of sieving prime, and both sides of the greatest depth.
    let ranges = [
        (0, 20_000_000),
        ((1 << 32) - 500_000, 1_000_000),
        (10u64.pow(12), 17_000_000),
        ((1 << 52) - 4_500_000, 5_000_000),
    ];
    for (low, width) in ranges {
        assert!(
            primes(low..=low + width).eq(plain_primes(low, low + width)),
            "from {low}"
        );
    }
    assert_eq!(primes(..100_000_000).count(), 5_761_455);
}

#[test]
fn ranges_may_be_open_empty_or_negative() {
    assert!(primes((Excluded(7), Excluded(17))).eq([11, 13]));
    assert!(primes(u64::MAX - 100..).eq([94, 82, 58].map(|gap| u64::MAX - gap)));
    assert_eq!(
        primes((Excluded(u64::MAX), Included(u64::MAX))).next(),
        None
    );
    assert_eq!(primes(..0).next(), None);
    assert!(primes_between(int("-2^70"), 5).eq([2, 3, 5]));
    assert_eq!(primes_between(int("-9"), int("-2")).next(), None);
    assert_eq!(primes_between(int("2^70"), int("2^65")).next(), None);
    for n in [int("-2^70"), (-1).into(), 0.into(), 1.into()] {
        assert_eq!((prev_prime(&n), next_prime(&n)), (None, 2.into()));
    }
}

/// The sizes take short lanes and long ones.
#[test]
fn the_primes_beside_powers_of_two_are_the_known_ones_on_every_tier() {
    kuttaka_kernels::for_each_tier(|_| {
        for (bits, below, above) in [
            (256u32, 189, 297),
            (512, 569, 75),
            (1024, 105, 643),
            (2048, 1557, 981),
        ] {
            let n = Integer::ONE << bits;
            assert_eq!(prev_prime(&n), Some(&n - below));
            assert_eq!(next_prime(&n), &n + above);
        }
        let n = Integer::ONE << 1024u32;
        assert!(primes_between(&n - 110, &n + 650).eq([&n - 105, &n + 643]));
    });
}
