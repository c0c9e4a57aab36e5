//! A table of smallest prime factors.
//!
//! It has an entry for each number coprime to 30, in the order of the sieve's bits. A composite's
//! smallest factor is below 2^16, and a prime's entry is 0. The primes write their multiples from
//! the greatest down, so the smallest writes last and no entry has to be read.

use std::fmt;

use kuttaka_kernels::wheel::{SPAN, SPOKES, SPOKES_BELOW};

use super::{FIRST_SIEVED, WHEEL_PRIMES, primes};

/// Entries filled at a time. They fit the level-2 cache.
const BLOCK: usize = 1 << 17;

/// The smallest prime factor of every number up to a limit, for factoring many small numbers.
///
/// # Examples
/// ```
/// let table = kuttaka::SmallestFactors::new(1_000_000);
/// assert_eq!(table.get(1001), Some(7));
/// assert!(table.factors(360_360).unwrap().eq([2, 2, 2, 3, 3, 5, 7, 11, 13]));
///
/// assert_eq!(kuttaka::SmallestFactors::new(100).limit(), 100);
/// ```
#[derive(Clone)]
pub struct SmallestFactors {
    limit: u32,
    entries: Vec<u16>,
}

impl SmallestFactors {
    /// The table for the numbers up to `limit`. Takes O(limit · log log limit) time, and 8 bytes for
    /// every 15 numbers.
    ///
    /// ```
    /// assert_eq!(kuttaka::SmallestFactors::new(49).get(49), Some(7));
    /// ```
    #[must_use]
    pub fn new(limit: u32) -> Self {
        let mut entries = vec![0; 8 * (limit as usize / SPAN as usize + 1)];
        // Each prime has the next index in each of eight progressions, from its square on.
        let mut progressions: Vec<(u16, [usize; 8])> = Vec::new();
        let mut waiting = primes(FIRST_SIEVED..=limit.isqrt().into()).peekable();
        for start in (0..entries.len()).step_by(BLOCK) {
            let end = entries.len().min(start + BLOCK);
            while let Some(prime) = waiting.next_if(|&prime| index_of(prime * prime) < end) {
                let multiplier = |spoke| prime + (u64::from(spoke) + SPAN - prime % SPAN) % SPAN;
                let firsts = SPOKES.map(|spoke| index_of(prime * multiplier(spoke)));
                progressions.push((prime as u16, firsts));
            }
            let entries = &mut entries[..end];
            for (prime, places) in progressions.iter_mut().rev() {
                for place in places {
                    while let Some(entry) = entries.get_mut(*place) {
                        *entry = *prime;
                        *place += 8 * usize::from(*prime);
                    }
                }
            }
        }
        Self { limit, entries }
    }

    /// The greatest number in the table.
    #[must_use]
    pub fn limit(&self) -> u32 {
        self.limit
    }

    /// The smallest prime factor of `n`, or `None` if `n` is below 2 or above the limit.
    ///
    /// ```
    /// let table = kuttaka::SmallestFactors::new(100);
    /// assert_eq!([1, 91, 97, 101].map(|n| table.get(n)), [None, Some(7), Some(97), None]);
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, n: u32) -> Option<u32> {
        if !(2..=self.limit).contains(&n) {
            return None;
        }
        let small = WHEEL_PRIMES.into_iter().find(|&p| n.is_multiple_of(p));
        Some(
            small.unwrap_or_else(|| match self.entries[index_of(n.into())] {
                0 => n,
                factor => factor.into(),
            }),
        )
    }

    /// The prime factors of `n`, ascending and with repeats, or `None` if `n` is 0 or above the
    /// limit.
    ///
    /// ```
    /// let table = kuttaka::SmallestFactors::new(100);
    /// assert!(table.factors(98).unwrap().eq([2, 7, 7]));
    /// assert_eq!(table.factors(1).unwrap().count(), 0);
    /// ```
    #[inline]
    #[must_use]
    pub fn factors(&self, mut n: u32) -> Option<impl Iterator<Item = u32>> {
        (1..=self.limit)
            .contains(&n)
            .then(|| std::iter::from_fn(move || self.get(n).inspect(|factor| n /= factor)))
    }
}

impl fmt::Debug for SmallestFactors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SmallestFactors")
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}

/// The entry of `n`, which is coprime to 30.
#[inline]
fn index_of(n: u64) -> usize {
    8 * (n / SPAN) as usize + usize::from(SPOKES_BELOW[(n % SPAN) as usize])
}
