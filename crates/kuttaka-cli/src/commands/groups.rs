//! Roots, orders and logarithms.

use super::Command;

pub static COMMANDS: &[&Command] = &[];
