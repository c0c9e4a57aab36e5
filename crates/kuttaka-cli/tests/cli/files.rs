//! What file mode makes of its input.

use serde_json::Value;

use crate::support::{Finished, feed, kuttaka, run};

fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    feed(&mut kuttaka(arguments), input)
}

#[test]
fn every_layout_gives_the_same_answers() {
    for input in [
        "12 18\n-35 49\n",
        "12 18\n-35 49",
        "\u{feff}12 18\r\n-35 49\r\n",
        "12 18\r-35 49\r",
        "12\t18\t\n\t\t\n-35\t49\t\n",
        "12;18\n;;\n-35 ; 49;\n",
        "12,18\n-35, 49\n",
        "#pairs!\n#!/bin/sh\n####\n\n  12   18  # six\n-35 +49\n",
        "lcm(4, 6), 2 * 9\n-5*7 gcd(49, 98)\n",
    ] {
        assert_eq!(piped("gcd", input).answers(), "6\n7\n", "{input:?}");
    }
    assert_eq!(piped("gcd --input -", "").answers(), "");
}

#[test]
fn a_problem_is_a_field_for_isprime_and_a_line_for_eval() {
    let verdicts = "2: prime\n9: composite\n31: prime\n4: composite\n";
    for input in ["2 9\n2^5-1\t4", "2,9, 31 4\n", "2;9 31\n\n4\n"] {
        assert_eq!(piped("isprime", input).answers(), verdicts);
    }
    assert_eq!(
        piped("eval", "1 + 2\ngcd(4, 6)\n7\n").answers(),
        "3\n2\n7\n"
    );
    assert_eq!(piped("fib --mod 7", "10\n11\n").answers(), "6\n5\n");
}

#[test]
fn what_could_be_misread_is_refused() {
    for (command, line, cause) in [
        ("gcd", "12.5 5", "decimal point"),
        ("gcd", "1.000;5", "decimal point"),
        ("gcd", "1.23457E+17,5", "spreadsheet"),
        ("gcd", "12,,18", "empty field"),
        ("gcd", "12\t\t18", "empty field"),
        ("gcd", "1,000,003", "commas"),
        ("gcd", "1,234 5,678", "commas"),
        ("gcd", "12 -5,7", "two numbers"),
        ("gcd", "2024-01-31,7", "date"),
        ("gcd", "#N/A,7", "formula"),
        ("gcd", "12\t18\t#DIV/0!", "formula"),
        ("factor", "#¿NOMBRE?", "formula"),
        ("factor", "(3000)", "negative"),
        ("gcd", "1 000\t5", "expected an operator"),
        ("gcd", "\"1,000\",5", "unexpected character"),
        ("gcd", "a,b", "not a number"),
        ("inv", "1,5;7", "comma"),
        ("inv", "3 7 11", "takes 2 operands"),
        ("factor", "1,000,003", "commas"),
        ("factor", "120,180,240", "commas"),
        ("factor", "1/31/24", "date"),
        ("factor", "13#", "unexpected character"),
        ("eval", "1,000", "comma"),
    ] {
        piped(command, format!("{line}\n")).expect(2, "error\n", cause);
    }
    assert_eq!(piped("gcd", "120,180,240\n12 - 5,7\n").answers(), "60\n7\n");
    piped("factor", b"\xff\xfe6\0\n\0").expect(2, "", "UTF-16");
}

#[test]
fn a_bad_line_is_named_and_costs_the_others_nothing() {
    let found = piped(
        "inv",
        b"3 7\r\n\r\n6 15\r\n5 0\r\n\xff 7\r\n9^9^9^9 7\r\n5 7\r\n",
    );
    found.expect(
        2,
        "5\nnone\nerror\nerror\nerror\n3\n",
        "line 3: 6 has no inverse",
    );
    for note in [
        "line 4: a modulus",
        "\n  5 0\n    ^\n",
        "line 5:",
        "line 6:",
    ] {
        assert!(found.stderr.contains(note), "{found:?}");
    }
    piped("inv", "6 15\n5 7\n").expect(1, "none\n3\n", "line 1");
}

#[test]
fn json_gives_an_object_for_each_problem() {
    let stdout = piped("inv --json", "5 7\n\n6 15\n\"x 1\n").stdout;
    let objects: Vec<Value> = stdout.lines().map(|it| it.parse().unwrap()).collect();
    assert_eq!(objects.len(), 3);
    assert_eq!(objects[0]["result"], "3");
    assert_eq!(
        [&objects[1]["kind"], &objects[1]["line"]],
        ["no_solution", "3"]
    );
    assert_eq!([&objects[2]["kind"], &objects[2]["line"]], ["invalid", "4"]);
}

#[test]
fn numbers_of_every_length_are_read_whole() {
    let mut numbers = vec![u128::from(u64::MAX), 1 << 64, 2 * 10u128.pow(19)];
    numbers.extend((0..39).flat_map(|power| [1, 2, 3].map(|it| it * 10u128.pow(power) - it % 2)));
    let (mut input, mut expected) = (String::new(), String::new());
    for (number, width) in numbers
        .iter()
        .flat_map(|it| [0, 8, 20, 21, 45].map(|width| (it, width)))
    {
        input += &format!("{number:0width$}\n");
        expected += &format!("{number}\n");
    }
    assert_eq!(piped("eval", input).answers(), expected);
}

#[test]
fn the_size_limit_holds_for_plain_numbers() {
    piped("gcd --max-bits 8", "255 5\n256 4\n6 4\n").expect(2, "5\nerror\n2\n", "line 2");
}

#[test]
fn a_line_past_a_limit_is_skipped() {
    let endless = format!("6 {}\n10\n", "7".repeat(49 << 20));
    piped("factor", endless).expect(2, "6: 2 3\nerror\n10: 2 5\n", "line 1: the line is longer");
    let widest = "6 ".repeat(1 << 20);
    piped("gcd", format!("{widest}\n{widest}6\n4 6\n")).expect(2, "6\nerror\n2\n", "limit");
}

#[test]
fn an_unreadable_file_is_named() {
    run("gcd --input absent").expect(2, "", "cannot read absent");
    run("gcd --input .").expect(2, "", "cannot read .");
}
