//! The sections of the working as tables.

use maud::{Markup, html};

use super::notation::typeset;
use super::timeline::{END, Timeline};
use crate::render::gap;
use crate::trace::{Align, Layout, Row, Section, Step, Text};

/// Whether half a page is room enough. Equations can wrap, and the columns of a table hardly can.
pub(super) fn fits_beside_a_figure(section: &Section) -> bool {
    let is_wrappable = section.layout == Layout::Equations;
    row_length(section) <= if is_wrappable { 140 } else { 64 }
}

/// About how many characters the rows take when none is wrapped.
fn row_length(section: &Section) -> usize {
    let width = |(index, heading)| section.cell_width(index).max(Text::width(heading)) + 2;
    section.headings().enumerate().map(width).sum()
}

/// Each section but the first appears with its first line, so that it gives nothing away.
pub(super) fn sections(sections: &[Section], timeline: &Timeline) -> Markup {
    let stop = |index: usize| {
        let mut rows = sections[index..].iter().flat_map(|section| &section.rows);
        rows.find_map(|row| timeline.row(row))
            .or(timeline.stop(END))
    };
    html! {
        @for (index, section) in sections.iter().enumerate() {
            @let stop = stop(index).filter(|_| index > 0);
            @if !section.lead.is_empty() { p data-stop=[stop] { (typeset(&section.lead)) } }
            @if !section.rows.is_empty() {
                div.k-rows data-stop=[stop] { (table(section, timeline)) }
            }
        }
    }
}

fn table(section: &Section, timeline: &Timeline) -> Markup {
    let layout = match section.layout {
        Layout::Equations => "k-equations",
        Layout::Table => "k-table",
        Layout::Digits => "k-digits",
    };
    // A rule appears with the line under it.
    let stop = |index: usize| {
        section.rows[index..]
            .iter()
            .find_map(|row| timeline.row(row))
    };
    html! {
        table class=(layout) style={ "--k-length:" (row_length(section)) } {
            @if section.layout == Layout::Table {
                thead { tr {
                    @for column in &section.columns {
                        th class=(class(column.align)) scope="col" { (typeset(&column.heading)) }
                    }
                } }
            }
            tbody {
                @for (index, row) in section.rows.iter().enumerate() {
                    (table_row(section, row, stop(index)))
                }
            }
        }
    }
}

fn table_row(section: &Section, row: &Row, stop: Option<usize>) -> Markup {
    let columns = section.columns.len();
    html! {
        @match row {
            Row::Step(step) => tr data-stop=[stop] data-line=(step.moment) { (cells(section, step)) },
            Row::Rule => tr.k-ruled data-stop=[stop] {
                td colspan=(if section.layout == Layout::Digits { 1 } else { columns }) {}
            },
            Row::Elided(lines) => tr.k-gap data-stop=[stop] {
                td colspan=(columns) { (gap(*lines)) }
            },
        }
    }
}

fn cells(section: &Section, step: &Step) -> Markup {
    html! {
        @for (index, (cell, column)) in step.cells.iter().zip(&section.columns).enumerate() {
            @let indent = (index == 0 && step.depth > 0).then(|| format!("--k-depth:{}", step.depth));
            td class=(class(column.align)) style=[indent] { (typeset(cell)) }
        }
    }
}

fn class(align: Align) -> &'static str {
    match align {
        Align::Left => "k-left",
        Align::Right => "k-right",
        Align::Words => "k-words",
    }
}
