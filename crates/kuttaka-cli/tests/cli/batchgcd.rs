//! `batchgcd`, which reads all of its input before it answers.

use crate::support::{feed, kuttaka, run};

#[test]
fn every_field_of_the_input_is_a_number() {
    let input = "15, 77\r\n# a comment\n\n13*17\t35\n15";
    assert_eq!(
        feed(&mut kuttaka("batchgcd"), input).answers(),
        "15\n7\n1\n35\n15\n"
    );
    assert_eq!(run("batchgcd").answers(), "");
}

#[test]
fn a_bad_number_keeps_its_place_and_the_rest_are_marked_incomplete() {
    let found = feed(&mut kuttaka("batchgcd"), "0\n15\n1/0\n35\n-7\n");
    found.expect(2, "error\n5\nerror\n5\nerror\n", "line 3: division by zero");
    assert!(
        found
            .stderr
            .contains("line 5: the number must be at least 1")
    );
    let warning = "the answers are incomplete: they take no account of 3 bad entries\n";
    assert!(found.stderr.ends_with(warning), "{found:?}");
    feed(&mut kuttaka("batchgcd --quiet"), "15 3x").expect(2, "1\nerror\n", "of 1 bad entry");

    let json = feed(&mut kuttaka("batchgcd --json"), "15 x 35").stdout;
    let lines: Vec<_> = json.lines().collect();
    assert!(
        lines.len() == 3 && lines[1].starts_with(r#"{"error":"#),
        "{json}"
    );
    let incomplete = r#"{"result":"5","complete":false}"#;
    assert_eq!([lines[0], lines[2]], [incomplete; 2]);
}

#[test]
fn numbers_meet_across_the_chunks_of_a_long_input() {
    let primes: Vec<_> = kuttaka::primes(1 << 40..).take(20_000).collect();
    let mut input: String = primes.iter().map(|prime| format!("{prime}\n")).collect();
    input += &format!("{}\n", 6 * primes[0]);
    let expected = format!("{0}\n{1}{0}\n", primes[0], "1\n".repeat(primes.len() - 1));
    assert_eq!(feed(&mut kuttaka("batchgcd"), input).answers(), expected);
}

#[test]
fn a_stop_leaves_no_answers() {
    run("batchgcd 3^10^8 5^10^8 --timeout 0.05").expect(3, "", "every number is left");
}
