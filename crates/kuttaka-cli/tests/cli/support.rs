//! Running the binary.
//!
//! `KUTTAKA_TEST_RUNNER` names a wrapper to run it through. With `qemu-x86_64 -cpu qemu64`, the
//! tests show that it is right on a CPU without ADX or AVX. `KUTTAKA_TEST_BINARY` names another
//! build to run, such as an installed one.

use std::env;
use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::thread;

/// The wrapper's words, if there is one, and then the binary.
pub fn launcher() -> Vec<String> {
    let runner = env::var("KUTTAKA_TEST_RUNNER").unwrap_or_default();
    let binary = env::var("KUTTAKA_TEST_BINARY");
    (runner.split_whitespace())
        .chain([binary.as_deref().unwrap_or(env!("CARGO_BIN_EXE_kuttaka"))])
        .map(str::to_owned)
        .collect()
}

/// The binary with these arguments, which are split at spaces.
pub fn kuttaka(arguments: &str) -> Command {
    let launcher = launcher();
    let mut command = Command::new(&launcher[0]);
    command
        .args(&launcher[1..])
        .args(arguments.split_whitespace());
    command
}

/// A shell script in which `kuttaka` is the binary.
pub fn shell(script: &str) -> Command {
    let words: Vec<_> = (launcher().iter())
        .map(|word| format!("'{}'", word.replace('\'', r"'\''")))
        .collect();
    let mut command = Command::new("sh");
    let function = format!("kuttaka() {{ {} \"$@\"; }}", words.join(" "));
    command.arg("-c").arg(format!("{function}\n{script}"));
    command
}

/// A directory in which `./factor` is a link to the binary.
#[cfg(unix)]
pub fn linked_as_factor() -> tempfile::TempDir {
    let (directory, binary) = (tempfile::tempdir().unwrap(), launcher().pop().unwrap());
    std::os::unix::fs::symlink(binary, directory.path().join("factor")).unwrap();
    directory
}

/// Runs the binary with nothing on standard input.
pub fn run(arguments: &str) -> Finished {
    feed(&mut kuttaka(arguments), "")
}

/// Runs `command` to its end, with `input` on standard input.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Finished {
    let mut child = start(command);
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref();
    thread::scope(|scope| {
        // The command may rightly end before it has read everything.
        scope.spawn(move || stdin.write_all(input).ok());
        finish(child)
    })
}

/// Starts `command` with a pipe on each of its standard streams.
pub fn start(command: &mut Command) -> Child {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|cause| panic!("cannot start {command:?}: {cause}"))
}

pub fn finish(child: Child) -> Finished {
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    Finished {
        status: (output.status.code()).unwrap_or_else(|| panic!("{}: {stderr}", output.status)),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr,
    }
}

#[derive(Debug, PartialEq)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    /// Checks the status and standard output, and that standard error holds `note`.
    #[track_caller]
    pub fn expect(&self, status: i32, stdout: &str, note: &str) {
        assert!(
            self.status == status && self.stdout == stdout && self.stderr.contains(note),
            "expected status {status}, {stdout:?} and {note:?}, but got {self:#?}"
        );
    }

    /// Standard output, of a run that must have gone well.
    #[track_caller]
    pub fn answers(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }
}
