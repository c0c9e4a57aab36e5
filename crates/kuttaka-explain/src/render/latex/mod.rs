//! A LaTeX document that needs only the packages of a basic installation.

mod formula;
mod notation;

pub use formula::{comparison_latex_formula, latex_formula};

use super::{closing, comparison_closing, gap, opening};
use crate::trace::{Align, Layout, Row, Section, Step, Text};
use crate::{Comparison, Trace};
use notation::{convert, prose};

/// Rows up to this many characters wide fit the page as a table.
const PAGE_WIDTH: usize = 100;
/// TeX reads a line at a time into a fixed buffer, and holds a whole paragraph in memory.
const DIGITS_PER_LINE: usize = 80;

/// `longtable` aligns its columns a chunk at a time, and across chunks only on a second run. So a
/// chunk holds a whole trace of the default length, and headings are ordinary rows.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\LTleft}{2em}
\setlength{\LTpre}{0.7em}
\setlength{\LTpost}{0pt}
\setlength{\extrarowheight}{2pt}
\setcounter{LTchunksize}{250}
\begin{document}
\raggedright
";

/// Sets a trace as a whole document for `pdflatex`, in time linear in its size.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::latex(&trace).contains(r"2\cdot 252 + 70"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn latex(trace: &Trace) -> String {
    let mut blocks = labelled(&opening(trace));
    for section in &trace.sections {
        blocks.extend((!section.lead.is_empty()).then(|| convert(&section.lead)));
        blocks.extend((!section.rows.is_empty()).then(|| rows(section)));
    }
    blocks.extend(labelled(&closing(trace)));
    blocks.extend(trace.unabbreviated_result().map(in_full));
    document(&trace.title, &blocks)
}

/// Sets a comparison as a whole document for `pdflatex`, in time linear in its size.
///
/// # Examples
/// ```
/// let comparison = kuttaka_explain::compare("fib", &[30.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::comparison_latex(&comparison).contains("longtable"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn comparison_latex(comparison: &Comparison) -> String {
    let mut blocks = vec![rows(&comparison.table)];
    blocks.extend(labelled(&comparison_closing(comparison)));
    document(&comparison.title, &blocks)
}

fn document(title: &Text, blocks: &[String]) -> String {
    let (title, body) = (convert(title), blocks.join("\n\n"));
    format!("{PREAMBLE}\n{{\\Large {title}\\par}}\n\n{body}\n\n\\end{{document}}\n")
}

fn labelled(paragraphs: &[(&str, &Text)]) -> Vec<String> {
    let paragraph =
        |(label, text): &(&str, &Text)| format!(r"\textbf{{{label}.}} {}", convert(text));
    paragraphs.iter().map(paragraph).collect()
}

fn in_full(result: &str) -> String {
    let characters: Vec<char> = result.chars().collect();
    let lines = characters.chunks(DIGITS_PER_LINE).map(|line| {
        let line: String = line.iter().collect();
        format!("{}\\par\n", prose(&line).replace(r"\allowbreak ", ""))
    });
    format!(
        "\\textbf{{In full.}}\n\n{{\\ttfamily\\parskip=0pt\n{}}}",
        lines.collect::<String>()
    )
}

fn rows(section: &Section) -> String {
    let widths = (0..section.columns.len()).map(|column| section.cell_width(column));
    if widths.sum::<usize>() <= PAGE_WIDTH {
        table(section)
    } else {
        paragraphs(section)
    }
}

fn table(section: &Section) -> String {
    let specification = section
        .columns
        .iter()
        .map(|column| match (section.layout, column.align) {
            (Layout::Table, Align::Right) => "r",
            (Layout::Table, _) => "l",
            (_, Align::Right) => "@{}r",
            (_, Align::Left) => "@{}l",
            (_, Align::Words) => r"@{\qquad}l",
        });
    let specification: String = specification.collect();
    let mut out = format!("\\begin{{longtable}}{{{specification}}}\n");
    if section.layout == Layout::Table {
        let headings: Vec<String> = section.headings().map(convert).collect();
        out += &format!("{} \\\\\n\\hline\n", headings.join(" & "));
    }
    for row in &section.rows {
        out += &match row {
            Row::Step(step) => format!("{} \\\\\n", cells(section, step).join(" & ")),
            Row::Rule if section.layout == Layout::Digits => "\\cline{1-1}\n".to_owned(),
            Row::Rule => "\\hline\n".to_owned(),
            Row::Elided(lines) => {
                let columns = section.columns.len();
                format!(
                    "\\multicolumn{{{columns}}}{{l}}{{$\\vdots$\\quad {}}} \\\\\n",
                    gap(*lines)
                )
            }
        };
    }
    out + r"\end{longtable}"
}

/// Rows too wide for a table: each is a paragraph, in which long numbers can break.
fn paragraphs(section: &Section) -> String {
    let headed = |(heading, cell)| format!("{}: {}", convert(heading), convert(cell));
    let paragraphs = section.rows.iter().filter_map(|row| match row {
        Row::Step(step) if section.layout == Layout::Table => {
            let cells = section.headings().zip(&step.cells);
            let cells = cells.filter(|(_, cell)| !cell.is_empty()).map(headed);
            Some(cells.collect::<Vec<_>>().join(r";\quad "))
        }
        Row::Step(step) => Some(
            step.cells
                .iter()
                .map(convert)
                .collect::<Vec<_>>()
                .join(r"\ "),
        ),
        Row::Rule => None,
        Row::Elided(lines) => Some(format!(r"$\vdots$\quad {}", gap(*lines))),
    });
    format!(
        "\\begin{{quote}}\\raggedright\n{}\n\\end{{quote}}",
        paragraphs.collect::<Vec<_>>().join("\n\n")
    )
}

fn cells(section: &Section, step: &Step) -> Vec<String> {
    let mut cells: Vec<String> = step.cells.iter().map(convert).collect();
    if let Some(first) = cells.first_mut() {
        if section.layout == Layout::Digits {
            let digits = prose(&step.cells[0].to_string().replace('−', "-"));
            let digits = digits
                .replace(r"\allowbreak ", "")
                .replace(' ', "~")
                .replace("times~", "times");
            *first = format!(r"\texttt{{{digits}}}");
        }
        first.insert_str(0, &r"\quad ".repeat(step.depth));
    }
    cells
}
