//! The command, run as its users run it. One test binary, so that it is linked once.

mod arguments;
mod batchgcd;
mod cases;
mod explain;
mod files;
mod manual;
mod stopping;
mod streaming;
mod support;
