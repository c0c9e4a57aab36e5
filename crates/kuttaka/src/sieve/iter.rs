//! The iterators over primes.
//!
//! Each end has a walk of its own, which knows nothing of the other. The bounds on what is left
//! close in as primes are returned, and a prime outside them ends the iteration.

use std::iter::FusedIterator;
use std::num::NonZeroUsize;
use std::ops::RangeBounds;
use std::{fmt, slice};

use super::walk::{Ascent, Cursor, Descent, Walk};
use super::{clamped, count_by_sieve, ends_of, first_long};
use crate::Integer;
use crate::control::to_the_end;
use crate::prime::table;

/// The primes in `range`, ascending, or with [`rev`](Iterator::rev) descending. Any range of `u64`
/// will do, even one without an end.
///
/// Work is done as the primes are asked for, on the calling thread, so the first comes in
/// microseconds wherever the range starts. A long range costs O(log log n) for each number in it.
/// Where that would not pay, in ranges much shorter than √n, the sieve stops early and its
/// survivors are tested, which is just as exact. `for_each`, `fold` and `count` are faster than a
/// loop. Memory is a few MiB up to 10¹², and grows to eight bytes for each prime below √n.
///
/// # Examples
/// ```
/// use kuttaka::primes;
///
/// assert_eq!(primes(10..=29).collect::<Vec<_>>(), [11, 13, 17, 19, 23, 29]);
/// assert_eq!(primes(..1_000_000).count(), 78_498);
/// assert_eq!(primes(u64::MAX - 60..).next(), Some(u64::MAX - 58));
/// assert!(primes(..1_000_000).rev().take(2).eq([999_983, 999_979]));
/// ```
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    let (low, high) = ends_of(&range);
    let listed = &table::PRIMES[..table::PRIMES.partition_point(|&p| u64::from(p) <= high)];
    let listed = &listed[listed.partition_point(|&p| u64::from(p) < low)..];
    Primes::new(listed.iter(), low.max(table::LIMIT), high)
}

/// The iterator that [`primes`] returns. A clone sieves what is left anew.
#[must_use = "iterators are lazy"]
pub struct Primes {
    /// The part of the range that the table of small primes covers.
    listed: slice::Iter<'static, u16>,
    /// What is left of the rest.
    low: u64,
    high: u64,
    front: Cursor<Ascent>,
    back: Cursor<Descent>,
}

impl Primes {
    fn new(listed: slice::Iter<'static, u16>, low: u64, high: u64) -> Self {
        Self {
            listed,
            low,
            high,
            front: Cursor::default(),
            back: Cursor::default(),
        }
    }

    /// Ends the sieved part, and frees its memory.
    #[cold]
    fn finish(&mut self) {
        *self = Self::new(self.listed.clone(), 1, 0);
    }
}

/// The cursor's next prime, if it is within `low..=high`.
#[inline]
fn next_word(cursor: &mut Cursor<impl Walk>, low: u64, high: u64) -> Option<u64> {
    loop {
        if let Some(offset) = cursor.take() {
            let prime = cursor.word_start + u64::from(offset);
            return (low..=high).contains(&prime).then_some(prime);
        }
        if !cursor.refill(&low.into(), &high.into(), false) {
            return None;
        }
    }
}

/// Folds over the cursor's primes within `low..=high`.
#[inline]
fn fold_words<B>(
    mut cursor: Cursor<impl Walk>,
    (low, high): (u64, u64),
    mut state: B,
    mut f: impl FnMut(B, u64) -> B,
) -> B {
    loop {
        let (start, rest) = (cursor.word_start, cursor.rest());
        let within = rest.partition_point(|&it| (low..=high).contains(&(start + u64::from(it))));
        for &offset in &rest[..within] {
            state = f(state, start + u64::from(offset));
        }
        if within < rest.len() || !cursor.refill(&low.into(), &high.into(), true) {
            return state;
        }
    }
}

impl Iterator for Primes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if let Some(&prime) = self.listed.next() {
            return Some(prime.into());
        }
        let prime = next_word(&mut self.front, self.low, self.high);
        match prime {
            Some(prime) => self.low = prime + 1,
            None => self.finish(),
        }
        prime
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(self, state: B, mut f: F) -> B {
        let state = self.listed.fold(state, |state, &p| f(state, p.into()));
        fold_words(self.front, (self.low, self.high), state, f)
    }

    fn count(self) -> usize {
        let sieved = to_the_end(|control| {
            let alone = control.clone().with_threads(NonZeroUsize::MIN);
            count_by_sieve(&self.low.into(), &self.high.into(), &alone)
        });
        self.listed.len() + sieved as usize
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.listed.len(), None)
    }
}

impl DoubleEndedIterator for Primes {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        if let Some(prime) = next_word(&mut self.back, self.low, self.high) {
            self.high = prime - 1;
            return Some(prime);
        }
        self.finish();
        self.listed.next_back().map(|&prime| prime.into())
    }

    #[inline]
    fn rfold<B, F: FnMut(B, u64) -> B>(self, state: B, mut f: F) -> B {
        let state = fold_words(self.back, (self.low, self.high), state, &mut f);
        self.listed.rfold(state, |state, &p| f(state, p.into()))
    }
}

impl FusedIterator for Primes {}

impl Clone for Primes {
    fn clone(&self) -> Self {
        Self::new(self.listed.clone(), self.low, self.high)
    }
}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Primes")
            .field("listed", &self.listed.len())
            .field("sieved", &(self.low..=self.high))
            .finish_non_exhaustive()
    }
}

/// The primes `p` with `low ≤ p ≤ high`, from either end, for bounds of any size and sign.
///
/// Below 2^64 this is [`primes`]. Above, the numbers are probable primes, as for
/// [`primality`](crate::primality), and nearly all the time goes into one test for each survivor of
/// a partial sieve, which takes up to 40 MiB.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, primes_between};
///
/// let edge = Integer::from(2).pow(64);
/// let near = primes_between(&(&edge - 60), &(&edge + 40));
/// assert_eq!(near.rev().map(|prime| prime - &edge).collect::<Vec<_>>(), [37, 13, -59]);
/// ```
pub fn primes_between(low: impl Into<Integer>, high: impl Into<Integer>) -> PrimesBetween {
    let (low, high) = (&low.into(), &high.into());
    let words = primes(clamped(low)..=clamped(high));
    PrimesBetween::new(words, low.clone().max(first_long()), high.clone())
}

/// The iterator that [`primes_between`] returns. A clone sieves what is left anew.
#[must_use = "iterators are lazy"]
pub struct PrimesBetween {
    words: Primes,
    /// What is left above 2^64.
    low: Integer,
    high: Integer,
    front: Cursor<Ascent>,
    back: Cursor<Descent>,
}

impl PrimesBetween {
    fn new(words: Primes, low: Integer, high: Integer) -> Self {
        Self {
            words,
            low,
            high,
            front: Cursor::default(),
            back: Cursor::default(),
        }
    }

    /// The next prime above 2^64, from one end.
    fn next_long(&mut self, is_front: bool) -> Option<Integer> {
        fn next(cursor: &mut Cursor<impl Walk>, low: &Integer, high: &Integer) -> Option<Integer> {
            loop {
                if let Some(offset) = cursor.take() {
                    return Some(&cursor.batch.start + offset).filter(|p| low <= p && p <= high);
                }
                if !cursor.refill(low, high, false) {
                    return None;
                }
            }
        }
        let prime = match is_front {
            true => next(&mut self.front, &self.low, &self.high),
            false => next(&mut self.back, &self.low, &self.high),
        };
        match &prime {
            Some(prime) if is_front => self.low = prime + 1u64,
            Some(prime) => self.high = prime - 1u64,
            None => (self.high, self.front, self.back) = Default::default(),
        }
        prime
    }
}

impl Iterator for PrimesBetween {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        (self.words.next().map(Integer::from)).or_else(|| self.next_long(true))
    }

    fn fold<B, F: FnMut(B, Integer) -> B>(mut self, state: B, mut f: F) -> B {
        let words = std::mem::replace(&mut self.words, primes(..0));
        let state = words.fold(state, |state, prime| f(state, prime.into()));
        std::iter::from_fn(|| self.next_long(true)).fold(state, f)
    }

    fn last(mut self) -> Option<Integer> {
        self.next_back()
    }
}

impl DoubleEndedIterator for PrimesBetween {
    #[inline]
    fn next_back(&mut self) -> Option<Integer> {
        let long = (self.low <= self.high).then(|| self.next_long(false));
        (long.flatten()).or_else(|| self.words.next_back().map(Integer::from))
    }
}

impl FusedIterator for PrimesBetween {}

impl Clone for PrimesBetween {
    fn clone(&self) -> Self {
        Self::new(self.words.clone(), self.low.clone(), self.high.clone())
    }
}

impl fmt::Debug for PrimesBetween {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrimesBetween")
            .field("words", &self.words)
            .field("longer", &(&self.low..=&self.high))
            .finish_non_exhaustive()
    }
}
