//! Running PARI's `gp`, for the tests here and in `tests/theory`.

use std::io::Write;
use std::process::{Command, Stdio};

/// What gp prints for each line of `script`. It must print little, or be given little.
pub(super) fn run(script: &str) -> String {
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f", "-s", "256M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut gp = gp.spawn().unwrap();
    gp.stdin
        .take()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap()
}
