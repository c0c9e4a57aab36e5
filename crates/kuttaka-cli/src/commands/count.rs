//! Counting primes.

use super::Command;

pub static COMMANDS: &[&Command] = &[];
