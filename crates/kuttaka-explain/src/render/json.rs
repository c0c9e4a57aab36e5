//! JSON for programs. Integers are decimal strings, and text is plain Unicode.

use serde_json::{Value, json};

use crate::trace::{Outcome, Row, Text};
use crate::{Comparison, ComparisonEntry, Trace};

/// Writes a trace as one line of JSON, in time linear in its size.
///
/// Each element of `steps` is a line of working, with its position `line`, its `section`, its
/// `cells` and their joined `text`. The lines left out are counted in `elided`. A trace that ran
/// out of budget has an `error` in place of its `result`.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::json(&trace).contains(r#""step_count":"5""#));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn json(trace: &Trace) -> String {
    let (mut sections, mut steps, mut elided) = (Vec::new(), Vec::new(), 0);
    for (index, section) in trace.sections.iter().enumerate() {
        let headings = section.headings().filter(|heading| !heading.is_empty());
        sections.push(json!({ "lead": section.lead.to_string(), "headings": plain(headings) }));
        for row in &section.rows {
            match row {
                Row::Step(step) => {
                    let cells = plain(&step.cells);
                    steps.push(json!({
                        "line": step.moment.to_string(),
                        "section": index.to_string(),
                        "depth": step.depth.to_string(),
                        "text": cells.join(" ").trim_end(),
                        "cells": cells,
                    }));
                }
                Row::Elided(lines) => elided += lines,
                Row::Rule => {}
            }
        }
    }
    let mut object = json!({
        "topic": trace.topic,
        "method": trace.method,
        "title": trace.title.to_string(),
        "idea": trace.idea.to_string(),
        "invariant": trace.invariant.to_string(),
        "sections": sections,
        "steps": steps,
        "elided": elided.to_string(),
        "conclusion": trace.conclusion.to_string(),
        "check": trace.check.as_ref().map(Text::to_string),
        "step_count": trace.step_count.to_string(),
        "bound": trace.bound.as_ref().map(|bound| bound.steps.to_string()),
        "bound_statement": trace.bound.as_ref().map(|bound| bound.statement.to_string()),
        "notes": plain(&trace.notes),
    });
    match trace.result() {
        Some(result) => object["result"] = result.into(),
        None => object["error"] = trace.conclusion.to_string().into(),
    }
    format!("{object}\n")
}

/// Writes a comparison as one line of JSON, in time linear in its size.
///
/// Each element of `methods` has a `result` or an `error`. The `result` beside them is that of
/// the last method to finish.
///
/// # Examples
/// ```
/// let comparison = kuttaka_explain::compare("fib", &[30.into()], &Default::default())?;
/// let json = kuttaka_explain::render::comparison_json(&comparison);
/// assert!(json.contains(r#""result":"832040""#));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn comparison_json(comparison: &Comparison) -> String {
    let methods: Vec<Value> = comparison.entries.iter().map(entry).collect();
    let result = methods
        .iter()
        .rev()
        .find_map(|method| method.get("result"))
        .cloned();
    let notes = plain(&comparison.notes);
    let mut object = json!({ "topic": comparison.topic, "methods": methods, "notes": notes });
    match result {
        Some(result) => object["result"] = result,
        None => object["error"] = comparison.conclusion.to_string().into(),
    }
    format!("{object}\n")
}

fn entry(entry: &ComparisonEntry) -> Value {
    let mut object = json!({
        "method": entry.method,
        "step_count": entry.step_count.as_ref().map(ToString::to_string),
        "bound": entry.bound.as_ref().map(ToString::to_string),
        "nanoseconds": entry.time.map(|time| time.as_nanos().to_string()),
    });
    match &entry.outcome {
        Ok(Outcome::Solved(result)) => object["result"] = result.as_str().into(),
        Ok(Outcome::NoSolution) => object["result"] = "none".into(),
        Ok(Outcome::OverBudget) => object["error"] = "over budget".into(),
        Err(error) => object["error"] = error.to_string().into(),
    }
    object
}

fn plain<'a>(texts: impl IntoIterator<Item = &'a Text>) -> Vec<String> {
    texts.into_iter().map(Text::to_string).collect()
}
