//! `count` and `nth`.
