//! `factor`: the ways through a file, and long runs.

use std::io::{BufRead, BufReader, Write};

use crate::support::{feed, kuttaka, run, start};

/// A product of primes of 72 and 77 digits.
pub const UNFACTORABLE: &str = "nextprime(3^150+5^99)*nextprime(7^90+11^70)";

/// Ranges, scattered words, and tokens that interrupt them.
fn mixed_operands() -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let ranges = [
        0..700u64,
        16_776_900..16_777_500,
        4_294_967_000..4_294_967_600,
    ];
    let mut operands: Vec<_> = (ranges.into_iter().flatten().map(|n| n.to_string())).collect();
    operands.extend((0..200).map(|_| (random.u64(..) >> random.u8(..64)).to_string()));
    let odd = "00 007 0000000000000000000000012 +9 -12 9223372036854775808 18446744073709551615 \
               18446744073709551616";
    for token in odd.split(' ') {
        operands.insert(random.usize(..operands.len()), token.to_owned());
    }
    operands
}

#[test]
fn a_file_gives_the_answers_that_the_command_line_does() {
    let operands = mixed_operands();
    for options in ["", "--exponents", "--hex", "--json"] {
        let command = format!("factor {options}");
        let expected = feed(kuttaka(&command).args(&operands), "").answers();
        for separator in ["\n", "\r\n", " "] {
            let found = feed(&mut kuttaka(&command), operands.join(separator)).answers();
            assert!(found == expected, "{options} {separator:?}");
        }
    }
}

#[test]
fn words_in_a_file_obey_the_size_limit() {
    let found = feed(&mut kuttaka("factor --max-bits 8"), "255\n256\n".repeat(20));
    found.expect(2, &"255: 3 5 17\nerror\n".repeat(20), "line 40");
}

/// Each warning shows that its number is being worked on, and none would come if it were not.
#[test]
fn numbers_beyond_reach_spread_over_the_workers_and_each_says_so() {
    let mut child = start(&mut kuttaka("factor --threads 3 --timeout 60"));
    let input = "6\n".repeat(5000) + &format!("{UNFACTORABLE}\n").repeat(3);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    stdin.write_all(input.as_bytes()).unwrap();
    let drain = std::thread::spawn(move || std::io::copy(&mut stdout, &mut std::io::sink()));
    let notes = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut notes: Vec<_> = notes.take(3).map(Result::unwrap).collect();
    child.kill().unwrap();
    child.wait().unwrap();
    drain.join().unwrap().unwrap();
    notes.sort();
    assert_eq!(notes.len(), 3);
    for (note, line) in notes.iter().zip(5001..) {
        let expected = format!("kuttaka: line {line}: a composite of about 148 digits is beyond");
        assert!(note.starts_with(&expected), "{note}");
    }
}

#[test]
fn a_factor_past_a_word_is_called_prime_only_once_it_is_proved() {
    for (option, probable) in [("", 1), ("--prove", 0)] {
        let found = run(&format!("factor 6*(2^89-1) --json {option}")).answers();
        assert_eq!(found.matches(r#""probable prime""#).count(), probable);
        assert_eq!(found.matches(r#""prime""#).count(), 3 - probable);
    }
}

#[test]
fn a_proof_that_is_stopped_leaves_the_factors() {
    // The least prime of 1,000 digits.
    let [n, p] = ["2*(10^999+7)", "10^999+7"].map(|it| run(&format!("eval {it}")).answers());
    let found = run("factor 2*(10^999+7) --prove --threads 1 --timeout 2");
    found.expect(
        3,
        &format!("{}: 2 {p}", n.trim()),
        "still to be proved: 1000",
    );
}

#[test]
fn quiet_leaves_only_the_reason_for_stopping() {
    let found = run(&format!(
        "factor {UNFACTORABLE} --quiet --threads 1 --timeout 1.5"
    ));
    assert_eq!((found.status, found.stderr.lines().count()), (3, 1));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_is_shown_the_stage_and_left_clean() {
    let binary = env!("CARGO_BIN_EXE_kuttaka");
    let line = format!("'{binary}' factor '{UNFACTORABLE}' --threads 1 --timeout 3");
    let mut script = std::process::Command::new("script");
    script
        .args(["-qec", &line, "/dev/null"])
        .env("TERM", "xterm");
    let found = feed(script.env("NO_COLOR", "1"), "");
    let (progress, rest) = found.stdout.rsplit_once("\x1b[2K").expect(&found.stdout);
    assert!(progress.contains("factor: ") && progress.contains(", ~148 digits"));
    assert!(rest.contains("still to be factored") && !rest.contains('~'));
    assert_eq!(found.status, 3);
}
