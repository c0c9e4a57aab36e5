//! Cutting a stream of bytes into chunks of whole problems, in bounded memory.

use std::io::{self, Read};
use std::mem;

use memchr::{memchr2, memrchr2};

use super::BYTE_ORDER_MARK;
use super::cursor::Cursor;
use super::fields::Separator;
use super::line::{self, Line};
use crate::commands::Arity;

/// The most that one read asks for; also the length past which a line is shortened if it can be.
const BLOCK_BYTES: usize = 1 << 17;

/// The most text that one problem may have.
pub const MAX_LINE_BYTES: usize = 48 << 20;

/// How much of a line past that limit is kept for the message.
const SHOWN_BYTES: usize = 32;

#[derive(Default)]
pub struct Chunk {
    pub text: Vec<u8>,
    /// The number of the line that the text begins in.
    first_line: u64,
    /// The separator of that line, if it began in an earlier chunk.
    pub resumes: Option<Separator>,
    /// Whether the text is only the start of a line past [`MAX_LINE_BYTES`].
    pub is_too_long: bool,
}

/// Finds the line numbers of ascending places in one chunk, reading each byte once.
pub struct LineCounter<'a> {
    text: &'a [u8],
    position: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    pub fn new(chunk: &'a Chunk) -> Self {
        Self {
            text: &chunk.text,
            position: 0,
            line: chunk.first_line,
        }
    }

    /// `position` must not be within a line end.
    pub fn line_at(&mut self, position: usize) -> u64 {
        self.line += line::count_ends(&self.text[self.position..position]);
        self.position = position;
        self.line
    }
}

pub struct Reader<R> {
    source: R,
    arity: Arity,
    block: Vec<u8>,
    /// The start of the next chunk. It has no line end.
    pending: Chunk,
    /// The length at which to try again to shorten `pending`. It doubles, to keep the cost linear.
    shorten_at: usize,
    /// Whether the rest of the current line is of no use.
    is_skipping: bool,
    is_at_start: bool,
    follows_carriage_return: bool,
    has_ended: bool,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R, arity: Arity) -> Self {
        Self {
            source,
            arity,
            block: vec![0; BLOCK_BYTES],
            pending: Chunk {
                first_line: 1,
                ..Chunk::default()
            },
            shorten_at: BLOCK_BYTES,
            is_skipping: false,
            is_at_start: true,
            follows_carriage_return: false,
            has_ended: false,
        }
    }

    /// Returns as soon as a read completes a line, so that typed input is answered at once.
    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        while !self.has_ended {
            let length = match self.source.read(&mut self.block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                length => length?,
            };
            self.has_ended = length == 0;
            let chunk = match self.append_block(length) {
                Some(end) => Some(self.cut(end, None)),
                None if self.has_ended => Some(self.cut(self.pending.text.len(), None)),
                None => self.shorten_long_line(),
            };
            if chunk.as_ref().is_some_and(|chunk| !chunk.text.is_empty()) {
                return Ok(chunk);
            }
        }
        Ok(None)
    }

    /// Adds what has been read to `pending`, and returns where the last whole line of that ends.
    fn append_block(&mut self, length: usize) -> Option<usize> {
        let mut bytes = &self.block[..length];
        if mem::replace(&mut self.follows_carriage_return, bytes.ends_with(b"\r")) {
            bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
        }
        if self.is_skipping {
            bytes = &bytes[memchr2(b'\n', b'\r', bytes)?..];
            self.is_skipping = false;
        }
        let text = &mut self.pending.text;
        text.extend_from_slice(bytes);
        if self.is_at_start && text.starts_with(BYTE_ORDER_MARK) {
            text.drain(..BYTE_ORDER_MARK.len());
            self.is_at_start = false;
        }
        self.is_at_start &= BYTE_ORDER_MARK.starts_with(text);
        let unfinished = bytes.len() - memrchr2(b'\n', b'\r', bytes)? - 1;
        Some(text.len() - unfinished)
    }

    /// Drops a long line's comment, or gives up its whole fields if each is a problem.
    fn shorten_long_line(&mut self) -> Option<Chunk> {
        let length = self.pending.text.len();
        if length < self.shorten_at {
            return None;
        }
        self.shorten_at = (2 * length).min(MAX_LINE_BYTES + 1);
        let line = match self.pending.resumes {
            Some(separator) => Line::resume(&self.pending.text, separator),
            None => Line::scan(&self.pending.text, 0),
        };
        if let Some(comment) = line.comment {
            self.pending.text.truncate(comment);
            self.is_skipping = true;
            return None;
        }
        if self.arity == Arity::Each
            && let Some(end) = self.end_of_whole_fields()
        {
            return Some(self.cut(end, Some(line.separator)));
        }
        if length <= MAX_LINE_BYTES {
            return None;
        }
        self.pending.text = self.pending.text[..SHOWN_BYTES].to_vec();
        self.pending.is_too_long = true;
        self.is_skipping = true;
        Some(self.cut(SHOWN_BYTES, None))
    }

    /// Where the last field but one ends: more of the last may be on its way.
    fn end_of_whole_fields(&self) -> Option<usize> {
        let mut cursor = Cursor::new(&self.pending, self.arity);
        let mut fields = Vec::new();
        let (mut last_but_one, mut last) = (None, None);
        while let Some(entry) = cursor.next(&self.pending, &mut fields) {
            last_but_one = last.replace(entry.span.end);
        }
        last_but_one
    }

    /// Gives up `pending` as far as `end`. If that is within a line, `resumes` is its separator.
    fn cut(&mut self, end: usize, resumes: Option<Separator>) -> Chunk {
        let rest = Chunk {
            text: self.pending.text.split_off(end),
            first_line: LineCounter::new(&self.pending).line_at(end),
            resumes,
            is_too_long: false,
        };
        self.shorten_at = BLOCK_BYTES;
        self.pending.text.shrink_to_fit();
        mem::replace(&mut self.pending, rest)
    }
}
