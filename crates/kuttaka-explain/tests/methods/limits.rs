//! Elision, budgets and refusals.

use kuttaka::{CancelToken, Integer};
use kuttaka_explain::trace::{Outcome, Row};
use kuttaka_explain::{Error, Options, Trace, render, topics};

use crate::{attempt, classroom, explain, limited, number};

fn elided(trace: &Trace) -> u64 {
    let rows = trace.sections.iter().flat_map(|section| &section.rows);
    rows.map(|row| {
        if let Row::Elided(lines) = row {
            *lines
        } else {
            0
        }
    })
    .sum()
}

#[test]
fn elision_keeps_both_ends_and_every_count() {
    for problem in classroom() {
        let whole = explain(&problem);
        let lines: Vec<_> = whole.steps().collect();
        for shown in 0..=lines.len() {
            let brief = attempt(&problem, limited(shown as u64, 10_000_000)).unwrap();
            let ends = [
                &lines[..shown.div_ceil(2)],
                &lines[lines.len() - shown / 2..],
            ]
            .concat();
            assert_eq!(brief.steps().collect::<Vec<_>>(), ends, "{problem}");
            assert_eq!(elided(&brief), (lines.len() - shown) as u64, "{problem}");
            assert_eq!(
                (&brief.step_count, &brief.outcome, &brief.figures),
                (&whole.step_count, &whole.outcome, &whole.figures)
            );
        }
    }
}

#[test]
fn a_trace_stays_small_whatever_the_operands() {
    let trace = explain("xgcd recursive fib(20002) fib(20001)");
    assert_eq!(
        (trace.steps().count(), &trace.step_count),
        (200, &20_000.into())
    );
    assert!(render::text(&trace).len() < 400_000);
    let trace = explain("fib doubling 10000");
    assert!(render::text(&trace).contains(&kuttaka::fibonacci(10_000).to_string()));
}

#[test]
fn any_budget_gives_the_right_answer_or_none() {
    for problem in classroom() {
        let whole = explain(&problem);
        for budget in 0..40 {
            let trace = attempt(&problem, limited(200, budget)).unwrap();
            assert!(
                trace.outcome == Outcome::OverBudget || trace == whole,
                "{problem}"
            );
        }
    }
}

#[test]
fn a_slow_method_stops_and_says_what_it_would_take() {
    for (problem, work) in [
        (
            "gcd brute-force 10^30 10^20+1",
            "100000000000000000001 candidates",
        ),
        ("pow naive 3 10^18 7", "999999999999999999 modular products"),
        ("isprime sqrt 2^61-1", "1518500248 divisors"),
        ("factor trial 2^61-1", "759250185 trial divisions"),
        ("fib doubling 10^15", "208987640249978 digits"),
        ("inverses recurrence 2^61-1", "2305843009213693950 entries"),
        ("sieve square 10^18", "crossings-out"),
    ] {
        let trace = attempt(problem, limited(200, 1000)).unwrap();
        let conclusion = trace.conclusion.to_string();
        assert_eq!(trace.result(), None);
        assert!(
            conclusion.contains("budget of 1000 steps") && conclusion.contains(work),
            "{conclusion}"
        );
    }
}

#[test]
fn no_operand_panics_or_escapes_the_budget() {
    let values = [
        "-2^70", "0", "1", "2^32", "2^63", "2^64-1", "2^64", "2^128+1", "3^2000",
    ]
    .map(number);
    for topic in topics() {
        let arity = topic.operands().split(' ').count() as u32;
        for choice in 0..values.len().pow(arity) {
            let pick = |place| values[choice / values.len().pow(place) % values.len()].clone();
            let operands: Vec<Integer> = (0..arity).map(pick).collect();
            for method in topic.methods() {
                let found = kuttaka_explain::explain(
                    topic.name(),
                    Some(method.name()),
                    &operands,
                    &limited(2, 2000),
                );
                assert!(!matches!(found, Err(Error::CheckFailed(_))), "{found:?}");
            }
        }
    }
}

#[test]
fn a_refusal_names_its_cause_and_a_method_that_works() {
    for (problem, cause) in [
        ("inv fermat 2 15", "15 is composite"),
        ("inv fermat 2 561", "561 is composite"),
        ("inverses recurrence 12", "12 is composite"),
        ("crt sum 1 5 1 2 3 4", "2 and 4 share the factor 2"),
    ] {
        let Err(Error::Condition {
            condition, instead, ..
        }) = attempt(problem, Options::default())
        else {
            panic!("{problem} was not refused");
        };
        assert!(condition.contains(cause), "{condition}");
        let mut words: Vec<&str> = problem.split(' ').collect();
        words[1] = instead;
        assert!(matches!(
            explain(&words.join(" ")).outcome,
            Outcome::Solved(_)
        ));
    }
}

#[test]
fn bad_problems_are_named() {
    for (problem, cause) in [
        ("hcf remainder 4 6", "the topics are digits, add"),
        ("gcd stein 4 6", "it has remainder, subtraction"),
        ("gcd binary 4", "at least 2 operands"),
        ("crt merge 1 2 3", "in pairs"),
        ("fib binet 1 2", "takes 1 operand"),
        ("fib binet 10 mod=7", "takes no --mod"),
        ("digits division 5 base=37", "from 2 to 36"),
        ("worst-case lame 1", "at least 2"),
        ("quadratic complete-square 0 1", "B must be at least 1"),
    ] {
        let message = attempt(problem, Options::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
    let refusal = attempt("sieve odd 2^31", limited(0, u64::MAX)).unwrap_err();
    assert!(refusal.to_string().contains("2^30"));
}

#[test]
fn long_work_can_be_cancelled() {
    let (mut options, token) = (limited(200, u64::MAX), CancelToken::new());
    options.control = options.control.with_cancel_token(token.clone());
    token.cancel();
    assert!(matches!(
        attempt("pow naive 3 10^18 7", options),
        Err(Error::Stopped(_))
    ));
}
