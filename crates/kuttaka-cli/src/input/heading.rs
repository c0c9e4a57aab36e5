//! The lines above the first row of data: titles, a header, and Excel's `sep=`.
//!
//! A line that is skipped has no answer, so whatever may be a mistyped number counts as data.

use std::collections::VecDeque;

use kuttaka::table::Arity;
use kuttaka_calculator::spelling::run_length;
use kuttaka_calculator::{excerpt, paste, spelling};

use super::ambiguity;
use super::columns::{self, Column};
use super::fault::Refusal;
use super::fields::{self, Fields};
use super::header;
use super::layout::{Dialect, Layout, Width, parse_delimiter};
use super::line::Line;

/// This many lines are noted one by one, and kept as candidates for the header.
const KEPT_LINES: usize = 10;

/// With this many lines and no data, a file is no table.
const MAX_LINES: usize = 1000;

/// With this many rows of numbers above it, a header that `--columns` names is not to come.
const MAX_ROWS_ABOVE_HEADER: usize = 20;

/// The start of a field shows whether it is a number.
const EXAMINED_BYTES: usize = 256;

struct Title {
    text: Vec<u8>,
    line: u64,
    separator: u8,
}

pub struct Heading {
    arity: Arity,
    dialect: Dialect,
    layout: Layout,
    /// The latest lines that were skipped.
    titles: VecDeque<Title>,
    skipped: usize,
    /// Held back until the header is found, since they are of no interest if it is not.
    notes: Vec<String>,
    search: Option<Search>,
    /// The header that has the names in `--columns`.
    named_header: Option<Title>,
}

/// The search for the names in `--columns`.
struct Search {
    /// What to say if it fails.
    refusal: Refusal,
    rows_passed: usize,
}

impl Heading {
    pub fn new(arity: Arity, dialect: Dialect) -> Self {
        let search = dialect.columns.iter().flatten().find_map(|it| match it {
            Column::Name(name) => Some(Search {
                refusal: Refusal::NoHeader(excerpt::printable(name.as_bytes())),
                rows_passed: 0,
            }),
            Column::Index(_) => None,
        });
        Self {
            arity,
            layout: dialect.layout(),
            dialect,
            titles: VecDeque::new(),
            skipped: 0,
            notes: Vec::new(),
            search,
            named_header: None,
        }
    }

    /// Takes the next line, without its end. If it is the first row of data, gives the layout.
    pub fn examine(
        &mut self,
        text: &[u8],
        number: u64,
        notes: &mut Vec<String>,
    ) -> Result<Option<Layout>, Refusal> {
        if let Some(separator) = declared_separator(text).filter(|_| self.skipped == 0) {
            self.dialect.delimiter.get_or_insert(separator);
            self.layout = self.dialect.layout();
            return Ok(None);
        }
        let line = Line::scan_with_name(text, 0, &self.layout);
        let is_header = self.find_names(text, &line, number)?;
        if !line.content.is_empty() {
            let row = &text[line.row];
            check_is_text(row, number)?;
            self.check_start(row, number)?;
            let is_data = !is_header && self.is_data(text, row, line.separator);
            if is_data && self.search.is_none() {
                if self.skipped > KEPT_LINES {
                    let more = self.skipped - KEPT_LINES;
                    notes.push(format!("skipped {more} more above line {number}"));
                }
                return self.layout_for(row, line.separator).map(Some);
            }
            self.skip(Title::new(row, number, line.separator), is_data)?;
        }
        if self.search.is_none() {
            notes.append(&mut self.notes);
        }
        Ok(None)
    }

    /// Refuses a file that `row` shows to be no plain table.
    fn check_start(&self, row: &[u8], number: u64) -> Result<(), Refusal> {
        if let Some(fault) = paste::pem_fault(row) {
            return Err(Refusal::Pasted(fault));
        }
        if row.starts_with(b"ssh-rsa ") {
            return Err(Refusal::Format(
                "this is an SSH key: convert it with `ssh-keygen -e -m PKCS8`, \
                 and print its modulus with `openssl rsa -pubin -noout -modulus`",
            ));
        }
        // So pandas calls its index, once it has read that back as a column.
        let first_name = row.strip_prefix(b"\"").unwrap_or(row);
        if self.dialect.columns.is_none() && first_name.starts_with(b"Unnamed: 0") {
            return Err(Refusal::UnnamedColumn(number));
        }
        Ok(())
    }

    /// Whether the line `text`, whose row is `row`, is a problem or a failed attempt at one.
    fn is_data(&self, text: &[u8], row: &[u8], separator: u8) -> bool {
        // One such letter is a column's name, but two in turn are digits.
        let is_digit = |text: &[u8]| matches!(text, [it] if it.is_ascii_hexdigit());
        is_data(row, separator)
            || (is_digit(row) && self.titles.back().is_some_and(|it| is_digit(&it.text)))
            || header::is_hexadecimal(row, separator)
            || (self.layout.base).is_some_and(|base| header::is_in_base(row, separator, base))
            || self.is_named_problem(text)
    }

    /// Whether `text` is like `n=8051`. A spreadsheet's padded `Year: 2024,,` is a title, and so is
    /// `n=3` above pairs.
    fn is_named_problem(&self, text: &[u8]) -> bool {
        let line = Line::scan(text, 0, &self.layout);
        let (name, values) = (&text[..line.row.start], &text[line.content.clone()]);
        let is_padded = match text[line.content.end..line.row.end].trim_ascii_end() {
            b"" => false,
            b";" | b"," => !name.contains(&b'='),
            _ => true,
        };
        let is_number = |value: &[u8]| {
            kind(value) == Kind::Number
                || (value.iter().any(u8::is_ascii_digit) && header::is_hexadecimal(value, b' '))
                || (self.layout.base).is_some_and(|base| paste::is_in_base(value, base))
        };
        let count = Width::of(values, line.separator).all;
        (line.is_named && !is_padded)
            && Fields::new(values, 0, line.separator).all(|it| {
                let value = &values[it];
                is_number(fields::contents(&value[paste::name_length(value)..]))
            })
            && (self.arity == Arity::Each || self.arity.accepts(count))
    }

    /// Takes the start of a line too long to be a title. Gives the layout, unless that must wait
    /// for the whole line.
    pub fn end_at_long_line(&self, text: &[u8], number: u64) -> Result<Option<Layout>, Refusal> {
        check_is_text(text, number)?;
        Ok((self.dialect.columns.is_none()).then(|| self.dialect.layout()))
    }

    /// Whether the file may end here.
    pub fn check_end(&self) -> Result<(), Refusal> {
        match (self.titles.back(), &self.search) {
            (None, _) => Ok(()),
            (_, Some(search)) => Err(search.refusal.clone()),
            (Some(title), None) => Err(Refusal::NoData(title.line)),
        }
    }

    fn skip(&mut self, title: Title, is_data: bool) -> Result<(), Refusal> {
        self.skipped += 1;
        if self.skipped <= KEPT_LINES {
            let (line, shown) = (title.line, excerpt::printable(&title.text));
            (self.notes).push(format!(
                "line {line}: skipped as a title or header: {shown}"
            ));
        } else {
            self.titles.pop_front();
        }
        self.titles.push_back(title);
        let rows_passed = self.search.as_mut().map_or(0, |search| {
            search.rows_passed += usize::from(is_data);
            search.rows_passed
        });
        if self.skipped >= MAX_LINES || rows_passed > MAX_ROWS_ABOVE_HEADER {
            return self.check_end();
        }
        Ok(())
    }

    /// Whether this is the first line with all the names in `--columns`.
    fn find_names(&mut self, text: &[u8], line: &Line, number: u64) -> Result<bool, Refusal> {
        let (Some(search), Some(columns)) = (&mut self.search, &self.dialect.columns) else {
            return Ok(false);
        };
        // NumPy writes its header as a comment, and people call a column `#`.
        let (row, separator) = match line.comment {
            Some(0) => {
                let row = text.strip_prefix(b"# ").unwrap_or(text);
                let separator = self.layout.separator;
                (row, separator.unwrap_or_else(|| fields::separator_of(row)))
            }
            _ => (&text[line.row.clone()], line.separator),
        };
        // A line without a separator may be one name of several words.
        let whole = (separator == b' ' && self.layout.separator.is_none()).then_some(b'\t');
        for separator in [separator].into_iter().chain(whole) {
            match columns::find(columns, row, separator, number) {
                Ok(indices) if line.comment != Some(0) || separator != b' ' || whole.is_none() => {
                    return Ok(self.adopt(indices, Title::new(row, number, separator)));
                }
                // Prose that mentions the names is no header.
                Ok(indices) if Width::of(row, separator).all == indices.len() => {
                    return Ok(self.adopt(indices, Title::new(row, number, separator)));
                }
                Ok(_) => {}
                Err(refusal @ Refusal::RepeatedColumn { .. }) if line.comment != Some(0) => {
                    return Err(refusal);
                }
                Err(refusal) => {
                    let may_be_header = !line.content.is_empty() && !is_data(row, line.separator);
                    if may_be_header && search.rows_passed == 0 && separator == line.separator {
                        search.refusal = refusal;
                    }
                }
            }
        }
        Ok(false)
    }

    fn adopt(&mut self, indices: Vec<usize>, header: Title) -> bool {
        self.layout.columns = Some(indices);
        self.layout.separator = Some(header.separator);
        self.named_header = Some(header);
        self.search = None;
        true
    }

    /// The layout of a file whose first row of data is `row`, which by itself has `separator`.
    fn layout_for(&self, row: &[u8], separator: u8) -> Result<Layout, Refusal> {
        let splits_alike = |title: &&Title| {
            title.separator != b' ' && title.width().all == Width::of(row, title.separator).all
        };
        let separator = (self.layout.separator)
            .or_else(|| Some(self.titles.iter().rfind(splits_alike)?.separator))
            .unwrap_or(separator);
        let has_columns = self.layout.columns.is_some();
        let header = self.named_header.as_ref().or_else(|| {
            (self.titles.iter())
                .filter(|title| title.separator == separator && (has_columns || separator != b' '))
                .max_by_key(|title| title.width().filled)
        });
        let mut width = None;
        if let Some(header) = header {
            let (names, values) = (header.width(), Width::of(row, separator));
            let begins_empty = |row: &[u8]| {
                let first = Fields::new(row, 0, separator).next();
                first.is_some_and(|it| fields::contents(&row[it]).is_empty())
            };
            if !has_columns
                && (names.all == values.all && begins_empty(&header.text) && !begins_empty(row))
            {
                return Err(Refusal::UnnamedColumn(header.line));
            }
            // A title that happens to hold the separator says nothing about the rows.
            let fits = match separator {
                b' ' => values.all == names.all,
                b',' if !self.layout.is_separator_named => {
                    values.used <= names.all || ambiguity::has_group(row)
                }
                _ => values.used <= names.all,
            };
            if self.named_header.is_some() || (fits && names.filled > 1) {
                width = Some(names);
            }
        }
        let is_shown = width.is_some() || (has_columns && separator != b' ');
        let has_words = |title: &&Title| {
            title
                .text
                .iter()
                .any(|it| !it.is_ascii_punctuation() && *it > b' ')
        };
        let widest = (self.titles.iter().rfind(has_words))
            .filter(|title| !has_columns && header::names_columns(&title.text, row, separator))
            .map(|title| (separator, Width::of(&title.text, separator).all));
        Ok(Layout {
            widest,
            base: self.layout.base,
            separator: self.layout.separator.or(is_shown.then_some(separator)),
            is_separator_named: self.layout.is_separator_named,
            width,
            columns: self.layout.columns.clone(),
        })
    }
}

impl Title {
    fn new(text: &[u8], line: u64, separator: u8) -> Self {
        Self {
            text: text.to_vec(),
            line,
            separator,
        }
    }

    fn width(&self) -> Width {
        Width::of(&self.text, self.separator)
    }
}

fn check_is_text(text: &[u8], line: u64) -> Result<(), Refusal> {
    // Further on, a NUL is the fault of one field among good ones.
    if text.iter().take(2).any(|&byte| byte == 0) {
        return Err(Refusal::NotText(line));
    }
    Ok(())
}

/// The separator that a line such as `sep=;` declares.
fn declared_separator(line: &[u8]) -> Option<u8> {
    let declaration = if line.starts_with(b"\"") {
        fields::contents(line)
    } else {
        line
    };
    let (key, value) = declaration.split_at_checked("sep=".len())?;
    let value = str::from_utf8(value).ok()?;
    (key.eq_ignore_ascii_case(b"sep=")).then(|| parse_delimiter(value).ok())?
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    /// A date or a time, which is part of a title if there are words beside it.
    Moment,
    Words,
    Marks,
}

fn is_data(row: &[u8], separator: u8) -> bool {
    let (mut has_moment, mut has_words) = (false, false);
    for field in Fields::new(row, 0, separator) {
        match kind(fields::contents(&row[field.clone()])) {
            _ if ambiguity::is_key(&row[field]) => return true,
            Kind::Number => return true,
            Kind::Moment => has_moment = true,
            Kind::Words => has_words = true,
            Kind::Marks => {}
        }
    }
    has_moment && !has_words
}

fn kind(field: &[u8]) -> Kind {
    if ambiguity::begins_with_error_cell(field) {
        return Kind::Number;
    }
    let field = spelling::in_ascii(&field[..field.len().min(EXAMINED_BYTES)]);
    // Of the bytes of a legacy code page, all but a space, a euro and a pound may be letters.
    let signs = run_length(&field, |it| matches!(it, spelling::NO_BREAK | 0x80 | 0xa3));
    let field = String::from_utf8_lossy(&field[signs..]);
    let is_letter = |it: char| it.is_alphabetic() || it == char::REPLACEMENT_CHARACTER;
    // Signs, brackets and the names of functions may come before the first digit.
    let mut rest = &*field;
    loop {
        rest = rest.trim_start_matches(|it: char| !it.is_ascii_digit() && !is_letter(it));
        let name = run_length(rest.as_bytes(), |byte| byte.is_ascii_lowercase());
        match rest[name..].strip_prefix('(') {
            Some(arguments) => rest = arguments,
            None => break,
        }
    }
    if !rest.starts_with(|it: char| it.is_ascii_digit()) {
        return if field.contains(is_letter) {
            Kind::Words
        } else {
            Kind::Marks
        };
    }
    // `1st` and `2024 report` are words, but `12O` is a slip.
    let after = rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ');
    let is_word = after.chars().take_while(|&it| is_letter(it)).count() > 1;
    let has_modulus = after
        .strip_prefix("mod ")
        .is_some_and(|it| !it.contains(is_letter));
    if is_word && !rest.starts_with("0") && !has_modulus {
        Kind::Words
    } else if ambiguity::is_date(field.as_bytes()) || after.starts_with(':') {
        Kind::Moment
    } else {
        Kind::Number
    }
}
