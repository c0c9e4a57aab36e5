//! From sieved bytes to primes. After a partial sieve the survivors are tested, in vector lanes
//! where the CPU and their size allow.

use kuttaka_kernels::{Kernels, wheel};

use super::tuning;
use crate::control::Poller;
use crate::prime::bpsw;
use crate::{Control, Integer, Stopped, batch};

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
            for group in self
                .offsets
                .chunks(tuning::test_lanes(self.start.bit_length()))
            {
                for verdict in test_group(&self.start, group, control)? {
                    verdicts.push(verdict?);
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

/// Whether each odd number `start + offset` is a probable prime. Several take the first half of the
/// test at once, in lanes; the rest is done only for the verdicts that are read.
pub(super) fn test_group(
    start: &Integer,
    offsets: &[u32],
    control: &Control,
) -> Result<impl Iterator<Item = Result<bool, Stopped>>, Stopped> {
    // The progress that matters is the search's, not that of one test among many.
    let relay = |_| control.check();
    let numbers = Vec::from_iter(offsets.iter().map(|&offset| start + offset));
    let first_half = match numbers.len() {
        1 => Vec::new(),
        _ => bpsw::pass_base_two(&numbers, &mut Poller::relaying(&relay))?,
    };
    Ok(numbers.into_iter().enumerate().map(move |(index, n)| {
        let poller = &mut Poller::relaying(&relay);
        match first_half.get(index) {
            Some(&passes) => Ok(passes && bpsw::passes_second(&n, poller)?),
            None => bpsw::passes(&n, poller),
        }
    }))
}
