//! How the pages are laid out in a browser.

use kuttaka_explain::render;
use serde_json::json;

use crate::chromium::{Chromium, DESKTOP, PHONE};
use crate::figures::ILLUSTRATED;
use crate::{comparison, page};

/// A4 inside its margins.
const PAPER: (u32, u32) = (680, 1000);

/// Working that is hard to fit: long numbers, many columns, deep recursion.
const WIDE: [&str; 10] = [
    "mul school 3^40 7^20",
    "div school 3^40 7^9",
    "add school 3^200 7^100",
    "xgcd iterative 2^64-59 3^40",
    "xgcd recursive fib(90) fib(89)",
    "pow squaring 3 10^30 10^30+57",
    "isprime miller-rabin 2^521-1",
    "isprime aks 31",
    "factor rho 2^64+1",
    "fib binet 5000",
];

#[test]
#[ignore = "needs Chromium"]
fn pages_fit_a_phone_a_desktop_and_paper_and_load_nothing() {
    let problems = ILLUSTRATED
        .map(|(problem, _)| problem)
        .into_iter()
        .chain(WIDE);
    let comparisons = ["gcd 574 252", "isprime 561", "mul 3^99 7^50"]
        .map(|problem| (problem, render::comparison_html(&comparison(problem))));
    let mut browser = Chromium::start();
    let mut faults = Vec::new();
    for (problem, page) in problems
        .map(|problem| (problem, page(problem)))
        .chain(comparisons)
    {
        browser.open(&page);
        for (medium, size) in [("screen", PHONE), ("screen", DESKTOP), ("print", PAPER)] {
            browser.resize(size);
            browser.emulate(medium, "light");
            let found = browser.evaluate(include_str!("faults.js"));
            if found != json!([]) {
                faults.push(format!("{problem} at {size:?}: {found}"));
            }
        }
        let requests = browser.events("Network.requestWillBeSent");
        assert_eq!(
            requests.len(),
            1,
            "{problem} loads more than itself: {requests:?}"
        );
        for kind in ["Runtime.exceptionThrown", "Log.entryAdded"] {
            faults.extend(
                browser
                    .events(kind)
                    .iter()
                    .map(|event| format!("{problem}: {event}")),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
