//! Lines that end in a backslash, as `bc` wraps a long number.
//!
//! Such a line is joined to the next. The line ends that were dropped follow the joined line, as
//! blank lines, so that all keep their numbers.

use memchr::{memchr, memrchr2};

use super::fields::is_blank;

/// With more blanks after it, a backslash does not end its line.
const MAX_TRAILING_BLANKS: usize = 256;

#[derive(Default)]
pub struct Splicer {
    out: Vec<u8>,
    state: State,
    line: LineSoFar,
    /// The line ends that are still to be given out.
    dropped: usize,
    follows_carriage_return: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Text,
    /// After a backslash and this many blanks.
    Backslash(usize),
    /// At the start of the next line, after this many blanks.
    Wrapped(usize),
}

#[derive(Default)]
struct LineSoFar {
    indent: usize,
    last: Option<u8>,
    /// A comment or a Windows path may end in a backslash too.
    is_prose: bool,
}

impl LineSoFar {
    fn extend(&mut self, text: &[u8]) {
        for &byte in text {
            self.is_prose |= match (self.last, byte) {
                (last, b'#') => !last.is_some_and(|it| it.is_ascii_digit()),
                (Some(b'/'), b'/') | (_, b'\\') => true,
                _ => false,
            };
            match self.last {
                None if is_blank(byte) => self.indent += 1,
                _ => self.last = Some(byte),
            }
        }
    }

    fn may_wrap(&self) -> bool {
        let is_in_path = |it: u8| matches!(it, b':' | b'.' | b'g'..=b'z' | 0x80..);
        !self.is_prose && self.last.is_some_and(|it| !is_in_path(it))
    }
}

impl Splicer {
    /// The next `text`, as far as its backslashes are settled.
    pub fn splice<'a>(&'a mut self, text: &'a [u8], is_last: bool) -> &'a [u8] {
        if self.state == State::Text && self.dropped == 0 && memchr(b'\\', text).is_none() {
            let start = memrchr2(b'\n', b'\r', text).map_or(0, |at| {
                self.line = LineSoFar::default();
                at + 1
            });
            // Only a comment matters in the middle of a line, which may be very long.
            match &text[start..] {
                long @ [.., _] if self.line.last.is_some() && !has_comment_mark(long) => {
                    self.line.last = long.last().copied();
                }
                rest => self.line.extend(rest),
            }
            return text;
        }
        self.out.clear();
        text.iter().for_each(|&byte| self.take(byte));
        if is_last && self.state != State::Text {
            // It stays, so that the number is refused as cut short.
            self.out.push(b'\\');
        }
        &self.out
    }

    fn take(&mut self, byte: u8) {
        let is_second_half = byte == b'\n' && self.follows_carriage_return;
        self.follows_carriage_return = false;
        match (self.state, byte) {
            (State::Text, b'\\') if self.line.may_wrap() => self.state = State::Backslash(0),
            (State::Text, b'\n' | b'\r') => {
                self.out.resize(self.out.len() + self.dropped, b'\n');
                self.out.push(byte);
                (self.line, self.dropped) = Default::default();
            }
            (State::Text, _) => {
                self.line.extend(&[byte]);
                self.out.push(byte);
            }
            (_, b'\n' | b'\r') => {
                self.dropped += usize::from(!is_second_half);
                self.follows_carriage_return = byte == b'\r';
                self.state = State::Wrapped(0);
            }
            (State::Backslash(blanks), b' ') if blanks < MAX_TRAILING_BLANKS => {
                self.state = State::Backslash(blanks + 1);
            }
            (State::Backslash(blanks), _) => {
                self.out.push(b'\\');
                self.out.resize(self.out.len() + blanks, b' ');
                (self.state, self.line.is_prose) = (State::Text, true);
                self.take(byte);
            }
            // The whole may have been indented when it was pasted.
            (State::Wrapped(blanks), _) if is_blank(byte) && blanks < self.line.indent => {
                self.state = State::Wrapped(blanks + 1);
            }
            (State::Wrapped(_), _) => {
                self.state = State::Text;
                self.take(byte);
            }
        }
    }
}

fn has_comment_mark(text: &[u8]) -> bool {
    memchr::memchr2(b'#', b'/', text).is_some()
}
