//! Running the command, and other processes.

use std::fmt::Display;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use kuttaka::Integer;
use tempfile::NamedTempFile;

/// The `kuttaka` binary that `bench/run` has built.
pub fn kuttaka() -> Command {
    Command::new(env::var_os("KUTTAKA_BINARY").expect("start the benchmark with bench/run"))
}

/// The same with `arguments`, which are split at spaces, on that many threads.
pub fn kuttaka_on(threads: usize, arguments: &str) -> Command {
    let mut command = kuttaka();
    command
        .args(arguments.split(' '))
        .args(["--threads", &threads.to_string()]);
    command
}

/// Lines for a process to read.
pub type Input = Rc<NamedTempFile>;

pub fn input(lines: impl IntoIterator<Item: Display>) -> Input {
    let file = NamedTempFile::new().expect("a temporary file");
    let mut writer = BufWriter::new(file.as_file());
    for line in lines {
        writeln!(writer, "{line}").expect("room for the input");
    }
    writer.flush().expect("room for the input");
    drop(writer);
    Rc::new(file)
}

/// A process to be timed.
pub struct Run {
    command: Command,
    input: Option<Input>,
}

impl Run {
    pub fn new(command: Command) -> Self {
        Self {
            command,
            input: None,
        }
    }

    /// Gives it `input` through a pipe.
    pub fn reading(mut self, input: &Input) -> Self {
        self.input = Some(input.clone());
        self
    }

    /// The time from its start to its end. It prints to `output`, or else to nowhere.
    pub fn time(&mut self, output: Option<&File>) -> Result<Duration> {
        let output = output.map(File::try_clone).transpose()?;
        self.command
            .stdout(output.map_or(Stdio::null(), Into::into));
        let input = self.input.as_ref().map(|it| it.reopen()).transpose()?;
        self.command.stdin(Stdio::piped());
        let start = Instant::now();
        let program = self.command.get_program().to_owned();
        let mut child = (self.command.spawn()).with_context(|| format!("starting {program:?}"))?;
        if let (Some(mut pipe), Some(mut input)) = (child.stdin.take(), input) {
            io::copy(&mut input, &mut pipe)?;
        }
        let (status, time) = (child.wait()?, start.elapsed());
        ensure!(status.success(), "{:?}: {status}", self.command);
        Ok(time)
    }
}

/// Turns what a process has printed into an answer to be compared.
pub type Reader = fn(File) -> Result<Vec<Integer>>;

/// A hash of all the text, which may be too long to hold.
pub fn digest(mut printed: File) -> Result<Vec<Integer>> {
    ensure!(printed.metadata()?.len() > 0, "nothing was printed");
    let (mut hasher, mut block) = (DefaultHasher::new(), Vec::new());
    while Read::take(&mut printed, 1 << 16).read_to_end(&mut block)? > 0 {
        hasher.write(&block);
        block.clear();
    }
    Ok(vec![hasher.finish().into()])
}

/// The words that are numbers.
pub fn numbers(printed: File) -> Result<Vec<Integer>> {
    let text = io::read_to_string(printed)?;
    Ok(text.split_whitespace().flat_map(str::parse).collect())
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

/// The peak resident memory of a process, as GNU time reports it. A child started
/// directly would inherit this large process's own peak.
pub fn peak_bytes(command: &Command) -> Result<u64> {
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
    Ok(fs::read_to_string(report)?.trim().parse::<u64>()? * 1024)
}
