//! Files to problems.
//!
//! The [`reader`] cuts the bytes into chunks that can be read independently. A [`cursor`] walks
//! the problems of a chunk, by the rules of [`line`], [`fields`] and [`ambiguity`], or by the
//! short cuts of [`plain`]. The input of GNU `factor` is mere [`tokens`].

mod ambiguity;
pub mod cursor;
pub mod fields;
mod line;
pub mod number_file;
pub mod plain;
pub mod reader;
mod tokens;

use std::fs::File;
use std::io;
use std::path::Path;

use crate::failure::Failure;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Refuses text that begins with the byte-order mark of UTF-16.
fn check_encoding(start: &[u8]) -> io::Result<()> {
    if let [0xff, 0xfe, ..] | [0xfe, 0xff, ..] = start {
        return Err(io::Error::other("the text is in UTF-16: save it as UTF-8"));
    }
    Ok(())
}

pub fn open(path: &Path) -> Result<File, Failure> {
    File::open(path).map_err(Failure::invalid)
}
