//! The working as one formula, for notebooks. MathJax and KaTeX know only mathematics, and their
//! `\text` takes no commands, so every symbol stands outside it.

use super::notation::{convert_spans, math, symbol};
use crate::render::gap;
use crate::trace::{Align, Layout, Row, Section, Step, Text};
use crate::{Comparison, Trace};

/// Sets the title, working and result of a trace as one formula without delimiters, which MathJax
/// and LaTeX with `amsmath` both read. Takes time linear in its size.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::latex_formula(&trace).starts_with(r"\begin{array}"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn latex_formula(trace: &Trace) -> String {
    formula(&trace.title, &trace.sections, &trace.conclusion)
}

/// Sets a comparison as [`latex_formula`] sets a trace.
///
/// # Examples
/// ```
/// let comparison = kuttaka_explain::compare("fib", &[30.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::comparison_latex_formula(&comparison).contains("binet"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn comparison_latex_formula(comparison: &Comparison) -> String {
    let table = std::slice::from_ref(&comparison.table);
    formula(&comparison.title, table, &comparison.conclusion)
}

fn formula(title: &Text, sections: &[Section], conclusion: &Text) -> String {
    let mut blocks = vec![convert(title)];
    for section in sections {
        blocks.extend((!section.lead.is_empty()).then(|| convert(&section.lead)));
        blocks.extend((!section.rows.is_empty()).then(|| table(section)));
    }
    blocks.push(convert(conclusion));
    let body = blocks.join(" \\\\[1ex]\n");
    format!("\\begin{{array}}{{l}}\n{body}\n\\end{{array}}")
}

fn table(section: &Section) -> String {
    let letter = |align| if align == Align::Right { 'r' } else { 'l' };
    let specification: String = section.columns.iter().map(|c| letter(c.align)).collect();
    let mut out = format!("\\quad\\begin{{array}}{{{specification}}}\n");
    if section.layout == Layout::Table {
        let headings: Vec<_> = section.headings().map(convert).collect();
        out += &format!("{} \\\\\n\\hline\n", headings.join(" & "));
    }
    for row in &section.rows {
        out += &match row {
            Row::Step(step) => format!("{} \\\\\n", cells(section, step).join(" & ")),
            Row::Rule => "\\hline\n".to_owned(),
            Row::Elided(lines) => format!("\\vdots\\quad {} \\\\\n", prose(&gap(*lines))),
        };
    }
    out + r"\end{array}"
}

fn cells(section: &Section, step: &Step) -> Vec<String> {
    let mut cells: Vec<_> = step.cells.iter().map(convert).collect();
    if let Some(first) = cells.first_mut() {
        if section.layout == Layout::Digits {
            let digit = |c: char| match (c, symbol(c)) {
                (' ', _) => r"\phantom{0}".to_owned(),
                (_, Some(symbol)) => format!("{{{symbol}}}"),
                _ => format!("{{{c}}}"),
            };
            *first = step.cells[0].to_string().chars().map(digit).collect();
        }
        first.insert_str(0, &r"\quad ".repeat(step.depth));
    }
    cells
}

/// The empty group keeps a leading `[` from the `\\` before it, and gives a relation its space.
fn convert(text: &Text) -> String {
    format!("{{}}{}", convert_spans(&text.spans(), prose)).replace(r"\allowbreak ", "")
}

fn prose(words: &str) -> String {
    let is_special = |c: char| symbol(c).is_some() || "#%&$<>|".contains(c);
    let pieces = words.split_inclusive(is_special).map(|piece| {
        let plain = piece.trim_end_matches(is_special);
        let special = math(&piece[plain.len()..]);
        match plain {
            "" => format!("{{{special}}}"),
            _ => format!(r"\text{{{plain}}}{special}"),
        }
    });
    pieces.collect()
}
