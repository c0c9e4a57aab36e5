//! The smallest primes have the most multiples, but their patterns repeat soon. Combining a stored
//! pattern with a segment handles many bytes in one instruction.

use std::sync::LazyLock;

use super::wheel::SievingPrime;
use crate::{Integer, primes};

/// The patterns cover the primes from 7 to this.
pub(super) const LIMIT: u64 = 83;

/// Primes share a pattern while its period, their product, is at most this many bytes.
const MAX_PERIOD: u64 = 8192;

static PATTERNS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let mut patterns = Vec::new();
    let mut pattern = vec![u8::MAX];
    for prime in primes(7..=LIMIT) {
        if pattern.len() as u64 * prime > MAX_PERIOD {
            patterns.push(std::mem::replace(&mut pattern, vec![u8::MAX]));
        }
        pattern = pattern.repeat(prime as usize);
        SievingPrime::at_first_multiple(prime, &Integer::ZERO).cross_off_by_turns(&mut pattern);
    }
    patterns.push(pattern);
    patterns
});

/// Crosses off every multiple of the primes from 7 to [`LIMIT`], those primes included, in the
/// `bytes` that start at byte `first_byte` of the whole sieve.
pub(super) fn cross_off(bytes: &mut [u8], first_byte: &Integer) {
    for pattern in PATTERNS.iter() {
        let phase = first_byte.rem_euclid_u64(pattern.len() as u64) as usize;
        let (head, rest) = bytes.split_at_mut(bytes.len().min(pattern.len() - phase));
        intersect(head, &pattern[phase..]);
        rest.chunks_mut(pattern.len())
            .for_each(|period| intersect(period, pattern));
    }
}

fn intersect(bytes: &mut [u8], pattern: &[u8]) {
    bytes
        .iter_mut()
        .zip(pattern)
        .for_each(|(byte, mask)| *byte &= mask);
}
