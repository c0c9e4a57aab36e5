//! Aligned text for a terminal.

use super::{closing, comparison_closing, gap, opening, stretches};
use crate::trace::{Align, Layout, Row, Section, Span, Step, Text};
use crate::{Comparison, Trace};

/// Paragraphs are wrapped to this many columns. Rows and long numbers are never broken.
const WIDTH: usize = 80;
const LABEL_WIDTH: usize = 11;
const INDENT: &str = "    ";
/// Holds a short formula together while its paragraph is wrapped.
const NO_BREAK_SPACE: &str = "\u{a0}";
const LONGEST_UNBROKEN_FORMULA: usize = 36;

/// Sets a trace as aligned Unicode text, in time linear in its size.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::text(&trace).contains("574 = 2·252 + 70"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn text(trace: &Trace) -> String {
    let mut blocks = vec![format!("{}\n", trace.title), labelled(&opening(trace))];
    blocks.extend(trace.sections.iter().flat_map(section));
    blocks.push(labelled(&closing(trace)));
    blocks.extend(
        trace
            .unabbreviated_result()
            .map(|result| format!("In full:\n{result}\n")),
    );
    blocks.join("\n")
}

/// Sets a comparison as aligned Unicode text, in time linear in its size.
///
/// # Examples
/// ```
/// let comparison = kuttaka_explain::compare("fib", &[30.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::comparison_text(&comparison).contains("binet"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn comparison_text(comparison: &Comparison) -> String {
    [
        format!("{}\n", comparison.title),
        rows(&comparison.table),
        labelled(&comparison_closing(comparison)),
    ]
    .join("\n")
}

fn labelled(paragraphs: &[(&str, &Text)]) -> String {
    let paragraph = |(label, text): &(&str, &Text)| wrap(&format!("{label:LABEL_WIDTH$}"), text);
    paragraphs.iter().map(paragraph).collect()
}

/// Fills lines with `text`, after `label` on the first and as many spaces on the others.
fn wrap(label: &str, text: &Text) -> String {
    let mut out = label.to_owned();
    let mut column = label.len();
    for word in hold_formulas_together(text)
        .split(' ')
        .filter(|word| !word.is_empty())
    {
        if column > label.len() && column + 1 + width(word) > WIDTH {
            out.push('\n');
            out.push_str(&" ".repeat(label.len()));
            column = label.len();
        } else if column > label.len() {
            out.push(' ');
            column += 1;
        }
        out.push_str(&word.replace(NO_BREAK_SPACE, " "));
        column += width(word);
    }
    out + "\n"
}

fn hold_formulas_together(text: &Text) -> String {
    let held = |(is_prose, stretch): (bool, &[Span])| {
        let plain: String = stretch.iter().map(Span::to_string).collect();
        if is_prose || width(&plain) > LONGEST_UNBROKEN_FORMULA {
            plain
        } else {
            plain.replace(' ', NO_BREAK_SPACE)
        }
    };
    let text: String = stretches(&text.spans()).map(held).collect();
    text.replace("(mod ", &format!("(mod{NO_BREAK_SPACE}"))
}

/// Every character of the notation is one column wide.
fn width(text: &str) -> usize {
    text.chars().count()
}

fn section(section: &Section) -> impl Iterator<Item = String> {
    let lead = (!section.lead.is_empty()).then(|| wrap("", &section.lead));
    lead.into_iter()
        .chain((!section.rows.is_empty()).then(|| rows(section)))
}

fn cells(step: &Step) -> Vec<String> {
    let mut cells: Vec<String> = step.cells.iter().map(Text::to_string).collect();
    if let Some(first) = cells.first_mut() {
        first.insert_str(0, &"  ".repeat(step.depth));
    }
    cells
}

fn rows(section: &Section) -> String {
    let headings: Vec<String> = section.headings().map(Text::to_string).collect();
    let mut widths: Vec<usize> = headings.iter().map(|heading| width(heading)).collect();
    for step in section.steps() {
        for (widest, cell) in widths.iter_mut().zip(cells(step)) {
            *widest = width(&cell).max(*widest);
        }
    }
    let line = |cells: &[String]| line(section, &widths, cells);
    let dashes = |(heading, &width): (&String, &usize)| {
        "─".repeat(if heading.is_empty() { 0 } else { width })
    };
    let rule = line(&headings.iter().zip(&widths).map(dashes).collect::<Vec<_>>());

    let mut out = String::new();
    if section.layout == Layout::Table {
        out += &line(&headings);
        out += &rule;
    }
    for (index, row) in section.rows.iter().enumerate() {
        out += &match row {
            Row::Step(step) => line(&cells(step)),
            Row::Rule if section.layout == Layout::Digits => {
                line(&[rule_between_digits(&section.rows, index)])
            }
            Row::Rule => rule.clone(),
            Row::Elided(lines) => format!("{INDENT}⋮  {}\n", gap(*lines)),
        };
    }
    out
}

/// A rule that reaches as far left as the digits above and below the row at `index`.
fn rule_between_digits(rows: &[Row], index: usize) -> String {
    let neighbours = rows.iter().skip(index.saturating_sub(1)).take(3);
    let widths = neighbours.map(|row| match row {
        Row::Step(step) => width(cells(step)[0].trim_start()),
        Row::Rule | Row::Elided(_) => 0,
    });
    "─".repeat(widths.max().unwrap_or(0))
}

fn line(section: &Section, widths: &[usize], cells: &[String]) -> String {
    let mut line = INDENT.to_owned();
    for (index, ((cell, column), widest)) in
        cells.iter().zip(&section.columns).zip(widths).enumerate()
    {
        line += match (index, section.layout, column.align) {
            (0, ..) => "",
            (_, Layout::Table, _) => "  ",
            (.., Align::Words) => "    ",
            _ => " ",
        };
        let padding = " ".repeat(widest - width(cell));
        match column.align {
            Align::Right => line.extend([&padding, cell].map(String::as_str)),
            Align::Left | Align::Words => line.extend([cell, &padding].map(String::as_str)),
        }
    }
    line.truncate(line.trim_end().len());
    line + "\n"
}
