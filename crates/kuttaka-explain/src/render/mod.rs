//! Renderers. Each reads a [`Trace`] or a [`Comparison`], and knows no algorithm.

mod html;
mod json;
mod latex;
mod text;

pub use html::{comparison_html, html, svg};
pub use json::{comparison_json, json};
pub use latex::{comparison_latex, comparison_latex_formula, latex, latex_formula};
pub use text::{comparison_text, text};

use crate::board::counted;
use crate::trace::{Outcome, Span, Text};
use crate::{Comparison, Trace};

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

/// The labelled paragraphs that stand after a comparison's table.
fn comparison_closing(comparison: &Comparison) -> Vec<(&'static str, &Text)> {
    let mut paragraphs = vec![("Result", &comparison.conclusion)];
    paragraphs.extend(comparison.notes.iter().map(|note| ("Note", note)));
    paragraphs
}

/// Each run of prose and each whole formula, with whether it is prose.
fn stretches<'a>(spans: &'a [Span<'a>]) -> impl Iterator<Item = (bool, &'a [Span<'a>])> {
    let is_prose = |span: &Span| matches!(span, Span::Prose(_));
    let stretches = spans.chunk_by(move |a, b| is_prose(a) == is_prose(b));
    stretches.map(move |stretch| (is_prose(&stretch[0]), stretch))
}

/// What stands in place of elided lines.
fn gap(lines: u64) -> String {
    format!("{} left out", counted(lines, "line"))
}
