//! Textbook number theory that shows its work.
//!
//! Each algorithm is a function that follows its textbook statement and returns a [`Trace`]: the
//! idea, the invariant, the steps, a check, and the step count beside its proven bound. A trace is
//! plain data, which [`render`] sets as text, LaTeX, JSON or HTML. [`explain`] finds an algorithm
//! by name, and [`compare`] runs all those of a topic side by side.
//!
//! Operands may be of any size. [`Options`] limits the lines shown and the steps taken.
//!
//! # Examples
//! ```
//! use kuttaka_explain::{Options, gcd, render};
//!
//! let trace = gcd::remainder(&[574.into(), 252.into()], &Options::default())?;
//! assert_eq!(trace.step_count, 5);
//! assert!(render::text(&trace).contains("574 = 2·252 + 70"));
//! # Ok::<(), kuttaka_explain::Error>(())
//! ```

#![warn(missing_debug_implementations, unnameable_types)]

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
pub use catalog::{Method, Topic, explain, topics};
pub use comparison::{Comparison, ComparisonEntry, compare};
pub use error::Error;
pub use options::Options;
pub use trace::Trace;
