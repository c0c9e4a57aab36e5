//! Parallel runs can share a pipe.

use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};

use nix::fcntl::OFlag;
use nix::libc::PIPE_BUF;

use crate::support::{feed, linked_as_factor, shell};

/// What each write of `command` to standard output or error holds, cut after `PIPE_BUF` bytes.
fn writes(mut command: Command) -> Vec<String> {
    // In this mode a pipe keeps writes apart.
    let (reader, writer) = nix::unistd::pipe2(OFlag::O_DIRECT | OFlag::O_CLOEXEC).unwrap();
    command.stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.stdin(Stdio::null()).spawn().unwrap();
    drop(command);
    let (mut reader, mut buffer, mut writes) = (File::from(reader), [0; 1 << 16], Vec::new());
    while let length @ 1.. = reader.read(&mut buffer).unwrap() {
        writes.push(String::from_utf8_lossy(&buffer[..length]).into_owned());
    }
    child.wait().unwrap();
    writes
}

#[test]
fn every_write_is_whole_lines() {
    let directory = linked_as_factor();
    for script in [
        "seq 30000 | ./factor",
        "seq -f x%g 3000 | ./factor",
        "./factor --nonsense",
        "seq 30000 | kuttaka factor --json",
        "seq 3000 | sed 's/$/ 0/' | kuttaka inv",
        "kuttaka isprime $(seq 3000)",
        "seq 2 3000 | kuttaka batchgcd",
        "kuttaka primes 1e6",
        "kuttaka primes 1000 --json",
        "kuttaka explain gcd 'fib(200)' 'fib(199)'",
        "kuttaka man",
        "kuttaka --help",
        "kuttaka gcd 4 6 > /dev/full",
    ] {
        let mut command = shell(script);
        command.current_dir(&directory);
        let writes = writes(command);
        assert!(!writes.is_empty(), "{script}");
        for write in writes {
            assert!(write.ends_with('\n'), "{script}: {write}");
        }
    }
}

#[test]
fn lines_on_both_sides_of_the_limit_are_kept_apart() {
    for length in [PIPE_BUF - 2, PIPE_BUF - 1, PIPE_BUF, PIPE_BUF + 1] {
        let long = format!("1{}\n", "0".repeat(length - 2));
        let script = format!(
            "printf '7\\n10^{}\\n%.0s' $(seq 50) | kuttaka eval",
            length - 2
        );
        let writes = writes(shell(&script));
        assert_eq!(writes.concat(), format!("7\n{long}").repeat(50));
        let start = &long[..length.min(PIPE_BUF)];
        let whole = writes.iter().filter(|it| it.contains(start));
        assert_eq!(whole.count(), 50, "{length}");
    }
}

#[test]
fn parallel_runs_of_factor_find_every_prime() {
    // 2 is left out with the even numbers, and 1 is counted in its place.
    let script = "seq 1e6 | sed '/[24680]$/d' | split -nr/4 --filter=./factor \
                  | sed 's/.*: //; / /d' | wc -l";
    let directory = linked_as_factor();
    let found = feed(shell(script).current_dir(&directory), "");
    assert_eq!(found.answers(), "78498\n");
}
