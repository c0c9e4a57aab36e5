//! Sieves a range of any height, one segment at a time.
//!
//! The caller may want one prime or a billion, and a range without an end does not say which. So
//! the segments start short and double, and the depth (the bound on the sieving primes) grows with
//! the distance covered. The cost of setting up never runs far ahead of the work already asked for.

use std::fmt;

use super::presieve;
use super::wheel::{self, BIT_VALUES, SPAN, SievingPrime};
use crate::{Integer, primes};

/// A block fits the level-1 cache, and a segment the level-2 cache.
const BLOCK_BYTES: usize = 1 << 15;
const MAX_SEGMENT_BYTES: usize = 1 << 18;

/// Primes up to this make several turns of the wheel in a block, and are sieved block by block.
const MAX_SMALL_PRIME: u64 = BLOCK_BYTES as u64 / 4;

/// Primes up to this make several turns in a segment.
const MAX_MEDIUM_PRIME: u64 = MAX_SEGMENT_BYTES as u64 / 2;

/// The greatest depth of a complete sieve. The primes below it take 32 MiB.
const MAX_COMPLETE_DEPTH: u64 = 1 << 26;

/// The greatest depth of a partial sieve. The primes must be tested however deep it goes, and here
/// they are already two survivors in three.
const MAX_PARTIAL_DEPTH: u64 = 1 << 24;

/// Setting up this many sieving primes costs about as much as testing one word-size prime.
const SETUPS_PER_TEST: u64 = 32;

/// Finds the numbers of a range that have no small prime factor.
#[derive(Clone)]
pub(crate) struct Sieve {
    low: Integer,
    high: Integer,
    /// The index of the first byte after this segment.
    next_byte: Integer,
    /// How many bytes have been sieved, this segment's among them.
    covered: u64,
    /// Every prime up to this is at work.
    depth: u64,
    small: Vec<SievingPrime>,
    medium: Vec<SievingPrime>,
    large: Vec<SievingPrime>,
    is_complete: bool,
    /// Padded with zeros to whole words.
    segment: Vec<u8>,
    words_read: usize,
    /// The survivors not yet returned from the last word read.
    unread_bits: u64,
}

impl Sieve {
    /// A sieve for `low..=high`, which must lie above the primes of the pre-sieve.
    pub(crate) fn new(low: &Integer, high: &Integer) -> Self {
        debug_assert!(*low > presieve::LIMIT && low <= high);
        Self {
            low: low.clone(),
            high: high.clone(),
            next_byte: low / SPAN,
            covered: 0,
            depth: presieve::LIMIT,
            small: Vec::new(),
            medium: Vec::new(),
            large: Vec::new(),
            is_complete: false,
            segment: Vec::new(),
            words_read: 0,
            unread_bits: 0,
        }
    }

    pub(crate) fn survivors(self) -> Survivors {
        Survivors {
            sieve: self,
            segment_start: Integer::ZERO,
        }
    }

    /// Whether this segment was sieved to its square root.
    #[inline]
    pub(super) fn survivors_are_prime(&self) -> bool {
        self.is_complete
    }

    /// The distance from the start of this segment to its next survivor.
    #[inline]
    pub(super) fn next_offset(&mut self) -> Option<u64> {
        while self.unread_bits == 0 {
            let (words, _) = self.segment.as_chunks();
            self.unread_bits = u64::from_le_bytes(*words.get(self.words_read)?);
            self.words_read += 1;
        }
        let bit = self.unread_bits.trailing_zeros() as usize;
        self.unread_bits &= self.unread_bits - 1;
        Some((self.words_read as u64 - 1) * 8 * SPAN + u64::from(BIT_VALUES[bit]))
    }

    /// Sieves the next segment and returns the number that it starts at, or `None` at the end.
    pub(super) fn next_segment(&mut self) -> Option<Integer> {
        let start = &self.next_byte * SPAN;
        if start > self.high {
            return None;
        }
        // The first segment spans a few mean gaps between primes.
        let wanted = self
            .covered
            .max(start.bit_length() / 12)
            .min(MAX_SEGMENT_BYTES as u64);
        let last = (&start + (wanted.max(8) * SPAN - 1)).min(self.high.clone());
        let last_offset = u64::try_from(&last - &start).expect("a segment is short");
        let len = (last_offset / SPAN + 1) as usize;
        self.covered = self.covered.saturating_add(len as u64);

        self.deepen(&last);
        self.cross_off(len);
        if start < self.low {
            self.segment[0] &= wheel::bits_from(self.low.rem_euclid_u64(SPAN));
        }
        self.segment[len - 1] &= !wheel::bits_from(last_offset % SPAN + 1);
        self.segment.resize(len.next_multiple_of(8), 0);
        (self.words_read, self.unread_bits) = (0, 0);
        self.next_byte += len as u64;
        Some(start)
    }

    /// Takes on the sieving primes that pay for a segment ending at `last`.
    fn deepen(&mut self, last: &Integer) {
        let distance = self.covered.saturating_mul(SPAN);
        let root = u64::try_from(last).map_or(u64::MAX, u64::isqrt);
        let depth = if root <= MAX_COMPLETE_DEPTH.min(distance.saturating_mul(SETUPS_PER_TEST)) {
            root
        } else {
            // A prime p spares tests in proportion to distance/p. A test is cubic in the length of
            // the numbers, and setting up a prime is linear.
            let limbs = last.limbs().len() as u64;
            let worthwhile = distance.saturating_mul(limbs.saturating_mul(limbs)) / 2;
            worthwhile.min(MAX_PARTIAL_DEPTH)
        };
        // The recursion ends because the depth is at most the square root.
        for prime in primes(self.depth + 1..=depth) {
            let class = match prime {
                ..=MAX_SMALL_PRIME => &mut self.small,
                _ if prime <= MAX_MEDIUM_PRIME => &mut self.medium,
                _ => &mut self.large,
            };
            class.push(SievingPrime::from_square(prime, &self.next_byte));
        }
        self.depth = self.depth.max(depth);
        self.is_complete = self.depth >= root;
    }

    fn cross_off(&mut self, len: usize) {
        self.segment.clear();
        self.segment.resize(len, u8::MAX);
        let mut first_byte = self.next_byte.clone();
        for block in self.segment.chunks_mut(BLOCK_BYTES) {
            presieve::cross_off(block, &first_byte);
            self.small
                .iter_mut()
                .for_each(|prime| prime.cross_off_by_turns(block));
            first_byte += BLOCK_BYTES as u64;
        }
        self.medium
            .iter_mut()
            .for_each(|prime| prime.cross_off_by_turns(&mut self.segment));
        self.large
            .iter_mut()
            .for_each(|prime| prime.cross_off(&mut self.segment));
    }
}

impl fmt::Debug for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sieve")
            .field("low", &self.low)
            .field("high", &self.high)
            .field("depth", &self.depth)
            .finish_non_exhaustive()
    }
}

/// What a [`Sieve`] leaves, ascending: every prime of its range, and perhaps odd composites.
#[derive(Clone, Debug)]
pub(crate) struct Survivors {
    sieve: Sieve,
    segment_start: Integer,
}

impl Iterator for Survivors {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        loop {
            if let Some(offset) = self.sieve.next_offset() {
                return Some(&self.segment_start + offset);
            }
            self.segment_start = self.sieve.next_segment()?;
        }
    }
}
