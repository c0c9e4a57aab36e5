//! Cutting a stream of bytes into chunks, in bounded memory.

use std::mem;
use std::sync::Arc;

use kuttaka::table::Arity;

use super::chunk::{Chunk, LineCounter, first_boundary, last_boundary};
use super::cursor::Cursor;
use super::encoding::Decoder;
use super::fault::{MAX_LINE_BYTES, Refusal};
use super::heading::Heading;
use super::layout::Dialect;
use super::line::Line;
use super::lists::Unlister;
use super::splicing::Splicer;
use super::wrapping::Unwrapper;

/// The length past which a line is shortened if it can be.
const LONG_LINE_BYTES: usize = 1 << 17;

/// What is kept when a long line is cut, since the text after a field can make it ambiguous.
const LOOKAHEAD_BYTES: usize = 256;

/// How much of a line past the limit is kept for the message.
const SHOWN_BYTES: usize = 32;

/// With this much of a line skipped, its end is no longer awaited.
const MAX_SKIPPED_BYTES: usize = 128 << 20;

pub struct Chunker {
    decoder: Option<Decoder>,
    unwrapper: Option<Unwrapper>,
    splicer: Option<Splicer>,
    unlister: Option<Unlister>,
    lines: Lines,
}

impl Chunker {
    pub fn new(arity: Arity, dialect: Dialect) -> Self {
        let has_syntax = arity != Arity::Tokens;
        Self {
            decoder: has_syntax.then(Decoder::default),
            // A stray quote must not hold up the answers to what is typed after it.
            unwrapper: (has_syntax && !dialect.is_typed).then(Unwrapper::default),
            splicer: (has_syntax && dialect.delimiter != Some(b'\\')).then(Splicer::default),
            unlister: has_syntax.then(|| Unlister::new(arity, &dialect)),
            lines: Lines {
                arity,
                pending: Chunk {
                    layout: Arc::new(dialect.layout()),
                    first_line: 1,
                    ..Chunk::default()
                },
                heading: has_syntax.then(|| Heading::new(arity, dialect)),
                notes: Vec::new(),
                shorten_at: LONG_LINE_BYTES,
                skipped: None,
                follows_carriage_return: false,
            },
        }
    }

    /// Takes the next bytes, or none at the end, and gives the problems that they complete.
    pub fn push(&mut self, bytes: &[u8]) -> Result<Option<Chunk>, Refusal> {
        let (mut bytes, is_last) = (bytes, bytes.is_empty());
        if let Some(decoder) = &mut self.decoder {
            bytes = decoder.decode(bytes, is_last)?;
        }
        if let Some(unwrapper) = &mut self.unwrapper {
            bytes = unwrapper.unwrap(bytes, is_last);
        }
        if let Some(splicer) = &mut self.splicer {
            bytes = splicer.splice(bytes, is_last);
        }
        if let Some(unlister) = &mut self.unlister {
            bytes = unlister.unlist(bytes, is_last);
        }
        let chunk = self.lines.push(bytes, is_last)?;
        Ok(chunk.filter(|chunk| !chunk.text.is_empty()))
    }

    /// What has been skipped since the last call, for the user to be told.
    pub fn take_notes(&mut self) -> Vec<String> {
        mem::take(&mut self.lines.notes)
    }
}

struct Lines {
    arity: Arity,
    /// The start of the next chunk. It has no line end.
    pending: Chunk,
    /// Until the first row of data.
    heading: Option<Heading>,
    notes: Vec<String>,
    /// The length at which to try again to shorten `pending`. It doubles, to keep the cost linear.
    shorten_at: usize,
    /// How much of the current line has been dropped, if the rest of it is of no use.
    skipped: Option<usize>,
    follows_carriage_return: bool,
}

impl Lines {
    fn push(&mut self, text: &[u8], is_last: bool) -> Result<Option<Chunk>, Refusal> {
        let whole_lines = self.append(text)?;
        let Some(end) = is_last.then_some(self.pending.text.len()).or(whole_lines) else {
            return self.shorten_long_line();
        };
        let start = self.pass_heading(end)?;
        if let Some(heading) = self.heading.as_ref().filter(|_| is_last) {
            heading.check_end()?;
        }
        if start > 0 {
            self.cut(start, None);
        }
        Ok(Some(self.cut(end - start, None)))
    }

    /// Adds `text` to `pending`, and returns where the last whole line of that ends.
    fn append(&mut self, mut text: &[u8]) -> Result<Option<usize>, Refusal> {
        let Some(&last) = text.last() else {
            return Ok(None);
        };
        let may_split_line_end = self.arity != Arity::Tokens && last == b'\r';
        if mem::replace(&mut self.follows_carriage_return, may_split_line_end) {
            text = text.strip_prefix(b"\n").unwrap_or(text);
        }
        if let Some(skipped) = self.skipped.take() {
            let Some(end) = first_boundary(text, self.arity) else {
                return self.skip(skipped + text.len()).map(|()| None);
            };
            text = &text[end..];
        }
        self.pending.text.extend_from_slice(text);
        let start = self.pending.text.len() - text.len();
        Ok(last_boundary(text, self.arity).map(|at| start + at + 1))
    }

    /// Drops the rest of the line, of which `skipped` bytes have gone.
    fn skip(&mut self, skipped: usize) -> Result<(), Refusal> {
        if skipped > MAX_SKIPPED_BYTES {
            return Err(Refusal::EndlessLine {
                line: self.pending.first_line,
                mebibytes: MAX_SKIPPED_BYTES >> 20,
            });
        }
        self.skipped = Some(skipped);
        Ok(())
    }

    /// Returns where the data begins in the lines of `pending` before `end`.
    fn pass_heading(&mut self, end: usize) -> Result<usize, Refusal> {
        let Some(heading) = &mut self.heading else {
            return Ok(0);
        };
        let (text, mut start) = (&self.pending.text[..end], 0);
        let mut lines = LineCounter::new(&self.pending);
        while start < end {
            let rest = &text[start..];
            let length = first_boundary(rest, self.arity).unwrap_or(rest.len());
            let number = lines.line_at(start);
            if let Some(layout) = heading.examine(&rest[..length], number, &mut self.notes)? {
                self.pending.layout = Arc::new(layout);
                self.heading = None;
                return Ok(start);
            }
            start += length + 1 + usize::from(rest[length..].starts_with(b"\r\n"));
        }
        Ok(end)
    }

    /// Drops a long line's comment, or gives up its whole fields if each is a problem.
    fn shorten_long_line(&mut self) -> Result<Option<Chunk>, Refusal> {
        let length = self.pending.text.len();
        if length < self.shorten_at {
            return Ok(None);
        }
        self.shorten_at = (2 * length).min(MAX_LINE_BYTES + 1);
        let Chunk { text, layout, .. } = &self.pending;
        let line = match self.pending.resumes {
            Some(separator) => Line::resume(text, layout, separator),
            None => Line::scan(text, 0, layout),
        };
        if let Some(comment) = line.comment.filter(|_| self.arity != Arity::Tokens) {
            self.pending.text.truncate(comment);
            self.pending.text.push(b'#');
            return self.skip(length - comment).map(|()| None);
        }
        if let Some(heading) = &self.heading {
            let number = self.pending.first_line;
            if let Some(layout) = heading.end_at_long_line(text, number)? {
                self.pending.layout = Arc::new(layout);
                self.heading = None;
            }
        }
        if self.arity == Arity::Each
            && (self.heading.is_none() && self.pending.layout.columns.is_none())
            && let Some(end) = self.end_of_whole_fields()
        {
            return Ok(Some(self.cut(end, Some(line.separator))));
        }
        if length <= MAX_LINE_BYTES {
            return Ok(None);
        }
        self.pending.text = self.pending.text[..SHOWN_BYTES].to_vec();
        self.pending.is_too_long = true;
        self.skip(length)?;
        Ok(Some(self.cut(SHOWN_BYTES, None)))
    }

    /// Where the last field ends that no more text can change.
    fn end_of_whole_fields(&self) -> Option<usize> {
        let mut cursor = Cursor::new(&self.pending, self.arity);
        let mut fields = Vec::new();
        let (mut settled, mut last) = (None, None);
        while let Some(entry) = cursor.next(&self.pending, &mut fields) {
            settled = last.replace(entry.span.end);
            if entry.span.end + LOOKAHEAD_BYTES > self.pending.text.len() {
                break;
            }
        }
        settled
    }

    /// Gives up `pending` as far as `end`. If that is within a line, `resumes` is its separator.
    fn cut(&mut self, end: usize, resumes: Option<u8>) -> Chunk {
        let rest = Chunk {
            text: self.pending.text.split_off(end),
            layout: Arc::clone(&self.pending.layout),
            first_line: LineCounter::new(&self.pending).line_at(end),
            resumes,
            is_too_long: false,
        };
        self.shorten_at = LONG_LINE_BYTES;
        self.pending.text.shrink_to_fit();
        mem::replace(&mut self.pending, rest)
    }
}
