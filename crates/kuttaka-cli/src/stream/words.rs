//! Problems of one word each, which `factor` answers in bulk.
//!
//! Such an answer may take less time than a [group](super::group) spends on making an `Integer`
//! and guarding against failure, so here nothing is done for each but reading it.

use std::ops::Range;

use kuttaka::Integer;
use kuttaka_kernels::word::decimal;

use super::group::MAX_TEXT_BYTES;
use crate::input::chunk::Chunk;
use crate::input::cursor::Cursor;
use crate::input::plain::Sink;

/// Enough for the digits of any word.
const COPIED_BYTES: usize = 24;

/// The storage of [`Words`], which is reused.
#[derive(Default)]
pub struct WordList {
    values: Vec<u64>,
    fields: Vec<Range<usize>>,
}

impl WordList {
    /// Takes the words at the front of `cursor`. Returns where they begin, if there are any.
    #[inline(never)]
    pub fn gather(&mut self, cursor: &mut Cursor, chunk: &Chunk) -> Option<usize> {
        self.values.clear();
        self.fields.clear();
        let text_limit = cursor.position() + MAX_TEXT_BYTES;
        // A copy can be kept in registers.
        let (mut ahead, mut count) = (cursor.clone(), 0);
        while ahead.position() < text_limit
            && let Some(next) = ahead.peek_plain(chunk, self)
        {
            ahead.advance_to(next);
            count += 1;
        }
        cursor.advance_to(ahead.position());
        self.values.truncate(count);
        self.fields.truncate(count);
        self.fields.first().map(|field| field.start)
    }

    /// The words, given the `text` that they were gathered from.
    pub fn in_text<'a>(&'a self, text: &'a [u8]) -> Words<'a> {
        Words {
            values: &self.values,
            fields: &self.fields,
            text,
        }
    }
}

impl Sink for WordList {
    #[inline(always)]
    fn take_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let (word, length) = decimal::read_prefix(&text[start..])?;
        self.values.push(word);
        self.fields.push(start..start + length);
        Some(start + length)
    }
}

/// Consecutive problems, at least one.
pub struct Words<'a> {
    pub values: &'a [u64],
    fields: &'a [Range<usize>],
    text: &'a [u8],
}

impl Words<'_> {
    /// Each with its place in the text.
    pub fn each(&self) -> impl Iterator<Item = (Integer, Range<usize>)> {
        (self.values.iter().map(|&word| word.into())).zip(self.fields.iter().cloned())
    }

    /// The length of their text, from the word at `index` on.
    pub fn bytes_from(&self, index: usize) -> usize {
        self.fields[self.fields.len() - 1].end - self.fields[index].start
    }

    /// A block that begins with the digits of the word at `index`, and their number, if they can
    /// be printed as they stand.
    #[inline(always)]
    pub fn digits(&self, index: usize) -> Option<(&[u8; COPIED_BYTES], usize)> {
        let Range { start, end } = self.fields[index];
        let block = self.text[start..].first_chunk()?;
        (block[0] != b'0').then_some((block, end - start))
    }
}
