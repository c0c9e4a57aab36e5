//! The loops of prime counting, against lists of numbers and plain division.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::prime_count::{
    LeafSum, NEGATIVE, Ranks, SPAN, Segment, Sifter, factor_entry, number_at, positions_to, select,
};

use kuttaka_testkit::for_each_directed_rounding;

use crate::for_each_case;

/// Primes of every residue, and on both sides of the length of a step and of a segment.
const PRIMES: [u32; 14] = [
    7, 11, 13, 17, 19, 23, 29, 31, 127, 131, 383, 389, 4099, 65_521,
];

fn has_position(n: &u64) -> bool {
    [2, 3, 5].iter().all(|&p| !n.is_multiple_of(p))
}

/// A segment sieved by [`PRIMES`], and its members. The count is checked after each prime.
fn sieved(kernels: &Kernels, low: u64, spans: u64, with_patterns: bool) -> (Segment, Vec<u64>) {
    let range = low..low + spans * SPAN;
    let mut members: Vec<_> = range.clone().filter(has_position).collect();
    let mut segment = Segment::new(kernels);
    segment.reset(range);
    for prime in PRIMES {
        segment.cross_off(&Sifter::new(prime, with_patterns));
        members.retain(|n| !n.is_multiple_of(prime.into()));
        assert_eq!(segment.count(), members.len() as u64, "{prime} at {low}");
    }
    (segment, members)
}

fn ranks_of(kernels: &Kernels, segment: &Segment) -> Ranks {
    let mut ranks = Ranks::new(kernels, &[], 0);
    ranks.index(segment);
    ranks
}

fn plain_sum(members: &[u64], dividend: u64, divisors: &[u32]) -> LeafSum {
    let mut sum = LeafSum::default();
    for &divisor in divisors {
        let sign = if divisor >= NEGATIVE { -1 } else { 1 };
        let quotient = dividend / u64::from(divisor % NEGATIVE);
        sum.ranks += sign * members.partition_point(|&n| n <= quotient) as i64;
        sum.signs += sign;
    }
    sum
}

#[test]
fn positions_number_what_is_coprime_to_30() {
    let numbers: Vec<_> = (0..1000).filter(has_position).collect();
    for n in 0..1000 {
        assert_eq!(positions_to(n), numbers.partition_point(|&m| m <= n) as u64);
    }
    assert!((0..numbers.len() as u64).map(number_at).eq(numbers));
}

#[test]
fn every_number_of_a_segment_has_its_rank() {
    for_each_case(1..=3, 4, |kernels, operands, spans| {
        let low = SPAN * (operands.word() >> 28) * u64::from(operands.flip());
        let (segment, members) = sieved(kernels, low, spans as u64, operands.flip());
        let ranks = ranks_of(kernels, &segment);
        for n in low..low + spans as u64 * SPAN {
            let expected = plain_sum(&members, n, &[1]);
            assert_eq!(ranks.rank(n) as i64, expected.ranks);
            assert_eq!(ranks.sum::<false>(n, &[1]), expected);
            assert_eq!(segment.scan(n, &[1]), expected);
        }
    });
}

#[test]
fn leaves_add_up_with_their_signs() {
    for_each_case(
        (0..40).chain(120..140).chain([1000]),
        1,
        |kernels, operands, count| {
            let (segment, members) = sieved(kernels, SPAN, 40, true);
            let dividend = SPAN * 40_000;
            let mut divisors: Vec<_> = (0..count)
                .map(|_| {
                    operands.pick(1000..=40_000) as u32 | (NEGATIVE * u32::from(operands.flip()))
                })
                .collect();
            divisors.sort_by_key(|divisor| divisor % NEGATIVE);
            let expected = plain_sum(&members, dividend, &divisors);
            assert_eq!(segment.scan(dividend, &divisors), expected);
            let ranks = ranks_of(kernels, &segment);
            assert_eq!(ranks.sum::<true>(dividend, &divisors), expected);
        },
    );
}

/// The dividends are a member times the divisor, and its neighbours, so that a quotient which is
/// one off either way changes the rank.
#[test]
fn quotients_are_exact_for_dividends_up_to_the_last_word() {
    for_each_case(
        [40, 51, 52, 53, 54, 60, 63, 64],
        30,
        |kernels, operands, bits| {
            let top = u64::MAX >> (64 - bits);
            let divisor_bits = operands.pick(15..=31);
            let divisor = operands.pick(1 << (divisor_bits - 1)..1 << divisor_bits) as u64;
            let low = (top / divisor).saturating_sub(SPAN) / SPAN * SPAN;
            let (segment, members) = sieved(kernels, low, 2, false);
            let ranks = ranks_of(kernels, &segment);
            let products = members.iter().filter_map(|n| n.checked_mul(divisor));
            let dividends = products.flat_map(|it| [it - 1, it, it.saturating_add(divisor - 1)]);
            for dividend in dividends.chain([top]) {
                let divisors = [divisor as u32; 9];
                let expected = plain_sum(&members, dividend, &divisors);
                let found = ranks.sum::<false>(dividend, &divisors);
                assert_eq!(found, expected, "{dividend} / {divisor}");
            }
        },
    );
}

/// Single precision is least exact at the far end of the longest segment that it is used for, which
/// has 400 spans. Each dividend puts a quotient on a member, or just under one.
#[test]
fn quotients_are_exact_at_the_end_of_a_long_segment() {
    for_each_case([399, 400, 401], 2, |kernels, operands, spans| {
        let low = SPAN * ((operands.uniform(1)[0] >> operands.pick(36..60)) + 1);
        let (segment, members) = sieved(kernels, low, spans as u64, false);
        let ranks = ranks_of(kernels, &segment);
        let most = (u64::MAX / (low + 402 * SPAN)).min(i32::MAX as u64) as usize;
        for &member in members.iter().rev().take(5000) {
            let divisor = operands.pick(1..=most) >> operands.pick(0..8) | 1;
            let (product, divisors) = (member * divisor as u64, [divisor as u32]);
            for dividend in [product - 1, product] {
                let expected = plain_sum(&members, dividend, &divisors);
                assert_eq!(ranks.sum::<false>(dividend, &divisors), expected);
                assert_eq!(segment.scan(dividend, &divisors), expected);
            }
        }
    });
}

#[test]
fn bytes_of_any_length_are_indexed() {
    for_each_case(0..140, 1, |kernels, operands, len| {
        let bytes: Vec<_> = (0..len).map(|_| operands.word() as u8).collect();
        let (mut ranks, mut count) = (Ranks::new(kernels, &[7], 10_000), 0);
        ranks.index_bytes(90, &bytes);
        for position in 0..8 * len {
            count += u64::from(bytes[position / 8] >> (position % 8) & 1);
            assert_eq!(ranks.rank(90 + number_at(position as u64)), count);
        }
        assert_eq!(ranks.count(), count);
    });
}

#[test]
fn selection_keeps_the_numbers_with_a_larger_least_factor() {
    for_each_case(0..70, 8, |kernels, operands, length| {
        let first = operands.pick(0..100);
        let facts: Vec<_> = (0..first + length + 20)
            .map(|_| ([0, 4, 5, 6, 40_000][operands.pick(0..5)], operands.flip()))
            .collect();
        let table: Vec<_> = facts.iter().map(|it| factor_entry(it.0, it.1)).collect();
        let expected: Vec<_> = (first..first + length)
            .filter(|&at| facts[at].0 > 5)
            .map(|at| number_at(at as u64) as u32 + NEGATIVE * u32::from(facts[at].1))
            .collect();
        let mut room = Vec::new();
        let found = select(kernels, &table, first..first + length, 5, &mut room);
        assert_eq!(found, expected);
    });
}

#[test]
fn quotients_are_exact_in_any_rounding_mode() {
    for_each_directed_rounding(quotients_are_exact_for_dividends_up_to_the_last_word);
    for_each_directed_rounding(quotients_are_exact_at_the_end_of_a_long_segment);
    for_each_directed_rounding(every_number_of_a_segment_has_its_rank);
}
