//! Textbook number theory that shows its work.

pub mod figure;
