//! `@FILE`: a file that holds one number.

use std::io::Read;

use super::{BYTE_ORDER_MARK, ambiguity, check_encoding};
use crate::failure::Failure;

const BLOCK_BYTES: u64 = 1 << 16;

/// The number's text, without blank lines, comments and the wrapping that `bc` adds.
pub fn read(source: impl Read, max_bits: u64) -> Result<Vec<u8>, Failure> {
    let bytes = read_bounded(source, max_bits)?;
    let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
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
fn read_bounded(mut source: impl Read, max_bits: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut is_binary = false;
    loop {
        let start = bytes.len();
        let read = source.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes);
        if read.map_err(Failure::invalid)? == 0 {
            return Ok(bytes);
        }
        check_encoding(&bytes).map_err(Failure::invalid)?;
        if bytes[start..].contains(&0) {
            return Err(Failure::invalid("the file is not UTF-8 text"));
        }
        is_binary |= start == 0 && bytes.windows(2).any(|it| it.eq_ignore_ascii_case(b"0b"));
        // Any other digit gives three bits or more. The rest is room for wrapping and comments.
        let most = BLOCK_BYTES
            + if is_binary {
                2 * max_bits
            } else {
                max_bits / 2
            };
        if bytes.len() as u64 > most {
            let cause = format!("the file is too long: the limit is {max_bits} bits");
            return Err(Failure::invalid(cause));
        }
    }
}
