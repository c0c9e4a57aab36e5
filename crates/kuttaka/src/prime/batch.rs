//! The primality of many words, by the same stages as for one. Each stage keeps only the numbers
//! that are still in doubt, so that the lanes of the next are full.

use kuttaka_kernels::{Kernels, VectorRoutines, WORD_LANES, Words};

use super::bpsw::{Search, lucas_parameter};
use super::{table, word_is_prime};

/// In lanes a trial division is so cheap that more of them pay than for a single word.
const TRIAL_PRIMES: usize = 40;

/// Numbers taken through all stages at a time: enough that some 100 reach the last.
const STRETCH: usize = 4096;

/// Below this many numbers the later stages would run nearly empty.
const MIN_NUMBERS: usize = 64;

/// Whether each number is prime. The answers are exact, and cost O(1) each.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::batch::is_prime_u64(&[1, 2, 561, u64::MAX - 58]), [false, true, false, true]);
/// ```
#[must_use]
pub fn is_prime_u64(numbers: &[u64]) -> Vec<bool> {
    let Some(lanes) = Kernels::active()
        .vector
        .filter(|_| numbers.len() >= MIN_NUMBERS)
    else {
        return numbers.iter().map(|&n| word_is_prime(n)).collect();
    };
    let mut answers = vec![false; numbers.len()];
    for (numbers, answers) in numbers.chunks(STRETCH).zip(answers.chunks_mut(STRETCH)) {
        mark_primes(lanes, numbers, answers);
    }
    answers
}

fn mark_primes(lanes: &dyn VectorRoutines, numbers: &[u64], answers: &mut [bool]) {
    let mut places = Vec::with_capacity(numbers.len());
    for (group, words) in numbers.chunks(WORD_LANES).enumerate() {
        let words = padded(words.iter().copied(), 0);
        let survivors = lanes.trial_divide(&words, &table::ODD_DIVISORS[..TRIAL_PRIMES]);
        places.extend(set_bits(survivors).map(|lane| group * WORD_LANES + lane));
    }
    // Trial division strikes out the small primes too, and lets 1 through.
    places.retain(|&place| numbers[place] >= table::LIMIT);
    for (answer, &n) in answers
        .iter_mut()
        .zip(numbers)
        .filter(|&(_, &n)| n < table::LIMIT)
    {
        *answer = word_is_prime(n);
    }

    let mut doubtful = Vec::new();
    for group in places.chunks(WORD_LANES) {
        let words = padded(group.iter().map(|&place| numbers[place]), numbers[group[0]]);
        for place in passing(group, lanes.strong_test(&words)) {
            match lucas_parameter(&numbers[place].into()) {
                Search::Found(p) if p < table::LIMIT => doubtful.push((place, p)),
                _ => answers[place] = word_is_prime(numbers[place]),
            }
        }
    }

    for group in doubtful.chunks(WORD_LANES) {
        let (first_place, first_p) = group[0];
        let words = padded(
            group.iter().map(|&(place, _)| numbers[place]),
            numbers[first_place],
        );
        let parameters = padded(group.iter().map(|&(_, p)| p), first_p);
        for (place, _) in passing(group, lanes.lucas_test(&words, &parameters)) {
            answers[place] = true;
        }
    }
}

#[inline]
fn padded(words: impl Iterator<Item = u64>, filler: u64) -> Words {
    let mut lanes = [filler; WORD_LANES];
    lanes
        .iter_mut()
        .zip(words)
        .for_each(|(lane, word)| *lane = word);
    lanes
}

/// The members of `group` whose lanes are set in `mask`.
fn passing<T: Copy>(group: &[T], mask: u32) -> impl Iterator<Item = T> {
    set_bits(mask).map_while(|lane| group.get(lane).copied())
}

fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let lowest = mask.trailing_zeros();
        mask &= mask - 1;
        lowest as usize
    })
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::for_each_tier;

    use super::*;
    use crate::primes;

    #[test]
    fn batches_agree_with_the_sieve() {
        let numbers: Vec<u64> = (0..1_500_000).collect();
        for_each_tier(|_| {
            let answers = is_prime_u64(&numbers);
            let found = numbers.iter().copied().filter(|&n| answers[n as usize]);
            assert!(found.eq(primes(..1_500_000)));
        });
    }

    #[test]
    fn batches_agree_with_single_tests_around_powers_of_two_and_on_pseudoprimes() {
        let near_powers = (12..=64).flat_map(|bits| {
            (0..4000).map(move |i| (u64::MAX >> (64 - bits)).wrapping_add(i).wrapping_sub(2000))
        });
        // p·(2p − 1) is often a strong pseudoprime, and so are the squares of 1093 and 3511.
        let products = primes(3_000_000_000..3_000_200_000).map(|p| p * (2 * p - 1));
        let numbers: Vec<u64> = near_powers
            .chain(products)
            .chain([1093 * 1093, 3511 * 3511])
            .collect();
        let expected: Vec<bool> = numbers.iter().map(|&n| word_is_prime(n)).collect();
        for len in [MIN_NUMBERS - 1, MIN_NUMBERS, STRETCH + 1, numbers.len()] {
            let start = numbers.len() - len;
            assert!(is_prime_u64(&numbers[start..]) == expected[start..]);
        }
    }
}
