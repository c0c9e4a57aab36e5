//! `@FILE`: a file that holds one number.

use std::io::Read;

use kuttaka_calculator::failure::Failure;
use kuttaka_calculator::paste::{self, Notation};
use kuttaka_calculator::spelling;

use super::ambiguity;
use super::fault::Fault;
use super::source::TextReader;

/// Room for comments, within which the number must begin.
const COMMENT_BYTES: u64 = 1 << 16;

/// The number's text, without the name, comments and wrapping that it was pasted with.
pub fn read(source: impl Read, max_bits: u64, base: Option<u32>) -> Result<Vec<u8>, Failure> {
    let text = read_bounded(source, max_bits, base)?;
    let mut lines = text.split(|byte| b"\n\r".contains(byte));
    if lines.any(|line| ambiguity::begins_with_error_cell(line.trim_ascii())) {
        return Err(Failure::invalid(Fault::ErrorCell));
    }
    let notation = Notation {
        base,
        may_be_named: true,
    };
    let number = paste::unwrap(&text, notation).map_err(Failure::invalid)?;
    if ambiguity::is_signed_row(&number) {
        return Err(Failure::invalid(spelling::Fault::SeveralLines));
    }
    match ambiguity::other_reading(&number) {
        Some(fault) => Err(Failure::invalid(fault)),
        None => Ok(number),
    }
}

/// Reads to the end, unless it becomes plain that this is no number of at most `max_bits` bits.
fn read_bounded(source: impl Read, max_bits: u64, base: Option<u32>) -> Result<Vec<u8>, Failure> {
    let mut reader = TextReader::new(source);
    reader.read_past(COMMENT_BYTES)?;
    let is_binary = base.is_some_and(|it| it < 8)
        || (reader.text.windows(2)).any(|it| it.eq_ignore_ascii_case(b"0b"));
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
