//! Counts of primes and the nth prime, against a plain sieve, Lucy's recurrence and published values.

use std::num::NonZeroUsize;
use std::ops::Bound::{Excluded, Included};
use std::sync::{Arc, Mutex};

use kuttaka::{
    CancelToken, Control, Error, Integer, InvalidArgument, Stage, Stopped, count_primes,
    count_primes_between, count_primes_by_sieve, count_primes_by_sieve_with, count_primes_with,
    nth_prime, nth_prime_with,
};
use kuttaka_kernels::for_each_tier;
use kuttaka_testkit::Operands;

use crate::{expired, int, oracle_is_prime, plain_sieve};

/// π(10^k) from k = 0 on (OEIS A006880).
const PI_OF_POWERS_OF_TEN: [u64; 14] = [
    0,
    4,
    25,
    168,
    1229,
    9592,
    78_498,
    664_579,
    5_761_455,
    50_847_534,
    455_052_511,
    4_118_054_813,
    37_607_912_018,
    346_065_536_839,
];

/// The (10^k)th prime from k = 0 on (OEIS A006988).
const PRIME_AT_POWERS_OF_TEN: [u64; 12] = [
    2,
    29,
    541,
    7919,
    104_729,
    1_299_709,
    15_485_863,
    179_424_673,
    2_038_074_743,
    22_801_763_489,
    252_097_800_623,
    2_760_727_302_517,
];

/// π(x) by Lucy's recurrence, on the counts of survivors up to each v and up to each x / v.
fn lucy(x: u64) -> u64 {
    let (x, root) = (x as usize, x.isqrt() as usize);
    let mut small: Vec<_> = (0..=root).map(|v| v.saturating_sub(1)).collect();
    let mut large: Vec<_> = (0..=root).map(|v| x / v.max(1) - 1).collect();
    for p in 2..=root {
        let below = small[p - 1];
        if small[p] == below {
            continue;
        }
        for v in 1..=root.min(x / (p * p)) {
            let rest = large.get(v * p).unwrap_or_else(|| &small[x / (v * p)]);
            large[v] -= rest - below;
        }
        for v in (p * p..=root).rev() {
            small[v] -= small[v / p] - below;
        }
    }
    large[1] as u64
}

fn plain_count(low: u64, high: u64) -> u64 {
    plain_sieve(low, high).iter().filter(|&&it| it).count() as u64
}

#[test]
fn powers_of_ten_have_their_published_counts() {
    for_each_tier(|tier| {
        for (k, expected) in (0..).zip(PI_OF_POWERS_OF_TEN) {
            assert_eq!(count_primes(..=10u64.pow(k)), expected, "10^{k} on {tier}");
        }
    });
}

#[test]
fn random_bounds_and_powers_of_primes_agree_with_lucy() {
    let mut random = Operands::new(8);
    let bounds = (14..=37).map(|bits| random.uniform(1)[0] >> (64 - bits) | 1);
    let powers = [100_003u64.pow(2), 2153u64.pow(3), 317u64.pow(4)];
    for x in bounds.chain(powers.into_iter().flat_map(|it| [it - 1, it])) {
        let expected = lucy(x);
        for threads in [1, 5] {
            let control = Control::new().with_threads(NonZeroUsize::new(threads).unwrap());
            assert_eq!(count_primes_with(..=x, &control), Ok(expected), "{x}");
        }
    }
}

#[test]
fn every_kind_of_bound_is_obeyed() {
    for (low, high) in (0..32).flat_map(|low| (0..32).map(move |high| (low, high))) {
        let expected = plain_count(low, high);
        assert_eq!(count_primes(low..=high), expected);
        assert_eq!(count_primes(low..high + 1), expected);
        let inner = count_primes((Excluded(low), Included(high)));
        assert_eq!(inner, plain_count(low + 1, high));
        let (low, high) = (Integer::from(low), Integer::from(high));
        assert_eq!(count_primes_between(&low, &high), Ok(expected));
        assert_eq!(count_primes_by_sieve(&low, &high), Ok(expected));
    }
    assert_eq!(count_primes(..0), 0);
    assert_eq!(count_primes(u64::MAX - 58..), 1);
    assert_eq!(count_primes((Excluded(u64::MAX), Included(u64::MAX))), 0);
}

#[test]
fn long_ranges_keep_the_primes_at_their_ends() {
    let (low, high) = (PRIME_AT_POWERS_OF_TEN[8], PRIME_AT_POWERS_OF_TEN[9]);
    assert_eq!(count_primes(low..=high), 900_000_001);
    assert_eq!(count_primes(low + 1..high), 899_999_999);
    assert_eq!(count_primes(2..=high), 1_000_000_000);
    assert_eq!(count_primes(3..=high), 999_999_999);
}

#[test]
fn bounds_may_have_any_size_and_sign() {
    for count in [count_primes_between, count_primes_by_sieve] {
        assert_eq!(count(int("-10^40"), int("100")), Ok(25));
        assert_eq!(count(int("-10^40"), int("-2")), Ok(0));
        assert_eq!(count(int("10^40"), int("10^30")), Ok(0));
        for start in ["2^64-1000", "2^64-1", "2^64", "10^24"].map(int) {
            let is_prime = |offset: &i32| oracle_is_prime(&(&start + *offset));
            let expected = (0..=2000).filter(is_prime).count() as u64;
            assert_eq!(count(start.clone(), &start + 2000), Ok(expected));
        }
    }
}

#[test]
fn hopeless_ranges_are_refused() {
    let limit_of = |outcome| match outcome {
        Err(InvalidArgument::TooLarge { limit, .. }) => limit,
        other => panic!("{other:?}"),
    };
    let (zero, most) = (Integer::ZERO, 10u64.pow(15));
    assert_eq!(
        limit_of(count_primes_between(&zero, int("10^30"))),
        most / 8
    );
    assert_eq!(limit_of(count_primes_by_sieve(&zero, int("10^15+1"))), most);
    let at_the_limit = count_primes_by_sieve_with(&zero, most, &expired());
    assert_eq!(at_the_limit, Err(Error::Stopped(Stopped::TimedOut)));
}

#[test]
fn the_nth_prime_is_the_nth_of_the_sieve() {
    let is_prime = plain_sieve(0, 3_000_000);
    let list = (0u64..).zip(is_prime).filter(|it| it.1).map(|it| it.0);
    for (n, prime) in (1u64..).zip(list) {
        if n < 3000 || n % 499 == 0 {
            assert_eq!(nth_prime(n), Ok(prime));
        }
    }
}

#[test]
fn primes_at_powers_of_ten_have_their_published_values() {
    for (k, expected) in (0..).zip(PRIME_AT_POWERS_OF_TEN) {
        assert_eq!(nth_prime(10u64.pow(k)), Ok(expected));
    }
}

#[test]
fn an_index_must_name_a_prime_of_one_word() {
    for n in ["0", "-1", "425656284035217744", "2^64+1"] {
        assert!(nth_prime(int(n)).is_err(), "{n}");
    }
    let last = nth_prime_with(int("425656284035217743"), &expired());
    assert_eq!(last, Err(Error::Stopped(Stopped::TimedOut)));
}

#[test]
fn a_count_reports_progress_and_stops() {
    let (token, reports) = (CancelToken::new(), Arc::new(Mutex::new(Vec::new())));
    let (canceller, log) = (token.clone(), Arc::clone(&reports));
    let control = Control::new()
        .with_cancel_token(token)
        .with_progress(move |progress| {
            log.lock().unwrap().push(*progress);
            canceller.cancel();
        });
    let count = count_primes_with(..10u64.pow(17), &control);
    assert_eq!(count, Err(Stopped::Cancelled));
    let first = reports.lock().unwrap()[0];
    assert_eq!((first.stage, first.bits), (Stage::Count, 57));
    assert!(0 < first.steps && first.steps < first.total.unwrap() / 100);
}
