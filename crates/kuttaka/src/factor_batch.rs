//! Factoring many words. Those that lie close together are factored by sieving their range.
//!
//! Each power of each prime up to the square root is noted at its multiples. What the noted primes
//! leave of a number is then 1 or a prime.

use std::iter;

use crate::{Cached, factor_u64, primes};

/// The longest range that is sieved at once. Its rows fit the second-level cache.
const MAX_SPAN: u64 = 1 << 12;

/// Fewer numbers do not repay setting the sieve up.
const MIN_NUMBERS: u64 = 64;

/// A row costs about a tenth of what factoring the easiest numbers alone does.
const MAX_SPAN_PER_NUMBER: u64 = 8;

/// Each sieving prime costs a division, and this allows some twenty of them for each number.
const MAX_ROOT_PER_NUMBER: u64 = 256;

const MAX_ROOT: u64 = MAX_SPAN * MAX_ROOT_PER_NUMBER;

/// As many as make a row one cache line. One number in a thousand has more, and is factored alone.
const ROW_PRIMES: usize = 13;

fn sieving_primes() -> &'static [u32] {
    static CACHED: Cached<Vec<u32>> = Cached::new();
    CACHED.get_or_compute(|| primes(..=MAX_ROOT).map(|prime| prime as u32).collect())
}

/// Calls `visit` with the index and the prime factors of each number in turn. The primes ascend,
/// and each comes as often as it divides the number. There are none for 0 and 1.
///
/// Neighbours in the slice that are close in value and below 2^40, as in a range, cost
/// O(log log n) each. Any other number costs what [`factor_u64`] does. The factors are multiplied
/// back before they are shown.
///
/// # Examples
/// ```
/// let mut found = Vec::new();
/// kuttaka::batch::prime_factors_u64(&[12, 13, 1], |_, primes| found.push(primes.to_vec()));
/// assert_eq!(found, [vec![2, 2, 3], vec![13], vec![]]);
/// ```
pub fn prime_factors_u64(numbers: &[u64], mut visit: impl FnMut(usize, &[u64])) {
    let (mut rows, mut primes) = (Vec::new(), [0; u64::BITS as usize]);
    let mut start = 0;
    while start < numbers.len() {
        let stretch = Stretch::at_front_of(&numbers[start..]);
        rows.clear();
        if stretch.is_worth_sieving() {
            stretch.sieve(&mut rows);
        }
        for (index, &n) in (start..).zip(&numbers[start..][..stretch.count]) {
            let count = match rows.get((n - stretch.low) as usize) {
                Some(row) if row.count as usize <= ROW_PRIMES && n > 0 => {
                    row.complete(n, &mut primes)
                }
                _ => factor_alone(n, &mut primes),
            };
            visit(index, &primes[..count]);
        }
        start += stretch.count;
    }
}

type Primes = [u64; u64::BITS as usize];

/// Writes the primes of `n`, and returns their number.
#[inline(never)]
fn factor_alone(n: u64, primes: &mut Primes) -> usize {
    let found = factor_u64(n).flat_map(|(prime, times)| iter::repeat_n(prime, times as usize));
    found.fold(0, |count, prime| {
        primes[count] = prime;
        count + 1
    })
}

/// The first `count` numbers of a slice, which lie in `low..=high`.
struct Stretch {
    count: usize,
    low: u64,
    high: u64,
}

impl Stretch {
    fn at_front_of(numbers: &[u64]) -> Self {
        let (mut count, mut low, mut high) = (0, u64::MAX, 0);
        for &n in numbers {
            if high.max(n) - low.min(n) >= MAX_SPAN {
                break;
            }
            (count, low, high) = (count + 1, low.min(n), high.max(n));
        }
        Self { count, low, high }
    }

    fn is_worth_sieving(&self) -> bool {
        let count = self.count as u64;
        count >= MIN_NUMBERS
            && (self.high - self.low) / MAX_SPAN_PER_NUMBER < count
            && self.high.isqrt() <= count.min(MAX_SPAN) * MAX_ROOT_PER_NUMBER
    }

    /// Gives the empty `rows` one for each number from `low` to `high`.
    fn sieve(&self, rows: &mut Vec<Row>) {
        rows.resize((self.high - self.low) as usize + 1, Row::EMPTY);
        let (rows, root) = (&mut rows[..], self.high.isqrt());
        let count = sieving_primes().partition_point(|&prime| u64::from(prime) <= root);
        for &prime in &sieving_primes()[..count] {
            let mut power = u64::from(prime);
            while power <= self.high {
                let mut place = self.low.next_multiple_of(power) - self.low;
                if place >= rows.len() as u64 {
                    // No higher power has a multiple here either.
                    break;
                }
                while place < rows.len() as u64 {
                    rows[place as usize].note(prime);
                    place += power;
                }
                power = power.saturating_mul(prime.into());
            }
        }
    }
}

/// The small primes of one number.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row {
    product: u64,
    /// How many were noted. If that is more than there is room for, the row is of no use.
    count: u32,
    primes: [u32; ROW_PRIMES],
}

impl Row {
    const EMPTY: Self = Self {
        product: 1,
        count: 0,
        primes: [0; ROW_PRIMES],
    };

    #[inline]
    fn note(&mut self, prime: u32) {
        if let Some(slot) = self.primes.get_mut(self.count as usize) {
            *slot = prime;
        }
        self.count += 1;
        // Only the row of 0 can wrap.
        self.product = self.product.wrapping_mul(prime.into());
    }

    /// Writes all the primes of this row's number `n > 0`, and returns how many there are.
    #[inline]
    fn complete(&self, n: u64, primes: &mut Primes) -> usize {
        let (count, rest) = (self.count as usize, n / self.product);
        assert!(rest * self.product == n, "the factors must multiply back");
        // Copying the whole row spares a branch that could not be predicted.
        primes[..ROW_PRIMES].copy_from_slice(&self.primes.map(u64::from));
        primes[count] = rest;
        count + usize::from(rest > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(numbers: &[u64]) {
        let mut visited = 0;
        prime_factors_u64(numbers, |index, primes| {
            let n = numbers[visited];
            assert_eq!(index, visited);
            assert!(primes.is_sorted() && primes.iter().product::<u64>() == n.max(1));
            assert!(primes.iter().copied().all(crate::is_prime), "{n}");
            visited += 1;
        });
        assert_eq!(visited, numbers.len());
    }

    #[test]
    fn ranges_give_ascending_primes_that_multiply_back() {
        check(&[]);
        check(&Vec::from_iter(0..70_000));
        for end in 60..130 {
            check(&Vec::from_iter(0..end));
        }
        // The last of each is a square, a high power, or at the edge of what is sieved.
        let square = 1_048_573u64.pow(2);
        for last in [4093 * 4093, 3u64.pow(20), 1 << 32, square, 1 << 40, 1 << 41] {
            check(&Vec::from_iter(last - (MAX_SPAN - 1)..=last));
        }
        check(&Vec::from_iter(u64::MAX - 100..=u64::MAX));
    }

    #[test]
    fn numbers_may_repeat_skip_and_come_in_any_order() {
        check(&[0; 100]);
        check(&[1; 100]);
        check(&[49; 5000]);
        check(&Vec::from_iter((1_000_000..1_020_000).rev().step_by(3)));
        check(&Vec::from_iter((0..9000).map(|i| 77_777 + i * i % 4099)));
        let with_strays = (0..9000).map(|i| if i % 500 == 0 { i << 40 } else { i });
        check(&Vec::from_iter(with_strays));
    }
}
