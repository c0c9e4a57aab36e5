//! The Chinese remainder theorem's grid: x stands in row x mod m and column x mod n.

use kuttaka::{Bezout, Integer, xgcd};
use maud::html;

use super::numbers::{IN_PROSE, label};
use super::shapes::{Area, rect, small_width, text, upright_text};
use super::{Drawing, Timeline, WIDTH};
use crate::figure::{GridLine, ResidueGrid};

const LABEL_ROOM: usize = 9;
const TOP: f64 = 46.0;
const AXIS_ROOM: f64 = 26.0;

/// At most `count` consecutive residues around the class's own, and the place of that one.
fn window(class: &GridLine, count: u64) -> (Vec<Integer>, usize) {
    let count = u64::try_from(&class.modulus).map_or(count, |modulus| modulus.min(count));
    let first = (&class.residue - count / 2).clamp(Integer::ZERO, &class.modulus - count);
    let place = usize::try_from(&class.residue - &first).expect("the window holds the residue");
    ((0..count).map(|offset| &first + offset).collect(), place)
}

pub(super) fn draw(grid: &ResidueGrid, timeline: &Timeline) -> Option<Drawing> {
    let ResidueGrid { row, column } = grid;
    if [row, column]
        .iter()
        .any(|c| c.residue.is_negative() || c.residue >= c.modulus)
    {
        return None;
    }
    let (m, n) = (&row.modulus, &column.modulus);
    let Bezout {
        gcd, x: inverse, ..
    } = xgcd(m, n);
    let period = n.div_floor(&gcd);
    let entry = |i: &Integer, j: &Integer| {
        let (steps, rest) = (j - i).div_rem(&gcd);
        rest.is_zero()
            .then(|| i + m * (steps * &inverse).rem_floor(&period))
    };

    let room_below = |bound: &Integer| small_width(&label(&(bound - 1u8), LABEL_ROOM)) + 4.0;
    let left = AXIS_ROOM + room_below(m) + 4.0;
    let fitting = ((WIDTH - 2.0 - left) / room_below(&(m * &period))) as u64;
    let (columns, chosen_column) = window(column, fitting.min(ResidueGrid::MAX_MODULUS));
    let tallest = if *m > ResidueGrid::MAX_MODULUS {
        7
    } else {
        ResidueGrid::MAX_MODULUS
    };
    let (rows, chosen_row) = window(row, tallest);
    let widest = room_below(&(m * &period)).max(44.0);
    let width = widest.min((WIDTH - 2.0 - left) / columns.len() as f64);
    let height = width.min(if rows.len() > 7 { 28.0 } else { 38.0 });
    let (across, down) = (width * columns.len() as f64, height * rows.len() as f64);
    let margin = (WIDTH - left - across) / 2.0;
    let table = Area::new(margin + left, TOP, across, down);
    let cell = |i: usize, j: usize| {
        Area::new(
            table.x + j as f64 * width,
            TOP + i as f64 * height,
            width,
            height,
        )
    };
    let crossing = cell(chosen_row, chosen_column);
    let solution = entry(&row.residue, &column.residue);
    let mark = if solution.is_some() {
        "k-outline k-answer"
    } else {
        "k-outline k-paper"
    };
    let axis = |modulus| format!("x mod {}", label(modulus, LABEL_ROOM));

    let body = html! {
        (timeline.at(row.moment, rect("k-tint1", Area { y: crossing.y, height, ..table })))
        (timeline.at(column.moment, rect("k-tint2", Area { x: crossing.x, width, ..table })))
        (text("", (table.centre().0, 10.0), &axis(n)))
        (upright_text("", (margin + 10.0, table.centre().1), &axis(m)))
        @for (j, residue) in columns.iter().enumerate() {
            (text("k-small k-muted", (cell(0, j).centre().0, TOP - 11.0), &label(residue, LABEL_ROOM)))
        }
        @for (i, residue) in rows.iter().enumerate() {
            @let beside = (table.x - 7.0, cell(i, 0).centre().1);
            (text("k-small k-muted k-end", beside, &label(residue, LABEL_ROOM)))
            @for j in 0..columns.len() { (rect("k-cell", cell(i, j))) }
        }
        (timeline.at(row.moment.max(column.moment), rect(mark, crossing)))
        @for (i, row_residue) in rows.iter().enumerate() {
            @for (j, column_residue) in columns.iter().enumerate() {
                @if let Some(x) = entry(row_residue, column_residue) {
                    (text("k-small", cell(i, j).centre(), &label(&x, LABEL_ROOM)))
                }
            }
        }
    };
    let prose = |n: &Integer| label(n, IN_PROSE);
    let mut caption = format!(
        "Each x below {} has a cell of its own. Row {} meets column {} ",
        prose(&(m * &period)),
        prose(&row.residue),
        prose(&column.residue),
    );
    caption += &match solution {
        Some(x) => format!("at {}.", prose(&x)),
        None => "in an empty cell, so there is no solution.".to_owned(),
    };
    if !gcd.is_one() {
        caption += &format!(
            " A cell is empty unless its residues agree modulo {}.",
            prose(&gcd)
        );
    }
    if *m > rows.len() || *n > columns.len() {
        caption += " Only the cells near the crossing are drawn.";
    }
    Some(Drawing {
        title: format!("Residues modulo {} and {}", prose(m), prose(n)),
        caption,
        width: WIDTH,
        height: table
            .bottom()
            .max(table.centre().1 + small_width(&axis(m)) * 0.6)
            + 4.0,
        body,
    })
}
