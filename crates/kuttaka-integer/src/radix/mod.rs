//! Conversion between integers and digits in radix 2 to 36.
//!
//! Powers of two only regroup bits. Any other radix goes by way of *chunks*: digits in the largest
//! power of the radix that fits a limb, such as 10^19.

mod chunks;
mod count;
mod digits;
mod format;
mod parse;
mod powers;
mod print;

use std::ops::RangeInclusive;

use kuttaka_kernels::word::Reciprocal;
pub use parse::ParseIntegerError;

const RADICES: RangeInclusive<u32> = 2..=36;

/// A radix and its chunk.
struct Radix {
    radix: u64,
    chunk_digits: usize,
    /// `radix^chunk_digits`.
    chunk: Reciprocal,
    /// `LOG_SCALE·log₂ chunk`, rounded down.
    scaled_chunk_bits: u64,
}

const LOG_SCALE: u64 = 128;

const DECIMAL: Radix = Radix::new(10);

impl Radix {
    const fn new(radix: u64) -> Self {
        let chunk_digits = u64::MAX.ilog(radix);
        let chunk = radix.pow(chunk_digits);
        Self {
            radix,
            chunk_digits: chunk_digits as usize,
            chunk: Reciprocal::new(chunk),
            scaled_chunk_bits: scaled_log2(chunk),
        }
    }

    /// Panics unless `radix` is from 2 to 36.
    #[inline]
    fn of(radix: u32) -> Self {
        assert!(
            RADICES.contains(&radix),
            "the radix must be from 2 to 36, not {radix}"
        );
        if radix == 10 {
            DECIMAL
        } else {
            Self::new(radix.into())
        }
    }

    /// The bits in a digit, if that is a whole number.
    #[inline]
    fn digit_bits(&self) -> Option<u64> {
        self.radix
            .is_power_of_two()
            .then(|| self.radix.ilog2().into())
    }
}

/// Each squaring of the leading 32 bits yields one more bit of the logarithm. Truncation can only
/// lower the result.
const fn scaled_log2(x: u64) -> u64 {
    let (mut log, mut mantissa) = (x.ilog2() as u64, x << x.leading_zeros() >> 32);
    let mut scale = 1;
    while scale < LOG_SCALE {
        let square = mantissa * mantissa;
        log = 2 * log + (square >> 63);
        mantissa = square >> (31 + (square >> 63));
        scale *= 2;
    }
    log
}
