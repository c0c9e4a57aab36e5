//! SIGHUP, SIGINT and SIGTERM, sent by a program or typed at a terminal.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use nix::sys::termios::{LocalFlags, tcgetattr};
use pty_process::blocking::Pty;

use crate::factoring::UNFACTORABLE;
use crate::stopping::ENDLESS;
use crate::support::{feed, finish, kuttaka, launcher, run, shell, start};

fn send(signal: &str, child: &Child) {
    feed(&mut shell(&format!("kill -{signal} {}", child.id())), "").answers();
}

/// Returns once `command` has answered its first problem, and so is watching for signals.
fn begin(command: &mut Command) -> Child {
    let mut child = start(command);
    let stdout = child.stdout.as_mut().unwrap();
    BufReader::new(stdout).skip_until(b'\n').unwrap();
    child
}

/// Runs a bash script, in which `"$@"` is the binary, on a terminal of its own.
fn on_terminal(script: &str) -> (BufReader<Pty>, Child) {
    let (pty, pts) = pty_process::blocking::open().unwrap();
    pty.resize(pty_process::Size::new(24, 200)).unwrap();
    let bash = pty_process::blocking::Command::new("bash")
        .args(["-c", script, "bash"])
        .args(launcher())
        .envs([("TERM", "xterm"), ("KUTTAKA_HISTORY", "")]);
    (BufReader::new(pty), bash.spawn(pts).unwrap())
}

#[test]
fn each_signal_prints_what_is_known_and_has_its_status() {
    for (signal, status) in [("HUP", 129), ("INT", 130), ("TERM", 143)] {
        let child = begin(&mut kuttaka(&format!("isprime 7 {ENDLESS} 9")));
        send(signal, &child);
        finish(child).expect(status, "", "interrupted: operands 2 to 3 are left");

        // The warning that the number may be too hard shows that the work on it has begun.
        let mut child = start(&mut kuttaka(&format!("factor 15*{UNFACTORABLE}")));
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(signal, &child);
        let [n, rest] = ["15*", ""].map(|it| run(&format!("eval {it}{UNFACTORABLE}")).answers());
        let known = format!("{}: 3 5 [{}]\n", n.trim(), rest.trim());
        finish(child).expect(status, &known, "still to be factored");
    }
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    for (ignored, heeded, status) in [("HUP INT", "TERM", 143), ("INT TERM", "HUP", 129)] {
        let script = format!("trap '' {ignored}; exec \"$@\" isprime 7 '{ENDLESS}'");
        let child = begin(
            Command::new("sh")
                .args(["-c", &script, "sh"])
                .args(launcher()),
        );
        ignored.split(' ').for_each(|signal| send(signal, &child));
        send(heeded, &child);
        finish(child).expect(status, "", "operand 2 is left");
    }
}

#[test]
fn a_typed_interrupt_also_ends_the_script() {
    let script = format!("\"$@\" isprime 7 '{ENDLESS}' --quiet; echo the script went on");
    let (mut terminal, mut bash) = on_terminal(&script);
    let mut shown = String::new();
    terminal.read_line(&mut shown).unwrap();
    terminal.get_mut().write_all(b"\x03").unwrap();
    terminal.read_line(&mut shown).unwrap();
    assert!(shown.contains("interrupted: operand 2 is left"), "{shown}");
    assert_eq!(bash.wait().unwrap().signal(), Some(2));
}

#[test]
fn the_prompt_leaves_the_terminal_as_it_found_it() {
    for (signal, status) in [("HUP", 129), ("TERM", 143)] {
        let (mut terminal, mut child) = on_terminal("exec \"$@\" eval");
        let edits_lines = |terminal: &BufReader<Pty>| {
            let settings = tcgetattr(terminal.get_ref()).unwrap();
            (settings.local_flags).contains(LocalFlags::ICANON | LocalFlags::ECHO)
        };
        terminal.skip_until(b'>').unwrap();
        assert!(!edits_lines(&terminal));
        send(signal, &child);
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert!(edits_lines(&terminal));
    }
}
