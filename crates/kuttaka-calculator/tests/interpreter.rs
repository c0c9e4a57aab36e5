//! Lines in, replies out.

use std::time::Duration;

use kuttaka::Control;
use kuttaka_calculator::answer::Format;
use kuttaka_calculator::interpreter::{Interpreter, Reply};

/// The lines of the reply, and then `!` and the message of any failure.
fn shown(interpreter: &mut Interpreter, line: &str, control: &Control) -> String {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match interpreter.interpret(line, control) {
        Reply::Answered(lines) => text(lines),
        Reply::Failed(lines, failure) => format!("{}!{}", text(lines), failure.message),
        Reply::Help => "(help)".to_owned(),
        Reply::Quit => "(quit)".to_owned(),
    }
}

fn converse(control: &Control, dialogue: &[(&str, &str)]) {
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    for (line, expected) in dialogue {
        let reply = shown(&mut interpreter, line, control);
        assert_eq!(reply.trim_end(), *expected, "{line}");
    }
}

#[test]
fn variables_last_and_a_failure_changes_none() {
    let dialogue = [
        ("ans", "0"),
        ("p = 1,000,003 # a prime", ""),
        ("p = 1/0", "!division by zero"),
        ("phi(p) + ans", "2000005"),
        ("gcd p-3 15", "5"),
        ("ans", "5"),
        ("quit = 1", "!this word is the prompt's own"),
        (" help ", "(help)"),
        ("exit", "(quit)"),
    ];
    converse(&Control::new(), &dialogue);
}

#[test]
fn a_command_is_written_with_spaces_or_as_a_call() {
    let dialogue = [
        ("factor 360", "360: 2 2 2 3 3 5"),
        ("factor(2^3 * 45)", "360: 2 2 2 3 3 5"),
        ("factor (1 + 2)*4 9", "12: 2 2 3\n9: 3 3"),
        ("xgcd(162, gcd(60, 120))", "6 3 -8"),
        ("powmod 2 10 1000", "24"),
        ("pow(2, 10, 1000)", "24"),
        ("divisors 15", "1\n3\n5\n15"),
        ("batchgcd(15, 77, 35)", "5\n7\n35"),
        ("isprime 7", "7: prime"),
        ("isprime (7)", "1"),
        // A variable takes a command's name, and makes an expression of what follows.
        ("count = 9", ""),
        ("count -1", "8"),
    ];
    converse(&Control::new(), &dialogue);
}

#[test]
fn a_bad_command_is_refused_with_its_cause() {
    let dialogue = [
        ("factor", "!factor takes 1 operand (N...), but found 0"),
        ("factor(1,000)", "!factor takes 1 operand (N), but found 2"),
        ("factor 2^5 - 1", "!expected a number"),
        ("factor(6) + 1", "!not a number or a known function"),
        (
            "inv 6 15",
            "!6 has no inverse modulo 15: both are divisible by 3",
        ),
        ("fib 5 --mod 3", "!fib takes 1 operand (N), but found 3"),
        ("fib 100", "!the value is too large: the limit is 64 bits"),
    ];
    converse(&Control::new().with_max_bits(64), &dialogue);
}

#[test]
fn the_example_of_every_command_is_true_as_a_line() {
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    for command in kuttaka_calculator::commands() {
        let example = command.example.unwrap();
        // The others need a shell, or options.
        if !["|", "'", "--"]
            .iter()
            .any(|it| example.arguments.contains(it))
        {
            let line = format!("{} {}", command.name, example.arguments);
            let reply = shown(&mut interpreter, &line, &Control::new());
            match example.output.strip_suffix("...") {
                Some(start) => assert!(reply.starts_with(start), "{line}"),
                None => assert_eq!(reply.trim_end(), example.output, "{line}"),
            }
        }
    }
}

#[test]
fn a_stop_keeps_what_is_known() {
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    let mut stopped = |line| {
        let control = Control::new().with_timeout(Duration::from_millis(300));
        shown(&mut interpreter, line, &control)
    };
    assert_eq!(stopped("powmod(3, 7^10^6, 5^10^6 + 2)"), "!timed out");
    let reply = stopped("factor 15*(2^1277-1)");
    assert!(reply.contains(": 3 5 [2601") && reply.contains("]\n!timed out: still to be factored"));
    assert_eq!(stopped("ans"), "0\n");
}

#[test]
fn an_endless_list_is_cut_short_and_stays_well_formed() {
    let mut interpreter = Interpreter::new(Format::Json, None);
    let reply = shown(&mut interpreter, "primes 1e15", &Control::new());
    let (list, cause) = reply.split_once('!').unwrap();
    let list: serde_json::Value = list.parse().unwrap();
    assert_eq!(list["result"][24], "97");
    assert_eq!(list["complete"], false);
    assert!(cause.contains("too long"));
}

#[test]
fn a_pasted_number_is_read() {
    let dialogue = [
        ("p := 101; // first", ""),
        ("N: 15226 05027", ""),
        ("N + p", "1522605128"),
        ("Modulus=C2636B", "12739435"),
        ("factor 00:c2:63:6b", "12739435: 5 2547887"),
    ];
    converse(&Control::new(), &dialogue);
}
