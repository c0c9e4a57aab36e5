//! `prove`, `verify` and `isprime --prove`.

use serde_json::Value;

use crate::support::{Finished, feed, kuttaka, run, shell};

const PRIME: &str = "100000000000000000000000000000000000000000000000151";

fn certificate(options: &str) -> String {
    run(&format!("prove {PRIME} {options}")).answers()
}

fn verify(text: impl AsRef<[u8]>) -> Finished {
    feed(&mut kuttaka("verify -"), text)
}

#[test]
fn a_certificate_verifies_however_it_was_saved() {
    let text = certificate("");
    let json: Value = certificate("--json").parse().unwrap();
    assert_eq!(
        (&json["n"], &json["result"]),
        (&PRIME.into(), &text.trim().into())
    );
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        let units = format!("\u{feff}{text}");
        units.encode_utf16().flat_map(bytes).collect()
    };
    let saved: [Vec<u8>; 6] = [
        text.clone().into(),
        certificate("--hex").into(),
        format!("\u{feff}{}", text.replace(", ", ",\r\n\t")).into(),
        format!("{}{text}", "\u{2003}".repeat(30_000)).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for bytes in saved {
        assert_eq!(verify(bytes).answers(), format!("{PRIME}: prime\n"));
    }
}

#[test]
fn a_damaged_certificate_has_status_1_and_names_the_step() {
    let text = certificate("");
    let second = text.find("]], [").unwrap() + 4;
    let changed = format!("{}[1{}", &text[..second], &text[second + 1..]);
    verify(changed).expect(1, "none\n", "step 2 fails");
    verify(format!("{}]", &text[..second - 2])).expect(
        1,
        "none\n",
        "step 1 fails: q is above 2^64",
    );
    verify(&text[..second + 9]).expect(1, "none\n", "step 2 is cut short");
    verify("561").expect(1, "none\n", "must be a prime below 2^64");
}

#[test]
fn what_is_no_certificate_has_status_2() {
    let nested = "[".repeat(1 << 20);
    let long = format!("[[{}", "9".repeat(1 << 20));
    for text in [
        "",
        "none\n",
        "[]",
        "[[1, 2, 3]]",
        "7 11",
        "\0\0",
        &nested,
        &long,
    ] {
        verify(text).expect(2, "", "not a certificate");
    }
    feed(&mut shell("yes | kuttaka verify -"), "").expect(2, "", "found 'y'");
    feed(&mut kuttaka("verify - --max-bits 99"), certificate("")).expect(2, "", "99 bits");
}

#[test]
fn files_of_numbers_are_proved() {
    let input = format!("7 {PRIME}\n9\n");
    let verdicts = feed(&mut kuttaka("isprime --prove"), &input).answers();
    assert_eq!(
        verdicts,
        format!("7: prime\n{PRIME}: prime\n9: composite\n")
    );
    let certificates = feed(&mut kuttaka("prove"), input.replace(' ', "\n"));
    certificates.expect(
        1,
        &format!("7\n{}none\n", certificate("")),
        "line 3: 9 is not prime",
    );
}

#[test]
fn a_timeout_says_what_is_left() {
    for (arguments, left) in [
        ("prove 2^9689-1", "still to be proved"),
        ("isprime 2^1257787-1", "still to be tested"),
        ("isprime --prove 2^1257787-1", "still to be tested"),
    ] {
        run(&format!("{arguments} --timeout 0.5")).expect(3, "", left);
    }
}
