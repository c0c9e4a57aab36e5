//! `@FILE`: a file that holds one number.

use std::io::Read;

use kuttaka_calculator::failure::Failure;

use super::ambiguity;
use super::source::TextReader;

/// Room for comments, within which the number must begin.
const COMMENT_BYTES: u64 = 1 << 16;

/// The number's text, without blank lines, comments and the wrapping that `bc` adds.
pub fn read(source: impl Read, max_bits: u64) -> Result<Vec<u8>, Failure> {
    let text = read_bounded(source, max_bits)?;
    let mut lines = (text
        .split(|byte| b"\n\r".contains(byte))
        .map(<[u8]>::trim_ascii))
    .filter(|line| {
        !line.is_empty() && (!line.starts_with(b"#") || ambiguity::begins_with_error_cell(line))
    });
    let mut number = Vec::with_capacity(text.len());
    loop {
        let Some(line) = lines.next() else {
            return Err(Failure::invalid(match number.len() {
                0 => "the file holds no number",
                _ => "the file is cut short: its last line ends with a backslash",
            }));
        };
        let wrapped = line.strip_suffix(b"\\");
        number.extend_from_slice(wrapped.unwrap_or(line));
        if wrapped.is_none() {
            break;
        }
    }
    if ambiguity::is_signed_row(&number) || lines.next().is_some() {
        return Err(Failure::invalid(
            "the file holds more than one number: use --input for a file of problems, \
             and end each line of a wrapped number with a backslash",
        ));
    }
    match ambiguity::other_reading(&number) {
        Some(fault) => Err(Failure::invalid(fault)),
        None => Ok(number),
    }
}

/// Reads to the end, unless it becomes plain that this is no number of at most `max_bits` bits.
fn read_bounded(source: impl Read, max_bits: u64) -> Result<Vec<u8>, Failure> {
    let mut reader = TextReader::new(source);
    reader.read_past(COMMENT_BYTES)?;
    let is_binary = (reader.text.windows(2)).any(|it| it.eq_ignore_ascii_case(b"0b"));
    // Any other digit gives three bits or more. The rest is room for wrapping and digit groups.
    let most = COMMENT_BYTES
        + if is_binary {
            2 * max_bits
        } else {
            max_bits / 2
        };
    let mut checked = 0;
    loop {
        if reader.text[checked..].contains(&0) {
            return Err(Failure::invalid(
                "the file is not text, or is UTF-16 without a byte-order mark",
            ));
        }
        checked = reader.text.len();
        if checked as u64 > most {
            let cause = format!("the file is too long: the limit is {max_bits} bits");
            return Err(Failure::invalid(cause));
        }
        if !reader.read_past(checked as u64)? {
            return Ok(reader.text);
        }
    }
}
