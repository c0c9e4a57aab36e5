//! `--timeout`, Ctrl-C and output that fails. Unless it is stopped, each run here takes hours.

use std::io::{BufRead, BufReader, Read, Write};

use serde_json::Value;

use crate::factoring::UNFACTORABLE;
use crate::support::{feed, finish, kuttaka, run, start};

/// Work that does not look at the clock.
pub const ENDLESS: &str = "powmod(3,7^(10^6),5^(10^6)+2)";

/// Long enough for the easy problems beside a hard one, even on a busy or emulated machine.
const TIMEOUT: &str = "--timeout 1.5";

fn value_of(expression: &str) -> String {
    run(&format!("eval {expression}"))
        .answers()
        .trim()
        .to_owned()
}

#[test]
fn a_timeout_ends_work_that_cannot_be_asked_to_stop() {
    run("eval 3^(10^9) --timeout 0.1").expect(3, "", "timed out: eval did not finish");
    let found = run(&format!("eval {ENDLESS} --timeout 0.1 --json"));
    assert_eq!(found.stdout.parse::<Value>().unwrap()["kind"], "timed_out");
}

#[test]
fn an_unfinished_factorisation_brackets_what_is_left() {
    let hard = format!("15*{UNFACTORABLE}");
    let expected = format!(
        "6: 2 3\n{}: 3 5 [{}]\n",
        value_of(&hard),
        value_of(UNFACTORABLE)
    );
    let found = run(&format!("factor 6 {hard} 10 {TIMEOUT}"));
    found.expect(3, &expected, "operand 3 is left");
    assert!(found.stderr.contains("still to be factored"));
}

#[test]
fn answers_behind_an_unfinished_problem_are_kept_on_their_lines() {
    let mut factor = kuttaka(&format!("factor --threads 2 {TIMEOUT}"));
    let n = value_of(UNFACTORABLE);
    let expected = format!("6: 2 3\n{n}: [{n}]\n10: 2 5\n");
    feed(&mut factor, format!("6\n{n}\n10\n")).expect(3, &expected, "line 2: timed out");

    let mut eval = kuttaka(&format!("eval --threads 2 {TIMEOUT}"));
    let found = feed(&mut eval, format!("1\n{ENDLESS}\n3\n{ENDLESS}\n5\n"));
    found.expect(3, "1\nerror\n3\n", "line 2: timed out");
    assert!(found.stderr.contains("from line 4 on are left"));
}

#[test]
fn a_timeout_ends_the_wait_for_input() {
    let mut child = start(&mut kuttaka(&format!("gcd {TIMEOUT}")));
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"4 6\n12 1").unwrap();
    finish(child).expect(3, "2\n", "has not been read");
}

#[test]
fn a_stopped_list_is_well_formed() {
    let found = run(&format!("primes 2^300 2^301 --json {TIMEOUT}"));
    let list: Value = found.stdout.parse().unwrap();
    assert_eq!((found.status, &list["complete"]), (3, &false.into()));
    assert_eq!(list["result"][0], value_of("2^300+157"));
}

#[test]
fn a_timeout_ends_a_run_whose_output_nobody_reads() {
    let mut child = start(&mut kuttaka(&format!("primes 1e15 {TIMEOUT}")));
    child.wait().unwrap();
    let found = finish(child);
    assert_eq!(found.status, 3);
    assert!(found.stderr.contains("the output is blocked"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_answers_found() {
    let on_the_command_line = format!("isprime 7 {ENDLESS} 9");
    for (arguments, left) in [
        (&*on_the_command_line, "operands 2 to 3"),
        ("isprime --threads 1", "from line 2 on"),
    ] {
        let mut child = start(&mut kuttaka(arguments));
        let mut stdin = child.stdin.take().unwrap();
        stdin
            .write_all(format!("7\n{ENDLESS}\n9\n").as_bytes())
            .unwrap();
        let mut first = [0; "7: prime\n".len()];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut first)
            .unwrap();
        assert_eq!(&first, b"7: prime\n");
        let interrupt = format!("kill -INT {}", child.id());
        feed(&mut crate::support::shell(&interrupt), "").answers();
        finish(child).expect(130, "", left);
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for arguments in ["primes 1e15", "eval"] {
        let mut child = start(&mut kuttaka(arguments));
        let mut stdin = child.stdin.take().unwrap();
        let feeder = std::thread::spawn(move || while stdin.write_all(b"2\n").is_ok() {});
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.next().unwrap().unwrap(), "2");
        drop(lines);
        assert_eq!(finish(child).answers(), "");
        feeder.join().unwrap();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    for line in [
        "kuttaka gcd 4 6",
        "echo 4 6 | kuttaka gcd",
        "kuttaka --help",
    ] {
        let mut command = crate::support::shell(&format!("{line} > /dev/full"));
        feed(&mut command, "").expect(2, "", "cannot write");
    }
}
