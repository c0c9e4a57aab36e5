//! The command, run as its users run it. One test binary, so that it is linked once.

mod cases;
mod manual;
mod support;
