//! Methods side by side.

use kuttaka_explain::figure::Figure;
use kuttaka_explain::trace::Outcome;
use kuttaka_explain::{Error, Options, compare, render};

use crate::{explain, limited, numbers};

#[test]
fn the_fast_path_comes_last_and_prints_what_the_methods_print() {
    for (topic, operands) in [
        ("digits", "-1000"),
        ("add", "5 -7"),
        ("sub", "5 7"),
        ("mul", "-12 34"),
        ("div", "-7 2"),
        ("gcd", "574 252"),
        ("lcm", "4 6 10"),
        ("xgcd", "162 60"),
        ("pow", "2 -1 10"),
        ("inv", "5 7"),
        ("inverses", "7"),
        ("congruence", "6 4 10"),
        ("crt", "2 3 3 5"),
        ("geosum", "3 10 100"),
        ("sigma", "360"),
        ("binomial", "10 4"),
        ("isprime", "561"),
        ("sieve", "30"),
        ("factor", "-12"),
        ("fib", "30"),
    ] {
        let comparison = compare(topic, &numbers(operands), &limited(0, 10_000)).unwrap();
        let (fast, methods) = comparison.entries.split_last().unwrap();
        assert_eq!((fast.method, fast.time.is_some()), ("kuttaka", true));
        for entry in methods {
            let trace = explain(&format!("{topic} {} {operands}", entry.method));
            assert_eq!(entry.outcome, fast.outcome, "{topic}");
            assert_eq!(entry.step_count, Some(trace.step_count));
            assert_eq!(entry.bound, trace.bound.map(|bound| bound.steps));
        }
    }
}

#[test]
fn a_method_that_refuses_or_stops_keeps_its_row() {
    let comparison = compare("inv", &numbers("3 10^20"), &limited(0, 1000)).unwrap();
    let [euclid, fermat, trial, _] = &comparison.entries[..] else {
        panic!("four rows")
    };
    assert_eq!(
        euclid.outcome,
        Ok(Outcome::Solved("66666666666666666667".into()))
    );
    assert!(matches!(fermat.outcome, Err(Error::Condition { .. })));
    assert_eq!(
        (&trial.outcome, trial.time),
        (&Ok(Outcome::OverBudget), None)
    );
    let text = render::comparison_text(&comparison);
    for part in [
        "refused",
        "unfinished",
        "is composite",
        "≈ 1.00·10^20",
        "by euclid, kuttaka",
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn the_chart_shows_the_school_method_growing_as_a_square() {
    let comparison = compare("mul", &numbers("12 34"), &Options::default()).unwrap();
    let [Figure::Growth(chart)] = &comparison.figures[..] else {
        panic!("no chart")
    };
    assert!(
        chart.curves[0]
            .points
            .iter()
            .all(|&(digits, steps)| steps == digits * digits)
    );
    assert_eq!(chart.curves[1].points.last(), Some(&(128.0, 2187.0)));
}

#[test]
fn a_title_states_the_problem() {
    for (topic, operands, problem) in [
        ("isprime", "561", "is 561 prime?"),
        ("inv", "3 7", "the inverse of 3 modulo 7"),
        ("crt", "1 2 3 4", "x ≡ 1 (mod 2), x ≡ 3 (mod 4)"),
    ] {
        let title = compare(topic, &numbers(operands), &limited(0, 1000))
            .unwrap()
            .title;
        assert_eq!(title.to_string(), format!("Methods compared: {problem}"));
    }
}

#[test]
fn a_power_that_would_take_hours_is_not_asked_of_the_fast_path() {
    for topic in ["pow", "geosum"] {
        let operands = numbers("3 2^10^6 2^10^6+1");
        let comparison = compare(topic, &operands, &limited(0, 1000)).unwrap();
        assert_eq!(
            comparison.entries.last().unwrap().outcome,
            Ok(Outcome::OverBudget)
        );
    }
}
