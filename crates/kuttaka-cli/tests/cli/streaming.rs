//! File mode on long and on slow input.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::support::{feed, finish, kuttaka, start};

/// Mostly within a word, so that groups form, and now and then long enough to end one.
fn operand(random: &mut fastrand::Rng) -> BigInt {
    let length = match random.u8(..100) {
        0 => random.usize(9..140),
        _ => random.usize(1..=8),
    };
    let bytes: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
    BigInt::from_bytes_le(Sign::Plus, &bytes)
}

/// Checks `command` on `lines` lines, for which `problem` gives the text and the answer.
fn check_in_order(command: &str, lines: usize, mut problem: impl FnMut() -> (String, String)) {
    let (mut input, mut expected, mut bad_lines) = (String::new(), String::new(), Vec::new());
    for line in 1..=lines {
        let (text, answer) = match line % 997 {
            0 => ("x".to_owned(), "error".to_owned()),
            _ => problem(),
        };
        if answer == "error" {
            bad_lines.push(line);
        }
        writeln!(input, "{text}").unwrap();
        writeln!(expected, "{answer}").unwrap();
    }
    for threads in [1, 2, 7] {
        let found = feed(
            &mut kuttaka(&format!("{command} --threads {threads}")),
            &input,
        );
        let named = (found.stderr.lines())
            .filter_map(|note| note.strip_prefix("kuttaka: line ")?.split_once(':'))
            .map(|(line, _)| line.parse().unwrap());
        assert_eq!(named.collect::<Vec<usize>>(), bad_lines);
        assert!(found.stdout == expected, "{command} on {threads} threads");
        assert_eq!(found.status, 2);
    }
}

#[test]
fn gcds_keep_their_order_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(1);
    check_in_order("gcd", 40_000, || {
        let (a, b) = (operand(&mut random) * 6u8, -operand(&mut random));
        match random.u8(..50) {
            0 => (format!("{a} {b} 30"), a.gcd(&b).gcd(&30.into()).to_string()),
            _ => (format!("{a} {b}"), a.gcd(&b).to_string()),
        }
    });
}

#[test]
fn inverses_are_right_whether_or_not_they_share_the_lanes() {
    let mut random = fastrand::Rng::with_seed(3);
    check_in_order("inv --quiet", 10_000, || {
        let (a, m) = (operand(&mut random) - 100u8, operand(&mut random) - 3u8);
        let answer = match m.sign() {
            Sign::Plus => a
                .mod_floor(&m)
                .modinv(&m)
                .map_or("none".to_owned(), |x| x.to_string()),
            _ => "error".to_owned(),
        };
        (format!("{a}\t{m}"), answer)
    });
}

#[test]
fn verdicts_in_groups_agree_with_trial_division() {
    let mut random = fastrand::Rng::with_seed(4);
    check_in_order("isprime", 10_000, || {
        let n = (random.i64(-1 << 22..1 << 26)) >> random.u8(..24);
        let verdict = match n {
            ..2 => "not prime",
            _ if (2..=n.isqrt()).any(|d| n % d == 0) => "composite",
            _ => "prime",
        };
        (n.to_string(), format!("{n}: {verdict}"))
    });
}

#[test]
fn powers_use_the_modulus_of_their_own_line() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut m = BigInt::from(7);
    check_in_order("pow", 5000, || {
        let (b, e) = (operand(&mut random), operand(&mut random));
        match random.u8(..20) {
            0 => return (format!("{b}\t{e}\t0"), "error".to_owned()),
            1..8 => m = operand(&mut random) + 1,
            _ => {}
        }
        (format!("{b}\t{e}\t{m}"), b.modpow(&e, &m).to_string())
    });
}

#[test]
fn factorisations_agree_with_trial_division() {
    let mut n = 0u32;
    check_in_order("factor", 30_000, || {
        n += 1;
        let (mut answer, mut rest, mut divisor) = (format!("{n}:"), n, 2);
        while rest > 1 {
            if divisor * divisor > rest {
                divisor = rest;
            }
            while rest.is_multiple_of(divisor) {
                write!(answer, " {divisor}").unwrap();
                rest /= divisor;
            }
            divisor += 1;
        }
        (n.to_string(), answer)
    });
}

/// Each answer is awaited before the next line is sent, so one held back would hang the test.
#[test]
fn a_typed_line_is_answered_before_the_next() {
    let mut child = start(&mut kuttaka("eval"));
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (typed, answer) in [
        ("7\n", "7"),
        ("2^5\r", "32"),
        ("\n1/0\n4", "error"),
        ("2\n", "42"),
    ] {
        stdin.write_all(typed.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(stdin);
    finish(child).expect(2, "", "line 3");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_bounded_behind_a_problem_that_never_ends() {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::{fs, thread, time::Duration};

    let mut child = start(&mut kuttaka("eval --threads 2"));
    let mut stdin = child.stdin.take().unwrap();
    let peak_bytes = |id: u32| {
        let status = fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        let (_, rest) = status.split_once("VmHWM:").unwrap();
        rest.split_whitespace()
            .next()
            .unwrap()
            .parse::<usize>()
            .unwrap()
            << 10
    };
    let sent = &AtomicUsize::new(0);
    let peak = thread::scope(|scope| {
        scope.spawn(move || {
            let block = "1234567890123456789\n".repeat(5000);
            stdin.write_all(b"nextprime(10^9000)\n").unwrap();
            while stdin.write_all(block.as_bytes()).is_ok() {
                sent.fetch_add(block.len(), Ordering::Relaxed);
            }
        });
        // Waits until the command stops taking input, or has plainly taken too much.
        let mut seen = 0;
        loop {
            thread::sleep(Duration::from_millis(300));
            let before = std::mem::replace(&mut seen, sent.load(Ordering::Relaxed));
            if (seen == before && seen > 1 << 21) || seen > 100 << 20 {
                break;
            }
        }
        let peak = peak_bytes(child.id());
        child.kill().unwrap();
        peak
    });
    child.wait().unwrap();
    assert!(peak < 64 << 20, "{peak} bytes");
}
