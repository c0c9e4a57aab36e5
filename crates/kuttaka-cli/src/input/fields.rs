//! Splitting a line into fields, and refusing what could be split in two ways.

use std::ops::Range;

use super::line::run_length;
use crate::commands::Arity;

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
    #[error(
        "the line is longer than the limit of {} MiB: give a number this long as @FILE",
        super::reader::MAX_LINE_BYTES >> 20
    )]
    TooLong,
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
pub fn field_length(text: &[u8], ends: impl Fn(u8) -> bool) -> usize {
    let (mut depth, mut quoted) = (0usize, false);
    let end = text.iter().position(|&byte| {
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'"' => quoted = !quoted,
            _ => return depth == 0 && !quoted && ends(byte),
        }
        false
    });
    end.unwrap_or(text.len())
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
        let field = &field[..field_length(field, |byte| byte == separator)];
        if field.is_empty() {
            return Err((Fault::EmptyField, previous_end..start + 1));
        }
        fields.push(start..start + field.trim_ascii_end().len());
        start += field.len() + 1;
    }
    Ok(())
}

/// Splits the common line, of decimal integers with the same one byte between them, in one pass.
///
/// Returns where it ends and that byte. Any other line gives `None`, and junk in `fields`.
#[inline]
pub fn split_plain(
    text: &[u8],
    mut start: usize,
    fields: &mut Vec<Range<usize>>,
) -> Option<(usize, Option<u8>)> {
    let mut separator = None;
    loop {
        let end = plain_number_end(text, start)?;
        fields.push(start..end);
        match *text.get(end)? {
            b'\n' | b'\r' => return Some((end, separator)),
            byte @ (b' ' | b'\t' | b',' | b';') if *separator.get_or_insert(byte) == byte => {}
            _ => return None,
        }
        start = end + 1;
    }
}

/// Where the decimal integer that begins at `start` ends, if one does.
#[inline]
pub fn plain_number_end(text: &[u8], start: usize) -> Option<usize> {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let first_digit = start + usize::from(*text.get(start)? == b'-');
    let mut end = first_digit;
    while let Some(&block) = text[end..].first_chunk() {
        let values = u64::from_le_bytes(block) ^ (EACH_BYTE * u64::from(b'0'));
        // Marks the bytes above 9. A carry can add a false mark, but only after a true one.
        let others = (values | values.wrapping_add(EACH_BYTE * 6)) & (EACH_BYTE * 0xf0);
        if others != 0 {
            end += others.trailing_zeros() as usize / 8;
            return (end > first_digit).then_some(end);
        }
        end += 8;
    }
    end += run_length(&text[end..], |byte| byte.is_ascii_digit());
    (end > first_digit).then_some(end)
}

/// Whether `text`, which its commas split into `count` fields, has another reading for `arity`
/// in which some of them group digits.
///
/// `120,180,240` has one for `factor`, but none for `gcd`, which cannot take a single number.
pub fn commas_are_ambiguous(text: &[u8], count: usize, arity: Arity) -> bool {
    let words = || {
        text.split(|&byte| is_blank(byte))
            .filter(|word| !word.is_empty())
    };
    let could_take_fewer = (1..=2).any(|fewer| arity.accepts(count.saturating_sub(fewer)));
    (could_take_fewer && has_padded_group(text))
        || (words().any(is_grouped_number) && arity.accepts(words().count()))
}

/// The same for one word of a line in which every field is a problem.
pub fn word_is_ambiguous(word: &[u8]) -> bool {
    is_grouped_number(word) || has_padded_group(word)
}

/// Whether `word` is like `12,345,678`, with perhaps a sign before it and a comma after it.
fn is_grouped_number(word: &[u8]) -> bool {
    let word = word.strip_suffix(b",").unwrap_or(word);
    let ([b'+' | b'-', digits @ ..] | digits) = word;
    let (first, groups) = digits.split_at(digits.len() % 4);
    let all_digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
    matches!(first, [b'1'..=b'9', ..])
        && all_digits(first)
        && !groups.is_empty()
        && groups
            .chunks(4)
            .all(|group| group[0] == b',' && all_digits(&group[1..]))
}

/// Whether `text` has a group like that of `7,1,003`, unless all its numbers seem to be padded.
fn has_padded_group(text: &[u8]) -> bool {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    !matches!(text, [b'0', b'0'..=b'9', ..])
        && (1..text.len()).any(|at| {
            text[at..].starts_with(b",0")
                && [at - 1, at + 2, at + 3].into_iter().all(is_digit)
                && !is_digit(at + 4)
        })
}
