//! Problems on the command line: `@FILE`, messages and JSON.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Finished, feed, kuttaka, run};

fn eval_file(contents: impl AsRef<[u8]>, options: &str) -> Finished {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("n"), contents).unwrap();
    let mut command = kuttaka(&format!("eval @n {options}"));
    feed(command.current_dir(&directory), "")
}

#[test]
fn a_file_gives_its_one_number() {
    for contents in [
        "-123456",
        "\u{feff}-123456\r\n",
        "# a note\n\n  -123456  \n\n",
        "-12\\\n34\\\r\n56\n",
        "-0x1e240\n",
        "-12\\\r3456\r",
        "\"\u{2212}123,456\"\r\n",
    ] {
        assert_eq!(eval_file(contents, "").answers(), "-123456\n");
    }
}

#[test]
fn a_file_that_is_not_one_number_is_refused() {
    for (contents, cause) in [
        (&b"\n"[..], "no number"),
        (b"12\n34\n", "more than one number"),
        (b"12 -5\n", "more than one number"),
        (b"(12)\n", "negative"),
        (b"12 34\n", "expected an operator"),
        (b"12\\\n", "cut short"),
        (b"1\x002\x00", "UTF-16"),
        (b"12 345\n", "spaces"),
        (b"1,234\n", "thousands"),
    ] {
        eval_file(contents, "").expect(2, "", cause);
    }
    eval_file("9".repeat(200_000), "--max-bits 64").expect(2, "", "64 bits");
    run("eval @absent").expect(2, "", "@absent");
}

#[test]
fn a_bad_operand_costs_the_others_nothing() {
    run("factor 6 x 10").expect(2, "6: 2 3\n10: 2 5\n", "operand 2");
}

#[test]
fn a_message_is_short_and_has_no_control_characters() {
    let digits = "7".repeat(5000);
    let found = feed(kuttaka("eval").arg(format!("{digits}\x1b[2J{digits}")), "");
    let [_, text, carets] = found.stderr.lines().collect::<Vec<_>>()[..] else {
        panic!("{found:?}");
    };
    assert!(found.stderr.len() < 200);
    assert_eq!(&text[carets.find('^').unwrap()..carets.len()], r"\u{1b}");
}

#[test]
fn quiet_drops_the_reason_for_none_but_not_for_an_error() {
    let found = run("inv 6 15 --quiet");
    found.expect(1, "none\n", "");
    assert_eq!(found.stderr, "");
    run("inv 6 0 --quiet").expect(2, "", "modulus");
}

#[test]
fn json_has_one_object_with_decimal_strings() {
    let prime = |p, e| json!({"value": p, "exponent": e, "primality": "prime"});
    let factors = json!({"sign": "-1", "factors": [prime("2", "2"), prime("3", "1")]});
    for (arguments, expected) in [
        ("gcd 2^70 2^65", json!({"result": "36893488147419103232"})),
        (
            "eval -255 --base 16",
            json!({"result": "-255", "text": "-ff"}),
        ),
        (
            "crt 2 3 3 5",
            json!({"result": {"residue": "8", "period": "15"}}),
        ),
        ("isprime 1", json!({"n": "1", "result": "not prime"})),
        (
            "factor -12",
            json!({"n": "-12", "result": factors, "complete": true}),
        ),
        (
            "inverses 4",
            json!({"result": ["1", null, "3"], "complete": true}),
        ),
        ("primes 1", json!({"result": [], "complete": true})),
        (
            "gcd 1 1/0",
            json!({"error": "division by zero", "kind": "invalid", "operand": "2"}),
        ),
    ] {
        let stdout = run(&format!("{arguments} --json")).stdout;
        assert_eq!(stdout.lines().count(), 1);
        assert_eq!(serde_json::from_str::<Value>(&stdout).unwrap(), expected);
    }
}

#[test]
fn users_text_stays_text_in_json() {
    let found = run(r#"eval @a"b\c --json"#);
    let object: Value = serde_json::from_str(&found.stdout).unwrap();
    assert!(object["error"].as_str().unwrap().contains(r#"@a"b\c"#));
}
