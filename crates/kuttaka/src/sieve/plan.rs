//! Cuts a range into windows, and decides how deep to sieve each.
//!
//! The caller may want one prime or a billion, and a range without an end does not say which. So
//! the windows start short and grow, and the cost of setting up never runs far ahead of the work
//! already asked for.

use kuttaka_kernels::wheel::SPAN;

use super::{FIRST_SIEVED, clamped, first_long, tuning};
use crate::Integer;

/// A window `low..=high` that is not empty, starts at 7 or more, and has under 2^64 bytes.
pub(super) struct Plan {
    pub(super) low: Integer,
    pub(super) high: Integer,
    /// The bound on the sieving primes. It is below 2^32.
    pub(super) depth: u64,
    /// Whether that is deep enough to leave only primes.
    pub(super) is_complete: bool,
}

impl Plan {
    pub(super) fn complete(low: u64, high: u64) -> Self {
        debug_assert!(FIRST_SIEVED <= low && low <= high);
        Self {
            low: low.into(),
            high: high.into(),
            depth: high.isqrt(),
            is_complete: true,
        }
    }

    fn cheapest(low: Integer, high: Integer) -> Self {
        let width = clamped(&(&high - &low)).saturating_add(1);
        if let Ok(high) = u64::try_from(&high)
            && pays_to_complete(width, high)
        {
            return Self::complete(clamped(&low), high);
        }
        Self {
            depth: tuning::partial_depth(width as f64, high.bit_length()),
            is_complete: false,
            low,
            high,
        }
    }

    /// The number that the first byte starts at.
    pub(super) fn start(&self) -> Integer {
        &self.low - self.low.rem_euclid_u64(SPAN)
    }

    /// How many bytes to turn into primes in one step: `most`, or fewer if there are tests to do.
    pub(super) fn step_bytes(&self, most: usize) -> usize {
        match self.is_complete {
            true => most.max(1),
            false => tuning::tested_bytes(self.high.bit_length()).min(most.max(1)),
        }
    }
}

/// Whether `width` numbers up to `high` are sieved to the end sooner than their survivors are tested.
pub(super) fn pays_to_complete(width: u64, high: u64) -> bool {
    let bits = u64::from(u64::BITS - high.leading_zeros());
    tuning::complete_time(width as f64, high.isqrt()) <= tuning::partial_time(width as f64, bits)
}

/// The windows of a range, from one of its ends. None has both words and longer numbers.
pub(super) struct Schedule {
    /// What is left of the range.
    low: Integer,
    high: Integer,
    covered: u64,
}

impl Schedule {
    /// Covers what `low..=high` has from 7 on.
    pub(super) fn new(low: &Integer, high: &Integer) -> Self {
        Self {
            low: low.clone().max(FIRST_SIEVED.into()),
            high: high.clone(),
            covered: 0,
        }
    }

    /// Says that the whole range will be read, so that the windows need not grow by stages.
    pub(super) fn commit(&mut self) {
        self.covered = u64::MAX;
    }

    pub(super) fn is_done(&self) -> bool {
        self.low > self.high
    }

    /// The lowest window left. If `is_kept`, its bytes will all be in memory at once.
    pub(super) fn next_up(&mut self, is_kept: bool) -> Option<Plan> {
        let width = self.next_width(true, is_kept)?;
        let mut high = &self.low + (width - 1);
        if self.low < first_long() {
            high = clamped(&high).into();
        }
        let low = std::mem::replace(&mut self.low, &high + 1u64);
        Some(Plan::cheapest(low, high))
    }

    /// The highest window left, whose bytes will all be in memory at once.
    pub(super) fn next_down(&mut self) -> Option<Plan> {
        let width = self.next_width(false, true)?;
        let mut low = &self.high - (width - 1);
        if self.high >= first_long() {
            low = low.max(first_long());
        }
        let high = std::mem::replace(&mut self.high, &low - 1u64);
        Some(Plan::cheapest(low, high))
    }

    fn next_width(&mut self, is_up: bool, is_kept: bool) -> Option<u64> {
        if self.is_done() {
            return None;
        }
        let edge = if is_up { &self.low } else { &self.high };
        let left = clamped(&(&self.high - &self.low)).saturating_add(1);
        let word = u64::try_from(edge).ok();
        let most = match word {
            Some(_) if !is_kept => left,
            _ => left.min(tuning::kept_width(edge)),
        };
        let grown = (self.covered.saturating_mul(tuning::GROWTH))
            .max(tuning::first_width(edge.bit_length()));
        let foreseen = grown.saturating_mul(tuning::FORESIGHT);
        let has_grown_up = foreseen >= tuning::SEGMENT_WIDTH
            && word.is_some_and(|edge| pays_to_complete(foreseen.min(most), edge));
        // A short remainder is not worth a window of its own.
        let width = if has_grown_up || most / 2 <= grown {
            most
        } else {
            grown
        };
        self.covered = self.covered.saturating_add(width);
        Some(width)
    }
}
