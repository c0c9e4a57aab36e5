//! The calculator on a terminal, completions and the manual page.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::path::Path;
use std::process::Child;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

use crate::manual::command_names;
use crate::stopping::ENDLESS;
use crate::support::{feed, run, shell};

struct Terminal {
    pty: Pty,
    child: Child,
}

impl Terminal {
    fn open(options: &str, history: &Path) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 200)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_kuttaka"))
            .arg("eval")
            .args(options.split_whitespace())
            .env("TERM", "xterm")
            .env("KUTTAKA_HISTORY", history);
        let child = command.spawn(pts).unwrap();
        let mut terminal = Self { pty, child };
        terminal.read_through("> ");
        terminal
    }

    fn read_through(&mut self, end: &str) -> String {
        let mut shown = Vec::new();
        while !shown.ends_with(end.as_bytes()) {
            let mut byte = [0];
            let read = self.pty.read_exact(&mut byte);
            assert!(read.is_ok(), "{}", String::from_utf8_lossy(&shown));
            shown.extend(byte);
        }
        String::from_utf8(shown).unwrap()
    }

    fn enter(&mut self, keys: &str) {
        write!(self.pty, "{keys}\r").unwrap();
        self.read_through("\r\n");
    }

    /// The lines shown before the next prompt.
    fn reply(&mut self) -> String {
        let shown = self.read_through("> ");
        let end = shown.rfind("\r\n").unwrap_or(0);
        shown[..end].to_owned()
    }

    fn ask(&mut self, keys: &str) -> String {
        self.enter(keys);
        self.reply()
    }

    fn leave(mut self, keys: &str) {
        write!(self.pty, "{keys}").unwrap();
        assert!(self.child.wait().unwrap().success());
    }
}

#[test]
fn the_prompt_has_variables_editing_completion_and_history() {
    let directory = tempfile::tempdir().unwrap();
    let history = directory.path().join("new/history");
    let mut terminal = Terminal::open("", &history);
    assert_eq!(terminal.ask("p = 101  # a prime"), "");
    assert_eq!(terminal.ask("phi(p^2)"), "10100");
    assert_eq!(terminal.ask("ans / 100"), "101");
    assert_eq!(terminal.ask("nextp\tp)"), "103");
    assert!(terminal.ask("1 + q").contains("no variable has this name"));
    assert!(terminal.ask("2x = 1").contains("expected a name"));
    assert!(terminal.ask("p = 1/0").contains("division by zero"));
    assert_eq!(terminal.ask("p"), "101");
    // Ctrl-A goes to the start of the line.
    assert_eq!(terminal.ask("^8\x012"), "256");
    terminal.leave("\x04");

    let mut terminal = Terminal::open("--hex", &history);
    // Ctrl-P recalls a line.
    assert_eq!(terminal.ask("\x10"), "0x100");
    terminal.leave("quit\r");
}

#[test]
fn the_prompt_takes_commands() {
    let mut terminal = Terminal::open("", Path::new(""));
    assert_eq!(terminal.ask("xg\t162 60"), "6 3 -8");
    assert_eq!(terminal.ask("factor(360)"), "360: 2 2 2 3 3 5");
    assert_eq!(terminal.ask("factor 360 --expo\t"), "360: 2^3 3^2 5");
    assert_eq!(terminal.ask("cpu()"), run("cpu").answers().trim());
    assert!(
        terminal
            .ask("inv 6 15")
            .starts_with("none\r\nkuttaka: 6 has no inverse")
    );
    terminal.leave("\x04");
}

#[test]
fn a_stop_at_the_prompt_drops_only_the_calculation() {
    let mut terminal = Terminal::open("--timeout 1.5", Path::new(""));
    terminal.ask("x = 7");
    assert_eq!(terminal.ask("x = phi(2^1277-1)"), "kuttaka: timed out");
    assert_eq!(terminal.ask("x"), "7");
    terminal.leave("exit\r");

    let mut terminal = Terminal::open("", Path::new(""));
    terminal.enter(ENDLESS);
    // A Ctrl-C counts only once the calculation has begun, which nothing shows. At the prompt, one
    // more does no harm.
    let mut keyboard = File::from(terminal.pty.as_fd().try_clone_to_owned().unwrap());
    let (waiting, has_ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let pause = Duration::from_millis(200);
            while has_ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                keyboard.write_all(b"\x03").unwrap();
            }
        });
        terminal.read_through("kuttaka: interrupted");
        drop(waiting);
    });
    terminal.read_through("> ");
    write!(terminal.pty, "6*7\r").unwrap();
    terminal.read_through("\n42\r\n");
    terminal.read_through("> ");
    terminal.leave("\x04");
}

#[test]
fn bash_completes_commands_options_and_topics() {
    for (words, expected) in [
        ("kuttaka sq", "sqrtmod"),
        ("kuttaka factor --ex", "--exponents"),
        ("kuttaka explain wo", "worst-case"),
    ] {
        let script = format!(
            "kuttaka completions bash > script && bash -c '. ./script; COMP_WORDS=({words})
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _kuttaka kuttaka ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}
             echo ${{COMPREPLY[*]}}'"
        );
        let directory = tempfile::tempdir().unwrap();
        let found = feed(shell(&script).current_dir(&directory), "");
        assert_eq!(found.answers().trim(), expected);
    }
    for name in ["elvish", "fish", "powershell", "zsh"] {
        assert!(
            run(&format!("completions {name}"))
                .answers()
                .contains("primroot")
        );
    }
    run("completions csh").expect(2, "", "bash, elvish, fish, powershell, zsh");
}

#[test]
fn the_manual_page_has_every_command() {
    let page = run("man").answers();
    for name in command_names() {
        assert!(page.contains(&format!(".TP\n\\fB{name}\\fR")), "{name}");
    }
    let json: serde_json::Value = run("man --json").answers().parse().unwrap();
    assert_eq!(json["result"], page);
}
