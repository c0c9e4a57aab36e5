//! Quoted fields that span lines, as a spreadsheet saves a cell with a line break.
//!
//! Such a break becomes [`WRAP`]. After that every row is one line, and the input can be cut at
//! any line end without knowing what came before.

use memchr::{memchr_iter, memchr2};

use super::fields::{is_blank, is_in_word};

/// Stands for a line end within quotes. It counts as a line, but ends no row.
pub const WRAP: u8 = 0x1e;

/// A quote that is not closed within this many bytes is a stray one, and holds up no more lines.
const MAX_QUOTED_BYTES: usize = 1 << 16;

pub struct Unwrapper {
    /// What was last given out, and then a quoted field whose end has not come.
    buffer: Vec<u8>,
    given: usize,
    previous: u8,
    is_in_comment: bool,
}

impl Default for Unwrapper {
    fn default() -> Self {
        Self {
            buffer: Vec::new(),
            given: 0,
            previous: b'\n',
            is_in_comment: false,
        }
    }
}

impl Unwrapper {
    /// The next `text`, as far as its quotes are settled.
    pub fn unwrap<'a>(&'a mut self, text: &'a [u8], is_last: bool) -> &'a [u8] {
        self.buffer.drain(..self.given);
        self.given = 0;
        if self.buffer.is_empty() && !self.is_in_comment && memchr2(b'"', b'#', text).is_none() {
            self.previous = text.last().copied().unwrap_or(self.previous);
            return text;
        }
        self.buffer.extend_from_slice(text);
        while let Some(&byte) = self.buffer.get(self.given) {
            let mut length = 1;
            match byte {
                b'\n' | b'\r' => self.is_in_comment = false,
                b'#' => self.is_in_comment |= is_blank(self.previous) || self.previous < b' ',
                b'"' if !self.is_in_comment && !is_in_word(self.previous) => {
                    match unwrap_field(&mut self.buffer[self.given..], is_last) {
                        Some(field) => length = field,
                        None => break,
                    }
                }
                _ => {}
            }
            self.previous = byte;
            self.given += length;
        }
        &self.buffer[..self.given]
    }
}

/// Unwraps the quoted field that begins `text`. Returns its length, which is 1 for a stray quote,
/// or `None` if more text must decide.
fn unwrap_field(text: &mut [u8], is_last: bool) -> Option<usize> {
    let is_complete = is_last || text.len() > MAX_QUOTED_BYTES;
    // A doubled quote is one at an even place followed by another, and does not close the field.
    let close = memchr_iter(b'"', &text[..text.len().min(MAX_QUOTED_BYTES)])
        .skip(1)
        .step_by(2)
        .find(|&at| text.get(at + 1) != Some(&b'"'));
    let Some(close) = close.filter(|&at| is_complete || at + 1 < text.len()) else {
        return is_complete.then_some(1);
    };
    if text.get(close + 1).copied().is_some_and(is_in_word) {
        return Some(1);
    }
    for at in 0..close {
        match text[at..] {
            [b'\r', b'\n', ..] => text[at] = b' ',
            [b'\r' | b'\n', ..] => text[at] = WRAP,
            _ => {}
        }
    }
    Some(close + 1)
}
