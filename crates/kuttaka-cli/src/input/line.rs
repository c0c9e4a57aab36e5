//! One line: where it ends, what in it counts, and what separates its fields.

use std::ops::Range;

use kuttaka_calculator::paste;
use kuttaka_calculator::spelling::run_length;
use memchr::{memchr_iter, memchr2, memchr3, memchr3_iter};

use super::ambiguity;
use super::fields::{self, ROW_END, SEPARATORS, is_blank};
use super::layout::Layout;
use super::wrapping::WRAP;

const EMPTY_QUOTES: &[u8] = b"\"\"";

#[derive(Clone)]
pub struct Line {
    /// The line without its comment.
    pub row: Range<usize>,
    /// The same, without empty fields at either end.
    pub content: Range<usize>,
    /// Where its comment begins.
    pub comment: Option<usize>,
    /// Where the next line begins.
    pub next: usize,
    pub separator: u8,
    /// Whether a name such as `n =` stood before the row.
    pub is_named: bool,
}

impl Line {
    /// Scans the line that begins at `start`.
    pub fn scan(text: &[u8], start: usize, layout: &Layout) -> Self {
        let line = Self::scan_with_name(text, start, layout);
        let name = paste::name_length(&text[start..line.content.end]);
        let may_be_named =
            || layout.columns.is_none() && !matches!(layout.separator, Some(b':' | b'='));
        if name == 0 || !may_be_named() {
            return line;
        }
        let mut named = Self::scan_with_name(text, start + name, layout);
        named.is_named = true;
        if named.content.is_empty() {
            line
        } else {
            named
        }
    }

    /// The same, but a name is left in the row, as it may be a title's.
    pub fn scan_with_name(text: &[u8], start: usize, layout: &Layout) -> Self {
        let mut line = Self::bounds(text, start, layout);
        let mut content = &text[line.content.clone()];
        loop {
            content = &content[run_length(content, |byte| layout.may_separate(byte))..];
            match content.strip_prefix(EMPTY_QUOTES) {
                Some(rest @ [next, ..]) if layout.may_separate(*next) => content = rest,
                _ => break,
            }
        }
        line.content.start = line.content.end - content.len();
        line.separator = (layout.fixed_separator()).unwrap_or_else(|| line.detect(text, layout));
        line
    }

    /// Scans the rest of a line whose earlier fields had `separator` between them.
    pub fn resume(text: &[u8], layout: &Layout, separator: u8) -> Self {
        let mut line = Self::bounds(text, 0, layout);
        line.separator = layout.fixed_separator().unwrap_or_else(|| {
            let both = [separator, line.detect(text, layout)];
            (SEPARATORS.into_iter().find(|it| both.contains(it))).unwrap_or(separator)
        });
        line
    }

    fn bounds(text: &[u8], start: usize, layout: &Layout) -> Self {
        let end = memchr3(b'\n', b'\r', ROW_END, &text[start..])
            .map_or(text.len(), |length| start + length);
        let comment = find_comment(&text[start..end], layout).map(|offset| start + offset);
        let row = start..comment.unwrap_or(end);
        let mut content = &text[row.clone()];
        loop {
            let last = content.iter().rposition(|&it| !layout.may_separate(it));
            content = &content[..last.map_or(0, |at| at + 1)];
            match content.strip_suffix(EMPTY_QUOTES) {
                Some(rest) if rest.last().is_none_or(|&it| layout.may_separate(it)) => {
                    content = rest;
                }
                _ => break,
            }
        }
        Self {
            row,
            content: start..start + content.len(),
            comment,
            next: end + 1,
            separator: b' ',
            is_named: false,
        }
    }

    fn detect(&self, text: &[u8], layout: &Layout) -> u8 {
        let before = &text[self.row.start..self.content.start];
        let after = &text[self.content.end..self.row.end];
        // A tab may merely indent a line or its comment.
        let outer = |separator: u8| match separator {
            b'\t' if layout.columns.is_none() => self.comment.is_none() && after.contains(&b'\t'),
            _ => before.contains(&separator) || after.contains(&separator),
        };
        let outer = |count: usize| SEPARATORS[..count].iter().copied().find(|&it| outer(it));
        match fields::separator_of(&text[self.content.clone()]) {
            // In a file of tabs or semicolons, the comma of a lone `12,5` is a decimal one.
            b',' => outer(2).or(layout.separator).unwrap_or(b','),
            b' ' if layout.columns.is_some() || is_cell(&text[self.content.clone()]) => {
                outer(3).unwrap_or(b' ')
            }
            separator => separator,
        }
    }
}

/// Whether `content` is one cell despite its spaces, as a title is, if separators pad it.
fn is_cell(content: &[u8]) -> bool {
    let word = run_length(content, |it| it.is_ascii_alphabetic() || !it.is_ascii());
    let is_number = content.get(word) == Some(&b'(') || content.starts_with("\u{2212}".as_bytes());
    content.starts_with(b"\"") || (word > 0 && !is_number)
}

fn find_comment(line: &[u8], layout: &Layout) -> Option<usize> {
    memchr3(b'#', b'/', b'`', line)?;
    let indent = run_length(line, is_blank);
    let begins_comment = |at: usize| match layout.columns {
        _ if ambiguity::begins_with_error_cell(&line[at..]) => false,
        None if at == indent => true,
        // A `#` against a number is no comment: `13#` is how a primorial is written.
        None => layout.may_separate(line[at - 1]),
        // The columns that are not read may hold any text, such as `order #5`.
        Some(_) if at == indent => !line[..at].contains(&b'\t'),
        Some(_) => line[at - 1] == b' ' && line.get(at + 1).is_none_or(|&it| it == b' '),
    };
    let heeds_slashes = layout.columns.is_none() && layout.separator != Some(b'/');
    let comment = fields::unquoted(line).find(|&(at, byte)| match byte {
        b'#' => begins_comment(at),
        // Markdown's fence comes along when text is copied.
        b'`' => at == 0 && line.starts_with(b"```"),
        b'/' => heeds_slashes && paste::slashes_begin_comment(line, at),
        _ => false,
    });
    comment.map(|(at, _)| at)
}

/// The number of line ends in `text`, where LF, CRLF, CR and [`WRAP`] are one each.
pub fn count_ends(text: &[u8]) -> u64 {
    let count = if memchr2(b'\r', WRAP, text).is_none() {
        memchr_iter(b'\n', text).count()
    } else {
        memchr3_iter(b'\n', b'\r', WRAP, text)
            .filter(|&at| !text[at..].starts_with(b"\r\n"))
            .count()
    };
    count as u64
}
