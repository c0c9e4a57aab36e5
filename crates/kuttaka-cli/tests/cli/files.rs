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
        ("gcd", "12,5;5", "decimal comma"),
        ("gcd", "12,5;", "takes at least 2"),
        ("factor", "12,5;", "decimal comma"),
        ("factor", "12,5\t", "decimal comma"),
        ("factor", "\"12,5\"", "decimal comma"),
        ("gcd", "1.000;5", "or mark thousands"),
        ("gcd", "1,000;5", "or mark thousands"),
        ("gcd", "\"1,000\";5", "or mark thousands"),
        ("gcd", "1,234\t5", "or mark thousands"),
        ("gcd", "1.23457E+17,5", "digits are lost"),
        ("gcd", "1,23457E+17;5", "digits are lost"),
        ("factor", "1,23457E+17", "commas"),
        ("factor", "\"1.23457e+17\"", "digits are lost"),
        ("gcd", "12,\"\",18", "empty field"),
        ("gcd", "1 000 000 500", "--delimiter space"),
        ("gcd", "7 12 345 067", "spaces"),
        ("factor", "1 000 000 500", "spaces"),
        ("factor", "\u{2212}12 345 067", "spaces"),
        ("count", "1 000", "spaces"),
        ("count", "12,00", "commas"),
        ("factor", "1,234.0", "commas"),
        ("factor", "\u{2212}1,234", "commas"),
        ("gcd", "12 \u{2212}5,7", "two numbers"),
        ("gcd", "\"2024-01-31\",7", "date"),
        ("gcd", "10\u{2013}20,7", "unexpected character"),
        ("gcd", "7,\"12", "quote"),
        ("gcd", "12'34,7", "unexpected character"),
        ("gcd", "12O,l8", "not a digit"),
        ("eval", "fob(3)", "known function"),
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
        ("gcd", "1 000\t5", "spaces"),
        ("gcd", "a,5", "not a number"),
        ("inv", "1,5;7", "comma"),
        ("inv", "3 7 11", "takes 2 operands"),
        ("factor", "1,000,003", "commas"),
        ("factor", "120,180,240", "commas"),
        ("factor", "1/31/24", "date"),
        ("factor", "13$", "unexpected character"),
        ("eval", "1,000", "comma"),
    ] {
        piped(command, format!("{line}\n")).expect(2, "error\n", cause);
    }
    assert_eq!(piped("gcd", "120,180,240\n12 - 5,7\n").answers(), "60\n7\n");
}

#[test]
fn what_can_be_read_in_only_one_way_is_not_refused() {
    for (command, line, answer) in [
        ("gcd", "12 180", "12"),
        ("gcd", "12 180 240", "12"),
        ("gcd", "012 018 030", "6"),
        ("gcd", "1000 015 5", "5"),
        ("inv", "5 007", "3"),
        ("factor", "2 101", "2: 2\n101: 101"),
        ("gcd --delimiter space", "10 000 005", "5"),
        ("gcd --delimiter comma", "10,000,005", "5"),
        ("factor --delimiter ,", "2,003", "2: 2\n3: 3"),
        ("isprime --delimiter tab", "1,000,003", "1000003: prime"),
        ("gcd --delimiter |", "12 | 3 * 6|", "6"),
    ] {
        let found = piped(command, format!("{line}\n")).answers();
        assert_eq!(found, format!("{answer}\n"), "{line}");
    }
}

#[test]
fn a_tab_outranks_a_semicolon_and_that_a_comma() {
    assert_eq!(piped("gcd", "1,000,000;15\n").answers(), "5\n");
    assert_eq!(piped("gcd", "2 * 6,3 * 6\n").answers(), "6\n");
    assert_eq!(piped("gcd --columns 2,3", "a;b\t12\t18\n").answers(), "6\n");
}

#[test]
fn other_spellings_are_read_as_meant_in_fields_and_in_arguments() {
    for (spelling, value) in [
        ("\u{2212}5", "-5"),
        ("\u{2013}5", "-5"),
        ("2^4\u{2212}1", "15"),
        ("+5", "5"),
        ("12.0", "12"),
        ("-12.00", "-12"),
        ("1234.000", "1234"),
        ("0.000", "0"),
        ("1,000", "1000"),
        ("1,000,003", "1000003"),
        ("-1,000,003.00", "-1000003"),
        ("1.000.003", "1000003"),
        ("1.000,00", "1000"),
        ("1 000 003", "1000003"),
        ("1\u{a0}000\u{a0}003", "1000003"),
        ("1\u{2009}000\u{202f}003", "1000003"),
        ("1'000'003", "1000003"),
        ("1\u{2019}000", "1000"),
        ("\u{202d}17\u{202c}\u{a0}", "17"),
        ("１２", "12"),
    ] {
        let expected = format!("{value}\n");
        assert_eq!(feed(kuttaka("eval").arg(spelling), "").answers(), expected);
        assert_eq!(piped("eval", format!("\"{spelling}\"")).answers(), expected);
        let row = format!("\"{spelling}\",0");
        assert_eq!(piped("gcd", row).answers(), expected.replace('-', ""));
    }
    let bare = "1'000;\u{2212}1\u{a0}500,00;=\"0250\";\"10,00,000\";750.0\n";
    assert_eq!(piped("gcd", bare).answers(), "250\n");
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

#[cfg(target_os = "linux")]
#[test]
fn an_endless_line_is_refused_in_bounded_memory() {
    let endless = |text: &str, command: &str| {
        let script = format!("ulimit -v 1000000; yes '{text}' | tr -d '\\n' | {command}");
        feed(&mut crate::support::shell(&script), "")
    };
    let digits = "7".repeat(1000);
    let found = endless(&digits, "kuttaka factor --threads 2");
    found.expect(2, "error\n", "line 1 has not ended");
    assert!(found.stderr.len() < 400, "{found:?}");
    endless(&digits, "kuttaka eval @/dev/stdin --max-bits 1e6").expect(2, "", "1000000 bits");
    let many = endless("6 ", "kuttaka factor --threads 2 | sed 200000q | uniq");
    assert_eq!(many.answers(), "6: 2 3\n");
    run("factor --input /dev/zero").expect(2, "", "not text");
}

#[test]
fn an_unreadable_file_is_named() {
    run("gcd --input absent").expect(2, "", "cannot read absent");
    run("gcd --input .").expect(2, "", "cannot read .");
}
