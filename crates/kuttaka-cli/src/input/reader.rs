//! Cutting a stream of bytes into chunks of whole problems, in bounded memory.

use std::io::{self, Read};
use std::mem;

use memchr::{memchr2, memrchr2};

use super::cursor::Cursor;
use super::fields::Separator;
use super::line::{self, Line};
use super::{BYTE_ORDER_MARK, check_encoding, tokens};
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

/// The first byte of `text` after which the input may be cut, whatever came before.
fn first_boundary(text: &[u8], arity: Arity) -> Option<usize> {
    match arity {
        Arity::Tokens => tokens::first_delimiter(text),
        _ => memchr2(b'\n', b'\r', text),
    }
}

/// The last such byte.
pub fn last_boundary(text: &[u8], arity: Arity) -> Option<usize> {
    match arity {
        Arity::Tokens => tokens::last_delimiter(text),
        _ => memrchr2(b'\n', b'\r', text),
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
    /// Whether a byte-order mark may yet come.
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
            is_at_start: arity != Arity::Tokens,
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
            if self.is_at_start {
                check_encoding(&self.block[..length])?;
            }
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
        let may_split_line_end = self.arity != Arity::Tokens && bytes.ends_with(b"\r");
        if mem::replace(&mut self.follows_carriage_return, may_split_line_end) {
            bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
        }
        if self.is_skipping {
            bytes = &bytes[first_boundary(bytes, self.arity)?..];
            self.is_skipping = false;
        }
        let text = &mut self.pending.text;
        text.extend_from_slice(bytes);
        if self.is_at_start && text.starts_with(BYTE_ORDER_MARK) {
            text.drain(..BYTE_ORDER_MARK.len());
            self.is_at_start = false;
        }
        self.is_at_start &= BYTE_ORDER_MARK.starts_with(text);
        let unfinished = bytes.len() - last_boundary(bytes, self.arity)? - 1;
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
        if let Some(comment) = line.comment.filter(|_| self.arity != Arity::Tokens) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::fields::Fault;

    /// Gives at most `step` bytes to each read.
    struct Trickle<'a> {
        text: &'a [u8],
        step: usize,
    }

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            (&mut self.text).take(self.step as u64).read(buffer)
        }
    }

    type Found = (u64, Result<Vec<Vec<u8>>, Fault>);

    /// The line and the fields of each problem, reading and claiming `step` bytes at a time.
    fn problems(text: &[u8], arity: Arity, step: usize) -> Vec<Found> {
        let mut reader = Reader::new(Trickle { text, step }, arity);
        let (mut found, mut fields) = (Vec::new(), Vec::new());
        while let Some(chunk) = reader.next_chunk().unwrap() {
            let (mut rest, mut lines) = (Cursor::new(&chunk, arity), LineCounter::new(&chunk));
            while rest.remaining_bytes() > 0 {
                let mut cursor = rest.take_front(&chunk, step);
                while let Some(entry) = cursor.next(&chunk, &mut fields) {
                    let texts = fields.iter().map(|it| chunk.text[it.clone()].to_vec());
                    let read = entry.fault.map_or(Ok(texts.collect()), |it| Err(it.0));
                    found.push((lines.line_at(entry.span.start), read));
                }
            }
        }
        found
    }

    fn random_text(random: &mut fastrand::Rng, pieces: &str, count: usize) -> String {
        let pieces: Vec<_> = pieces.split('|').collect();
        (0..count)
            .map(|_| *random.choice(&pieces).unwrap())
            .collect()
    }

    const PIECES: &str = "1|23|007|456|1234567890|-| | |,|,|;|\t|\n|\n|\r|\r\n|#|(|)|\"|/|é";
    const ARITIES: [Arity; 4] = [
        Arity::Exactly(2),
        Arity::AtLeast(2),
        Arity::Each,
        Arity::WholeLine,
    ];

    #[test]
    fn problems_do_not_depend_on_where_the_input_is_cut() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..1500 {
            let text = "\u{feff}".repeat(round % 2) + &random_text(&mut random, PIECES, 40);
            for arity in ARITIES {
                let whole = problems(text.as_bytes(), arity, BLOCK_BYTES);
                let cut = problems(text.as_bytes(), arity, random.usize(1..12));
                assert_eq!(whole, cut, "{text:?}");
            }
        }
    }

    #[test]
    fn tokens_are_what_lies_between_spaces_tabs_and_newlines() {
        let mut random = fastrand::Rng::with_seed(3);
        for round in 0..1500 {
            let text = "\u{feff}".repeat(round % 2) + &random_text(&mut random, PIECES, 40);
            let tokens = text.split([' ', '\t', '\n']).filter(|it| !it.is_empty());
            let expected: Vec<_> = tokens.map(|it| Ok(vec![it.as_bytes().to_vec()])).collect();
            for step in [random.usize(1..12), BLOCK_BYTES] {
                let found = problems(text.as_bytes(), Arity::Tokens, step);
                let found: Vec<_> = found.into_iter().map(|(_, token)| token).collect();
                assert_eq!(found, expected, "{text:?}");
            }
        }
    }

    #[test]
    fn the_fast_way_splits_a_line_as_the_general_way_does() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..4000 {
            let count = random.usize(1..7);
            let line = random_text(&mut random, "1|23|007|456|12345678|-5| |,|,|;|\t", count);
            for arity in ARITIES {
                // A comment keeps a line from being plain.
                let [fast, general] = ["\n", " #\n"]
                    .map(|end| problems(format!("{line}{end}").as_bytes(), arity, BLOCK_BYTES));
                assert_eq!(fast, general, "{line:?}");
            }
        }
    }

    #[test]
    fn a_line_of_many_blocks_gives_each_of_its_fields_once() {
        let numbers: Vec<_> = (1000..80_000).map(|n| n.to_string()).collect();
        let expected: Vec<Found> = (numbers.iter())
            .map(|number| (2, Ok(vec![number.clone().into_bytes()])))
            .collect();
        for separator in [" ", ",", ", ", ";", "\t"] {
            let text = format!("\n{}", numbers.join(separator));
            assert!(problems(text.as_bytes(), Arity::Each, 50_001) == expected);
        }
    }
}
