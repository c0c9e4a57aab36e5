//! Writing whole lines to a pipe, so that parallel runs can share one.
//!
//! The system keeps a write to a pipe in one piece only up to `PIPE_BUF` bytes. So each write to a
//! pipe is whole lines within that size, or one longer line. Other streams take any size at once.

use std::io::{self, Write};
use std::sync::LazyLock;

use memchr::{memchr, memrchr};

#[cfg(unix)]
use nix::libc::PIPE_BUF;
#[cfg(not(unix))]
const PIPE_BUF: usize = 512;

/// Standard output.
#[derive(Default)]
pub struct Stdout {
    /// The start of a line that may yet fit in one write.
    held: Vec<u8>,
}

impl Stdout {
    /// Writes `text`. If its last line `is_unfinished`, a pipe may get it with the rest of that.
    pub fn write(&mut self, text: &[u8], is_unfinished: bool) -> io::Result<()> {
        if is_unfinished && self.held.len() + text.len() <= PIPE_BUF && stdout_is_pipe() {
            self.held.extend_from_slice(text);
            Ok(())
        } else if self.held.is_empty() {
            write_stdout(text)
        } else {
            write_stdout(&[&std::mem::take(&mut self.held), text].concat())
        }
    }
}

pub fn write_stdout(text: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    if text.len() <= PIPE_BUF || !stdout_is_pipe() {
        return stdout.write_all(text).and_then(|()| stdout.flush());
    }
    pieces(text).try_for_each(|piece| stdout.write_all(piece).and_then(|()| stdout.flush()))
}

/// Use this and not `writeln!`, which makes a write of each part of its format.
pub fn write_stderr(text: impl AsRef<[u8]>) {
    let (text, mut stderr) = (text.as_ref(), io::stderr());
    // There is nowhere to report a failure of standard error.
    let _ = if text.len() <= PIPE_BUF || !is_pipe(&stderr) {
        stderr.write_all(text)
    } else {
        pieces(text).try_for_each(|piece| stderr.write_all(piece))
    };
}

/// Asked only when it matters, so that a short answer costs no system call more.
pub fn stdout_is_pipe() -> bool {
    static IS_PIPE: LazyLock<bool> = LazyLock::new(|| {
        let is_pipe = is_pipe(&io::stdout());
        #[cfg(target_os = "linux")]
        if is_pipe {
            widen(&io::stdout());
        }
        is_pipe
    });
    *IS_PIPE
}

fn pieces(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let line_end = (text.get(..PIPE_BUF))
            .and_then(|start| memrchr(b'\n', start).or_else(|| memchr(b'\n', text)));
        let length = line_end.map_or(text.len(), |at| at + 1);
        text.split_off(..length).filter(|piece| !piece.is_empty())
    })
}

#[cfg(unix)]
fn is_pipe(stream: &impl std::os::fd::AsFd) -> bool {
    use nix::libc::{S_IFIFO, S_IFMT};
    nix::sys::stat::fstat(stream).is_ok_and(|status| status.st_mode & S_IFMT == S_IFIFO)
}

/// Other systems promise nothing for writes of any size.
#[cfg(not(unix))]
fn is_pipe<Stream>(_: &Stream) -> bool {
    false
}

/// With more room, writer and reader wait for each other less often. If refused, it is only slower.
#[cfg(target_os = "linux")]
fn widen(pipe: &impl std::os::fd::AsFd) {
    use nix::fcntl::{FcntlArg, fcntl};
    /// Not the 1 MiB allowed: past 64 MiB for a user's pipes in all, the new ones get 8 KiB each.
    const CAPACITY: i32 = 1 << 18;
    if fcntl(pipe, FcntlArg::F_GETPIPE_SZ).is_ok_and(|capacity| capacity < CAPACITY) {
        let _ = fcntl(pipe, FcntlArg::F_SETPIPE_SZ(CAPACITY));
    }
}
