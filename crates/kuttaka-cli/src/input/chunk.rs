//! Whole problems, which can be read without the rest of their file.

use std::sync::Arc;

use kuttaka::table::Arity;
use memchr::{memchr3, memrchr3};

use super::fields::ROW_END;
use super::layout::Layout;
use super::{line, tokens};

#[derive(Default)]
pub struct Chunk {
    pub text: Vec<u8>,
    pub(super) layout: Arc<Layout>,
    /// The number of the line that the text begins in.
    pub(super) first_line: u64,
    /// The separator of that line, if it began in an earlier chunk.
    pub(super) resumes: Option<u8>,
    /// Whether the text is only the start of a line past [`MAX_LINE_BYTES`](super::fault::MAX_LINE_BYTES).
    pub(super) is_too_long: bool,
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

/// The first byte of `text` after which the input may be cut, whatever came before.
pub(super) fn first_boundary(text: &[u8], arity: Arity) -> Option<usize> {
    match arity {
        Arity::Tokens => tokens::first_delimiter(text),
        _ => memchr3(b'\n', b'\r', ROW_END, text),
    }
}

/// The last such byte.
pub(super) fn last_boundary(text: &[u8], arity: Arity) -> Option<usize> {
    match arity {
        Arity::Tokens => tokens::last_delimiter(text),
        _ => memrchr3(b'\n', b'\r', ROW_END, text),
    }
}
