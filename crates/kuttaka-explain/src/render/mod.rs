//! Renderers. Each reads a [`Trace`] or a [`Comparison`](crate::Comparison), and
//! knows no algorithm.

mod html;
mod json;
mod latex;
mod text;

pub use html::{comparison_html, html, svg};
pub use json::{comparison_json, json};
pub use latex::{comparison_latex, comparison_latex_formula, latex, latex_formula};
pub use text::{comparison_text, text};

use crate::Trace;
use crate::board::counted;
use crate::trace::{Outcome, Text};

/// The labelled paragraphs that stand before the working.
fn opening(trace: &Trace) -> Vec<(&'static str, &Text)> {
    vec![("Idea", &trace.idea), ("Invariant", &trace.invariant)]
}

/// The labelled paragraphs that stand after the working.
fn closing(trace: &Trace) -> Vec<(&'static str, &Text)> {
    let ending = if trace.outcome == Outcome::OverBudget {
        "Unfinished"
    } else {
        "Result"
    };
    let mut paragraphs = vec![(ending, &trace.conclusion)];
    paragraphs.extend(trace.check.iter().map(|check| ("Check", check)));
    paragraphs.push(("Steps", &trace.cost));
    paragraphs.extend(trace.bound.iter().map(|bound| ("Bound", &bound.statement)));
    paragraphs.extend(trace.notes.iter().map(|note| ("Note", note)));
    paragraphs
}

/// What stands in place of elided lines.
fn gap(lines: u64) -> String {
    format!("{} left out", counted(lines, "line"))
}
