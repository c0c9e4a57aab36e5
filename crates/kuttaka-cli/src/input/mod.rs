//! Files to problems.
//!
//! The [`chunker`] passes bytes through [`encoding`], [`wrapping`], [`splicing`] and [`lists`],
//! after which every row is a line. It passes the [`heading`], which may end in a [`header`], and
//! cuts the text into chunks that can be read independently, each with the file's [`layout`].
//! A [`cursor`] walks the problems of a chunk, by the rules of [`line`], [`fields`], [`row`] and
//! [`ambiguity`], or by the short cuts of [`plain`]. An [`operand`] is then evaluated. The input
//! of GNU `factor` is mere [`tokens`].
//!
//! Only [`source`] and [`number_file`] do I/O. The rest are functions of the bytes they are given.
//! The fuzz target compiles this module by itself.

mod ambiguity;
pub mod chunk;
mod chunker;
pub mod columns;
pub mod cursor;
mod encoding;
pub mod fault;
mod fields;
mod header;
mod heading;
pub mod layout;
mod line;
mod lists;
pub mod number_file;
pub mod operand;
pub mod plain;
mod row;
pub mod source;
mod splicing;
#[cfg(test)]
mod tests;
mod tokens;
mod wrapping;
