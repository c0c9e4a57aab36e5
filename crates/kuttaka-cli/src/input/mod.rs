//! Files to problems.
//!
//! The [`reader`] cuts the bytes into chunks that can be read independently. A [`cursor`] walks
//! the problems of a chunk, by the rules of [`line`] and [`fields`].

pub mod cursor;
pub mod fields;
mod line;
pub mod number_file;
pub mod reader;

use std::fs::File;
use std::path::Path;

use crate::failure::Failure;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub fn open(path: &Path) -> Result<File, Failure> {
    File::open(path).map_err(Failure::invalid)
}
