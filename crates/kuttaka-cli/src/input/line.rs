//! One line: where it ends, what in it counts, and what separates its fields.

use std::ops::Range;

use memchr::{memchr_iter, memchr2, memchr2_iter};

use super::ambiguity;
use super::fields::{Separator, field_length, is_blank, is_separator};

#[derive(Clone)]
pub struct Line {
    /// The line without its comment, and without separators at either end.
    pub content: Range<usize>,
    /// Where its `#` stands.
    pub comment: Option<usize>,
    /// Where the next line begins.
    pub next: usize,
    pub separator: Separator,
}

impl Line {
    /// Scans the line that begins at `start`.
    pub fn scan(text: &[u8], start: usize) -> Self {
        let mut line = Self::bounds(text, start);
        line.content.start += run_length(&text[line.content.clone()], is_separator);
        line.separator = separator_of(&text[line.content.clone()]);
        line
    }

    /// Scans the rest of a line whose earlier fields had `separator` between them.
    pub fn resume(text: &[u8], separator: Separator) -> Self {
        let line = Self::bounds(text, 0);
        Self {
            separator: separator.min(separator_of(&text[line.content.clone()])),
            ..line
        }
    }

    fn bounds(text: &[u8], start: usize) -> Self {
        let end = memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |length| start + length);
        // A `#` against a number is no comment: `13#` is how a primorial is written.
        let comment = (memchr_iter(b'#', &text[start..end]).map(|offset| start + offset))
            .filter(|&at| at == start || is_separator(text[at - 1]))
            .find(|&at| !ambiguity::begins_with_error_cell(&text[at..end]));
        let content = &text[start..comment.unwrap_or(end)];
        let length = content
            .iter()
            .rposition(|&byte| !is_separator(byte))
            .map_or(0, |at| at + 1);
        Self {
            content: start..start + length,
            comment,
            next: end + 1,
            separator: Separator::Space,
        }
    }
}

fn separator_of(content: &[u8]) -> Separator {
    if content.contains(&b'\t') {
        Separator::Tab
    } else if content.contains(&b';') {
        Separator::Semicolon
    } else if content.contains(&b',')
        && field_length(content.iter().copied(), |it| it == b',') < content.len()
    {
        Separator::Comma
    } else {
        Separator::Space
    }
}

/// The number of bytes at the start of `text` that are `wanted`.
#[inline]
pub fn run_length(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    text.iter()
        .position(|&byte| !wanted(byte))
        .unwrap_or(text.len())
}

/// The length of the word that begins `text`.
pub fn word_length(text: &[u8]) -> usize {
    run_length(text, |byte| !is_blank(byte))
}

/// The number of line ends in `text`, where LF, CRLF and CR are one each.
pub fn count_ends(text: &[u8]) -> u64 {
    let count = if memchr::memchr(b'\r', text).is_none() {
        memchr_iter(b'\n', text).count()
    } else {
        memchr2_iter(b'\n', b'\r', text)
            .filter(|&at| !text[at..].starts_with(b"\r\n"))
            .count()
    };
    count as u64
}
