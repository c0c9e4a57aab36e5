//! What an algorithm leaves behind: plain data, which every renderer reads.

mod text;

use kuttaka::Integer;

use crate::figure::{Figure, Moment};

pub use text::{Span, Text};

/// The working of one algorithm on one problem. The fields are in reading order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The topic's name: `gcd`.
    pub topic: &'static str,
    /// The method's name: `remainder`.
    pub method: &'static str,
    /// The problem and the method: "gcd(574, 252) by Euclid's algorithm".
    pub title: Text,
    /// Why the method works, in a sentence or two.
    pub idea: Text,
    /// What stays true from step to step.
    pub invariant: Text,
    /// The working.
    pub sections: Vec<Section>,
    /// How it ended.
    pub outcome: Outcome,
    /// The outcome as it would be said: the answer, why there is none, or how much work is left.
    pub conclusion: Text,
    /// A test of the answer that a reader can repeat. It was carried out, and it held.
    pub check: Option<Text>,
    /// The steps taken, exactly, however few of them are shown.
    pub step_count: Integer,
    /// The same with its unit: "5 divisions".
    pub cost: Text,
    /// The most steps that the method can take on these operands.
    pub bound: Option<Bound>,
    /// What else a student should know: a trap, a special case, a better method.
    pub notes: Vec<Text>,
    /// Pictures of the working.
    pub figures: Vec<Figure>,
    /// What a comparison must say beside this method's row: that it was stopped, or fooled.
    pub(crate) caveat: Option<Text>,
}

/// How a [`Trace`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The answer in full, as the plain command prints it, without the last newline.
    Solved(String),
    /// The working shows that there is no solution.
    NoSolution,
    /// The method ran out of its budget of steps.
    OverBudget,
}

/// A proven limit on the number of steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// The limit for these operands.
    pub steps: Integer,
    /// The limit as a sentence, with its formula and its reason.
    pub statement: Text,
}

/// A paragraph, and the rows that follow it. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// The paragraph.
    pub lead: Text,
    /// How the rows are set.
    pub layout: Layout,
    /// The columns. Every [`Row::Step`] has a cell for each.
    pub columns: Vec<Column>,
    /// The rows.
    pub rows: Vec<Row>,
}

/// How the rows of a [`Section`] are set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Lines of mathematics that are aligned at the edges of their cells. The columns have no
    /// headings and lie close together, except that a column of words stands apart.
    #[default]
    Equations,
    /// A table with headings.
    Table,
    /// Pencil-and-paper arithmetic: digits of equal width, whose spaces must be kept.
    Digits,
}

/// One column of a [`Section`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Empty, except in a [`Layout::Table`].
    pub heading: Text,
    /// What it holds, and at which edge.
    pub align: Align,
}

/// The alignment of a [`Column`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// Mathematics, flush left.
    Left,
    /// Mathematics, flush right.
    Right,
    /// A remark in words, flush left.
    Words,
}

/// One row of a [`Section`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Row {
    /// A line of the working.
    Step(Step),
    /// A horizontal rule, as under the terms of a sum.
    Rule,
    /// This many lines are left out. A trace has at most one such gap.
    Elided(u64),
}

/// A line of the working. It may stand for several counted steps, or for none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its position among the trace's lines, counted from 1 with the elided ones. Figures refer
    /// to it.
    pub moment: Moment,
    /// How far its first cell is indented: the depth of a recursion.
    pub depth: usize,
    /// One cell for each column.
    pub cells: Vec<Text>,
}

impl Trace {
    /// The answer as the plain command prints it: `none` when there is no solution, and nothing
    /// when the budget ran out.
    pub fn result(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Solved(result) => Some(result),
            Outcome::NoSolution => Some("none"),
            Outcome::OverBudget => None,
        }
    }

    /// The answer in full, if the conclusion had to abbreviate it.
    pub(crate) fn unabbreviated_result(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Solved(result)
                if self.conclusion.is_abbreviated() && has_long_number(result) =>
            {
                Some(result)
            }
            _ => None,
        }
    }

    /// The lines of the working that are shown, in order.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.sections.iter().flat_map(Section::steps)
    }
}

impl Section {
    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.rows.iter().filter_map(|row| match row {
            Row::Step(step) => Some(step),
            Row::Rule | Row::Elided(_) => None,
        })
    }

    pub(crate) fn headings(&self) -> impl Iterator<Item = &Text> {
        self.columns.iter().map(|column| &column.heading)
    }

    /// The characters in the longest cell of a column.
    pub(crate) fn cell_width(&self, column: usize) -> usize {
        let cells = self.steps().filter_map(|step| step.cells.get(column));
        cells.map(Text::width).max().unwrap_or(0)
    }
}

/// Whether the answer itself, and not only an operand, may have been abbreviated.
fn has_long_number(result: &str) -> bool {
    let shortest_abbreviated = (crate::board::FULL_BITS * 3 / 10) as usize;
    let mut numbers = result.split(|c: char| !c.is_ascii_digit());
    numbers.any(|digits| digits.len() >= shortest_abbreviated)
}
