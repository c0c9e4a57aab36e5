//! Numbers as people and spreadsheets write them: `−5`, `12.0`, `1,000,003`, `1’000`, `１２`.

use std::borrow::Cow;

/// Why a number is not read. Each message gives the cause and the way out.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error(
        "these commas could be part of a number or separate numbers: \
         put one number in quotes, or give --delimiter comma"
    )]
    AmbiguousCommas,
    #[error(
        "these spaces could group digits or separate numbers: \
         put one number in quotes, or give --delimiter space"
    )]
    AmbiguousSpaces,
    #[error("this could be a decimal point or mark thousands: write the integer without it")]
    AmbiguousPoint,
    #[error("this comma could be a decimal one or mark thousands: write the integer without it")]
    AmbiguousComma,
    #[error("this is not an integer: only zeros may follow a decimal {0}")]
    Fraction(&'static str),
    #[error(
        "a spreadsheet has rounded this number, and its digits are lost: \
         format the column as text, and enter it again"
    )]
    Rounded,
    #[error(
        "from 2^53 on, floating point rounds integers, so digits are lost: \
         save it as an integer, in NumPy with fmt='%d'"
    )]
    Float,
    #[error("there is no number here")]
    NoNumber,
    #[error("the number is cut short: it ends with {0}")]
    CutShort(&'static str),
    #[error(
        "this holds more than one number: use --input for a file of problems, \
         and end each line of a wrapped number with a backslash"
    )]
    SeveralLines,
    #[error("this is a list, not one number: give its items as operands, or read it with --input")]
    List,
    #[error("a name does not choose an operand's place: give the numbers alone, in their order")]
    Named,
    #[error(
        "this is a PEM file, not a number: print its modulus with `openssl {0} -in FILE -noout -modulus`"
    )]
    Pem(&'static str),
    #[error("this could be decimal, or OpenSSL's hexadecimal: write the digits alone, or after 0x")]
    AmbiguousModulus,
    #[error("this could be a time, a ratio or bytes: write hexadecimal after 0x, without colons")]
    AmbiguousColons,
    #[error(
        "crt takes a residue and its modulus as two numbers: \
         leave out `mod`, or use solve 'x = 2 mod 3, x = 3 mod 5'"
    )]
    Congruence,
    #[error("this is not a bare number in base {0}, which --input-base asks for")]
    NotInBase(u32),
}

/// Stands for any space that is meant to keep digits together. It is no byte of UTF-8.
pub const NO_BREAK: u8 = 0xff;

/// Where a number stands, which decides what a comma or a space in it can mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Argument,
    /// A field in quotes, in a row with this separator.
    Quoted(u8),
    /// The same, without quotes.
    Bare(u8),
}

/// `text` with ASCII for the characters that are other forms of it, and without invisible ones at
/// its ends. Lone bytes are read as the Windows code pages agree to read them.
pub fn in_ascii(text: &[u8]) -> Cow<'_, [u8]> {
    if text.is_ascii() {
        return text.into();
    }
    let is_invisible = |it: char| {
        it.is_whitespace()
            || matches!(it, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
    };
    let text = str::from_utf8(text).map_or(text, |it| it.trim_matches(is_invisible).as_bytes());
    let mut ascii = Vec::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\u{2212}' => ascii.push(b'-'),
                // Between two numbers an en dash makes a range.
                '\u{2013}' if ascii.is_empty() => ascii.push(b'-'),
                '\u{2019}' | '\u{2bc}' => ascii.push(b'\''),
                '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => ascii.push(NO_BREAK),
                '０'..='９' | '＋' | '－' => ascii.push((u32::from(character) - 0xfee0) as u8),
                _ => ascii.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        for &byte in chunk.invalid() {
            match byte {
                0xa0 => ascii.push(NO_BREAK),
                0x92 => ascii.push(b'\''),
                0x96 if ascii.is_empty() => ascii.push(b'-'),
                NO_BREAK => ascii.extend("\u{fffd}".bytes()),
                _ => ascii.push(byte),
            }
        }
    }
    ascii.into()
}

/// `text` as an expression spells it, or `None` if there is nothing to change.
pub fn respell(text: &[u8], setting: Setting) -> Result<Option<Vec<u8>>, Fault> {
    if text.iter().all(|&byte| byte.is_ascii() && !is_mark(byte)) {
        return Ok(None);
    }
    let ascii = in_ascii(text);
    let trimmed = ascii.trim_ascii();
    let (sign, unsigned) = trimmed.split_at(usize::from(matches!(trimmed, [b'+' | b'-', ..])));
    if is_rounded(unsigned) {
        return Ok(Some([sign, &exact_digits(unsigned, setting)?].concat()));
    }
    if let Some(whole) = whole_part(unsigned, setting)? {
        let digits = whole.iter().filter(|it| it.is_ascii_digit());
        return Ok(Some(sign.iter().chain(digits).copied().collect()));
    }
    let spaced = ascii
        .iter()
        .map(|&it| if it == NO_BREAK { b' ' } else { it });
    Ok(Some(spaced.collect()).filter(|it: &Vec<u8>| it != text))
}

/// Whether `text` is a number with its digits in groups, and perhaps a fraction.
pub fn is_grouped(text: &[u8], mark: u8) -> bool {
    let text = in_ascii(text);
    let ([b'+' | b'-', number @ ..] | number) = &*text;
    let whole = &number[..run_length(number, |byte| byte != b'.')];
    let fraction = number.get(whole.len() + 1..).unwrap_or_default();
    is_digits(fraction) && has_groups(whole, mark, 3)
}

/// Whether `text` is like `1.23457E+17`, with a point or a comma. Programs write that form, and
/// round to fit it, whereas a person's `2.5e9` is exact.
pub fn is_rounded(text: &[u8]) -> bool {
    let ([b'+' | b'-', number @ ..] | number) = text;
    let [b'0'..=b'9', b'.' | b',', rest @ ..] = number else {
        return false;
    };
    matches!(
        &rest[run_length(rest, |it| it.is_ascii_digit())..],
        [b'E' | b'e', b'+', _, _, ..]
    )
}

/// The digits of a `number` that [`is_rounded`], if it shows all of them and a double holds them.
fn exact_digits(number: &[u8], setting: Setting) -> Result<Vec<u8>, Fault> {
    let [first @ b'0'..=b'9', point, rest @ ..] = number else {
        return Err(Fault::Rounded);
    };
    let (fraction, exponent) = rest.split_at(run_length(rest, |it| it.is_ascii_digit()));
    let parse = |digits| str::from_utf8(digits).ok()?.parse::<u64>().ok();
    let (whole, fraction) = (parse(&exponent["e+".len()..]))
        .and_then(|places| fraction.split_at_checked(places.try_into().ok()?))
        .ok_or(Fault::Rounded)?;
    let digits = [&[*first], whole].concat();
    if *point == b',' && !matches!(setting, Setting::Quoted(_) | Setting::Bare(b';' | b'\t')) {
        Err(Fault::AmbiguousCommas)
    } else if fraction.iter().any(|&digit| digit != b'0') {
        Err(Fault::Fraction(if *point == b',' {
            "comma"
        } else {
            "point"
        }))
    } else if parse(&digits).is_none_or(|value| value >> f64::MANTISSA_DIGITS != 0) {
        Err(Fault::Float)
    } else {
        Ok(digits)
    }
}

/// The number of bytes at the start of `text` that are `wanted`.
#[inline]
pub fn run_length(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    text.iter()
        .position(|&byte| !wanted(byte))
        .unwrap_or(text.len())
}

fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

fn is_mark(byte: u8) -> bool {
    matches!(byte, b',' | b'.' | b'\'' | b' ' | NO_BREAK)
}

/// Whether `text` is like `12,345,678`. Groups before the last have `size` digits, which in India
/// is two.
fn has_groups(text: &[u8], mark: u8, size: usize) -> bool {
    let mut groups = text.split(|&byte| byte == mark);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else {
        return false;
    };
    matches!(first, [b'1'..=b'9', ..])
        && (first.len() <= size && is_digits(first))
        && (last.len() == 3 && is_digits(last))
        && groups.all(|group| group.len() == size && is_digits(group))
}

/// The part of `number` before its fraction, if it is an integer with marks among its digits.
fn whole_part(number: &[u8], setting: Setting) -> Result<Option<&[u8]>, Fault> {
    let Some(last) = number.iter().rposition(|&byte| is_mark(byte)) else {
        return Ok(None);
    };
    let (before, mark, after) = (&number[..last], number[last], &number[last + 1..]);
    if before.is_empty() || after.is_empty() || !is_digits(after) {
        return Ok(None);
    }
    let first_mark = before.iter().copied().find(|&byte| is_mark(byte));
    let is_grouped = |text, mark| {
        let is_quoted = matches!(setting, Setting::Quoted(_));
        has_groups(text, mark, 3) || (mark == b',' && is_quoted && has_groups(text, mark, 2))
    };
    if is_grouped(number, mark) {
        check_group_mark(mark, first_mark.is_none(), setting)?;
        return Ok(Some(number));
    }
    let point = match (mark, setting) {
        (b'.', _) => "point",
        (b',', Setting::Quoted(_) | Setting::Bare(b';' | b'\t')) => "comma",
        (b',', Setting::Argument) if first_mark.is_some() => "comma",
        _ => return Ok(None),
    };
    match first_mark {
        None if is_digits(before) => {}
        Some(first) if first != mark && is_grouped(before, first) => {
            check_group_mark(first, false, setting)?;
        }
        _ => return Ok(None),
    }
    if after.iter().any(|&digit| digit != b'0') {
        return Err(Fault::Fraction(point));
    }
    Ok(Some(before))
}

/// Refuses a `mark` that may do something other than group digits.
fn check_group_mark(mark: u8, is_only_mark: bool, setting: Setting) -> Result<(), Fault> {
    match (mark, setting) {
        (b'.', _) if is_only_mark => Err(Fault::AmbiguousPoint),
        (b',', Setting::Bare(b',')) => Err(Fault::AmbiguousCommas),
        // Semicolons separate where the comma is decimal.
        (b',', Setting::Bare(_) | Setting::Quoted(b';')) if is_only_mark => {
            Err(Fault::AmbiguousComma)
        }
        (b' ', Setting::Bare(_)) => Err(Fault::AmbiguousSpaces),
        _ => Ok(()),
    }
}
