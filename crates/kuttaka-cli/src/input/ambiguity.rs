//! Text that has a value, but that its writer may well have meant otherwise.

use std::ops::RangeInclusive;

use kuttaka::table::Arity;
use kuttaka_calculator::spelling::run_length;
use kuttaka_calculator::{paste, spelling};

use super::fault::Fault;
use super::fields::{self, BROKEN, field_length, is_blank, is_separator};

const MAX_ERROR_CELL_BYTES: usize = 32;

/// The lengths of the groups in which tables print digits.
const USUAL_GROUP_SIZES: RangeInclusive<usize> = 3..=10;

/// Whether `row` is a problem too if its spaces separate, and some of its commas group digits.
///
/// `1,234 5,678` is one for `gcd`, but `120,180,240` is not, for `gcd` cannot take a single number.
pub fn words_may_be_grouped(row: &[u8], arity: Arity) -> bool {
    let words = || (row.split(|&byte| is_blank(byte))).filter(|word| !word.is_empty());
    words().any(is_one_number) && arity.accepts(words().count())
}

/// Whether the commas of `word` may be part of one number, as in `12,345,678`, `12,00` and
/// `1,23457E+17`. One more may follow it.
pub fn is_one_number(word: &[u8]) -> bool {
    let word = word.strip_suffix(b",").unwrap_or(word);
    let first_comma = run_length(word, |byte| byte != b',');
    first_comma < word.len()
        && (spelling::is_grouped(word, b',')
            || spelling::is_rounded(word)
            || (&word[first_comma..] == b",00" && !is_padded(word)))
}

fn is_padded(text: &[u8]) -> bool {
    matches!(text, [b'0', b'0'..=b'9', ..])
}

/// Whether `text` begins with exactly three digits.
fn is_group(text: &[u8]) -> bool {
    run_length(&text[..text.len().min(4)], |byte| byte.is_ascii_digit()) == 3
}

/// What follows each comma of `text` that is outside quotes, and between a digit and three more.
fn comma_groups(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    fields::unquoted(text)
        .filter(|&(at, byte)| byte == b',' && at > 0 && text[at - 1].is_ascii_digit())
        .map(|(at, _)| &text[at + 1..])
        .filter(|rest| is_group(rest))
}

/// Whether some comma of `text` could group digits.
pub fn has_group(text: &[u8]) -> bool {
    comma_groups(text).next().is_some()
}

/// Whether `text` has a group like that of `7,1,003`, unless all its numbers seem to be padded.
pub fn has_padded_group(text: &[u8]) -> bool {
    !is_padded(text) && comma_groups(text).any(is_padded)
}

/// Whether a number at the start, or after a space or a comma, has a leading zero.
pub fn has_padding(text: &[u8]) -> bool {
    // Without an early exit the loop is vectorised.
    text.windows(3).fold(is_padded(text), |found, it| {
        found | (((it[0] == b' ') | (it[0] == b',')) & (it[1] == b'0') & it[2].is_ascii_digit())
    })
}

/// Numbers with spaces between them, which may be the digit groups of one.
pub struct Groups {
    pub length: usize,
    /// Where the last begins, which may be the first of a run of longer ones.
    pub last: usize,
    /// Whether one has a leading zero. Without that, they are as likely to be a list.
    pub has_padded: bool,
}

/// The run like `12 345 678` or `15226 05027 92` that begins `text`.
pub fn spaced_groups(text: &[u8]) -> Option<Groups> {
    let signs = ["+", "-", "\u{2212}"].map(str::as_bytes);
    let sign = (signs.iter().find(|it| text.starts_with(it))).map_or(0, |it| it.len());
    let digits_at = |at: usize| run_length(&text[at..], |byte| byte.is_ascii_digit());
    let group_after = |end: usize| match text.get(end) {
        Some(b' ') => digits_at(end + 1),
        _ => 0,
    };
    let first = digits_at(sign);
    let (mut length, mut last, mut has_padded) = (sign + first, 0, false);
    let size = group_after(length);
    // A digit and a pair, as in `5 07`, is too little to show a pattern, as is one long group.
    let is_pattern = USUAL_GROUP_SIZES.contains(&size)
        || (size > 1 && (first == size || group_after(length + 1 + size) == size));
    let is_first_padded = text.get(sign) == Some(&b'0');
    if !is_pattern
        || !(1..=size).contains(&first)
        || (is_first_padded && (size <= 3 || first < size))
    {
        return None;
    }
    while group_after(length) == size {
        last = length + 1;
        // A list may be padded throughout.
        has_padded |= is_padded(&text[last..]) != is_first_padded;
        length = last + size;
    }
    // Thousands are counted from the right, but other groups may be from the left.
    if size > 3 && first == size && !is_first_padded && (1..size).contains(&group_after(length)) {
        has_padded |= is_padded(&text[length + 1..]);
        length += 1 + group_after(length);
    }
    Some(Groups {
        length,
        last,
        has_padded,
    })
}

/// Whether `text` has nothing but digits and separators.
fn is_digits_and_separators(text: &[u8]) -> bool {
    // Without an early exit the loop is vectorised.
    text.iter().fold(true, |all, &it| {
        all & (it.is_ascii_digit() | (it == b' ') | (it == b',') | (it == b';') | (it == b'\t'))
    })
}

/// Whether an operator has a space where its operand should be, as in `2^61 - 1` or `2 *3`, so
/// that the words of `text` cannot each be a number.
pub fn has_lone_operator(text: &[u8]) -> bool {
    const SIGNS: [&str; 4] = ["+", "-", "\u{2212}", "\u{2013}"];
    const BINARY: [&str; 7] = ["*", "/", "%", "^", "=", "\u{b7}", "\u{d7}"];
    if is_digits_and_separators(text) {
        return false;
    }
    let mut rest = text;
    let words = std::iter::from_fn(|| {
        rest = &rest[run_length(rest, is_blank)..];
        let length = field_length(rest, |byte, is_nested| !is_nested && is_blank(byte));
        let word;
        (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
        (!word.is_empty()).then_some((word, rest.is_empty()))
    });
    words.enumerate().any(|(index, (word, is_last))| {
        let ends = |mark: &&str| word.ends_with(mark.as_bytes());
        let begins = |mark: &&str| word.starts_with(mark.as_bytes()) && !word.starts_with(b"=\"");
        (!is_last && (word == b"mod" || SIGNS.iter().chain(&BINARY).any(ends)))
            || (index > 0 && word.starts_with(b"(mod "))
            || (index > 0 && (word == b"!" || BINARY.iter().any(begins) || SIGNS.iter().any(ends)))
    })
}

/// Why `field` must not be evaluated, if it is a spreadsheet's notation or a row.
pub fn other_reading(field: &[u8]) -> Option<Fault> {
    if is_key(field) {
        return Some(Fault::Key);
    }
    let field = &*spelling::in_ascii(fields::contents(field));
    if field.ends_with(&[BROKEN]) {
        Some(Fault::BrokenList)
    } else if field.ends_with(b"\\") {
        Some(Fault::CutShort)
    } else if paste::is_bytes(field)
        && (field.len() > "23:59:59".len() || field.iter().any(u8::is_ascii_alphabetic))
    {
        Some(Fault::Bytes)
    } else if paste::name_length(field) > 0 {
        Some(Fault::Named)
    } else if is_date(field) {
        Some(Fault::Date)
    } else if is_bracketed_number(field) {
        Some(Fault::Bracketed)
    } else if begins_with_error_cell(field) {
        Some(Fault::ErrorCell)
    } else {
        is_signed_row(field).then_some(Fault::SignedRow)
    }
}

/// Whether `field` is like `"n":12`.
pub fn is_key(field: &[u8]) -> bool {
    let [b'"', rest @ ..] = field else {
        return false;
    };
    rest[run_length(rest, |byte| byte != b'"')..].starts_with(b"\":")
}

/// Whether `field` is like `(12)`, which in accounts is negative.
fn is_bracketed_number(field: &[u8]) -> bool {
    matches!(field, [b'(', digits @ .., b')'] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
}

/// Whether `text` begins with what a spreadsheet writes for a failed formula, in one of its
/// languages: `#N/A`, `#DIV/0!`, `#NAME?`, `#WERT!`. That is no comment, but a lost number.
pub fn begins_with_error_cell(text: &[u8]) -> bool {
    let start = &text[..text.len().min(MAX_ERROR_CELL_BYTES)];
    match start
        .split(|&byte| is_separator(byte) || byte == b'|')
        .next()
    {
        Some([b'#', b'N', b'/', _] | b"#NV") => true,
        Some([b'#', name @ .., b'!' | b'?']) => {
            !name.is_empty() && !name.iter().any(u8::is_ascii_lowercase)
        }
        _ => false,
    }
}

/// Whether `field` is like `2024-01-31`, `31-1-2024` or `1/31/24`.
pub fn is_date(field: &[u8]) -> bool {
    let is_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
    let is_short = |part: &[u8]| matches!(part.len(), 1 | 2) && is_digits(part);
    let is_year =
        |part: &[u8]| matches!(part, [b'1', b'9', _, _] | [b'2', b'0', _, _]) && is_digits(part);
    field.len() <= "2024-01-31".len()
        && [b'-', b'/'].into_iter().any(|mark| {
            let mut parts = field.split(|&byte| byte == mark);
            let [Some(first), Some(middle), Some(last), None] = [(); 4].map(|()| parts.next())
            else {
                return false;
            };
            is_short(middle)
                && ((is_year(first) && is_short(last))
                    || (is_short(first) && (is_year(last) || (mark == b'/' && is_short(last)))))
        })
}

/// Whether `text` is like `12 -5`, which is more likely two numbers than a difference.
pub fn is_signed_row(text: &[u8]) -> bool {
    let is_blank = |byte| is_blank(byte) || byte == spelling::NO_BREAK;
    let mut rest = text;
    loop {
        let length = field_length(rest, |byte, is_nested| !is_nested && is_blank(byte));
        let (word, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = &after[run_length(after, is_blank)..];
        match (word, rest) {
            (_, []) => return false,
            (
                [
                    ..,
                    b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F' | b')' | b'!' | b'#',
                ],
                [b'+' | b'-', next, ..],
            ) if !is_blank(*next) => return true,
            _ => {}
        }
    }
}
