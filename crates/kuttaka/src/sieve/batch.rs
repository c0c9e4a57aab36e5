//! From sieved bytes to primes. After a partial sieve the survivors are tested, in vector lanes
//! where the CPU and their size allow.

use kuttaka_kernels::{Kernels, POWER_LANES, wheel};

use super::tuning;
use crate::control::Poller;
use crate::prime::bpsw;
use crate::{Control, Integer, Modulus, Stopped, batch};

/// Consecutive primes, as distances from one number. [`stream_primes`](crate::stream_primes) makes
/// them, and has an example.
#[derive(Clone, Debug, Default)]
pub struct PrimeBatch {
    pub(super) start: Integer,
    pub(super) offsets: Vec<u32>,
}

impl PrimeBatch {
    /// The number that the offsets count from. If it is below 2^64, so is every prime.
    #[must_use]
    pub fn start(&self) -> &Integer {
        &self.start
    }

    /// How far each prime is from [`start`](Self::start), ascending.
    #[must_use]
    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    /// The primes themselves, ascending.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Integer> + ExactSizeIterator {
        self.offsets.iter().map(|&offset| &self.start + offset)
    }

    /// Becomes the primes of `bytes`, which start at `start` and lie within one window.
    pub(super) fn fill(
        &mut self,
        start: Integer,
        bytes: &[u8],
        is_complete: bool,
        control: &Control,
    ) -> Result<(), Stopped> {
        wheel::extract(Kernels::active(), bytes, 0, &mut self.offsets);
        self.start = start;
        let Some(&first) = self.offsets.first() else {
            return Ok(());
        };
        if is_complete {
            return Ok(());
        }
        // The byte that holds 2^64 starts below it.
        self.start += first;
        self.offsets.iter_mut().for_each(|offset| *offset -= first);

        let verdicts = if let Ok(start) = u64::try_from(&self.start) {
            let words = self.offsets.iter().map(|&it| start + u64::from(it));
            batch::is_prime_u64(&words.collect::<Vec<_>>())
        } else {
            let mut verdicts = Vec::with_capacity(self.offsets.len());
            for group in self.offsets.chunks(group_size(&self.start)) {
                for (n, is_suspect) in suspects(&self.start, group) {
                    verdicts.push(is_suspect && passes(&n, control)?);
                }
                control.check()?;
            }
            verdicts
        };
        let mut verdicts = verdicts.into_iter();
        self.offsets.retain(|_| verdicts.next() == Some(true));
        Ok(())
    }
}

/// How many survivors near `n` are best tested together.
pub(super) fn group_size(n: &Integer) -> usize {
    let has_lanes = Kernels::active().vector.is_some();
    if has_lanes && tuning::LANE_TEST_BITS.contains(&n.bit_length()) {
        POWER_LANES
    } else {
        1
    }
}

/// The odd numbers `start + offset`, each with whether it may be prime. Several at once take a
/// Fermat test in lanes, which leaves hardly any composite.
pub(super) fn suspects(start: &Integer, offsets: &[u32]) -> Vec<(Integer, bool)> {
    let numbers = offsets.iter().map(|&offset| start + offset);
    if offsets.len() == 1 {
        return numbers.map(|n| (n, true)).collect();
    }
    let two = Integer::from(2);
    let prepare = |n: Integer| (&n - 1u64, Modulus::new(n).expect("a survivor is positive"));
    let tests: Vec<_> = numbers.clone().map(prepare).collect();
    let problems: Vec<_> = (tests.iter())
        .map(|(exponent, modulus)| (&two, exponent, modulus))
        .collect();
    let powers = batch::pow(&problems).into_iter();
    (numbers.zip(powers.map(|power| power.is_ok_and(|it| it.is_one())))).collect()
}

/// Whether the odd `n` is a probable prime.
pub(super) fn passes(n: &Integer, control: &Control) -> Result<bool, Stopped> {
    // The progress that matters is the search's, not that of one test among many.
    bpsw::passes(n, &mut Poller::relaying(&|_| control.check()))
}
