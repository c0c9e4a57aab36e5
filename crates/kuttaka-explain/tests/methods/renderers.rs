//! Text, LaTeX and JSON.

use std::process::Command;

use insta::assert_snapshot;
use kuttaka_explain::{compare, render};
use serde_json::Value;

use crate::{attempt, classroom, explain, limited, numbers};

/// Signs, traps, failures and sizes that the classroom problems do not show.
const CORNERS: [&str; 14] = [
    "div school -7 2",
    "mul karatsuba -91 19",
    "gcd subtraction 10^30 1",
    "pow squaring 3 -2 10",
    "inv euclid 6 15",
    "crt merge 5 12 11 18",
    "crt merge 0 2 1 4",
    "sigma factorization 12 power=2 mod=7",
    "binomial prime-powers 10 4",
    "binomial prime-powers 52 47",
    "binomial prime-powers 10^18 3 mod=10^9+7",
    "isprime fermat 561",
    "isprime miller-rabin 561",
    "quadratic complete-square 1 1",
];

fn problems() -> impl Iterator<Item = String> {
    classroom().into_iter().chain(CORNERS.map(str::to_owned))
}

#[test]
fn text_of_every_method() {
    for topic in kuttaka_explain::topics().iter().map(|topic| topic.name()) {
        let problems = problems().filter(|problem| problem.split(' ').next() == Some(topic));
        let traces =
            problems.map(|problem| render::text(&attempt(&problem, limited(18, 100_000)).unwrap()));
        assert_snapshot!(topic, traces.collect::<Vec<_>>().join("\n\n"));
    }
}

#[test]
fn latex_of_each_layout() {
    assert_snapshot!(
        "latex-equations",
        render::latex(&explain("quadratic complete-square 1 1"))
    );
    assert_snapshot!(
        "latex-table-and-digits",
        render::latex(&explain("add school 95 7"))
    );
}

#[test]
fn json_with_a_gap() {
    let json = render::json(&attempt("gcd remainder 574 252", limited(2, 100)).unwrap());
    assert_eq!(json.lines().count(), 1);
    assert_snapshot!("json", format!("{:#}", json.parse::<Value>().unwrap()));
}

#[test]
fn no_markup_is_left_and_latex_is_ascii() {
    for problem in problems() {
        let trace = explain(&problem);
        let text = render::text(&trace);
        assert!(!text.contains(['$', '&', '[', '{']), "{text}");
        let latex = render::latex(&trace);
        assert!(latex.is_ascii(), "{latex}");
    }
}

#[test]
fn every_figure_reaches_the_web_page() {
    for problem in problems() {
        let trace = explain(&problem);
        let drawn = render::html(&trace).matches("<svg").count();
        assert_eq!(drawn, trace.figures.len(), "{problem}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let large = [
        "xgcd recursive fib(1400) fib(1399)",
        "fib doubling 10^5",
        "mul school 3^90 7^50",
        "pow squaring 3 2^2000+1 10^40",
        "pow naive 3 10^18 7",
    ];
    let problems = problems().chain(large.map(str::to_owned));
    let mut documents: Vec<String> = problems
        .map(|problem| render::latex(&attempt(&problem, limited(30, 500_000)).unwrap()))
        .collect();
    for (topic, operands) in [("inv", "3 10^20"), ("quadratic", "1 1"), ("isprime", "561")] {
        documents.push(render::comparison_latex(
            &compare(topic, &numbers(operands), &limited(0, 1000)).unwrap(),
        ));
    }

    // All share a preamble, so one run of TeX sets them all.
    let (begin, end) = (r"\begin{document}", r"\end{document}");
    let mut source = documents[0].split_once(begin).unwrap().0.to_owned() + begin;
    for document in &documents {
        source += &document
            .split_once(begin)
            .unwrap()
            .1
            .replace(end, r"\newpage");
    }
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("all.tex"), source + end).unwrap();
    let run = Command::new("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "all.tex"])
        .current_dir(&directory)
        .output()
        .unwrap();
    assert!(
        run.status.success(),
        "{}",
        String::from_utf8_lossy(&run.stdout)
    );
}
