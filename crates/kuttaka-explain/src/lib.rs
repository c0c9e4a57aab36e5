//! Textbook number theory that shows its work.

#![allow(dead_code, unused_imports, unused_macros)]

#[macro_use]
mod board;
mod algorithms;
mod catalog;
mod comparison;
mod error;
pub mod figure;
mod options;
pub mod render;
pub mod trace;

pub use algorithms::*;
pub use catalog::Method;
pub use comparison::{Comparison, Entry};
pub use error::Error;
pub use options::Options;
pub use trace::Trace;
