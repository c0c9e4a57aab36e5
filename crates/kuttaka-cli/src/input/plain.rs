//! The fast way through the common layouts: decimal integers, with nothing unusual between them.
//!
//! What is accepted here, [`line`](super::line) and [`row`](super::row) would split alike.

use std::ops::Range;

use kuttaka_calculator::spelling::run_length;

use super::fields::ROW_END;
pub use super::fields::number_end;

/// A line with more is rare, and is left to the code that enforces the limits.
pub const MAX_FIELDS: usize = 64;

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

/// Takes a line that is one integer. Returns where the next line begins.
#[inline(always)]
pub fn lone_number(text: &[u8], start: usize, sink: &mut impl Sink) -> Option<usize> {
    let end = sink.take_number(text, start)?;
    match *text.get(end)? {
        b'\n' | ROW_END => Some(end + 1),
        b'\r' => Some(after_carriage_return(text, end)),
        _ => None,
    }
}

/// Splits a line of integers that have the same separator between them, and perhaps spaces after
/// it. If the file has a `separator`, it must be that one.
///
/// Returns where the next line begins, or `None` for any other line.
#[inline(always)]
pub fn split_line(
    text: &[u8],
    start: usize,
    separator: Option<u8>,
    max_fields: usize,
    sink: &mut impl Sink,
) -> Option<usize> {
    let mut end = sink.take_number(text, start)?;
    let mark = match *text.get(end)? {
        b'\n' | ROW_END => return Some(end + 1),
        b'\r' => return Some(after_carriage_return(text, end)),
        byte @ (b' ' | b'\t' | b',' | b';') if separator.is_none() => byte,
        byte if separator == Some(byte) => byte,
        _ => return None,
    };
    if text[start] == b'0' && mark == b' ' && end - start > "000".len() {
        return None;
    }
    for _ in 1..max_fields {
        let start = end + 1 + run_length(&text[end + 1..], |byte| byte == b' ');
        end = sink.take_number(text, start)?;
        // The separator may be part of a number, as in `1,234`, `1 000` and `12,00`.
        let length = end - start;
        if (mark == b',' && length == "000".len())
            || (text[start] == b'0' && length > 1 && (length <= "000".len() || mark == b' '))
        {
            return None;
        }
        match *text.get(end)? {
            b'\n' | ROW_END => return Some(end + 1),
            b'\r' => return Some(after_carriage_return(text, end)),
            byte if byte == mark => {}
            _ => return None,
        }
    }
    None
}

#[inline(always)]
fn after_carriage_return(text: &[u8], at: usize) -> usize {
    at + 1 + usize::from(text.get(at + 1) == Some(&b'\n'))
}

/// Takes the integer after the one `mark` at `position`, in a line that ends where `text`
/// does. Returns where the integer ends.
#[inline]
pub fn next_field(text: &[u8], position: usize, mark: u8, sink: &mut impl Sink) -> Option<usize> {
    if *text.get(position)? != mark {
        return None;
    }
    let end = sink.take_number(text, position + 1)?;
    (text.get(end).is_none_or(|&byte| byte == mark)).then_some(end)
}
