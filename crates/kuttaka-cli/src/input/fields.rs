//! Splitting a line into fields.

use std::ops::Range;

use super::ambiguity;
use super::line::run_length;

/// The most operands on one line. Each takes more memory than its text may.
const MAX_FIELDS: usize = 1 << 20;

/// In order of priority: a line is split at the first of these that it holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Separator {
    Tab,
    Semicolon,
    Comma,
    Space,
}

impl Separator {
    #[inline]
    pub fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Comma => b',',
            Self::Space => b' ',
        }
    }
}

/// Why some text cannot be split into operands.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("an empty field stands between two numbers")]
    EmptyField,
    #[error(
        "these commas could group digits or separate numbers: \
         remove them, or put a space after each"
    )]
    AmbiguousCommas,
    #[error("this looks like a date: put it in parentheses if it is a calculation")]
    Date,
    #[error("in accounts, parentheses mean a negative number: write a minus, or remove them")]
    Bracketed,
    #[error("a spreadsheet's formula failed in this cell")]
    ErrorCell,
    #[error(
        "this could be two numbers or one calculation: put a separator before the sign, or a space after it"
    )]
    SignedRow,
    #[error(
        "the line is longer than the limit of {} MiB: give a number this long as @FILE",
        super::reader::MAX_LINE_BYTES >> 20
    )]
    TooLong,
    #[error("the line has more than the limit of {MAX_FIELDS} operands")]
    TooManyFields,
}

#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c')
}

#[inline]
pub fn is_separator(byte: u8) -> bool {
    is_blank(byte) || byte == b',' || byte == b';'
}

/// The length of `text` up to the first byte outside parentheses and quotes that `ends` it.
pub fn field_length(text: impl Iterator<Item = u8>, ends: impl Fn(u8) -> bool) -> usize {
    let (mut depth, mut quoted) = (0usize, false);
    text.take_while(|&byte| {
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'"' => quoted = !quoted,
            _ => return depth > 0 || quoted || !ends(byte),
        }
        true
    })
    .count()
}

/// Splits `text[content]`, which has no separator at either end. An error has the place at fault.
pub fn split(
    text: &[u8],
    content: Range<usize>,
    separator: Separator,
    fields: &mut Vec<Range<usize>>,
) -> Result<(), (Fault, Range<usize>)> {
    let separator = separator.byte();
    let mut start = content.start;
    while start < content.end {
        let previous_end = start.saturating_sub(1);
        start += run_length(&text[start..content.end], |it| is_blank(it) && it != b'\t');
        let field = &text[start..content.end];
        let field = &field[..field_length(field.iter().copied(), |byte| byte == separator)];
        if field.is_empty() {
            return Err((Fault::EmptyField, previous_end..start + 1));
        }
        let span = start..start + field.trim_ascii_end().len();
        if let Some(fault) = ambiguity::other_reading(&text[span.clone()]) {
            return Err((fault, span));
        }
        if fields.len() == MAX_FIELDS {
            return Err((Fault::TooManyFields, span));
        }
        fields.push(span);
        start += field.len() + 1;
    }
    Ok(())
}
