//! Counting the primes of a range by sieving it.

use std::ops::ControlFlow;

use kuttaka_kernels::Kernels;
use kuttaka_kernels::prime_count::Ranks;
use kuttaka_kernels::wheel::{self, SPAN};

use super::plan::{Plan, pays_to_complete};
use super::window::Window;
use super::{FIRST_SIEVED, WHEEL_PRIMES, clamped, first_long, stream_primes, tuning};
use crate::control::{Poller, Threads, to_the_end};
use crate::{Control, Integer, Stage, Stopped};

/// The number of primes in `low..=high`, on all cores. Above 2^64 they are probable primes.
pub(crate) fn count_by_sieve(
    low: &Integer,
    high: &Integer,
    control: &Control,
) -> Result<u64, Stopped> {
    let (first, last) = (clamped(low), clamped(high));
    let words = wheel_primes(first, last) + count_words(first.max(FIRST_SIEVED), last, control)?;
    Ok(words + count_by_listing(low.max(&first_long()), high, control)?)
}

/// The nanoseconds that [`count_by_sieve`] is expected to take on one thread.
pub(crate) fn sieve_cost(low: &Integer, high: &Integer) -> f64 {
    let (first, last) = (clamped(low), clamped(high));
    let words = match last.checked_sub(first) {
        None | Some(0) => 0.0,
        Some(width) if pays_to_complete(width, last) => {
            tuning::complete_time(width as f64, last.isqrt())
        }
        Some(width) => tuning::partial_time(width as f64, Integer::from(last).bit_length()),
    };
    let long_width = high + 1u64 - low.max(&first_long());
    let excess = long_width.bit_length().saturating_sub(64);
    let long_width = match long_width.is_positive() {
        true => clamped(&(long_width >> excess)) as f64 * (excess as f64).exp2(),
        false => 0.0,
    };
    words + tuning::partial_time(long_width, high.bit_length())
}

fn wheel_primes(low: u64, high: u64) -> u64 {
    let is_within = |&&prime: &&u32| (low..=high).contains(&prime.into());
    WHEEL_PRIMES.iter().filter(is_within).count() as u64
}

/// Gives each thread long windows, since each window sets up all the sieving primes anew.
fn count_words(low: u64, high: u64, control: &Control) -> Result<u64, Stopped> {
    if low > high {
        return Ok(0);
    }
    let (width, root) = (high - low + 1, high.isqrt());
    let time = tuning::complete_time(width as f64, root);
    let threads = match (time / tuning::MIN_THREAD_TIME) as u64 {
        0 | 1 => 1,
        worthwhile => worthwhile.min(control.threads().get() as u64).min(width),
    };
    if !pays_to_complete(width / threads, high) {
        return count_by_listing(&low.into(), &high.into(), control);
    }
    let least_time = tuning::setup_time(root) / tuning::MAX_SETUP_SHARE + tuning::MIN_THREAD_TIME;
    let rounds = (time / threads as f64 / least_time).min(tuning::MAX_WINDOWS_PER_THREAD) as u64;
    let windows = match threads {
        1 => 1,
        _ => width.min(threads * rounds.max(1)),
    };
    let edge = |index: u64| (u128::from(width) * u128::from(index) / u128::from(windows)) as u64;

    let bits = Integer::from(high).bit_length();
    let progress = Poller::of_stage(control, Stage::Sieve, bits, Some(width.div_ceil(SPAN)));
    let count_window = |count: &mut u64, index: u64| {
        let plan = Plan::complete(low + edge(index), low + (edge(index + 1) - 1));
        let mut window = Window::new(plan);
        while window.advance(control)? {
            *count += wheel::count(Kernels::active(), window.segment());
            progress.advance(window.segment().len() as u64)?;
        }
        Ok(())
    };
    let workers = Threads::new(control).at_most(threads as usize);
    Ok(workers.for_each(windows, || 0, count_window)?.iter().sum())
}

/// For ranges whose time goes into testing survivors.
fn count_by_listing(low: &Integer, high: &Integer, control: &Control) -> Result<u64, Stopped> {
    let mut total = 0;
    if low <= high {
        stream_primes(
            low,
            high,
            control,
            |batch, count| *count = batch.offsets().len() as u64,
            |count: &mut u64| {
                total += *count;
                ControlFlow::Continue(())
            },
        )?;
    }
    Ok(total)
}

/// Counts the primes from a fixed start to each of many ascending bounds. It always sieves to the
/// square root, so the range should be no shorter than that.
pub(crate) struct Counter {
    low: u64,
    window: Option<Window>,
    /// Of the bytes last read from the window. They end before the byte `end`, counted among all.
    ranks: Ranks,
    end: u64,
    /// The primes from 7 on before those bytes.
    passed: u64,
}

impl Counter {
    pub(crate) fn new(low: u64, high: u64) -> Self {
        let first = low.max(FIRST_SIEVED);
        Self {
            low,
            window: (first <= high).then(|| Window::new(Plan::complete(first, high))),
            ranks: Ranks::new(Kernels::active(), &[], 0),
            end: first / SPAN,
            passed: 0,
        }
    }

    /// The number of primes in `low..=n`. From call to call `n` may not fall, nor pass `high`.
    #[inline]
    pub(crate) fn count_to(&mut self, n: u64) -> u64 {
        let smallest = if self.low < FIRST_SIEVED {
            wheel_primes(self.low, n)
        } else {
            0
        };
        if n < self.low.max(FIRST_SIEVED) {
            return smallest;
        }
        while n / SPAN >= self.end {
            self.read_on();
        }
        smallest + self.passed + self.ranks.rank(n)
    }

    fn read_on(&mut self) {
        let read = (self.window.as_mut())
            .and_then(|window| to_the_end(|control| window.read(tuning::RANKED_BYTES, control)));
        let (_, bytes) = read.expect("the bound is within the range");
        self.passed += self.ranks.count();
        self.ranks.index_bytes(SPAN * self.end, bytes);
        self.end += bytes.len() as u64;
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::{is_prime, primes, primes_between};

    fn count(low: impl Into<Integer>, high: impl Into<Integer>, threads: usize) -> u64 {
        let control = Control::new().with_threads(NonZeroUsize::new(threads).unwrap());
        count_by_sieve(&low.into(), &high.into(), &control).unwrap()
    }

    #[test]
    fn every_small_range_is_counted_both_ways() {
        for low in 0..70u64 {
            for high in 0..130 {
                let mut counter = Counter::new(low, high);
                let mut expected = 0;
                for n in 0..=high {
                    expected += u64::from(n >= low && is_prime(n));
                    assert_eq!(counter.count_to(n), expected, "{low} {high} {n}");
                }
                assert_eq!(count(low, high, 2), expected, "{low} {high}");
            }
        }
    }

    #[test]
    fn a_counter_steps_at_each_prime_and_skips_whole_segments() {
        let low = 1_000_003;
        let mut counter = Counter::new(low, 100_000_000);
        for (prime, before) in primes(low..low + 2 * tuning::SEGMENT_WIDTH).zip(0..) {
            assert_eq!(counter.count_to(prime - 1), before);
            assert_eq!(counter.count_to(prime), before + 1);
        }
        assert_eq!(counter.count_to(100_000_000), 5_761_455 - 78_498);
    }

    #[test]
    fn any_number_of_threads_gives_the_same_count() {
        let (low, high) = (first_long() - 100_000, first_long() + 30_000);
        let across = primes_between(&low, &high).fold(0, |count, _| count + 1);
        for threads in [1, 2, 7] {
            assert_eq!(count(-5, 200_000_000, threads), 11_078_937);
            assert_eq!(count(&low, &high, threads), across);
        }
    }

    #[test]
    fn the_cost_is_never_undefined_and_grows_with_the_range() {
        let bounds = [-9, 0, 10, 30, 63, 64, 65, 2000].map(|bits: i32| match bits {
            ..0 => -first_long(),
            _ => Integer::ONE << bits as u32,
        });
        for low in &bounds {
            let costs = bounds.each_ref().map(|high| sieve_cost(low, high));
            assert!(costs[0] == 0.0 && costs.is_sorted(), "{costs:?}");
        }
    }
}
