//! What holds for every row of a file.

use super::columns::Column;
use super::fields::{self, Fields, is_blank};

/// What the user says about a file.
#[derive(Clone, Default)]
pub struct Dialect {
    pub delimiter: Option<u8>,
    pub columns: Option<Vec<Column>>,
    /// Whether it comes from a terminal.
    pub is_typed: bool,
    /// That of bare numbers, if it is not ten.
    pub base: Option<u32>,
}

impl Dialect {
    /// The layout of a file without a header.
    pub(super) fn layout(&self) -> Layout {
        let positions = |columns: &Vec<Column>| columns.iter().filter_map(Column::index).collect();
        Layout {
            separator: self.delimiter,
            is_separator_named: self.delimiter.is_some(),
            width: None,
            widest: None,
            base: self.base,
            columns: self.columns.as_ref().map(positions),
        }
    }
}

/// The value of `--delimiter`, or of a line such as `sep=;`.
pub fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        &[mark] if mark.is_ascii_punctuation() && !b"\"#()+-".contains(&mark) => Ok(mark),
        _ => Err("expected tab, space, comma, semicolon, or one punctuation mark but \" # ( ) + -"),
    }
}

#[derive(Default)]
pub(super) struct Layout {
    /// The separator, if the user or the top of the file has shown it.
    pub separator: Option<u8>,
    /// Whether it was named, and is therefore never part of a number.
    pub is_separator_named: bool,
    /// That of the header.
    pub width: Option<Width>,
    /// The separator of the header and its number of fields, if all columns are read.
    pub widest: Option<(u8, usize)>,
    pub base: Option<u32>,
    /// The fields to read, counted from 0.
    pub columns: Option<Vec<usize>>,
}

impl Layout {
    /// The separator of every row, whatever else the row holds.
    pub fn fixed_separator(&self) -> Option<u8> {
        (self.separator).filter(|_| self.is_separator_named || self.columns.is_some())
    }

    /// Whether `byte` may separate fields, and so means nothing at either end of a row.
    #[inline]
    pub fn may_separate(&self, byte: u8) -> bool {
        match self.fixed_separator() {
            Some(separator) => byte == separator || is_blank(byte),
            None => fields::is_separator(byte),
        }
    }
}

/// How many fields a row has.
#[derive(Clone, Copy, Default)]
pub(super) struct Width {
    pub all: usize,
    /// As far as the last that is not empty.
    pub used: usize,
    pub filled: usize,
}

impl Width {
    pub fn of(row: &[u8], separator: u8) -> Self {
        let mut width = Self::default();
        for field in Fields::new(row, 0, separator) {
            width.all += 1;
            if !fields::contents(&row[field]).is_empty() {
                width.used = width.all;
                width.filled += 1;
            }
        }
        width
    }
}
