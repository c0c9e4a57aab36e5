//! A comparison in words and columns.

use std::time::Duration;

use kuttaka::Integer;

use super::ComparisonEntry;
use crate::Topic;
use crate::board::{Page, counted, join};
use crate::trace::{Layout, Outcome, Section, Text};

/// A longer result is cut short. JSON has it in full.
const RESULT_WIDTH: usize = 400;
/// A count with more digits is rounded, to keep the table narrow.
const COUNT_DIGITS: u64 = 15;

pub(super) fn table(topic: &Topic, entries: &[ComparisonEntry]) -> Section {
    let mut page = Page::default();
    page.open(
        Layout::Table,
        "wrrwr",
        "method & steps & bound & a step is & time",
    );
    for (index, entry) in entries.iter().enumerate() {
        let mut steps = entry.step_count.as_ref().map(count).unwrap_or_default();
        let bound = entry.bound.as_ref().map(count).unwrap_or_default();
        let time = match (&entry.outcome, entry.time) {
            (_, Some(time)) => duration(time),
            (Ok(_), None) => "unfinished".to_owned(),
            (Err(_), None) => "refused".to_owned(),
        };
        if entry.time.is_none() && !steps.is_empty() {
            steps.insert_str(0, "≥ ");
        }
        let unit = topic
            .methods
            .get(index)
            .map_or("(the fast path)".to_owned(), |method| {
                counted(1, method.step).replacen("1 ", "", 1)
            });
        let line = format!("{} & {steps} & {bound} & {unit} & {time}", entry.method);
        page.write(index as u64 + 1, 0, &line);
    }
    page.finish().pop().unwrap_or_default()
}

/// The answer, or each answer with the methods that gave it.
pub(super) fn conclusion(entries: &[ComparisonEntry]) -> Text {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for entry in entries {
        let result = match &entry.outcome {
            Ok(Outcome::Solved(result)) => result,
            Ok(Outcome::NoSolution) => "No solution",
            Ok(Outcome::OverBudget) | Err(_) => continue,
        };
        match groups.iter_mut().find(|(known, _)| *known == result) {
            Some((_, methods)) => methods.push(entry.method),
            None => groups.push((result, vec![entry.method])),
        }
    }
    match &groups[..] {
        [] => "No method finished.".to_owned(),
        [(result, methods)] if methods.len() == entries.len() => {
            format!("{}, by every method.", shorten(result))
        }
        _ => {
            let groups = groups
                .iter()
                .map(|(result, methods)| format!("{}, by {}", shorten(result), methods.join(", ")));
            join(groups, "; ") + "."
        }
    }
    .into()
}

fn shorten(result: &str) -> String {
    if result.is_empty() {
        return "An empty list".to_owned();
    }
    let shown: String = result.chars().take(RESULT_WIDTH).collect();
    let ellipsis = if shown.len() < result.len() {
        "…"
    } else {
        ""
    };
    shown.replace('\n', ", ").replace('-', "−") + ellipsis
}

fn count(steps: &Integer) -> String {
    if steps.bit_length() > crate::board::FULL_BITS {
        return text!("≈ 2^{}", steps.bit_length());
    }
    let digits = steps.to_string();
    if digits.len() as u64 <= COUNT_DIGITS {
        return digits;
    }
    let rounded = format!(
        "{:.2e}",
        digits.parse::<f64>().unwrap_or(f64::MAX).min(f64::MAX)
    );
    format!("≈ {}", rounded.replace('e', "·10^"))
}

fn duration(time: Duration) -> String {
    match time.as_nanos() as f64 {
        nanoseconds @ ..1e3 => format!("{nanoseconds} ns"),
        nanoseconds @ ..1e6 => format!("{:.1} µs", nanoseconds / 1e3),
        nanoseconds => format!("{:.1} ms", nanoseconds / 1e6),
    }
}
