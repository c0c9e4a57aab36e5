//! The `kuttaka` command.

fn main() {}
