//! Lists in brackets, as JSON, Python, NumPy and gp print them, turned into rows.
//!
//! The items of an innermost list become the fields of a row, or a row each if the command takes
//! one operand. Nothing is held but a window of lookahead, so a list may be of any length, on one
//! line or many. Rows that share a line are parted by [`ROW_END`]. Line ends within a row are given
//! out after it, so that all lines keep their numbers.

use std::mem;

use kuttaka::table::Arity;
use kuttaka_calculator::paste;
use kuttaka_calculator::spelling::{self, run_length};
use memchr::{memchr, memchr2, memchr3, memrchr2};

use super::fault::MAX_FIELDS;
use super::fields::{self, BROKEN, ROW_END, is_blank};
use super::layout::Dialect;

/// How much of a line is seen before deciding what a bracket or `//` in it means.
const WINDOW_BYTES: usize = 1 << 12;

/// A bracket within this many others is mere text.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Where a list may begin.
    Start,
    /// In a line that is no list.
    Text,
    List,
    Quoted,
    Comment,
}

pub struct Unlister {
    arity: Arity,
    has_columns: bool,
    state: State,
    /// Text that waits for its window to fill.
    held: Vec<u8>,
    /// The brackets that will close the open lists.
    closers: Vec<u8>,
    /// The parentheses that are open within the item.
    parentheses: usize,
    has_commas: bool,
    /// The last byte of the list that was no white space.
    last: u8,
    /// The white space since then: none, a space, or a line end that no item can span.
    gap: Option<u8>,
    follows_carriage_return: bool,
    /// Whether the last line that passed unchanged ended in CR, which an LF would add nothing to.
    passed_carriage_return: bool,
    rows: Rows,
}

/// What is given out.
#[derive(Default)]
struct Rows {
    text: Vec<u8>,
    separator: u8,
    is_in_row: bool,
    /// Whether a row is over, and nothing has yet been written to end it.
    owes_end: bool,
    owed_lines: usize,
    /// Those of the row. Past [`MAX_FIELDS`] it will be refused, so the rest of it is dropped.
    separators: usize,
}

impl Rows {
    fn push(&mut self, bytes: &[u8]) {
        if self.separators > MAX_FIELDS {
            return;
        }
        if !mem::replace(&mut self.is_in_row, true) {
            self.settle();
        }
        self.text.extend_from_slice(bytes);
    }

    fn end_field(&mut self) {
        if self.is_in_row {
            self.separators += 1;
            self.push(&[self.separator]);
        }
        if self.separators > MAX_FIELDS {
            self.owes_end |= mem::take(&mut self.is_in_row);
        }
    }

    fn end_row(&mut self) {
        self.separators = 0;
        self.owes_end |= mem::take(&mut self.is_in_row);
    }

    fn end_line(&mut self) {
        self.owed_lines += 1;
        if !self.is_in_row {
            self.settle();
        }
    }

    fn settle(&mut self) {
        if mem::take(&mut self.owes_end) && self.owed_lines == 0 {
            self.text.push(ROW_END);
        }
        let length = self.text.len() + mem::take(&mut self.owed_lines);
        self.text.resize(length, b'\n');
    }

    /// Passes on text that is no list, in which a [`ROW_END`] must end nothing.
    fn pass(&mut self, text: &[u8]) {
        const SUBSTITUTE: u8 = 0x1a;
        let harmless = |&byte| if byte == ROW_END { SUBSTITUTE } else { byte };
        if self.separators <= MAX_FIELDS {
            self.text.extend(text.iter().map(harmless));
        }
    }
}

impl Unlister {
    pub fn new(arity: Arity, dialect: &Dialect) -> Self {
        Self {
            arity,
            has_columns: dialect.columns.is_some(),
            state: State::Start,
            held: Vec::new(),
            closers: Vec::new(),
            parentheses: 0,
            has_commas: false,
            last: b'[',
            gap: None,
            follows_carriage_return: false,
            passed_carriage_return: false,
            rows: Rows {
                separator: dialect.delimiter.unwrap_or(b';'),
                ..Rows::default()
            },
        }
    }

    /// The next `text`, as far as its lists are settled.
    pub fn unlist<'a>(&'a mut self, text: &'a [u8], is_last: bool) -> &'a [u8] {
        if let Some(state) = self.state_after_plain(text) {
            self.state = state;
            if let Some(&last) = text.last() {
                self.passed_carriage_return = last == b'\r';
            }
            return text;
        }
        self.rows.text.clear();
        let mut held = mem::take(&mut self.held);
        held.extend_from_slice(text);
        let mut rest = &held[..];
        while let Some(length) = self.step(rest, is_last) {
            rest = &rest[length..];
        }
        held.drain(..held.len() - rest.len());
        self.held = held;
        if is_last && !self.closers.is_empty() {
            self.abandon();
        }
        &self.rows.text
    }

    /// The state after `text`, if that is sure to pass unchanged.
    fn state_after_plain(&self, text: &[u8]) -> Option<State> {
        if !matches!(self.state, State::Start | State::Text)
            || (!self.held.is_empty() || self.rows.owes_end || self.follows_carriage_return)
            || memchr3(b'[', b'{', b'(', text).is_some()
            || memchr(ROW_END, text).is_some()
        {
            return None;
        }
        let (state, last_line) = match memrchr2(b'\n', b'\r', text) {
            Some(end) => (State::Start, &text[end + 1..]),
            None => (self.state, text),
        };
        let start = last_line.trim_ascii_start();
        // Only blanks or a name may stand before a list, and no name has a separator.
        let cannot_be_name = || {
            start
                .first()
                .is_some_and(|it| !it.is_ascii_alphabetic() && *it > b' ' && *it != b'%')
                || (paste::name_length(start) == 0 && memchr3(b',', b';', b'\t', start).is_some())
        };
        if state == State::Text || last_line.is_empty() {
            Some(state)
        } else {
            cannot_be_name().then_some(State::Text)
        }
    }

    /// Takes something from the front of `text`, and says how much. `None` if more must come.
    fn step(&mut self, text: &[u8], is_last: bool) -> Option<usize> {
        let byte = *text.first()?;
        if mem::take(&mut self.follows_carriage_return) && byte == b'\n' {
            return Some(1);
        }
        let is_line_end = byte == b'\n' || byte == b'\r';
        let line_length = || memchr2(b'\n', b'\r', text).unwrap_or(text.len());
        match self.state {
            State::Start | State::Text if is_line_end && !self.rows.owes_end => {
                self.state = State::Start;
                self.passed_carriage_return = byte == b'\r';
                self.rows.pass(&[byte]);
            }
            _ if is_line_end => {
                self.follows_carriage_return = byte == b'\r';
                self.state = [State::List, State::Start][usize::from(self.closers.is_empty())];
                self.gap = Some(b'\n');
                self.rows.end_line();
            }
            State::Start => return Some(self.begin(window(text, is_last)?)),
            State::Text => {
                let length = line_length();
                self.rows.pass(&text[..length]);
                return Some(length);
            }
            State::Comment => return Some(line_length()),
            State::Quoted => {
                self.rows.pass(&[byte]);
                if byte == b'"' {
                    self.state = State::List;
                }
            }
            State::List => return self.step_in_list(text, is_last),
        }
        Some(1)
    }

    /// Enters the list that begins `line`, if one does. Returns how much has been taken.
    fn begin(&mut self, line: &[u8]) -> usize {
        let follows_list = self.rows.owes_end;
        let start = if follows_list {
            run_length(line, may_follow_list)
        } else {
            paste::name_length(line).max(run_length(line, is_blank))
        };
        if follows_list && start == line.len() {
            return start;
        }
        // Among columns, only an array of rows is told from a cell that has brackets.
        let holds_rows = || matches!(line[start + 1..].trim_ascii_start(), [] | [b'[' | b'(', ..]);
        if begins_list(&line[start..], self.arity) && (!self.has_columns || holds_rows()) {
            (self.state, self.has_commas) = (State::List, false);
            if mem::take(&mut self.passed_carriage_return) {
                self.rows.pass(b"\n");
            }
            self.open(line[start]);
            return start + 1;
        }
        self.rows.settle();
        self.state = State::Text;
        0
    }

    fn step_in_list(&mut self, text: &[u8], is_last: bool) -> Option<usize> {
        let (byte, is_in_item) = (text[0], self.is_in_item());
        let is_apart = !is_in_item || self.gap.is_some();
        let is_nested = self.parentheses > 0;
        match byte {
            _ if is_blank(byte) && self.has_commas && self.gap.is_some() => {}
            _ if is_blank(byte) => self.gap = Some(b' '),
            b'#' if is_apart => self.state = State::Comment,
            b'/' if is_apart && is_comment(window(text, is_last)?, is_in_item) => {
                self.state = State::Comment;
            }
            b',' | b';' if !is_nested => {
                // JSON has no leading zeros, so the commas of `[1,000,003]` may group digits.
                let is_doubtful = byte == b',' && !is_apart && is_padded_group(text, is_last)?;
                self.separate(byte, is_doubtful);
            }
            b']' | b'}' | b')' if !is_nested && self.closers.last() == Some(&byte) => {
                self.closers.pop();
                self.rows.end_row();
                self.last = b']';
                if self.closers.is_empty() {
                    self.state = State::Start;
                    self.rows.owes_end = true;
                }
            }
            // NumPy wraps a list that has no commas, and indents what follows. Any other list
            // was never closed, and must not swallow the lines after it.
            _ if is_in_item && (self.gap == Some(b'\n') && !is_nested) => {
                self.abandon();
                return Some(0);
            }
            b'[' | b'{' if !is_in_item && self.closers.len() < MAX_DEPTH => self.open(byte),
            b'(' if (!is_in_item && self.closers.len() < MAX_DEPTH)
                && is_tuple(window(text, is_last)?) =>
            {
                self.open(byte);
            }
            _ => return Some(self.extend_item(text)),
        }
        Some(1)
    }

    fn is_in_item(&self) -> bool {
        self.parentheses > 0 || !matches!(self.last, b'[' | b']' | b',')
    }

    fn open(&mut self, bracket: u8) {
        self.rows.end_row();
        self.closers.push(closer_of(bracket));
        (self.last, self.parentheses) = (b'[', 0);
    }

    /// Takes a comma, or the semicolon that ends a row of one of gp's matrices.
    fn separate(&mut self, mark: u8, is_doubtful: bool) {
        let is_each = match self.arity {
            _ if self.has_columns => false,
            Arity::Each => true,
            Arity::Exactly(1) | Arity::WholeLine => self.closers.len() == 1,
            _ => false,
        };
        if is_doubtful {
            self.rows.push(b",");
        } else {
            if matches!(self.last, b'[' | b',') {
                self.rows.push(&[BROKEN]);
            }
            if is_each || mark == b';' {
                self.rows.end_row();
            } else {
                self.rows.end_field();
            }
        }
        (self.last, self.has_commas) = (b',', true);
    }

    /// Adds the start of `text` to the item, and says how much.
    fn extend_item(&mut self, text: &[u8]) -> usize {
        // A key stays with its value, so that the two are refused together.
        let is_spaced = self.gap.take().is_some() && self.is_in_item() && self.last != b':';
        self.rows.push(if is_spaced { b" " } else { b"" });
        let length = run_length(text, |it| it.is_ascii_digit()).max(1);
        self.rows.pass(&text[..length]);
        self.last = match text[0] {
            b'[' | b']' | b',' => b'?',
            byte => byte,
        };
        match text[0] {
            b'"' => self.state = State::Quoted,
            b'(' => self.parentheses += 1,
            b')' => self.parentheses = self.parentheses.saturating_sub(1),
            _ => {}
        }
        length
    }

    fn abandon(&mut self) {
        self.rows.push(&[BROKEN]);
        self.rows.end_row();
        self.rows.settle();
        self.closers.clear();
        self.state = State::Start;
    }
}

/// The line that begins `text`, or as much as a window holds. `None` if more must come.
fn window(text: &[u8], is_last: bool) -> Option<&[u8]> {
    let seen = &text[..text.len().min(WINDOW_BYTES)];
    match memchr2(b'\n', b'\r', seen) {
        Some(end) => Some(&seen[..end]),
        None => (is_last || seen.len() == WINDOW_BYTES).then_some(seen),
    }
}

/// Whether the comma that begins `text` is followed by a group like `003`.
fn is_padded_group(text: &[u8], is_last: bool) -> Option<bool> {
    if text.get(1).is_some_and(|&it| it != b'0') {
        return Some(false);
    }
    Some(run_length(&window(text, is_last)?[1..], |it| it.is_ascii_digit()) == "003".len())
}

/// Whether `rest` of a line is a `//` comment.
fn is_comment(rest: &[u8], follows_number: bool) -> bool {
    let before: &[u8] = if follows_number { b"0 " } else { b"" };
    paste::slashes_begin_comment(&[before, rest].concat(), before.len())
}

/// gp marks a column with `~`.
fn may_follow_list(byte: u8) -> bool {
    fields::is_separator(byte) || byte == b'~'
}

fn closer_of(bracket: u8) -> u8 {
    match bracket {
        b'[' => b']',
        b'{' => b'}',
        _ => b')',
    }
}

/// The place of the bracket that closes the one that begins `line`, and whether a comma stands
/// directly between the two.
fn extent(line: &[u8]) -> (Option<usize>, bool) {
    let (mut depth, mut has_comma) = (0usize, false);
    for (at, byte) in fields::unquoted(line) {
        match byte {
            b'[' | b'{' | b'(' => depth += 1,
            b']' | b'}' | b')' if depth == 1 => return (Some(at), has_comma),
            b']' | b'}' | b')' => depth -= 1,
            b',' => has_comma |= depth == 1,
            _ => {}
        }
    }
    (None, has_comma)
}

/// Whether the parenthesis that begins `line` holds a list. No expression has such a comma.
fn is_tuple(line: &[u8]) -> bool {
    extent(line).1 || line[1..].trim_ascii().is_empty()
}

/// Whether `line` begins with a list of numbers, and not with a title like `[Data]`, an amount
/// like `(1,234)`, or the `[1]` that R prints before a vector.
fn begins_list(line: &[u8], arity: Arity) -> bool {
    let [bracket @ (b'[' | b'{' | b'('), inner @ ..] = line else {
        return false;
    };
    let first = &inner[run_length(inner, |it| is_blank(it) || b"[{(".contains(&it))..];
    let name = run_length(first, |it| it.is_ascii_lowercase());
    let has_numbers = match first {
        [] | [b'0'..=b'9' | b'-' | b'+' | b'#' | b']' | 0x80.., ..] => true,
        [b'"', ..] => true,
        _ => first.get(name) == Some(&b'(') || first[..name] == *b"null",
    };
    let Some(end) = extent(line).0 else {
        return has_numbers && (*bracket != b'(' || is_tuple(line));
    };
    let is_amount = || arity.accepts(1) && spelling::is_grouped(&line[1..end], b',');
    let after = paste::without_comment(&line[end + 1..]);
    let after = &after[run_length(after, may_follow_list)..];
    has_numbers
        && (*bracket != b'(' || (is_tuple(line) && !is_amount()))
        && (after.is_empty() || after[0] == *bracket)
}
