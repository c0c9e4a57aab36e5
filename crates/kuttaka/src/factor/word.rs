//! Factoring a single word, without allocation.

use std::fmt;
use std::iter::FusedIterator;

use kuttaka_kernels::Kernels;
use kuttaka_kernels::word::TrialBlock;

use super::ecm::tiny::Ladder;
use super::rho;
use super::tuning::Tuning;
use crate::control::Poller;
use crate::prime::bpsw;
use crate::prime::trial::MAX_PRIMES_IN_WORD;

/// The blocks of primes for trial division. These reach 17,881, and their inverses and bounds fit
/// the first-level cache; twice as many would cost about what they saved.
const TRIAL_BLOCKS: usize = 32;

/// Up to this length, what Hart's method leaves goes to rho, which ends before curves could.
const MAX_RHO_BITS: u32 = 35;

/// The effort after which curves give way to rho, which cannot fail. A random word almost never
/// needs so much.
const MAX_CURVE_EFFORT: u64 = 20_000;

static TRIAL_PRIMES: [TrialBlock; TRIAL_BLOCKS] = {
    let mut is_composite = [false; 1 << 16];
    let mut blocks = [TrialBlock::new([1; _]); _];
    let (mut primes, mut count, mut n) = ([0; TrialBlock::LEN], 0, 3);
    while count < TRIAL_BLOCKS * TrialBlock::LEN {
        if !is_composite[n] {
            primes[count % TrialBlock::LEN] = n as u16;
            count += 1;
            if count % TrialBlock::LEN == 0 {
                blocks[count / TrialBlock::LEN - 1] = TrialBlock::new(primes);
            }
            let mut multiple = n * n;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += 2 * n;
            }
        }
        n += 2;
    }
    blocks
};

/// What trial division leaves is prime if it is no more than this.
const MAX_SURELY_PRIME: u64 = TRIAL_PRIMES[TRIAL_BLOCKS - 1]
    .prime(TrialBlock::LEN - 1)
    .pow(2);

/// The prime factors of `n` as `(prime, exponent)`, ascending. There are none for 0 and 1.
///
/// Every prime is proven, and the factors are multiplied back before they are returned. Costs trial
/// division, and at worst some tens of thousands of modular products on elliptic curves, when `n`
/// is the product of two primes of like size. Nothing is allocated but a few tables, once.
///
/// # Examples
/// ```
/// let factors: Vec<_> = kuttaka::factor_u64(3000).collect();
/// assert_eq!(factors, [(2, 3), (3, 1), (5, 3)]);
/// ```
pub fn factor_u64(n: u64) -> WordFactors {
    let mut factors = WordFactors {
        entries: [(0, 0); MAX_PRIMES_IN_WORD],
        start: 0,
        end: 0,
    };
    if n == 0 {
        return factors;
    }
    match factors.remove_small_primes(n) {
        1 => {}
        prime @ ..=MAX_SURELY_PRIME => factors.push(prime, 1),
        rest => factors.add_large_primes(rest),
    }
    factors
}

/// A proper divisor of an odd composite. Quickest when that has two primes of like size.
pub(crate) fn split_word(n: u64) -> u64 {
    match as_square_or_cube(n) {
        Some((root, _)) => root,
        None => find_divisor(n, &mut Ladder::at_top()),
    }
}

fn find_divisor(n: u64, ladder: &mut Ladder) -> u64 {
    let bits = n.ilog2() + 1;
    // Some ∛n steps split nearly every number.
    if bits <= Tuning::active().max_hart_bits
        && let Some(divisor) = Kernels::active().hart_divisor(n, 1 << (bits / 3))
    {
        return divisor;
    }
    let (by_curves, n) = (bits > MAX_RHO_BITS, n.into());
    let divisor = by_curves.then(|| ladder.climb(&n, MAX_CURVE_EFFORT));
    let divisor = divisor.flatten().unwrap_or_else(|| {
        Poller::to_the_end(|poller| rho::find_divisor(&n, &mut { u64::MAX }, 0, poller))
            .expect("a word needs far fewer steps")
    });
    u64::try_from(divisor).expect("a divisor of a word is a word")
}

/// The iterator that [`factor_u64`] returns.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct WordFactors {
    entries: [(u64, u32); MAX_PRIMES_IN_WORD],
    start: usize,
    end: usize,
}

impl WordFactors {
    /// The pairs that the iterator has yet to yield.
    ///
    /// ```
    /// assert_eq!(kuttaka::factor_u64(12).as_slice(), [(2, 2), (3, 1)]);
    /// ```
    #[inline]
    #[must_use]
    pub fn as_slice(&self) -> &[(u64, u32)] {
        &self.entries[self.start..self.end]
    }

    /// Returns what is left of `n > 0`: 1, a prime, or a number with none of the trial primes. Each
    /// quotient is multiplied back.
    #[inline]
    fn remove_small_primes(&mut self, mut n: u64) -> u64 {
        // Written whether or not it counts, since a branch here could not be predicted.
        let twos = n.trailing_zeros();
        (self.entries[0], self.end) = ((2, twos), usize::from(twos > 0));
        n >>= twos;

        let (kernels, mut blocks) = (Kernels::active(), &TRIAL_PRIMES[..]);
        while blocks.first().is_some_and(|next| next.prime(0).pow(2) <= n) {
            let mut suspects = kernels.first_suspects(n, blocks);
            if suspects.mask == 0 {
                break;
            }
            let block = &blocks[suspects.block];
            while suspects.mask != 0 {
                let (index, mut exponent) = (suspects.mask.trailing_zeros() as usize, 0);
                suspects.mask &= suspects.mask - 1;
                while let Some(quotient) = block.quotient(index, n) {
                    n = quotient;
                    exponent += 1;
                }
                if exponent > 0 {
                    self.push(block.prime(index), exponent);
                }
            }
            blocks = &blocks[suspects.block + 1..];
        }
        n
    }

    /// Records the primes of `n`, which has none of the trial primes.
    fn add_large_primes(&mut self, n: u64) {
        let small_primes = self.end;
        self.split(n, 1, Ladder::after(0));
        let product = self.as_slice()[small_primes..]
            .iter()
            .try_fold(1u64, |product, &(prime, exponent)| {
                product.checked_mul(prime.checked_pow(exponent)?)
            });
        assert_eq!(product, Some(n), "the factors must multiply back");
    }

    fn split(&mut self, n: u64, exponent: u32, mut ladder: Ladder) {
        if n <= MAX_SURELY_PRIME || bpsw::passes_to_the_end(&n.into()) {
            self.insert(n, exponent);
        } else if let Some((root, k)) = as_square_or_cube(n) {
            self.split(root, exponent * k, ladder);
        } else {
            let divisor = find_divisor(n, &mut ladder);
            self.split(divisor, exponent, ladder);
            self.split(n / divisor, exponent, ladder);
        }
    }

    /// Records a prime that is greater than all before it.
    #[inline]
    fn push(&mut self, prime: u64, exponent: u32) {
        self.entries[self.end] = (prime, exponent);
        self.end += 1;
    }

    /// Records a prime that may be out of order, or present already.
    fn insert(&mut self, prime: u64, exponent: u32) {
        match self
            .as_slice()
            .iter()
            .position(|&(other, _)| other >= prime)
        {
            None => self.push(prime, exponent),
            Some(index) if self.entries[index].0 == prime => self.entries[index].1 += exponent,
            Some(index) => {
                self.push(prime, exponent);
                self.entries[index..self.end].rotate_right(1);
            }
        }
    }
}

/// `(root, k)` with `root^k = n`. A fifth power has a root that is quickly found in any case.
fn as_square_or_cube(n: u64) -> Option<(u64, u32)> {
    // A root has at most 32 bits and the estimate some 50 good ones, so rounding finds it.
    let exact = |estimate: f64, k| {
        let root = (estimate + 0.5) as u64;
        (root.checked_pow(k) == Some(n)).then_some((root, k))
    };
    exact((n as f64).sqrt(), 2).or_else(|| exact((n as f64).cbrt(), 3))
}

impl Iterator for WordFactors {
    type Item = (u64, u32);

    #[inline]
    fn next(&mut self) -> Option<(u64, u32)> {
        let entry = *self.as_slice().first()?;
        self.start += 1;
        Some(entry)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.end - self.start, Some(self.end - self.start))
    }
}

impl ExactSizeIterator for WordFactors {}

impl FusedIterator for WordFactors {}

impl fmt::Debug for WordFactors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WordFactors")
            .field(&self.as_slice())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::for_each_tier;

    use super::*;
    use crate::{is_prime, next_prime};

    #[test]
    fn odd_composites_of_every_length_are_split() {
        let prime =
            |bits: u64, i: u64| u64::try_from(next_prime((1u64 << bits) / 97 * (49 + i))).unwrap();
        let mut numbers: Vec<u64> = (9..5000).step_by(2).filter(|&n| !is_prime(n)).collect();
        for (bits, i) in (10..=32).flat_map(|bits| (0..24).map(move |i| (bits, i))) {
            let (p, q) = (prime(bits, i), prime(bits, 47 - i));
            numbers.push(p * q);
            numbers.extend((2..7).filter_map(|k| p.checked_pow(k)));
            numbers.extend((p * p).checked_mul(q));
        }
        numbers.extend([3u64.pow(37), 5u64.pow(25), 7u64.pow(5), u64::MAX]);
        for_each_tier(|_| {
            for &n in &numbers {
                let divisor = split_word(n);
                assert!(1 < divisor && divisor < n && n % divisor == 0, "{n}");
            }
        });
    }
}
