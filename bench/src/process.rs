//! Running the command, and other processes.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The `kuttaka` binary that `bench/run` has built.
pub fn kuttaka() -> Command {
    Command::new(env::var_os("KUTTAKA_BINARY").expect("start the benchmark with bench/run"))
}

/// What a process prints. Panics if it fails.
///
/// It goes by way of a file, because a reader of a pipe would take one of the cores.
pub fn output(command: &mut Command) -> Vec<u8> {
    let mut run = || {
        let (mut file, mut printed) = (tempfile::tempfile()?, Vec::new());
        let status = command.stdout(file.try_clone()?).status()?;
        ensure!(status.success(), "{status}");
        file.rewind()?;
        file.read_to_end(&mut printed)?;
        Ok(printed)
    };
    run().unwrap_or_else(|error| panic!("{command:?}: {error}"))
}

/// The peak resident memory of a process in megabytes, as GNU time reports it. A child started
/// directly would inherit this large process's own peak.
pub fn peak_megabytes(command: &Command) -> Result<f64> {
    let report = tempfile::NamedTempFile::new()?;
    let status = Command::new("time")
        .args(["--format=%M", "--output"])
        .arg(report.path())
        .arg(command.get_program())
        .args(command.get_args())
        .stdout(Stdio::null())
        .status()
        .context("measuring memory needs GNU time; on Debian: apt-get install time")?;
    ensure!(status.success(), "{command:?}: {status}");
    Ok(fs::read_to_string(report)?.trim().parse::<f64>()? * 1024.0 / 1e6)
}
