//! The input of GNU `factor`: spaces, tabs and newlines separate, and no other byte is special.

use std::ops::Range;

use kuttaka_calculator::spelling::run_length;
use memchr::{memchr3, memrchr3};

use super::plain::Sink;

#[inline(always)]
fn is_delimiter(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

pub fn first_delimiter(text: &[u8]) -> Option<usize> {
    memchr3(b' ', b'\t', b'\n', text)
}

pub fn last_delimiter(text: &[u8]) -> Option<usize> {
    memrchr3(b' ', b'\t', b'\n', text)
}

/// The first token from `position` on. It is empty if there is none.
pub fn next(text: &[u8], position: usize) -> Range<usize> {
    let start = position + run_length(&text[position..], is_delimiter);
    start..first_delimiter(&text[start..]).map_or(text.len(), |length| start + length)
}

/// Takes the token at `position`, if it is an integer and delimiters follow. Returns their end.
#[inline(always)]
pub fn take_plain(text: &[u8], position: usize, sink: &mut impl Sink) -> Option<usize> {
    let end = sink.take_number(text, position)?;
    let gap = run_length(&text[end..], is_delimiter);
    (gap > 0).then_some(end + gap)
}
