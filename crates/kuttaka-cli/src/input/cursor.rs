//! Walking the problems of a chunk.

use std::ops::Range;

use super::fields::{self, Fault, Separator, is_blank};
use super::line::{Line, run_length, word_length};
use super::reader::{Chunk, last_boundary};
use super::{ambiguity, plain, tokens};
use crate::commands::Arity;

/// One problem's text.
pub struct Entry {
    pub span: Range<usize>,
    /// Why it has no operands, and where.
    pub fault: Option<(Fault, Range<usize>)>,
}

impl Entry {
    fn sound(span: Range<usize>) -> Self {
        Self { span, fault: None }
    }

    fn faulty(fault: Fault, span: Range<usize>) -> Self {
        Self {
            fault: Some((fault, span.clone())),
            span,
        }
    }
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
        if let Some(offset) = last_boundary(&chunk.text[self.position..target], self.arity) {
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

    /// Looks at the next problem, if it is plain: decimal integers, laid out in a common way.
    ///
    /// Gives `sink` its operands, and returns the position to [advance to](Self::advance_to). Any
    /// other problem gives `None`, perhaps after `sink` has taken a part of it.
    #[inline(always)]
    pub fn peek_plain(&self, chunk: &Chunk, sink: &mut impl plain::Sink) -> Option<usize> {
        if self.position >= self.end || chunk.is_too_long {
            return None;
        }
        if self.arity == Arity::Tokens {
            return tokens::take_plain(&chunk.text, self.position, sink);
        }
        let Some(line) = &self.line else {
            let is_row = !matches!(self.arity, Arity::Each | Arity::WholeLine);
            return plain::split_line(&chunk.text, self.position, is_row, sink);
        };
        let text = &chunk.text[..line.content.end];
        plain::next_field(text, self.position, line.separator, sink)
    }

    #[inline]
    pub fn advance_to(&mut self, position: usize) {
        self.position = position;
    }

    /// Finds the next problem, and leaves the places of its operands in `fields`.
    pub fn next(&mut self, chunk: &Chunk, fields: &mut Vec<Range<usize>>) -> Option<Entry> {
        while self.position < self.end {
            fields.clear();
            if let Some(position) = self.peek_plain(chunk, fields) {
                self.advance_to(position);
                return Some(Entry::sound(fields[0].start..fields[fields.len() - 1].end));
            }
            fields.clear();
            let entry = if chunk.is_too_long {
                self.position = self.end;
                Some(Entry::faulty(Fault::TooLong, 0..self.end))
            } else if self.arity == Arity::Tokens {
                let span = tokens::next(&chunk.text[..self.end], self.position);
                self.position = span.end;
                fields.push(span.clone());
                (!span.is_empty()).then_some(Entry::sound(span))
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
    fn next_line(&mut self, text: &[u8], fields: &mut Vec<Range<usize>>) -> Option<Entry> {
        let line = Line::scan(text, self.position);
        self.position = line.next;
        let span = line.content;
        if span.is_empty() {
            return None;
        }
        if self.arity == Arity::WholeLine {
            fields.push(span.clone());
            return Some(Entry::sound(span));
        }
        let fault = fields::split(text, span.clone(), line.separator, fields).err();
        let is_ambiguous = fault.is_none()
            && line.separator == Separator::Comma
            && ambiguity::commas_may_group(&text[span.clone()], fields.len(), self.arity);
        Some(if is_ambiguous {
            Entry::faulty(Fault::AmbiguousCommas, span)
        } else {
            Entry { span, fault }
        })
    }

    /// Passes one field, or else the start or the end of a line, which give `None`.
    fn next_field(&mut self, text: &[u8]) -> Option<Entry> {
        let Some(line) = &self.line else {
            let line = Line::scan(text, self.position);
            self.position = line.content.start;
            self.line = Some(line);
            return None;
        };
        if self.position >= line.content.end {
            self.position = line.next;
            self.line = None;
            return None;
        }
        let entry = field_after(&text[..line.content.end], self.position, line.separator);
        self.position = entry.span.end;
        Some(entry)
    }
}

/// The first field from `position` on, in a line that ends where `text` does.
fn field_after(text: &[u8], position: usize, separator: Separator) -> Entry {
    let mark = separator.byte();
    let separates = |byte| is_blank(byte) || byte == mark;
    let start = position + run_length(&text[position..], separates);
    let gap = &text[position..start];
    if !is_blank(mark) && gap.iter().filter(|&&byte| byte == mark).count() > 1 {
        return Entry::faulty(Fault::EmptyField, position..start);
    }
    let rest = &text[start..];
    if separator == Separator::Comma && gap != b"," {
        let word = &rest[..word_length(rest)];
        if ambiguity::word_may_be_grouped(word) {
            return Entry::faulty(Fault::AmbiguousCommas, start..start + word.len());
        }
    }
    // White space separates even inside parentheses.
    let word = rest.iter().copied().take_while(|&byte| !is_blank(byte));
    let span = start..start + fields::field_length(word, separates);
    match ambiguity::other_reading(&text[span.clone()]) {
        Some(fault) => Entry::faulty(fault, span),
        None => Entry::sound(span),
    }
}
