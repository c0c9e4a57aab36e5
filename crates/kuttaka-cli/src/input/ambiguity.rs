//! Text that has a value, but that its writer may well have meant otherwise.

use super::fields::{Fault, field_length, is_blank, is_separator};
use crate::commands::Arity;

/// Whether `text`, which its commas split into `count` fields, has another reading for `arity`
/// in which some of them group digits.
///
/// `120,180,240` has one for `factor`, but none for `gcd`, which cannot take a single number.
pub fn commas_may_group(text: &[u8], count: usize, arity: Arity) -> bool {
    let words = || {
        text.split(|&byte| is_blank(byte))
            .filter(|word| !word.is_empty())
    };
    let could_take_fewer = (1..=2).any(|fewer| arity.accepts(count.saturating_sub(fewer)));
    (could_take_fewer && has_padded_group(text))
        || (words().any(is_grouped_number) && arity.accepts(words().count()))
}

/// The same for one word of a line in which every field is a problem.
pub fn word_may_be_grouped(word: &[u8]) -> bool {
    is_grouped_number(word) || has_padded_group(word)
}

/// Whether `word` is like `12,345,678`, with perhaps a sign before it and a comma after it.
fn is_grouped_number(word: &[u8]) -> bool {
    let word = word.strip_suffix(b",").unwrap_or(word);
    let ([b'+' | b'-', digits @ ..] | digits) = word;
    let (first, groups) = digits.split_at(digits.len() % 4);
    let all_digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
    matches!(first, [b'1'..=b'9', ..])
        && all_digits(first)
        && !groups.is_empty()
        && groups
            .chunks(4)
            .all(|group| group[0] == b',' && all_digits(&group[1..]))
}

/// Whether `text` has a group like that of `7,1,003`, unless all its numbers seem to be padded.
fn has_padded_group(text: &[u8]) -> bool {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    !matches!(text, [b'0', b'0'..=b'9', ..])
        && (1..text.len()).any(|at| {
            text[at..].starts_with(b",0")
                && [at - 1, at + 2, at + 3].into_iter().all(is_digit)
                && !is_digit(at + 4)
        })
}

/// Why `field` must not be evaluated, if it is a spreadsheet's notation or a row.
pub fn other_reading(field: &[u8]) -> Option<Fault> {
    if is_date(field) {
        Some(Fault::Date)
    } else if is_bracketed_number(field) {
        Some(Fault::Bracketed)
    } else if begins_with_error_cell(field) {
        Some(Fault::ErrorCell)
    } else {
        is_signed_row(field).then_some(Fault::SignedRow)
    }
}

/// Whether `field` is like `(12)`, which in accounts is negative.
fn is_bracketed_number(field: &[u8]) -> bool {
    matches!(field, [b'(', digits @ .., b')'] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
}

/// Whether `text` begins with what a spreadsheet writes for a failed formula, in one of its
/// languages: `#N/A`, `#DIV/0!`, `#NAME?`, `#WERT!`. That is no comment, but a lost number.
pub fn begins_with_error_cell(text: &[u8]) -> bool {
    match text.split(|&byte| is_separator(byte)).next() {
        Some([b'#', b'N', b'/', _] | b"#NV") => true,
        Some([b'#', name @ .., b'!' | b'?']) => {
            !name.is_empty() && !name.iter().any(u8::is_ascii_lowercase)
        }
        _ => false,
    }
}

/// Whether `field` is like `2024-01-31`, `31-1-2024` or `1/31/24`.
fn is_date(field: &[u8]) -> bool {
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
    let mut rest = text;
    loop {
        let (word, after) = rest.split_at(field_length(rest.iter().copied(), is_blank));
        rest = &after[after.iter().take_while(|&&byte| is_blank(byte)).count()..];
        match (word, rest) {
            (_, []) => return false,
            (
                [.., b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F' | b')' | b'!'],
                [b'+' | b'-', next, ..],
            ) if !is_blank(*next) => return true,
            _ => {}
        }
    }
}
