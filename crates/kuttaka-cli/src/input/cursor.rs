//! Walking the problems of a chunk.

use std::ops::Range;

use memchr::memrchr2;

use super::fields::{self, Fault, Separator, is_blank};
use super::line::{Line, run_length, word_length};
use super::reader::Chunk;
use crate::commands::Arity;

/// One problem's text.
pub struct Entry {
    pub span: Range<usize>,
    /// Why it has no operands, and where.
    pub fault: Option<(Fault, Range<usize>)>,
}

/// The problems in part of a chunk.
#[derive(Clone)]
pub struct Cursor {
    arity: Arity,
    position: usize,
    end: usize,
    /// The line that `position` is within, when each of its fields is a problem.
    line: Option<Line>,
}

impl Cursor {
    pub fn new(chunk: &Chunk, arity: Arity) -> Self {
        let line = chunk
            .resumes
            .map(|separator| Line::resume(&chunk.text, separator));
        Self {
            arity,
            position: 0,
            end: chunk.text.len(),
            line,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn remaining_bytes(&self) -> usize {
        self.end.saturating_sub(self.position)
    }

    /// Takes all that remains.
    pub fn take_rest(&mut self) -> Self {
        let rest = self.clone();
        self.end = self.position;
        rest
    }

    /// Takes about `bytes` from the front, or one problem if that is longer.
    pub fn take_front(&mut self, chunk: &Chunk, bytes: usize) -> Self {
        if bytes >= self.remaining_bytes() || chunk.is_too_long {
            return self.take_rest();
        }
        let front = self.clone();
        let target = self.position + bytes;
        if let Some(offset) = memrchr2(b'\n', b'\r', &chunk.text[self.position..target]) {
            self.position += offset + 1;
            self.line = None;
        } else {
            let mut fields = Vec::new();
            while self.position < target && self.next(chunk, &mut fields).is_some() {}
        }
        Self {
            end: self.position,
            ..front
        }
    }

    /// Finds the next problem, and leaves the places of its operands in `fields`.
    #[inline]
    pub fn next(&mut self, chunk: &Chunk, fields: &mut Vec<Range<usize>>) -> Option<Entry> {
        while self.position < self.end {
            fields.clear();
            let entry = if chunk.is_too_long {
                self.position = self.end;
                Some(Entry {
                    span: 0..self.end,
                    fault: Some((Fault::TooLong, 0..self.end)),
                })
            } else if self.arity == Arity::Each {
                self.next_field(&chunk.text)
                    .inspect(|entry| fields.push(entry.span.clone()))
            } else {
                self.next_line(&chunk.text, fields)
            };
            if entry.is_some() {
                return entry;
            }
        }
        None
    }

    /// Passes one line, which gives `None` if it holds no problem.
    #[inline]
    fn next_line(&mut self, text: &[u8], fields: &mut Vec<Range<usize>>) -> Option<Entry> {
        let start = self.position;
        let (span, has_commas) = if self.arity != Arity::WholeLine
            && let Some((end, separator)) = fields::split_plain(text, start, fields)
        {
            self.position = end + 1;
            (start..end, separator == Some(b','))
        } else {
            let Line {
                content,
                next,
                separator,
                ..
            } = Line::scan(text, start);
            self.position = next;
            fields.clear();
            if content.is_empty() {
                return None;
            } else if self.arity == Arity::WholeLine {
                fields.push(content.clone());
            } else if let Err(fault) = fields::split(text, content.clone(), separator, fields) {
                return Some(Entry {
                    span: content,
                    fault: Some(fault),
                });
            }
            (content, separator == Separator::Comma && fields.len() > 1)
        };
        let is_ambiguous = has_commas
            && fields::commas_are_ambiguous(&text[span.clone()], fields.len(), self.arity);
        Some(Entry {
            fault: is_ambiguous.then(|| (Fault::AmbiguousCommas, span.clone())),
            span,
        })
    }

    /// Passes one field, or else the start or the end of a line, which give `None`.
    #[inline]
    fn next_field(&mut self, text: &[u8]) -> Option<Entry> {
        let start = self.position;
        let Some(line) = &self.line else {
            if let Some(end) = fields::plain_number_end(text, start)
                && let Some(b'\n' | b'\r') = text.get(end)
            {
                self.position = end + 1;
                return Some(Entry {
                    span: start..end,
                    fault: None,
                });
            }
            let line = Line::scan(text, start);
            self.position = line.content.start;
            self.line = Some(line);
            return None;
        };
        if start >= line.content.end {
            self.position = line.next;
            self.line = None;
            return None;
        }
        let entry = field_after(&text[..line.content.end], start, line.separator);
        self.position = entry.span.end;
        Some(entry)
    }
}

/// The first field from `position` on, in a line that ends where `text` does.
fn field_after(text: &[u8], position: usize, separator: Separator) -> Entry {
    let faulty = |fault, span: Range<usize>| Entry {
        fault: Some((fault, span.clone())),
        span,
    };
    let mark = separator.byte();
    let separates = |byte| is_blank(byte) || byte == mark;
    let start = position + run_length(&text[position..], separates);
    let gap = &text[position..start];
    if !is_blank(mark) && gap.iter().filter(|&&byte| byte == mark).count() > 1 {
        return faulty(Fault::EmptyField, position..start);
    }
    let rest = &text[start..];
    if separator == Separator::Comma && gap != b"," {
        let word = &rest[..word_length(rest)];
        if fields::word_is_ambiguous(word) {
            return faulty(Fault::AmbiguousCommas, start..start + word.len());
        }
    }
    let end = match fields::plain_number_end(text, start) {
        Some(end) if text.get(end).is_none_or(|&byte| separates(byte)) => end,
        // White space separates even inside parentheses.
        _ => start + word_length(&rest[..fields::field_length(rest, separates)]),
    };
    Entry {
        span: start..end,
        fault: None,
    }
}
