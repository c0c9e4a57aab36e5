//! Telling a header, which says how wide the rows are, from a title or a row of hexadecimal.

use kuttaka_calculator::paste;

use super::fields::{self, Fields};

/// Words no longer than this, such as `a` and `mod`, name columns. A title has longer ones.
const MAX_SYMBOL_BYTES: usize = 3;

/// Hexadecimal of this length is no word, even among words, unless it is like `decade`.
const LONG_HEXADECIMAL: usize = 6;

fn cells(row: &[u8], separator: u8) -> Vec<&[u8]> {
    Vec::from_iter(Fields::new(row, 0, separator).map(|field| &row[field]))
}

/// Whether `title` names the columns of `row`, and is no prose that happens to hold `separator`.
pub fn names_columns(title: &[u8], row: &[u8], separator: u8) -> bool {
    let (names, values) = (cells(title, separator), cells(row, separator));
    let is_quoted = |cell: &[u8]| fields::within_quotes(cell).is_some();
    // R and pandas put a name or a number before each row, and nothing above it.
    let is_numbered =
        values.len() == names.len() + 1 && matches!(fields::contents(values[0]), b"0" | b"1");
    let filled = Vec::from_iter(names.iter().filter(|it| !fields::contents(it).is_empty()));
    let is_word =
        |name: &[u8]| (name.iter()).all(|it| it.is_ascii_alphanumeric() || b"._".contains(it));
    let is_capitalised = |name: &[u8]| matches!(name, [b'A'..=b'Z', b'a'..=b'z', ..]);
    match filled[..] {
        [] => false,
        [name] => {
            // When they print a table, they indent the name to stand above its column.
            let is_name = (is_quoted(name) && is_quoted(values[0]))
                || (is_word(name) && (!is_capitalised(name) || title.starts_with(b"  ")));
            is_numbered && names.len() == 1 && is_name
        }
        [first, second, ..] => {
            let is_spaced = separator == b' ' || title.windows(2).any(|it| it == [separator, b' ']);
            let is_sentence = is_capitalised(first) && !is_capitalised(second);
            !is_spaced
                || (is_numbered && !is_sentence && filled.iter().all(|it| is_word(it)))
                || (filled.iter())
                    .all(|it| is_quoted(it) || (it.len() <= MAX_SYMBOL_BYTES && is_word(it)))
        }
    }
}

/// Whether `row` holds numbers in hexadecimal without `0x`. Names like `a,b` and `a1,a2` do not.
pub fn is_hexadecimal(row: &[u8], separator: u8) -> bool {
    let mut cells = Vec::from_iter(cells(row, separator).into_iter().map(fields::contents));
    cells.retain(|it| !it.is_empty());
    let is_number = |cell: &[u8]| paste::is_in_base(cell, 16);
    let is_long = |cell: &&[u8]| {
        // Python 2 and assemblers add a letter.
        let ([cell @ .., b'L' | b'h'] | cell) = *cell;
        let is_word =
            cell.len() == LONG_HEXADECIMAL && cell[1..].iter().all(u8::is_ascii_lowercase);
        cell.len() >= LONG_HEXADECIMAL && is_number(cell) && !is_word
    };
    let is_symbol = |cell: &&[u8]| matches!(cell, [_] | [_, b'0'..=b'9']);
    match cells[..] {
        [] => false,
        [cell] if paste::is_bytes(cell) || is_long(&cell) => true,
        [cell] => {
            (cell.len() > 1 && is_number(cell)) || paste::named_modulus(cell, None) != Ok(None)
        }
        _ if cells.iter().all(|it| is_number(it)) => !cells.iter().all(is_symbol),
        _ => separator != b' ' && cells.iter().any(is_long),
    }
}

/// Whether every field of `row` is a number in `base`.
pub fn is_in_base(row: &[u8], separator: u8, base: u32) -> bool {
    let mut cells = cells(row, separator).into_iter().map(fields::contents);
    cells.all(|it| it.is_empty() || paste::is_in_base(it.strip_prefix(b"-").unwrap_or(it), base))
}
