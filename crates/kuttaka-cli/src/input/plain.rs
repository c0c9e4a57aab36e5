//! The fast way through the common layouts: decimal integers, with nothing unusual between them.
//!
//! What is accepted here, [`line`](super::line) and [`fields`](super::fields) would split alike.

use std::ops::Range;

use kuttaka_kernels::word::decimal::count_digits;

use super::fields::Separator;
use super::line::run_length;

/// A line with more is rare, and is left to the code that enforces the limits.
const MAX_FIELDS: usize = 64;

/// Takes the integers of a plain problem.
pub trait Sink {
    /// Takes the decimal integer that begins at `start`, if one does, and returns where it ends.
    fn take_number(&mut self, text: &[u8], start: usize) -> Option<usize>;
}

/// Keeps only their places.
impl Sink for Vec<Range<usize>> {
    fn take_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        number_end(text, start).inspect(|&end| self.push(start..end))
    }
}

/// Splits a line of integers that have the same separator between them, and perhaps spaces after
/// it. Unless the line `is_row`, it must have just one.
///
/// Returns where the next line begins, or `None` for any other line.
#[inline(always)]
pub fn split_line(
    text: &[u8],
    mut start: usize,
    is_row: bool,
    sink: &mut impl Sink,
) -> Option<usize> {
    let mut separator = None;
    for _ in 0..MAX_FIELDS {
        let end = sink.take_number(text, start)?;
        if separator == Some(b',') && end - start == "000".len() {
            // The comma may group digits.
            return None;
        }
        match *text.get(end)? {
            b'\n' => return Some(end + 1),
            b'\r' => return Some(end + 1 + usize::from(text.get(end + 1) == Some(&b'\n'))),
            byte @ (b' ' | b'\t' | b',' | b';')
                if is_row && *separator.get_or_insert(byte) == byte => {}
            _ => return None,
        }
        start = end + 1;
        start += run_length(&text[start..], |byte| byte == b' ');
    }
    None
}

/// Takes the integer after the one `separator` at `position`, in a line that ends where `text`
/// does. Returns where the integer ends.
#[inline]
pub fn next_field(
    text: &[u8],
    position: usize,
    separator: Separator,
    sink: &mut impl Sink,
) -> Option<usize> {
    let mark = separator.byte();
    if *text.get(position)? != mark {
        return None;
    }
    let end = sink.take_number(text, position + 1)?;
    (text.get(end).is_none_or(|&byte| byte == mark)).then_some(end)
}

/// Where the decimal integer that begins at `start` ends, if one does.
#[inline]
pub fn number_end(text: &[u8], start: usize) -> Option<usize> {
    let first_digit = start + usize::from(*text.get(start)? == b'-');
    let mut end = first_digit;
    while let Some(&block) = text[end..].first_chunk() {
        let digits = count_digits(block);
        end += digits;
        if digits < block.len() {
            return (end > first_digit).then_some(end);
        }
    }
    end += run_length(&text[end..], |byte| byte.is_ascii_digit());
    (end > first_digit).then_some(end)
}
