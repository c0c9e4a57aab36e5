//! Lays lines of working out in sections, and elides the middle.

use std::ops::Range;

use crate::figure::Moment;
use crate::trace::{Align, Column, Layout, Row, Section, Step, Text};

/// The sections written so far.
#[derive(Default)]
pub(crate) struct Page {
    sections: Vec<Section>,
    /// Sentences that wait for the section which they lead into.
    lead: String,
    /// The lines that are left out.
    gap: Range<Moment>,
    /// Whether the open section has lines, seen or not.
    has_lines: bool,
}

impl Page {
    /// A page for `lines` lines that shows the first and the last of them, `shown` in all.
    pub fn new(lines: u64, shown: u64) -> Self {
        let start = shown.div_ceil(2) + 1;
        Self {
            gap: start..start + lines.saturating_sub(shown),
            ..Self::default()
        }
    }

    pub fn say(&mut self, sentence: &str) {
        if !self.lead.is_empty() {
            self.lead.push(' ');
        }
        self.lead.push_str(sentence);
    }

    /// Opens a section. Each letter of `aligns` is a column: `l`eft, `r`ight or `w`ords.
    pub fn open(&mut self, layout: Layout, aligns: &str, headings: &str) {
        self.close();
        let mut headings = headings.split('&');
        let column = |letter| Column {
            heading: headings.next().unwrap_or_default().trim().into(),
            align: match letter {
                'l' => Align::Left,
                'r' => Align::Right,
                _ => Align::Words,
            },
        };
        let columns = aligns.chars().map(column).collect();
        let lead = std::mem::take(&mut self.lead).into();
        self.sections.push(Section {
            lead,
            layout,
            columns,
            rows: Vec::new(),
        });
    }

    /// Drops the open section if it lies wholly in the gap, or says nothing.
    fn close(&mut self) {
        let has_lines = std::mem::take(&mut self.has_lines);
        self.sections
            .pop_if(|last| last.rows.is_empty() && (has_lines || last.lead.is_empty()));
    }

    /// Takes note of a line, and says whether it is seen.
    pub fn shows_line(&mut self, moment: Moment) -> bool {
        self.has_lines = true;
        if moment == self.gap.start && !self.gap.is_empty() {
            self.push(Row::Elided(self.gap.end - self.gap.start));
        }
        !self.gap.contains(&moment)
    }

    pub fn write(&mut self, moment: Moment, depth: usize, line: &str) {
        let Some(section) = self.sections.last() else {
            return;
        };
        let mut parts = line.split('&');
        let cell = |column: &Column| {
            let part = parts.next().unwrap_or_default();
            match (section.layout, column.align) {
                (_, Align::Words) => Text::from(part.trim()),
                (Layout::Digits, _) => Text::from(part),
                _ => Text::from(format!("${}$", part.trim())),
            }
        };
        let cells = section.columns.iter().map(cell).collect();
        debug_assert!(parts.next().is_none(), "more cells than columns in {line}");
        self.push(Row::Step(Step {
            moment,
            depth,
            cells,
        }));
    }

    /// Rules off the line at `moment`, if it is seen.
    pub fn rule(&mut self, moment: Moment) {
        if !self.gap.contains(&moment) {
            self.push(Row::Rule);
        }
    }

    fn push(&mut self, row: Row) {
        if let Some(section) = self.sections.last_mut() {
            section.rows.push(row);
        }
    }

    pub fn finish(mut self) -> Vec<Section> {
        self.open(Layout::Equations, "", "");
        self.close();
        self.sections
    }
}
