//! `explain` and `compare`.

use serde_json::Value;

use crate::support::run;

const GUIDE: &str = include_str!("../../../../docs/teaching.md");

fn json(arguments: &str) -> Value {
    run(arguments).stdout.parse().expect(arguments)
}

#[test]
fn the_result_is_what_the_plain_command_prints() {
    for problem in [
        "digits 2^64 --base 2",
        "gcd -12 18 30",
        "lcm 4 6 10",
        "xgcd 162 60",
        "pow 3 -2 10",
        "inv 6 15",
        "inverses 7",
        "congruence 6 4 10",
        "crt 899 935 66 867 15 61",
        "geosum 3 10^18 10^10",
        "isprime 561",
        "isprime -7",
        "factor -12",
        "factor 0",
        "fib 100",
    ] {
        let (plain, explained) = (run(problem), run(&format!("explain {problem} --json")));
        let object: Value = explained.stdout.parse().unwrap();
        assert_eq!(object["result"], plain.stdout.trim_end(), "{problem}");
        assert_eq!(explained.status, plain.status, "{problem}");
    }
}

#[test]
fn the_classic_exercises_are_explained() {
    for (problem, result) in [
        ("binomial 10^18 5*10^17 --mod 10^10", "5014400000"),
        ("binomial 10^18-1 123456789 --mod 10^10", "2071953124"),
        ("binomial 5^25-1 123456789012345 --mod 10^10", "7473690624"),
        ("binomial 100 50", "100891344545564193334812497256"),
        ("binomial 5 7", "0"),
        ("sigma 10^18 --mod 10^9+7", "128320399"),
        ("sigma 8^5 --mod 2", "1"),
        ("sigma 29^3 --mod 7", "4"),
        ("sigma 12 --power 0", "6"),
    ] {
        assert_eq!(
            json(&format!("explain {problem} --json"))["result"],
            result,
            "{problem}"
        );
    }
}

#[test]
fn json_has_exact_counts_however_few_steps_are_shown() {
    let object = json("explain gcd fib(145) fib(144) --format json --max-steps 10");
    assert_eq!([&object["topic"], &object["method"]], ["gcd", "remainder"]);
    assert_eq!([&object["step_count"], &object["elided"]], ["143", "133"]);
    assert_eq!(object["steps"].as_array().unwrap().len(), 10);
}

#[test]
fn both_commands_write_every_format() {
    for command in ["explain", "compare"] {
        for (format, part) in [
            ("text", "\nResult     "),
            ("latex", "\\begin{document}"),
            ("json", "\"result\":\"2\""),
            ("html", "<svg"),
        ] {
            let output = run(&format!("{command} gcd 4 6 --format {format}")).answers();
            assert!(output.contains(part), "{output}");
        }
    }
}

#[test]
fn a_problem_without_a_solution_still_shows_its_working() {
    let found = run("explain crt 0 2 1 4");
    assert_eq!(found.status, 1);
    assert!(found.stdout.contains("2·t ≡ 1 (mod 4)") && found.stderr.contains("no solution"));
    assert_eq!(run("explain crt 0 2 1 4 --quiet").stderr, "");
}

#[test]
fn unfinished_working_is_printed_on_request() {
    let found = run("explain pow 3 10^18 7 --method naive --budget 100 --partial");
    assert_eq!(found.status, 2);
    assert!(
        found
            .stdout
            .contains("Unfinished Stopped at the budget of 100 steps"),
        "{found:?}"
    );
}

#[test]
fn two_formats_are_refused() {
    let found = run("explain gcd 4 6 --format html --json");
    assert!(
        found.status == 2 && found.stderr.contains("not both"),
        "{found:?}"
    );
}

#[test]
fn a_timeout_stops_the_working() {
    run("explain pow 3 10^18 7 --method naive --budget 10^10 --timeout 0.05").expect(
        3,
        "",
        "timed out",
    );
}

#[test]
fn the_guide_is_true_and_names_every_method() {
    for block in GUIDE.split("```console\n").skip(1) {
        crate::manual::replay(block.split_once("```").unwrap().0);
    }
    for topic in kuttaka_explain::topics() {
        let usage = format!("| `{} {}", topic.name(), topic.operands());
        let row = GUIDE
            .lines()
            .find(|line| line.starts_with(&usage))
            .expect(&usage);
        assert!(
            topic
                .methods()
                .iter()
                .all(|method| row.contains(&format!("`{}`", method.name()))),
            "{row}"
        );
    }
}

#[test]
fn every_kind_of_figure_reaches_the_page() {
    for (arguments, title) in [
        ("explain gcd 574 252", "574 by 252, cut into squares"),
        ("explain sieve 100", "The sieve up to 100"),
        ("explain quadratic 10 39", "Completing the square"),
        (
            "explain mul 1234 5678 --method karatsuba",
            "Karatsuba’s tree",
        ),
        ("explain crt 2 3 3 5", "Residues modulo 3 and 5"),
        ("explain worst-case 99", "Euclid’s divisions for every pair"),
        ("compare pow 3 13 7", "Growth of steps"),
    ] {
        let page = run(&format!("{arguments} --format html")).answers();
        assert!(
            page.contains(&format!("<figcaption><b>{title}")),
            "{arguments}"
        );
    }
}
