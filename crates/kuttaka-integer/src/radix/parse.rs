//! Text to integers.

use std::str::FromStr;

use kuttaka_kernels::word::{split, wide_mul};
use kuttaka_kernels::{Buffer, Kernels};

use super::powers::Powers;
use super::{DECIMAL, RADICES, Radix, chunks, digits};
use crate::Integer;
use crate::control::checkpoint_in_loop;

/// Why a text is not an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseIntegerError {
    /// There are no digits.
    #[error("an integer needs at least one digit")]
    Empty,
    /// A character is not a digit of the radix.
    #[error("invalid digit at byte {position}")]
    InvalidDigit {
        /// The offset in bytes of the first such character.
        position: usize,
    },
    /// The radix is not from 2 to 36.
    #[error("the radix must be from 2 to 36, not {radix}")]
    InvalidRadix {
        /// The radix asked for.
        radix: u32,
    },
}

/// Reads decimal digits, as [`Integer::from_str_radix`] does.
impl FromStr for Integer {
    type Err = ParseIntegerError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, ParseIntegerError> {
        Self::from_str_radix(text, 10)
    }
}

impl Integer {
    /// Reads an optional `+` or `-` and then digits in `radix`, in either case. As for Rust's
    /// primitives, spaces, underscores and prefixes such as `0x` are errors.
    ///
    /// Costs O(n) if `radix` is a power of two, and otherwise O(M(n) log n).
    ///
    /// # Errors
    /// [`ParseIntegerError`], with the position of a bad digit.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::{Integer, ParseIntegerError};
    /// assert_eq!(Integer::from_str_radix("-fF", 16), Ok(Integer::from(-255)));
    /// let error = Integer::from_str_radix("102", 2).unwrap_err();
    /// assert_eq!(error, ParseIntegerError::InvalidDigit { position: 2 });
    /// ```
    #[inline]
    pub fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntegerError> {
        Self::from_ascii_radix(text.as_bytes(), radix)
    }

    /// [`from_str_radix`](Self::from_str_radix) on bytes, which need not be UTF-8. Costs the same.
    ///
    /// # Errors
    /// [`ParseIntegerError`], with the position of a bad digit.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from_ascii_radix(b"+007", 10), Ok(7.into()));
    /// ```
    #[inline]
    pub fn from_ascii_radix(text: &[u8], radix: u32) -> Result<Self, ParseIntegerError> {
        if !RADICES.contains(&radix) {
            return Err(ParseIntegerError::InvalidRadix { radix });
        }
        let (negative, digits) = match text {
            [sign @ (b'+' | b'-'), digits @ ..] => (*sign == b'-', digits),
            _ => (false, text),
        };
        if digits.is_empty() {
            return Err(ParseIntegerError::Empty);
        }
        let value = match radix {
            10 => read(negative, digits, &DECIMAL),
            _ => read_in_any_radix(negative, digits, radix),
        };
        value.ok_or_else(|| {
            let is_digit = |&&symbol: &&u8| digits::value(symbol, radix.into()).is_some();
            let valid = digits.iter().take_while(is_digit).count();
            ParseIntegerError::InvalidDigit {
                position: text.len() - digits.len() + valid,
            }
        })
    }
}

fn read_in_any_radix(negative: bool, text: &[u8], radix: u32) -> Option<Integer> {
    read(negative, text, &Radix::of(radix))
}

#[inline(always)]
fn read(negative: bool, text: &[u8], radix: &Radix) -> Option<Integer> {
    let width = radix.chunk_digits;
    if text.len() <= 2 * width {
        let (high, low) = text.split_at(text.len().saturating_sub(width));
        let high = wide_mul(digits::read_chunk(high, radix)?, radix.chunk.divisor());
        return Some(Integer::from_u128(
            negative,
            high + u128::from(digits::read_chunk(low, radix)?),
        ));
    }
    read_long(negative, text, radix)
}

fn read_long(negative: bool, text: &[u8], radix: &Radix) -> Option<Integer> {
    let width = radix.chunk_digits;
    let mut words = Buffer::dirty(text.len().div_ceil(width));
    for (index, (word, chunk)) in (0..).zip(words.iter_mut().zip(text.rchunks(width))) {
        checkpoint_in_loop(index);
        *word = digits::read_chunk(chunk, radix)?;
    }
    match radix.digit_bits() {
        Some(digit_bits) => close_gaps(&mut words, digit_bits * width as u64),
        None => chunks::join(
            &Powers::new(Kernels::active(), radix, words.len()),
            &mut words,
        ),
    }
    Some(Integer::from_buffer(negative, words))
}

/// Packs words of `chunk_bits < 64` bits each into limbs.
fn close_gaps(words: &mut [u64], chunk_bits: u64) {
    for index in 1..words.len() {
        let position = index as u64 * chunk_bits;
        let [low, high] = split(u128::from(std::mem::take(&mut words[index])) << (position % 64));
        let limb = (position / 64) as usize;
        words[limb] |= low;
        words[limb + 1] |= high;
    }
}
