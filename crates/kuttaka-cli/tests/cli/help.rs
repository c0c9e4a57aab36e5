//! The first screen, the list of commands, and `--explain`.

use crate::manual::command_names;
use crate::support::{feed, run, shell};

#[test]
fn the_first_screen_has_six_examples_that_work() {
    let alone = run("");
    alone.expect(2, "", "kuttaka explain gcd 574 252");
    assert!(alone.stderr.lines().count() <= 20 && alone.stderr.lines().all(|it| it.len() <= 80));
    for wrong in ["frobnicate", "factr 6 --json", "notes.txt", "--json"] {
        run(wrong).expect(2, "", &alone.stderr);
    }
    let examples = Vec::from_iter(alone.stderr.lines().filter_map(|it| it.strip_prefix("  ")));
    assert_eq!(examples.len(), 6);
    for example in examples {
        let (line, _) = example.split_once("  ").unwrap();
        assert_ne!(feed(&mut shell(line), "").answers(), "");
    }
}

#[test]
fn the_help_has_every_command_and_room_for_a_hundred() {
    let (help, names) = (run("--help").answers(), command_names());
    for name in &names {
        assert!(
            help.contains(&format!(" {name} ")) || help.contains(&format!(" {name}\n")),
            "{name}"
        );
    }
    assert!(help.contains("\nPrimes:\n  isprime N..."), "{help}");
    // Three go on a line, and any subject may leave its last line part full.
    let titles = help.lines().filter(|it| it.ends_with(':')).count();
    let growth = 100usize.saturating_sub(names.len()).div_ceil(3) + titles / 2;
    assert!(help.lines().count() + growth <= 90, "{help}");
    assert_eq!(run("help").answers(), help);
    assert!(run("help functions").answers().contains("powmod(b, e, m)"));
}

#[test]
fn the_flag_explain_is_the_command_explain() {
    for (flagged, plain) in [
        ("gcd 574 252 --explain", "gcd 574 252"),
        (
            "--explain modinv 3 7 --format latex",
            "inv 3 7 --format latex",
        ),
        ("binomial 10 3 --mod 7 --explain", "binomial 10 3 --mod 7"),
        ("stein 574 252 --explain", "gcd 574 252 --method binary"),
        (
            "explain gcd 574 252 --method stein",
            "gcd 574 252 --method binary",
        ),
        (
            "explain gcd 574 252 --method euclid --explain",
            "gcd 574 252",
        ),
        ("solve 10x = 4 mod 7 --explain", "congruence 10 4 7"),
        ("solve x = 2 mod 3, x = 3 mod 5 --explain", "crt 2 3 3 5"),
    ] {
        assert_eq!(
            run(flagged).answers(),
            run(&format!("explain {plain}")).answers()
        );
    }
}
