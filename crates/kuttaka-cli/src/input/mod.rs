//! Files to problems.
//!
//! The [`chunker`] passes bytes through [`encoding`], [`wrapping`] and [`heading`], in order, and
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
mod heading;
pub mod layout;
mod line;
pub mod number_file;
pub mod operand;
pub mod plain;
mod row;
pub mod source;
#[cfg(test)]
mod tests;
mod tokens;
mod wrapping;
