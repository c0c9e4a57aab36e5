//! The operands of one line: all its fields, the columns that were picked, or a field at a time.

use std::ops::Range;

use kuttaka::table::Arity;
use kuttaka_calculator::paste;
use kuttaka_calculator::spelling::run_length;

use super::ambiguity;
use super::fault::{Fault, MAX_FIELDS};
use super::fields::{self, Fields, field_length, is_blank};
use super::layout::{Layout, Width};
use super::line::Line;

/// A fault, and the place of the text that has it.
pub type Flaw = (Fault, Range<usize>);

/// What is known of the commas in a row.
#[derive(Clone, Copy, PartialEq)]
enum Commas {
    /// None that is outside quotes and parentheses can be mistaken.
    Certain,
    Doubtful,
}

/// Compares a row with the header, which shows whether its commas separate.
fn judge_commas(text: &[u8], line: &Line, layout: &Layout) -> Result<Commas, Flaw> {
    if line.separator != b',' || layout.is_separator_named {
        return Ok(Commas::Certain);
    }
    let Some(header) = layout.width else {
        return Ok(Commas::Doubtful);
    };
    let row = &text[line.row.clone()];
    let width = Width::of(row, b',');
    // An empty field at the end may be a column that is not read, pushed there by a digit group.
    let is_pushed = layout.columns.is_some() && width.all > header.all;
    if (width.used > header.used || is_pushed) && ambiguity::has_group(row) {
        Err((Fault::WideByCommas, line.content.clone()))
    } else if width.all >= header.all && width.used <= header.used {
        Ok(Commas::Certain)
    } else {
        Ok(Commas::Doubtful)
    }
}

fn spaces_are_doubtful(layout: &Layout) -> bool {
    !(layout.is_separator_named && layout.separator == Some(b' '))
}

fn checked(text: &[u8], field: Range<usize>) -> Result<Range<usize>, Flaw> {
    match ambiguity::other_reading(&text[field.clone()]) {
        Some(fault) => Err((fault, field)),
        None => Ok(field),
    }
}

/// Refuses a row with more fields than its header has names.
fn check_width(text: &[u8], line: &Line, layout: &Layout) -> Result<(), Flaw> {
    match layout.widest {
        Some((separator, names))
            if separator == line.separator
                && Width::of(&text[line.row.clone()], separator).used > names =>
        {
            Err((Fault::WideRow(names), line.content.clone()))
        }
        _ => Ok(()),
    }
}

/// Whether the spaces of a line are within its operands, and not between them.
fn joins_words(text: &[u8], line: &Line) -> Result<bool, Flaw> {
    let content = &text[line.content.clone()];
    if line.separator == b' ' && !line.is_named && matches!(content, [b'-' | b'+' | b'*', b' ', ..])
    {
        return Err((Fault::Bullet, line.content.clone()));
    }
    Ok(ambiguity::has_lone_operator(content))
}

/// Takes the whole line as one expression.
pub fn whole(text: &[u8], line: &Line) -> Result<Range<usize>, Flaw> {
    match checked(text, line.content.clone()) {
        Err((Fault::Date | Fault::Bracketed | Fault::SignedRow, content))
            if fields::within_quotes(&text[content.clone()]).is_none() =>
        {
            Ok(content)
        }
        outcome => outcome,
    }
}

/// Takes all the fields of a line.
pub fn split(
    text: &[u8],
    line: &Line,
    layout: &Layout,
    arity: Arity,
    operands: &mut Vec<Range<usize>>,
) -> Result<(), Flaw> {
    let commas = judge_commas(text, line, layout)?;
    let content = line.content.clone();
    if arity == Arity::Pairs && paste::is_congruence(&text[content.clone()]) {
        return Err((Fault::Congruence, content));
    }
    if line.separator == b' ' && joins_words(text, line)? {
        if arity != Arity::Exactly(1) {
            return Err((Fault::LoneOperator, content));
        }
        operands.push(checked(text, content)?);
        return Ok(());
    }
    check_width(text, line, layout)?;
    for field in Fields::new(&text[..content.end], content.start, line.separator) {
        if fields::contents(&text[field.clone()]).is_empty() {
            let around = field.start.saturating_sub(1)..field.end + 1;
            let within = around.start.max(content.start)..around.end.min(content.end);
            return Err((Fault::EmptyField, within));
        }
        if operands.len() == MAX_FIELDS {
            return Err((Fault::TooManyFields, field));
        }
        operands.push(checked(text, field)?);
    }
    let could_take_fewer = || (1..operands.len()).any(|count| arity.accepts(count));
    if commas == Commas::Doubtful {
        let row = &text[content.clone()];
        if (ambiguity::has_padded_group(row) && could_take_fewer())
            || ambiguity::words_may_be_grouped(row, arity)
        {
            return Err((Fault::AmbiguousCommas, content));
        }
    } else if line.separator == b' ' && spaces_are_doubtful(layout) && could_take_fewer() {
        check_spaces(&text[..content.end], operands.iter().cloned())?;
    }
    Ok(())
}

/// Refuses the first of `fields` that begins a number like `1 000 500`.
fn check_spaces(text: &[u8], fields: impl Iterator<Item = Range<usize>>) -> Result<(), Flaw> {
    let mut clear_until = 0;
    for field in fields {
        check_spaces_at(text, field.start, &mut clear_until)?;
    }
    Ok(())
}

/// `clear_until` is near the end of the last run of groups that passed, to keep the cost linear.
fn check_spaces_at(text: &[u8], start: usize, clear_until: &mut usize) -> Result<(), Flaw> {
    if start >= *clear_until
        && let Some(groups) = ambiguity::spaced_groups(&text[start..])
    {
        *clear_until = start + groups.last;
        if groups.has_padded {
            return Err((Fault::AmbiguousSpaces, start..start + groups.length));
        }
    }
    Ok(())
}

/// Takes the fields with these indices.
pub fn pick(
    text: &[u8],
    line: &Line,
    layout: &Layout,
    columns: &[usize],
    operands: &mut Vec<Range<usize>>,
) -> Result<(), Flaw> {
    let (row, content) = (&text[line.row.clone()], line.content.clone());
    let all = || Fields::new(&text[..line.row.end], line.row.start, line.separator);
    if judge_commas(text, line, layout)? == Commas::Doubtful && ambiguity::has_padded_group(row) {
        return Err((Fault::AmbiguousCommas, content));
    }
    if let Some(header) = layout.width {
        let width = Width::of(row, line.separator);
        // Between spaces an empty field leaves no trace.
        if width.used > header.all || (line.separator == b' ' && width.used < header.used) {
            let (found, expected) = (width.used, header.used);
            return Err((Fault::RaggedRow { found, expected }, content));
        }
    } else if line.separator == b' ' && spaces_are_doubtful(layout) {
        check_spaces(
            &text[..content.end],
            all().filter(|it| it.start < content.end),
        )?;
    }
    for &column in columns {
        match all().nth(column) {
            Some(field) if !fields::contents(&text[field.clone()]).is_empty() => {
                // A quote that is left open runs on over the separators at the end of the row.
                let start = field.start.clamp(content.start, content.end);
                operands.push(checked(text, start..field.end.clamp(start, content.end))?);
            }
            _ => return Err((Fault::EmptyColumn(column + 1), content)),
        }
    }
    Ok(())
}

/// A line in which every field is a problem, and white space separates unless it is within one.
#[derive(Clone)]
pub struct Walk {
    pub line: Line,
    /// Whether a field has a leading zero, so that plain numbers before it may be digit groups.
    pub has_padding: bool,
    /// Whether the line has a name or a lone operator, so that only its separator ends a field.
    pub joins_words: bool,
    commas: Commas,
    doubts_spaces: bool,
    clear_until: usize,
}

impl Walk {
    /// `is_whole` unless the line began in an earlier chunk.
    pub fn new(text: &[u8], line: Line, layout: &Layout, is_whole: bool) -> Result<Self, Flaw> {
        let commas = match judge_commas(text, &line, layout) {
            Err(_) if !is_whole => Commas::Doubtful,
            commas => commas?,
        };
        let joins_words = joins_words(text, &line)? || line.is_named;
        if is_whole && !(joins_words && line.separator == b' ') {
            check_width(text, &line, layout)?;
        }
        Ok(Self {
            joins_words,
            has_padding: ambiguity::has_padding(&text[line.content.clone()]),
            line,
            commas,
            doubts_spaces: spaces_are_doubtful(layout),
            clear_until: 0,
        })
    }

    /// The first field from `position` on.
    pub fn field_after(&mut self, text: &[u8], position: usize) -> Result<Range<usize>, Flaw> {
        let (text, mark) = (&text[..self.line.content.end], self.line.separator);
        let start = position + run_length(&text[position..], |it| is_blank(it) || it == mark);
        let gap = &text[position..start];
        // In `p = 3, q = 5` each has a name.
        let name = Some(paste::name_length(&text[start..]));
        let start =
            start + (name.filter(|it| self.line.is_named && start + it < text.len())).unwrap_or(0);
        let rest = &text[start..];
        if !is_blank(mark) && gap.iter().filter(|&&byte| byte == mark).count() > 1 {
            return Err((Fault::EmptyField, position..start));
        }
        // At position 0 the gap is a comma only if the word began in an earlier chunk.
        if self.commas == Commas::Doubtful && (gap != b"," || position == 0) {
            let word = &rest[..field_length(rest, |byte, _| is_blank(byte)).unwrap_or(rest.len())];
            if ambiguity::has_padded_group(word) || (gap != b"," && ambiguity::is_one_number(word))
            {
                return Err((Fault::AmbiguousCommas, start..start + word.len()));
            }
        }
        if self.has_padding && self.doubts_spaces {
            check_spaces_at(text, start, &mut self.clear_until)?;
        }
        let ends = |byte| match self.joins_words {
            true => byte == mark && mark != b' ',
            false => byte == mark || is_blank(byte),
        };
        // A parenthesis that is never closed takes the rest of the line, which keeps the cost linear.
        let length = field_length(rest, |byte, is_nested| !is_nested && ends(byte));
        let length = rest[..length.unwrap_or(rest.len())]
            .trim_ascii_end()
            .len()
            .max(1)
            .min(rest.len());
        checked(text, start..start + length)
    }
}
