//! Splitting a row into fields, with regard to quotes and parentheses.

use std::ops::Range;

use kuttaka_calculator::spelling::run_length;
use kuttaka_kernels::word::decimal::count_digits;
use memchr::{memchr, memchr3};

/// In order of priority: a row is split at the first of these that it holds.
pub const SEPARATORS: [u8; 4] = *b"\t;, ";

/// Ends a row, but is no line end.
pub const ROW_END: u8 = 0x1d;

/// Ends the field at which a list went wrong, so that it is refused.
pub const BROKEN: u8 = b'[';

#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c')
}

#[inline]
pub fn is_separator(byte: u8) -> bool {
    is_blank(byte) || byte == b',' || byte == b';'
}

/// A quote after such a byte, as in `5" disk`, opens nothing.
#[inline]
pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// The bytes of `text` that are outside quotes, with their places.
pub fn unquoted(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut is_quoted = false;
    text.iter().copied().enumerate().filter(move |&(at, byte)| {
        if byte == b'"' {
            is_quoted = !is_quoted && (at == 0 || !is_in_word(text[at - 1]));
        }
        !is_quoted && byte != b'"'
    })
}

/// The place of the text within the quotes of `field`, if it has them. `="007"` is how a
/// spreadsheet is told to keep digits as they are.
pub fn within_quotes(field: &[u8]) -> Option<Range<usize>> {
    let quotes = match field {
        [b'"', b'=', b'"', b'"', .., b'"', b'"', b'"'] => 4..field.len() - 3,
        [b'=', b'"', .., b'"'] => 2..field.len() - 1,
        [b'"', .., b'"'] => 1..field.len() - 1,
        _ => return None,
    };
    let start = quotes.start + run_length(&field[quotes.clone()], is_blank);
    Some(start..start + field[start..quotes.end].trim_ascii_end().len())
}

/// `field` without its quotes.
pub fn contents(field: &[u8]) -> &[u8] {
    within_quotes(field).map_or(field, |place| &field[place])
}

pub fn separator_of(row: &[u8]) -> u8 {
    if memchr3(b'\t', b';', b',', row).is_none() {
        return b' ';
    }
    let splits = |&separator: &u8| {
        memchr(separator, row).is_some() && Fields::new(row, 0, separator).nth(1).is_some()
    };
    SEPARATORS[..3].iter().copied().find(splits).unwrap_or(b' ')
}

/// The length of the field that begins `text`. It ends at a byte outside quotes that `ends` it,
/// given whether parentheses are open. `None` if the text ends with them open.
#[inline]
pub fn field_length(text: &[u8], ends: impl Fn(u8, bool) -> bool) -> Option<usize> {
    let digits = number_end(text, 0).map_or(0, |end| end - 1);
    let mut depth = 0usize;
    for (at, byte) in unquoted(&text[digits..]) {
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ if ends(byte, depth > 0) => return Some(digits + at),
            _ => {}
        }
    }
    (depth == 0).then_some(text.len())
}

/// The places of the fields of a row, without the blanks around each.
///
/// A space stands for any run of blanks. Between two of any other separator is an empty field.
pub struct Fields<'a> {
    text: &'a [u8],
    position: usize,
    separator: u8,
    heeds_parentheses: bool,
}

impl<'a> Fields<'a> {
    /// The row runs from `start` to the end of `text`.
    pub fn new(text: &'a [u8], start: usize, separator: u8) -> Self {
        Self {
            text,
            position: start,
            separator,
            heeds_parentheses: matches!(separator, b',' | b' '),
        }
    }
}

impl Iterator for Fields<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let (separator, is_spaced) = (self.separator, self.separator == b' ');
        let is_padding = |byte| is_blank(byte) && (is_spaced || byte != separator);
        let start = self.position + run_length(self.text.get(self.position..)?, is_padding);
        let rest = &self.text[start..];
        if is_spaced && rest.is_empty() {
            return None;
        }
        let separates = |byte| byte == separator || (is_spaced && is_blank(byte));
        let length = (self.heeds_parentheses)
            .then(|| field_length(rest, |byte, is_nested| !is_nested && separates(byte)))
            .flatten()
            .or_else(|| {
                // One that is never closed is mere text. Heeding no more keeps the cost linear.
                self.heeds_parentheses = false;
                field_length(rest, |byte, _| separates(byte))
            })
            .unwrap_or(rest.len());
        self.position = start + length + 1;
        Some(start..start + rest[..length].trim_ascii_end().len())
    }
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
