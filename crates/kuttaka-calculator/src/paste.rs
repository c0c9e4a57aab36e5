//! One number as people paste it: named, commented, wrapped, in groups, or as OpenSSL prints it.
//!
//! [`unwrap`] takes off all of that, and leaves what [`spelling`](crate::spelling) and the
//! evaluator read. A file of many problems shares its rules for names and comments.

use kuttaka::Integer;

use crate::spelling::{Fault, NO_BREAK, in_ascii, run_length};

/// A longer word before `=` is no name.
const MAX_NAME_BYTES: usize = 64;

/// Prose shows within this much of what follows `//`. The bound keeps the cost of a line linear.
const EXAMINED_REMARK_BYTES: usize = 128;

/// What `openssl rsa -modulus` writes before its hexadecimal digits.
const OPENSSL_NAME: &[u8] = b"Modulus=";

/// No page is wider, so longer lines are numbers of their own.
const MAX_WRAPPED_WIDTH: usize = 132;

/// The narrowest lines that are taken for one number if the last is short, and if it is not.
const MIN_WRAPPED_WIDTH: usize = 20;
const MIN_BLOCK_WIDTH: usize = 40;

/// How the text of one number may be written.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    /// That of bare numbers, if the user has chosen one.
    pub base: Option<u32>,
    /// Not among several operands, where `m=7 a=3` would seem to choose their order.
    pub may_be_named: bool,
}

/// The text of the one number or expression that `text` holds.
pub fn unwrap(text: &[u8], notation: Notation) -> Result<Vec<u8>, Fault> {
    // A bare number may be very long, and then one pass is enough.
    if text.first().is_some_and(u8::is_ascii_digit)
        && text.trim_ascii_end().iter().all(u8::is_ascii_alphanumeric)
    {
        return Ok(text.trim_ascii_end().to_vec());
    }
    let mut lines = Vec::from_iter(
        (text.split(|byte| b"\n\r".contains(byte)))
            .map(|line| without_comment(line).trim_ascii())
            .filter(|line| !line.is_empty()),
    );
    if let Some(modulus) = openssl_modulus(&lines, notation.base)? {
        return Ok(modulus);
    }
    if let Some(fault) = lines.iter().find_map(|line| pem_fault(line)) {
        return Err(fault);
    }
    let name = name_length(lines.first().ok_or(Fault::NoNumber)?);
    if name > 0 && !notation.may_be_named {
        return Err(Fault::Named);
    }
    lines[0] = &lines[0][name..];
    lines.retain(|line| !line.is_empty());
    let last = lines.last_mut().ok_or(Fault::NoNumber)?;
    *last = last.strip_suffix(b";").unwrap_or(last).trim_ascii_end();

    let lines = spliced(&lines)?;
    if lines[0].get(2) == Some(&b':')
        && let Some(number) = from_bytes(&lines.concat(), false)?
    {
        return Ok(number);
    }
    if let Some(number) = rejoined(&lines, name > 0, notation.base.unwrap_or(10)) {
        return Ok(number);
    }
    match <[_; 1]>::try_from(lines) {
        Ok([line]) if !matches!(line[..], [b'[' | b'{', ..]) => Ok(line),
        Ok(_) => Err(Fault::List),
        Err(_) => Err(Fault::SeveralLines),
    }
}

/// The same for an argument, or `None` if it is to be read as it stands. Unlike a file, an argument
/// may spread an expression over lines.
pub fn unwrap_argument(text: &[u8], notation: Notation) -> Result<Option<Vec<u8>>, Fault> {
    if !text
        .iter()
        .any(|it| b" \t\n\r;:=[{\\".contains(it) || !it.is_ascii())
    {
        return Ok(None);
    }
    let is_operator = |it: &u8| b"+-*/%^!()".contains(it) || !it.is_ascii();
    match unwrap(text, notation) {
        Err(Fault::SeveralLines) if text.iter().skip(1).any(is_operator) => Ok(None),
        Err(Fault::NoNumber) => Ok(None),
        number => number.map(Some),
    }
}

/// The length of the `n = `, `N: `, `p := ` or gp's `%1 = ` that begins `line`, or else 0.
#[inline]
pub fn name_length(line: &[u8]) -> usize {
    match line {
        [b'a'..=b'z' | b'A'..=b'Z' | b'%' | b'\t' | b' ', ..] => measure_name(line),
        _ => 0,
    }
}

fn measure_name(line: &[u8]) -> usize {
    let line = &line[..line.len().min(MAX_NAME_BYTES)];
    let text = line.trim_ascii_start();
    let [b'a'..=b'z' | b'A'..=b'Z' | b'%', rest @ ..] = text else {
        return 0;
    };
    // In any name but one like `RSA-100`, a hyphen may be a minus.
    let is_in_name = |it: u8| {
        it.is_ascii_alphanumeric() || it == b'_' || (it == b'-' && text.starts_with(b"RSA-"))
    };
    let length = 1 + run_length(rest, is_in_name);
    let (name, after) = text.split_at(length);
    let value = match after_spaces(after) {
        // The first byte of `c2:63`, and pandas' word for a column without a name.
        [b':', next, ..] if is_byte(name) && next.is_ascii_hexdigit() => return 0,
        [b':', ..] if name == b"Unnamed" => return 0,
        [b'=', b'=', ..] => return 0,
        [b':', b'=', value @ ..] | [b':' | b'=', value @ ..] => value,
        _ => return 0,
    };
    if text.starts_with(OPENSSL_NAME) && value.first().is_some_and(u8::is_ascii_hexdigit) {
        return 0;
    }
    line.len() - after_spaces(value).trim_ascii_start().len()
}

/// The name and the value of a typed `statement` such as `n = 5`, `p := 5` or `N: 5`.
pub fn assignment(statement: &str) -> Option<(&str, &str)> {
    if named_modulus(statement.as_bytes(), None).is_ok_and(|it| it.is_some()) {
        return None;
    }
    let (name, value) = match name_length(statement.as_bytes()) {
        0 => statement.split_once('=')?,
        length => statement.split_at(length),
    };
    Some((
        name.trim().trim_end_matches([':', '=']).trim_end(),
        value.trim(),
    ))
}

/// Text from a web page has no-break spaces.
fn after_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] = text {
        text = rest;
    }
    text
}

/// Whether the `//` at `at` begins a comment. In `100 // 7` it is Python's division.
pub fn slashes_begin_comment(line: &[u8], at: usize) -> bool {
    let Some(remark) = line[at..].strip_prefix(b"//") else {
        return false;
    };
    let (before, remark) = (line[..at].trim_ascii_end(), remark.trim_ascii_start());
    let is_divisor = || {
        let remark = &remark[..remark.len().min(EXAMINED_REMARK_BYTES)];
        let (_, unsigned) = split_sign(remark);
        let name = run_length(unsigned, |it| it.is_ascii_lowercase());
        let begins_value = matches!(
            (name, &unsigned[name..]),
            (0, [b'0'..=b'9' | b'(', ..]) | (_, [b'(', b'0'..=b'9' | b'-', ..])
        );
        // In an expression, only `mod` follows a value with no operator between them.
        let begins_prose = |at: usize| match remark[at..] {
            [last, b' ', next, ..] if next.is_ascii_alphabetic() => {
                !b"+-*/%^,".contains(&last) && !remark[at + 2..].starts_with(b"mod ")
            }
            _ => false,
        };
        begins_value && !(0..remark.len()).any(begins_prose)
    };
    matches!(before, [] | [.., b';' | b',']) || (before.len() < at && !is_divisor())
}

/// A `#` against a number is no comment: `13#` is a primorial, and so may be `13 # + 1`.
/// Markdown's fence is one.
pub fn without_comment(line: &[u8]) -> &[u8] {
    let goes_on = |rest: &[u8]| match rest.trim_ascii_start() {
        [b'+' | b'-', term @ ..] => is_in_base(term.trim_ascii(), 10),
        _ => false,
    };
    let begins_comment = |&at: &usize| match line[at] {
        b'#' if matches!(line[..at], [.., b' ' | b'\t']) => !goes_on(&line[at + 1..]),
        b'#' => matches!(line[..at], [] | [.., b';']),
        b'`' => at == 0 && line.starts_with(b"```"),
        b'/' => slashes_begin_comment(line, at),
        _ => false,
    };
    &line[..(0..line.len()).find(begins_comment).unwrap_or(line.len())]
}

/// Whether `text` has the like of `2 mod 3` or `2 (mod 3)` outside parentheses, and before any that
/// it does not open. To `crt` that would be one number, not a pair.
pub fn is_congruence(text: &[u8]) -> bool {
    if !text.contains(&b'm') {
        return false;
    }
    let mut depth = 0i64;
    (0..text.len()).any(|at| {
        let rest = &text[at..];
        if depth < 0 {
            return false;
        }
        let is_found = depth == 0 && (rest.starts_with(b"mod ") || rest.starts_with(b"(mod "));
        depth += i64::from(rest[0] == b'(') - i64::from(rest[0] == b')');
        is_found
    })
}

/// The refusal of a PEM file, if `line` begins one.
pub fn pem_fault(line: &[u8]) -> Option<Fault> {
    let label = line.trim_ascii_start().strip_prefix(b"-----BEGIN ")?;
    let has = |word: &[u8]| label.windows(word.len()).any(|it| it == word);
    Some(Fault::Pem(if has(b"REQUEST") {
        "req"
    } else if has(b"CERTIFICATE") {
        "x509"
    } else if has(b"RSA PUBLIC") {
        "rsa -RSAPublicKey_in"
    } else if has(b"PUBLIC") {
        "rsa -pubin"
    } else {
        "rsa"
    }))
}

/// The number that OpenSSL printed as `Modulus=C2636B`, if `text` is that.
pub fn named_modulus(text: &[u8], base: Option<u32>) -> Result<Option<Vec<u8>>, Fault> {
    // OpenSSL writes capitals, so `1e9` is likely a power of ten.
    let is_decimal = |digits: &[u8]| {
        digits
            .splitn(2, |&it| it == b'e')
            .all(|it| is_in_base(it, 10))
    };
    match text.strip_prefix(OPENSSL_NAME) {
        Some(digits) if !is_in_base(digits, 16) => Ok(None),
        Some(digits) if is_decimal(digits) && base != Some(16) => Err(Fault::AmbiguousModulus),
        digits => Ok(digits.map(|it| prefixed(it, base))),
    }
}

/// The modulus in what `openssl` prints for `-modulus` or `-text`, among the key's other parts.
fn openssl_modulus(lines: &[&[u8]], base: Option<u32>) -> Result<Option<Vec<u8>>, Fault> {
    if let [first, rest @ ..] = lines
        && rest.first().is_none_or(|it| pem_fault(it).is_some())
        && !rest.iter().any(|it| it.starts_with(OPENSSL_NAME))
        && let Some(modulus) = named_modulus(first, base)?
    {
        return Ok(Some(modulus));
    }
    let mut sections = (lines.split(|it| it.eq_ignore_ascii_case(b"modulus:"))).skip(1);
    let (Some(section), None) = (sections.next(), sections.next()) else {
        return Ok(None);
    };
    let is_bytes = |line: &&&[u8]| line.iter().all(|&it| it == b':' || it.is_ascii_hexdigit());
    let count = section.iter().take_while(is_bytes).count();
    // A damaged line must not pass for the end of the number.
    let is_label = |line: &&[u8]| name_length(line) > 0;
    if !section.get(count).is_none_or(is_label) {
        return Ok(None);
    }
    from_bytes(&section[..count].concat(), true)
}

/// The number that `text` gives as bytes, like `00:c2:63:6b`.
fn from_bytes(text: &[u8], is_certain: bool) -> Result<Option<Vec<u8>>, Fault> {
    if text.get(2) != Some(&b':') {
        return Ok(None);
    }
    let digits = Vec::from_iter(text.iter().copied().filter(|it| !b": \t".contains(it)));
    let mut pieces = text.split(|&it| it == b':').map(<[u8]>::trim_ascii);
    let last = pieces.next_back().unwrap_or_default();
    if !pieces.all(is_byte) || !(last.is_empty() || is_byte(last)) {
        Ok(None)
    } else if last.is_empty() {
        Err(Fault::CutShort("a colon"))
    } else if !is_certain && digits.len() <= "235959".len() && is_in_base(&digits, 10) {
        Err(Fault::AmbiguousColons)
    } else {
        Ok(Some([b"0x", &digits[..]].concat()))
    }
}

/// Whether `text` is some of the bytes of a number, with colons between them.
pub fn is_bytes(text: &[u8]) -> bool {
    let bytes = text.strip_suffix(b":").unwrap_or(text);
    text.get(2) == Some(&b':') && bytes.split(|&it| it == b':').all(is_byte)
}

fn is_byte(text: &[u8]) -> bool {
    text.len() == 2 && is_in_base(text, 16)
}

pub fn is_in_base(text: &[u8], base: u32) -> bool {
    !text.is_empty() && text.iter().all(|&it| char::from(it).is_digit(base))
}

/// Hexadecimal `digits`, marked as such unless bare numbers are that already.
fn prefixed(digits: &[u8], base: Option<u32>) -> Vec<u8> {
    [if base == Some(16) { &b""[..] } else { b"0x" }, digits].concat()
}

/// A bare number in `base`, as an expression spells it.
pub fn from_base(text: &[u8], base: u32) -> Result<Vec<u8>, Fault> {
    let text = in_ascii(text);
    let text = text.trim_ascii();
    let (sign, number) = split_sign(text);
    if is_in_base(number, base) {
        if base == 16 {
            return Ok([sign, b"0x", number].concat());
        }
        // In hexadecimal it is read again in linear time, under the evaluator's limit on sizes.
        let value = Integer::from_ascii_radix(number, base).map_err(|_| Fault::NotInBase(base))?;
        return Ok([sign, format!("{value:#x}").as_bytes()].concat());
    }
    match number {
        [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', digits @ ..] if is_in_base(digits, 16) => {
            Ok(text.to_vec())
        }
        _ => Err(Fault::NotInBase(base)),
    }
}

fn split_sign(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(usize::from(matches!(text, [b'+' | b'-', ..])))
}

/// `lines`, with each that ends in a backslash joined to the next, as `bc` wraps them.
fn spliced(lines: &[&[u8]]) -> Result<Vec<Vec<u8>>, Fault> {
    let (mut whole, mut is_open) = (Vec::<Vec<u8>>::new(), false);
    for line in lines {
        let wrapped = line.strip_suffix(b"\\");
        match whole.last_mut().filter(|_| is_open) {
            Some(last) => last.extend_from_slice(wrapped.unwrap_or(line)),
            None => whole.push(wrapped.unwrap_or(line).to_vec()),
        }
        is_open = wrapped.is_some();
    }
    if is_open {
        return Err(Fault::CutShort("a backslash"));
    }
    Ok(whole)
}

/// The number whose digits `lines` hold in equal groups, or wrap at one width. What looks more
/// like a list gives `None`.
fn rejoined(lines: &[Vec<u8>], is_named: bool, base: u32) -> Option<Vec<u8>> {
    let lines = Vec::from_iter(lines.iter().map(|line| in_ascii(line)));
    let mut pieces = Vec::from_iter(
        (lines.iter())
            .flat_map(|line| line.split(|&it| it == b' ' || it == NO_BREAK))
            .filter(|piece| !piece.is_empty()),
    );
    let (sign, unsigned) = split_sign(pieces.first()?);
    let (prefix, base) = match unsigned {
        [b'0', b'x' | b'X', ..] => (sign.len() + 2, 16),
        _ => (sign.len(), base),
    };
    let (prefix, first) = pieces[0].split_at(prefix);
    pieces[0] = first;
    let [_, middle @ .., last] = &pieces[..] else {
        return None;
    };
    let size = (middle.first()).map_or(first.len().max(last.len()), |it| it.len());
    if !pieces
        .iter()
        .all(|it| it.len() <= size && is_in_base(it, base))
        || middle.iter().any(|it| it.len() != size)
    {
        return None;
    }
    // No list of numbers has leading zeros on only some of those that have one length.
    let has_zero = first[0] != b'0' && pieces.iter().any(|it| it.len() > 1 && it[0] == b'0');
    let (is_first_full, is_last_full) = (first.len() == size, last.len() == size);
    let is_one = if pieces.len() == lines.len() {
        let least = match (has_zero, is_last_full) {
            (true, _) => 3,
            (_, true) => MIN_BLOCK_WIDTH,
            _ => MIN_WRAPPED_WIDTH,
        };
        (is_named || is_first_full || first.len() + prefix.len() == size)
            && size >= least
            && (has_zero || size <= MAX_WRAPPED_WIDTH)
    } else {
        let is_even = (is_first_full && is_last_full) || has_zero || !middle.is_empty();
        let is_long = lines.len() == 1 || size * pieces.len() >= MIN_WRAPPED_WIDTH;
        (size >= 3 || base == 16) && (is_first_full || is_last_full) && is_even && is_long
    };
    is_one.then(|| [prefix, &pieces.concat()].concat())
}
