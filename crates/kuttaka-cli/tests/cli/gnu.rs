//! The binary under the name `factor`.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

use crate::factoring::UNFACTORABLE;
use crate::support::{Finished, feed, finish, linked_as_factor, run, shell, start};

fn factor(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kuttaka"));
    command.arg0("factor").args(arguments);
    command.env_remove("POSIXLY_CORRECT");
    command
}

fn with(arguments: &[&str]) -> Finished {
    feed(&mut factor(arguments), "")
}

const BAD_TOKENS: [&str; 16] = [
    "a", "-5", "-0", "-", "+", "++4", "1e3", "0x10", "2^5", "1_0", "1,000", "12.0", "#", "@f",
    "4;6", "é",
];

#[test]
fn a_link_gives_the_name() {
    let directory = tempfile::tempdir().unwrap();
    let link = directory.path().join("factor");
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_kuttaka"), &link).unwrap();
    let found = feed(Command::new(link).args(["007", "  +12", "0", "1"]), "5");
    assert_eq!(found.answers(), "7: 7\n12: 2 2 3\n0:\n1:\n");
}

#[test]
fn options_are_read_as_getopt_reads_them() {
    for option in ["-h", "-hh", "--exponents", "--e"] {
        assert_eq!(with(&["3000", option]).answers(), "3000: 2^3 3 5^3\n");
    }
    let found = feed(&mut factor(&["-h", "--"]), "8 9\n".repeat(20));
    assert_eq!(found.answers(), "8: 2^3\n9: 3^2\n".repeat(20));
    with(&["--", "-h", "4", "--"]).expect(1, "4: 2 2\n", "'-h' is not");
    for option in ["-5", "-hx", "--json", "--exponents=1", "---"] {
        with(&["6", option, "--help"]).expect(1, "", "invalid option");
    }
    let help = with(&["6", "--help", "-x"]).answers();
    assert!(help.starts_with("Usage: factor"));
    assert!(with(&["--ver"]).answers().starts_with("factor (kuttaka) "));
    feed(factor(&["4", "-h"]).env("POSIXLY_CORRECT", ""), "").expect(1, "4: 2 2\n", "'-h'");
}

#[test]
fn a_bad_token_is_named_and_the_rest_go_on() {
    for token in BAD_TOKENS {
        let expected = |count| Finished {
            status: 1,
            stdout: "6: 2 3\n".repeat(count),
            stderr: format!("factor: '{token}' is not a valid positive integer\n"),
        };
        assert_eq!(with(&["--", "6", token, "6"]), expected(2));
        let input = format!("{0}{token}\n{0}", "6 ".repeat(20));
        assert_eq!(feed(&mut factor(&[]), input), expected(40));
    }
    for token in ["", " ", "7 ", "+ 7", "\t7"] {
        with(&[token]).expect(1, "", "is not a valid");
    }
    for input in [
        &b"4\r\n"[..],
        b"4\x0c6",
        b"4\x006",
        b"\xef\xbb\xbf4",
        b"\xff\xfe4",
    ] {
        feed(&mut factor(&[]), [input, b"\t9"].concat()).expect(1, "9: 3 3\n", "is not a valid");
    }
}

#[test]
fn a_nul_byte_ends_a_token() {
    let directory = linked_as_factor();
    let factor = |input: &[u8]| feed(&mut Command::new(directory.path().join("factor")), input);
    // As coreutils 9.11 answers.
    assert_eq!(
        factor(b"3\0\n4\0\0 9\0").answers(),
        "3: 3\n4: 2 2\n9: 3 3\n"
    );
    assert_eq!(
        factor(b"+6\0x 9\x003\xc0\t8").answers(),
        "6: 2 3\n9: 3 3\n8: 2 2 2\n"
    );
    factor(b"\0 6").expect(1, "6: 2 3\n", "'' is not a valid");
    factor(b"a\0b 6").expect(1, "6: 2 3\n", "'a' is not a valid");
    // It would drop these digits without a word.
    factor(b"1\x002\0 6").expect(1, "6: 2 3\n", "is not a valid");
}

#[test]
fn long_numbers_keep_their_place() {
    let power = "340282366920938463463374607431768211456";
    let found = feed(&mut factor(&["-h"]), format!("4 {power} 6"));
    assert_eq!(found.answers(), format!("4: 2^2\n{power}: 2^128\n6: 2 3\n"));
}

#[test]
fn a_token_past_the_limit_costs_no_other_its_answer() {
    let input = format!("4 #{} 6", "0".repeat(49 << 20));
    feed(&mut factor(&[]), input).expect(1, "4: 2 2\n6: 2 3\n", "limit of 48 MiB");
}

/// Each answer is awaited before more is sent, so one held back would hang the test.
#[test]
fn a_token_is_answered_as_soon_as_it_ends_and_an_interrupt_adds_nothing() {
    let hard = run(&format!("eval 6*{UNFACTORABLE}")).answers();
    let mut child = start(&mut factor(&[]));
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    let last = format!("9 {hard}");
    for (typed, answer) in [
        ("7\n", "7: 7"),
        ("6 1", "6: 2 3"),
        ("0\t", "10: 2 5"),
        (&last, "9: 3 3"),
    ] {
        stdin.write_all(typed.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    feed(&mut shell(&format!("kill -INT {}", child.id())), "").answers();
    assert!(answers.next().is_none());
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn failures_to_read_and_write_have_the_status_of_gnu() {
    let fails = |command: &mut Command, note: &str| {
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(output.stderr.starts_with(note.as_bytes()), "{output:?}");
    };
    fails(
        factor(&[]).stdin(File::open("/").unwrap()),
        "factor: cannot read",
    );
    for argument in ["6", "--help"] {
        let full = File::create("/dev/full").unwrap();
        fails(factor(&[argument]).stdout(full), "factor: write error");
    }

    let mut child = start(&mut factor(&[]));
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"6\n").is_ok() {}
    let found = finish(child);
    assert_eq!((found.status, found.stderr.as_str()), (141, ""));
}

#[track_caller]
fn compare_with_gnu(arguments: &[&str], input: &str) {
    let ours = feed(&mut factor(arguments), input);
    let theirs = feed(Command::new("factor").args(arguments), input);
    assert!(ours.stdout == theirs.stdout, "{arguments:?} {input:.60}");
    assert_eq!(ours.status, theirs.status, "{arguments:?} {input:.60}");
}

#[test]
#[ignore = "needs GNU factor"]
fn ranges_agree_with_gnu_factor() {
    for (middle, reach) in [
        (1u128 << 16, 1 << 16),
        (1 << 32, 20_000),
        (1 << 64, 1000),
        (1 << 96, 60),
    ] {
        let lines = (middle - reach..middle + reach).map(|n| format!("{n}\n"));
        compare_with_gnu(&[], &lines.collect::<String>());
    }
}

#[test]
#[ignore = "needs GNU factor"]
fn odd_tokens_agree_with_gnu_factor() {
    let others = [
        "",
        " 7",
        " +7",
        "+ 7",
        "7 ",
        "\t7",
        "007",
        "00",
        "4\r",
        "4\x0b6",
        "\u{feff}4",
    ];
    for token in BAD_TOKENS.into_iter().chain(others) {
        compare_with_gnu(&["6", token, "8"], "");
        compare_with_gnu(&["--", token], "9");
        compare_with_gnu(&[], &format!("{token}\n6 {token}\t8\n\n{token}"));
    }
}
