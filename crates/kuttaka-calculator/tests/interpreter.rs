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
fn a_command_takes_its_options_in_both_spellings() {
    let dialogue = [
        ("m = 7", ""),
        ("fib 10 --mod m", "6"),
        ("fib(10) --mod=m", "6"),
        ("fib(10, --mod m)", "6"),
        ("factor(360) --exponents", "360: 2^3 3^2 5"),
        (
            "factor --exponents 2^5 - 4 1'000",
            "28: 2^2 7\n1000: 2^3 5^3",
        ),
        ("rootmod(1, 3, m) --all", "1\n2\n4"),
        ("eval 250 + 5 --base 16", "ff"),
        ("modinv 3 m --json", r#"{"result":"5"}"#),
        ("diophantine(162, 60, 6)", "3 -8 10 -27"),
        ("gcd (4, 6) + 1", "3"),
        ("gcd (2 + 2) 6", "2"),
        ("fib (10) mod 7", "6"),
    ];
    converse(&Control::new(), &dialogue);
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    let mut working = |line| shown(&mut interpreter, line, &Control::new());
    let expected = working("explain gcd 574 252 --method binary");
    assert!(expected.starts_with("gcd(574, 252)"));
    assert_eq!(working("gcd(574, 252) --explain --method stein"), expected);
    assert_eq!(working("explain(stein, 574, 252)"), expected);
}

#[test]
fn equations_primorials_and_comments_are_told_apart() {
    let dialogue = [
        ("13# + 1 # Euclid's number", "30031"),
        ("13 # text", "13"),
        ("factor 5# 7#", "30: 2 3 5\n210: 2 3 5 7"),
        ("3x = 4 mod 7", "6 7"),
        ("solve(x = 2 mod 3, x = 3 mod 5)", "8 15"),
        ("x = 2 mod 3, x = 3 mod 5", "8 15"),
        ("x = 1/3 mod 7", ""),
        ("p := 11;", ""),
        ("solve 2^k = x mod p", "4"),
        ("2^x ≡ 9 (mod p)", "6"),
        ("solve \"3x + p y = 1\"", "4 -1 11 -3"),
        ("x", "5"),
    ];
    converse(&Control::new(), &dialogue);
}

#[test]
fn a_word_after_a_hash_is_a_comment() {
    let dialogue = [
        ("5#note", "5"),
        ("5# note", "5"),
        ("5## note", "5"),
        ("n=7#modest", ""),
        ("gcd(4, 6)#note", "2"),
        ("5#+1#note", "31"),
        ("5#mod 7", "2"),
        ("5# mod n", "2"),
        ("lcm 5# n", "210"),
    ];
    converse(&Control::new(), &dialogue);
}

#[test]
fn a_line_with_a_second_reading_is_refused() {
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    for (line, expected) in [
        ("n = 100 // a square", ""),
        ("p = 7; // no divisor of n", ""),
        ("Modulus=1e9", ""),
        ("n // p", "!in place of `//`"),
        ("q = n // gcd(n, 10)", "!in place of `//`"),
        ("factor 15226 05027 92253", "!these spaces could group"),
        ("gcd 1 000 500", "!these spaces could group"),
        ("crt(2 mod 3, 3 mod 5)", "!crt takes a residue"),
        ("crt '2 mod 3' '3 mod 5'", "!crt takes a residue"),
        ("gcd 0012 0018", "6"),
        ("factor '1 001'", "1001: 7 11 13"),
        ("crt((1/2 mod 3), 3, 3, 5)", "8"),
        ("Modulus + p", "1000000007"),
    ] {
        let reply = shown(&mut interpreter, line, &Control::new());
        assert!(reply.starts_with(expected), "{line}: {reply}");
        assert_eq!(reply.is_empty(), expected.is_empty(), "{line}: {reply}");
    }
}

#[test]
fn names_options_topics_and_methods_complete() {
    let completions = Interpreter::new(Format::Decimal, None).completions();
    for (typed, start, expected) in [
        ("1 + an", 4, "ans"),
        ("fi", 0, "fib("),
        ("toti", 0, "totient("),
        ("dio", 0, "diophantine "),
        ("rootmod 1 3 7 --al", 14, "--all "),
        ("explain wo", 8, "worst-case "),
        ("explain gcd 4 6 --method bi", 25, "binary "),
    ] {
        assert_eq!(completions.of(typed), (start, vec![expected.to_owned()]));
    }
}

#[test]
fn no_line_of_odd_pieces_panics() {
    let pieces = [
        "solve ", "gcd", "x", "2", "(", ")", ",", "=", " mod ", "-", "^", " ", "--mod", "'", "#",
        "²", "*",
    ];
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    let (control, mut state) = (Control::new().with_max_bits(64), 1u64);
    for round in 0..20_000 {
        let mut pick = |_| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            pieces[(state >> 33) as usize % pieces.len()]
        };
        let text = String::from_iter((0..round % 7).map(&mut pick));
        let line = if round % 2 == 0 {
            format!("solve {text} = 1 mod 7")
        } else {
            text
        };
        assert_ne!(shown(&mut interpreter, &line, &control), "!", "{line}");
    }
}

#[test]
fn a_bad_command_is_refused_with_its_cause() {
    let dialogue = [
        ("factor", "!factor takes 1 operand (N...), but found 0"),
        ("factor(1,000)", "!factor takes 1 operand (N), but found 2"),
        ("factor 2^5 -", "!expected a number"),
        (
            "factor(6) + 1",
            "!not a number or a known function; factor is a command, and cannot be part of an expression",
        ),
        (
            "factr 6",
            "!no variable has this name; did you mean 'factor'?",
        ),
        (
            "1 + fibb(6)",
            "!not a number or a known function; did you mean 'fib'?",
        ),
        (
            "inv 6 15",
            "!6 has no inverse modulo 15: both are divisible by 3",
        ),
        ("fib 5 mod 3", "!fib takes 1 operand (N), but found 3"),
        ("fib 5 --mod", "!--mod: expected a value"),
        ("fib 5 --mod 2 --mod 3", "!--mod: it is given twice"),
        (
            "fib 5 --mud=3",
            "!--mud: fib has no such option here; did you mean 'mod'?",
        ),
        (
            "fib 5 --seed 3",
            "!--seed: give this option when the prompt is started",
        ),
        ("fib 100", "!the value is too large: the limit is 64 bits"),
    ];
    converse(&Control::new().with_max_bits(64), &dialogue);
}

#[test]
fn the_example_of_every_command_is_true_as_a_line() {
    let mut interpreter = Interpreter::new(Format::Decimal, None);
    for command in kuttaka_calculator::commands() {
        let example = command.example.unwrap();
        // The others need a shell.
        if !example.arguments.contains('|') {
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
