//! Ties the parts of a figure to the lines on the page.

use maud::{Markup, html};

use crate::figure::Moment;
use crate::trace::{Row, Section};

/// Later than every line: when the result is stated.
pub(super) const END: Moment = Moment::MAX;

/// The moments at which the reader can stop, in ascending order: one for each line on the page, one
/// for the elided lines together, and [`END`]. With none, everything is always shown.
#[derive(Default)]
pub(super) struct Timeline {
    stops: Vec<Moment>,
    /// The stop of the elided lines.
    gap: Option<usize>,
}

impl Timeline {
    pub fn of(sections: &[Section]) -> Self {
        let mut stops: Vec<Moment> = Vec::new();
        let mut gap = None;
        for row in sections.iter().flat_map(|section| &section.rows) {
            match row {
                Row::Step(step) => stops.push(step.moment),
                Row::Elided(lines) => {
                    stops.push(stops.last().unwrap_or(&0).saturating_add(*lines));
                    gap = Some(stops.len());
                }
                Row::Rule => {}
            }
        }
        if !stops.is_empty() {
            stops.push(END);
        }
        Self { stops, gap }
    }

    pub fn is_empty(&self) -> bool {
        self.stops.is_empty()
    }

    /// The first stop not before `moment`, counted from 1; `None` for what is always shown.
    pub fn stop(&self, moment: Moment) -> Option<usize> {
        (moment > 0 && !self.is_empty()).then(|| self.stops.partition_point(|&s| s < moment) + 1)
    }

    /// The stop at which `row` appears. A rule has none of its own.
    pub fn row(&self, row: &Row) -> Option<usize> {
        match row {
            Row::Step(step) => self.stop(step.moment),
            Row::Elided(_) => self.gap,
            Row::Rule => None,
        }
    }

    /// Groups the SVG `parts` so that the script reveals them at `moment`.
    pub fn at(&self, moment: Moment, parts: Markup) -> Markup {
        match self.stop(moment) {
            Some(stop) => html! { g data-stop=(stop) { (parts) } },
            None => parts,
        }
    }
}
