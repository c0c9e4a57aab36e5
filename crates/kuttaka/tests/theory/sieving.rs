//! The sieve's iterators, stream and searches, and the table of factors.

use std::collections::{BTreeMap, VecDeque};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::catch_unwind;

use kuttaka::{
    CancelToken, Control, Integer, SmallestFactors, Stopped, batch, is_prime, next_prime_with,
    prev_prime_with, primes, primes_between, random_prime, random_prime_with, stream_primes,
};
use kuttaka_kernels::for_each_tier;
use kuttaka_testkit::Operands;

use crate::{expired, int, oracle_is_prime, plain_sieve};

/// The numbers in a full segment.
const SEGMENT: u64 = 30 << 18;

fn sieved_plainly(low: u64, high: u64) -> Vec<u64> {
    let flags = plain_sieve(low, high);
    (low..=high).filter(|n| flags[(n - low) as usize]).collect()
}

fn tested_one_by_one(low: u64, high: u64) -> Vec<u64> {
    let numbers: Vec<_> = (low | 1..=high).step_by(2).collect();
    let verdicts = batch::is_prime_u64(&numbers);
    (numbers.into_iter().zip(verdicts))
        .filter_map(|(n, is_prime)| is_prime.then_some(n))
        .collect()
}

fn on_threads(threads: usize) -> Control {
    Control::new().with_threads(NonZeroUsize::new(threads).unwrap())
}

fn folded(primes: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut list = Vec::new();
    primes.for_each(|prime| list.push(prime));
    list
}

/// What a stream delivers, up to the batch that makes it `enough`.
fn streamed(low: &Integer, high: &Integer, threads: usize, enough: usize) -> Vec<Integer> {
    let mut list = Vec::new();
    let deliver = |primes: &mut Vec<Integer>| {
        assert!(!primes.is_empty() && list.len() < enough);
        list.append(primes);
        match list.len() < enough {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    };
    let control = on_threads(threads);
    stream_primes(
        low,
        high,
        &control,
        |batch, out| Extend::extend(out, batch.iter()),
        deliver,
    )
    .unwrap();
    list
}

#[track_caller]
fn check_every_way(low: u64, high: u64, expected: &[u64]) {
    let (range, forward) = (low..=high, expected.iter().copied());
    let window = format!("{low} to {high}");
    assert!(primes(range.clone()).eq(forward.clone()), "{window}");
    assert!(
        primes(range.clone()).rev().eq(forward.clone().rev()),
        "{window}"
    );
    assert!(folded(primes(range.clone())) == expected, "{window}");
    assert!(
        folded(primes(range.clone()).rev())
            .iter()
            .rev()
            .eq(expected),
        "{window}"
    );
    assert_eq!(primes(range).count(), expected.len(), "{window}");
    assert!(
        streamed(&low.into(), &high.into(), 3, usize::MAX) == expected,
        "{window}"
    );
}

#[test]
fn every_small_bound_agrees_with_a_plain_sieve() {
    let all = sieved_plainly(0, 6000);
    let within =
        |low, high| &all[all.partition_point(|&p| p < low)..all.partition_point(|&p| p <= high)];
    for bound in 0..=6000 {
        check_every_way(0, bound, within(0, bound));
        check_every_way(bound, 6000, within(bound, 6000));
    }
    (0..40).for_each(|n| check_every_way(n, n, within(n, n)));
    check_every_way(9, 2, &[]);
}

#[test]
fn ranges_may_end_on_either_side_of_a_segment() {
    let all = sieved_plainly(0, 2 * SEGMENT + 5000);
    // The iterators' segments start after the table of small primes, and those of streams at 0.
    for edge in [SEGMENT, SEGMENT + 4080, 2 * SEGMENT + 4080] {
        for high in [edge - 1, edge + 1, edge + 30] {
            let expected = &all[..all.partition_point(|&p| p <= high)];
            assert!(folded(primes(..=high)) == expected, "{high}");
        }
    }
    check_every_way(0, 2 * SEGMENT + 5000, &all);
}

#[test]
fn the_square_of_a_prime_at_each_threshold_is_crossed_off() {
    for threshold in [100, 320, 4096, 6 << 10, 36 << 10, 1 << 20] {
        let sides = [primes(..threshold).next_back(), primes(threshold..).next()];
        for square in sides.map(|prime| prime.unwrap().pow(2)) {
            // The widest puts the prime in its band, and the others in a bucket or to the test.
            for width in [0, 3000, 31 * threshold.min(1 << 16)] {
                let low = square.saturating_sub(width);
                check_every_way(low, square, &sieved_plainly(low, square));
            }
        }
    }
}

#[test]
fn every_tier_agrees_with_a_plain_sieve_in_every_band_and_in_buckets() {
    let windows = [((1 << 32) - 3_000_000, 6_000_000), (1 << 46, 5 * SEGMENT)];
    for (low, width) in windows {
        let expected = sieved_plainly(low, low + width);
        for_each_tier(|tier| assert!(folded(primes(low..=low + width)) == expected, "{tier}"));
        check_every_way(low, low + width, &expected);
    }
}

#[test]
fn short_windows_at_the_top_agree_with_single_tests() {
    for high in [(1 << 63) + 20_000, u64::MAX] {
        let expected = tested_one_by_one(high - 40_000, high);
        for_each_tier(|_| check_every_way(high - 40_000, high, &expected));
    }
}

#[test]
fn a_complete_sieve_reaches_the_last_word() {
    let low = u64::MAX - 200_000_000;
    let sieved = folded(primes(low..));
    for (low, high) in [(low, low + 1_000_000), (u64::MAX - 1_000_000, u64::MAX)] {
        let found = sieved.iter().copied().filter(|p| (low..=high).contains(p));
        assert!(found.eq(tested_one_by_one(low, high)));
    }
}

#[test]
fn the_two_ends_meet_anywhere_and_a_clone_has_the_rest() {
    let mut operands = Operands::new(1);
    for (low, width) in [
        ("0", 9000),
        ("10^9", 4000),
        ("2^64-1500", 3000),
        ("2^300", 3000),
    ] {
        let (low, high) = (int(low), int(low) + width);
        let all = (0..=width).map(|offset| &low + offset);
        let all: VecDeque<_> = all.filter(|n| is_prime(n)).collect();
        for eagerness in 0..=8 {
            let (mut left, mut primes) = (all.clone(), primes_between(&low, &high));
            let pause = operands.pick(0..all.len());
            for step in 0..all.len() + 3 {
                if step == pause {
                    assert!(primes.clone().eq(left.iter().cloned()));
                }
                if operands.pick(0..8) < eagerness {
                    assert_eq!(primes.next(), left.pop_front());
                } else {
                    assert_eq!(primes.next_back(), left.pop_back());
                }
            }
        }
    }
    let all = sieved_plainly(5000, 90_000);
    let started = || {
        let mut primes = primes(5000..=90_000);
        assert_eq!(primes.nth(9), Some(all[9]));
        assert_eq!(primes.nth_back(9), Some(all[all.len() - 10]));
        primes
    };
    assert_eq!(folded(started()), all[10..all.len() - 10]);
    assert!(
        folded(started().rev())
            .iter()
            .rev()
            .eq(&all[10..all.len() - 10])
    );
    assert_eq!(started().count(), all.len() - 20);
}

#[test]
fn long_numbers_are_listed_and_searched_alike_on_every_tier() {
    for (low, width) in [("2^64-300", 2000), ("2^128-500", 1000), ("2^256-900", 3000)] {
        let (low, high) = (int(low), int(low) + width);
        let all = (0..=width).map(|offset| &low + offset);
        let expected: Vec<_> = all.filter(oracle_is_prime).collect();
        for_each_tier(|_| {
            assert_eq!(streamed(&low, &high, 2, usize::MAX), expected);
            for pair in expected.windows(2) {
                assert_eq!(
                    next_prime_with(&pair[0], &on_threads(2)).as_ref(),
                    Ok(&pair[1])
                );
                assert_eq!(
                    prev_prime_with(&pair[1], &on_threads(2)),
                    Ok(Some(pair[0].clone()))
                );
            }
        });
    }
}

#[test]
fn a_search_on_several_threads_finds_the_nearest_prime() {
    // From PARI's nextprime and precprime.
    let (n, control) = (int("2^2048"), on_threads(4));
    assert_eq!(next_prime_with(&n, &control), Ok(&n + 981));
    assert_eq!(prev_prime_with(&n, &control), Ok(Some(&n - 1557)));
    assert_eq!(next_prime_with(&n, &expired()), Err(Stopped::TimedOut));
    assert_eq!(prev_prime_with(&n, &expired()), Err(Stopped::TimedOut));
}

#[test]
fn a_stream_keeps_its_order_across_many_windows_and_ends_when_told() {
    let expected = folded(primes(..9 * SEGMENT));
    for threads in [1, 5] {
        let found = streamed(&int("-7"), &int("10^30"), threads, expected.len());
        assert!(found[..expected.len()] == expected);
    }
    assert_eq!(streamed(&int("0"), &int("10^30"), 2, 1), [2, 3, 5]);
    assert_eq!(
        streamed(&int("10^18"), &int("10^30"), 2, 1)[0],
        int("10^18+3")
    );
}

#[test]
fn a_stream_ends_on_a_cancellation_or_a_panic() {
    let (low, high, token) = (int("10^9"), int("10^15"), CancelToken::new());
    let control = on_threads(3).with_cancel_token(token.clone());
    let cancel = |(): &mut ()| {
        token.cancel();
        ControlFlow::Continue(())
    };
    let outcome = stream_primes(&low, &high, &control, |_, ()| (), cancel);
    assert_eq!(outcome, Err(Stopped::Cancelled));
    let fail = |(): &mut ()| std::panic::resume_unwind(Box::new("the reader failed"));
    assert!(catch_unwind(|| stream_primes(&low, &high, &on_threads(3), |_, ()| (), fail)).is_err());
}

#[test]
fn the_table_has_the_smallest_factor_of_every_number() {
    let smallest = |n: u32| (2..=n.isqrt()).find(|&d| n.is_multiple_of(d)).unwrap_or(n);
    for limit in (0..200).chain([1_100_000]) {
        let table = SmallestFactors::new(limit);
        for n in 2..=limit {
            assert_eq!(table.get(n), Some(smallest(n)), "{n}");
            let factors: Vec<_> = table.factors(n).unwrap().collect();
            assert!(factors.is_sorted() && factors.iter().product::<u32>() == n);
        }
        assert_eq!([0, 1, limit + 1].map(|n| table.get(n)), [None; 3]);
        assert!(table.factors(0).is_none() && table.factors(limit + 1).is_none());
    }
}

#[test]
fn random_primes_have_their_size_and_are_evenly_spread() {
    let mut operands = Operands::new(1);
    let mut generator = || operands.uniform(1)[0];
    for bits in [2, 3, 8] {
        let all = sieved_plainly(1 << (bits - 1), (1 << bits) - 1);
        let mut counts = BTreeMap::new();
        for _ in 0..1000 * all.len() {
            let prime = random_prime(bits, &mut generator).unwrap();
            *counts.entry(u64::try_from(prime).unwrap()).or_insert(0) += 1;
        }
        assert!(counts.keys().eq(&all));
        // Five standard deviations.
        assert!(counts.values().all(|count| (840..1160).contains(count)));
    }
    for bits in [63, 64, 65, 128, 129, 300] {
        let prime = random_prime(bits, &mut generator).unwrap();
        assert!(prime.bit_length() == bits && oracle_is_prime(&prime));
    }
    for bits in [0, 1, u64::MAX] {
        assert!(random_prime(bits, &mut generator).is_err());
    }
    let stuck = random_prime_with(8, || 0, &expired());
    assert_eq!(stuck, Err(Stopped::TimedOut.into()));
}
