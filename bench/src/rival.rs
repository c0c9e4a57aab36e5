//! Racing the released build.
//!
//! `bench/run released` builds this program twice: on the crates of this checkout, and on those of
//! the release. The first starts the second, and both go through the same cells. They take turns to
//! measure, and exchange the results over a socket pair. Only the first one's tables are shown.

use std::env;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use kuttaka::{Integer, Tier};
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

use crate::table;

/// What the tables call the released build.
pub const NAME: &str = "release";

static RIVAL: OnceLock<Rival> = OnceLock::new();

/// The other of the two processes.
pub struct Rival {
    socket: UnixStream,
    /// Whether this process is the released build, which measures second.
    follows: bool,
}

/// The rival, if this run has one in place of the peers.
pub fn get() -> Option<&'static Rival> {
    RIVAL.get()
}

/// Whether this is the process whose output is shown.
pub fn is_shown() -> bool {
    get().is_none_or(|rival| !rival.follows)
}

/// Starts the released build, and prints the tables against it.
pub fn lead(filter: &[String]) -> Result<()> {
    let released = env::var_os("KUTTAKA_RELEASED").context("start the benchmark with bench/run")?;
    let released = PathBuf::from(released);
    let (ours, theirs) = UnixStream::pair()?;
    let mut child = Command::new(released.join("kuttaka-bench"))
        .arg("follow")
        .args(filter)
        .env("KUTTAKA_BINARY", released.join("kuttaka"))
        .stdin(OwnedFd::from(theirs))
        .stdout(Stdio::null())
        .spawn()
        .context("starting the released build")?;
    println!(
        "In bold is the release's time or memory over this checkout's: below 1 is a loss. The rows \
         of start-up and of two threads also compare each build with the other, and nothing else.\n"
    );
    race(ours, false, filter)?;
    ensure!(child.wait()?.success(), "the released build failed");
    Ok(())
}

/// The released build's side, whose standard input is the socket.
pub fn follow(filter: &[String]) -> Result<()> {
    let socket = io::stdin().as_fd().try_clone_to_owned()?;
    race(socket.into(), true, filter)
}

fn race(socket: UnixStream, follows: bool, filter: &[String]) -> Result<()> {
    let rival = RIVAL.get_or_init(|| Rival { socket, follows });
    let tier = Tier::active() as u64;
    ensure!(rival.exchange(tier)? == tier, "the builds' tiers differ");
    table::print_all(filter)
}

impl Rival {
    /// Measures in each process while the other waits. Returns our result, and then the rival's.
    pub fn in_turn(&self, measure: impl FnOnce() -> Result<u64>) -> Result<[u64; 2]> {
        // Until this exchange, one of the two may still be making its problems.
        self.exchange(0)?;
        let earlier = self.follows.then(|| self.exchange(0)).transpose()?;
        move_to_last_core()?;
        let ours = measure()?;
        self.exchange(ours)?;
        Ok([ours, earlier.map_or_else(|| self.exchange(0), Ok)?])
    }

    /// The same, for a time.
    pub fn time_in_turn(&self, time: impl FnOnce() -> Duration) -> Result<[Duration; 2]> {
        let both = self.in_turn(|| Ok(time().as_nanos().try_into()?))?;
        Ok(both.map(Duration::from_nanos))
    }

    /// Whether the rival's answers are these.
    pub fn agrees(&self, answers: &[Integer]) -> Result<bool> {
        // How an `Integer` hashes may differ between the builds.
        let mut hasher = DefaultHasher::new();
        for answer in answers {
            (answer.is_negative(), answer.limbs()).hash(&mut hasher);
        }
        Ok(self.exchange(hasher.finish())? == hasher.finish())
    }

    fn exchange(&self, value: u64) -> Result<u64> {
        let (mut socket, mut reply) = (&self.socket, [0; 8]);
        (socket.write_all(&value.to_le_bytes()))
            .and_then(|()| socket.read_exact(&mut reply))
            .context("the other build has ended")?;
        Ok(u64::from_le_bytes(reply))
    }
}

/// Each process would keep to a core of its own, and on a shared host cores differ in speed. The
/// thread is set free again at once, so that what it starts may use them all.
fn move_to_last_core() -> Result<()> {
    let (allowed, mut last) = (sched_getaffinity(None)?, CpuSet::new());
    last.set(
        (0..CpuSet::MAX_CPU)
            .rfind(|&core| allowed.is_set(core))
            .context("no core")?,
    );
    sched_setaffinity(None, &last)?;
    Ok(sched_setaffinity(None, &allowed)?)
}
