//! Walking the problems of a chunk.

use std::ops::Range;

use kuttaka::table::Arity;

use super::chunk::{Chunk, last_boundary};
use super::fault::Fault;
use super::line::Line;
use super::row::{self, Flaw, Walk};
use super::{plain, tokens};

/// One problem's text.
pub struct Entry {
    pub span: Range<usize>,
    /// Why it has no operands, and where.
    pub(super) flaw: Option<Flaw>,
    /// That of its line, on which the meaning of a comma within a field depends.
    pub(super) separator: u8,
    pub(super) base: Option<u32>,
}

impl Entry {
    fn sound(span: Range<usize>, separator: u8) -> Self {
        Self {
            span,
            flaw: None,
            separator,
            base: None,
        }
    }

    fn flawed(flaw: Flaw) -> Self {
        Self {
            span: flaw.1.clone(),
            flaw: Some(flaw),
            separator: b' ',
            base: None,
        }
    }

    pub fn is_flawed(&self) -> bool {
        self.flaw.is_some()
    }
}

/// The problems in part of a chunk.
#[derive(Clone)]
pub struct Cursor {
    arity: Arity,
    position: usize,
    end: usize,
    /// Whether the short cuts of [`plain`] apply.
    may_be_plain: bool,
    /// That of the file, if it is known.
    separator: Option<u8>,
    /// The most that a plain line has.
    max_fields: usize,
    /// The line that `position` is within, when each of its fields is a problem.
    walk: Option<Walk>,
    /// How many columns of the line at `position` have been passed, when each is a problem.
    columns_passed: usize,
}

impl Cursor {
    pub fn new(chunk: &Chunk, arity: Arity) -> Self {
        let Chunk { text, layout, .. } = chunk;
        let resume = |separator| {
            let line = Line::resume(text, layout, separator);
            Walk::new(text, line, layout, false).ok()
        };
        Self {
            arity,
            position: 0,
            end: text.len(),
            may_be_plain: !chunk.is_too_long && layout.columns.is_none() && layout.base.is_none(),
            max_fields: (layout.widest).map_or(plain::MAX_FIELDS, |it| it.1.min(plain::MAX_FIELDS)),
            separator: layout.separator,
            walk: chunk.resumes.and_then(resume),
            columns_passed: 0,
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
            self.walk = None;
        } else {
            let mut fields = Vec::new();
            while self.position < target && self.next(chunk, &mut fields).is_some() {}
        }
        // The front ends where a line begins, so it has none of that line's columns.
        self.columns_passed = 0;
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
        if self.position >= self.end || !self.may_be_plain {
            return None;
        }
        if self.arity == Arity::Tokens {
            return tokens::take_plain(&chunk.text, self.position, sink);
        }
        match &self.walk {
            None if matches!(self.arity, Arity::Each | Arity::WholeLine) => {
                plain::lone_number(&chunk.text, self.position, sink)
            }
            None => plain::split_line(
                &chunk.text,
                self.position,
                self.separator,
                self.max_fields,
                sink,
            ),
            Some(walk) if walk.has_padding || walk.joins_words => None,
            Some(Walk { line, .. }) => {
                let text = &chunk.text[..line.content.end];
                plain::next_field(text, self.position, line.separator, sink)
            }
        }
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
                let span = fields[0].start..fields[fields.len() - 1].end;
                return Some(Entry::sound(span, b' '));
            }
            fields.clear();
            let entry = if chunk.is_too_long {
                self.position = self.end;
                Some(Entry::flawed((Fault::TooLong, 0..self.end)))
            } else if self.arity == Arity::Tokens {
                let span = tokens::next(&chunk.text[..self.end], self.position);
                self.position = span.end;
                fields.push(span.clone());
                (!span.is_empty()).then_some(Entry::sound(span, b' '))
            } else if self.arity == Arity::Each && chunk.layout.columns.is_none() {
                (self.next_field(chunk)).inspect(|entry| fields.push(entry.span.clone()))
            } else {
                self.next_line(chunk, fields)
            };
            if let Some(entry) = entry {
                let base = chunk.layout.base;
                return Some(Entry { base, ..entry });
            }
        }
        None
    }

    /// Passes one line, or one of its columns if each is a problem. An empty line gives `None`.
    fn next_line(&mut self, chunk: &Chunk, fields: &mut Vec<Range<usize>>) -> Option<Entry> {
        let Chunk { text, layout, .. } = chunk;
        let line = Line::scan(text, self.position, layout);
        let mut entry = Entry::sound(line.content.clone(), line.separator);
        if line.content.is_empty() {
            self.position = line.next;
            return None;
        }
        let outcome = match (layout.columns.as_deref(), self.arity) {
            (Some(columns), Arity::Each) => {
                let index = self.columns_passed;
                self.columns_passed = (index + 1) % columns.len();
                row::pick(text, &line, layout, &columns[index..=index], fields)
            }
            (Some(columns), _) => row::pick(text, &line, layout, columns, fields),
            (None, Arity::WholeLine) => row::whole(text, &line).map(|field| fields.push(field)),
            (None, arity) => row::split(text, &line, layout, arity, fields),
        };
        if self.columns_passed == 0 {
            self.position = line.next;
        }
        entry.flaw = outcome.err();
        Some(entry)
    }

    /// Passes one field, or else the start or the end of a line, which give `None`.
    fn next_field(&mut self, chunk: &Chunk) -> Option<Entry> {
        let Chunk { text, layout, .. } = chunk;
        let Some(walk) = &mut self.walk else {
            let line = Line::scan(text, self.position, layout);
            let (start, next) = (line.content.start, line.next);
            let walk = Walk::new(text, line, layout, true);
            self.position = if walk.is_ok() { start } else { next };
            return (walk.map(|walk| self.walk = Some(walk)).err()).map(Entry::flawed);
        };
        if self.position >= walk.line.content.end {
            self.position = walk.line.next;
            self.walk = None;
            return None;
        }
        let entry = match walk.field_after(text, self.position) {
            Ok(field) => Entry::sound(field, walk.line.separator),
            Err(flaw) => Entry::flawed(flaw),
        };
        self.position = entry.span.end;
        Some(entry)
    }
}
