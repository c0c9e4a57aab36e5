//! The web pages and their figures. The tests that need Chromium run with `-- --ignored`.

#[cfg(unix)]
mod chromium;
mod markup;
#[cfg(unix)]
mod stepping;

use kuttaka_explain::{Options, Trace, render};

const DESKTOP: (u32, u32) = (1200, 800);
const PHONE: (u32, u32) = (360, 640);

/// The trace of a topic, a method and operands, parted by spaces.
fn trace(problem: &str) -> Trace {
    let operands: Vec<_> = problem
        .split(' ')
        .skip(2)
        .map(|n| n.parse().unwrap())
        .collect();
    kuttaka_explain::gcd::remainder(&operands, &Options::default()).unwrap()
}

fn page(problem: &str) -> String {
    render::html(&trace(problem))
}
