//! The sieve's grid being crossed out.

use maud::html;

use super::shapes::{Area, circle, line, rect, text};
use super::{Drawing, END, Timeline, WIDTH};
use crate::figure::{Crossing, SieveGrid};

/// Up to here a row has ten numbers, so that they line up by their last digit.
const ROWS_OF_TEN: u64 = 120;
/// The direction of each stroke through a number. None drawn has more than four prime factors.
const STROKES: [(f64, f64); 4] = [(1.0, -1.0), (1.0, 1.0), (1.3, 0.0), (0.0, 1.3)];

fn tint(prime: u64) -> &'static str {
    match prime {
        2 => "k-tint1",
        3 => "k-tint2",
        5 => "k-tint3",
        7 => "k-tint4",
        _ => "k-answer",
    }
}

pub(super) fn draw(grid: &SieveGrid, timeline: &Timeline) -> Option<Drawing> {
    let last = grid.limit.min(SieveGrid::MAX_SHOWN);
    if last < 2 {
        return None;
    }
    let columns = if last <= ROWS_OF_TEN || grid.odd_only {
        10
    } else {
        14
    };
    // Without the even numbers, 2 takes the place of 1.
    let place = |n: u64| if grid.odd_only { (n - 1) / 2 } else { n - 1 };
    let width = WIDTH / columns as f64;
    let height = width.min(33.0);
    let cell = |n: u64| {
        let (row, column) = (place(n) / columns, place(n) % columns);
        Area::new(column as f64 * width, row as f64 * height, width, height).inset(1.0)
    };
    let numbers = || (2..=last).filter(|n| !grid.odd_only || n % 2 == 1 || *n == 2);
    let size = if columns > 10 { "k-small" } else { "" };

    let body = html! {
        @for n in numbers() {
            @let (area, (x, y)) = (cell(n), cell(n).centre());
            @let crossings: Vec<&Crossing> = grid.crossings.iter().filter(|c| c.number == n).collect();
            @let radius = area.height / 2.0 - 0.5;
            @if let Some(first) = crossings.first() {
                (timeline.at(first.moment, rect(tint(first.prime), area)))
            } @else if let Some(first) = grid.crossings.iter().find(|c| c.prime == n) {
                @let fill = if n * n <= last { tint(n) } else { "k-paper" };
                (timeline.at(first.moment, circle(&format!("k-ring {fill}"), (x, y), radius)))
            } @else {
                (timeline.at(END, circle("k-ring k-paper", (x, y), radius)))
            }
            @for (crossing, (across, down)) in crossings.iter().zip(STROKES) {
                @let (dx, dy) = (across * radius * 0.7, down * radius * 0.7);
                (timeline.at(crossing.moment, line("k-strike", &[(x - dx, y - dy), (x + dx, y + dy)])))
            }
            (text(size, (x, y), &n.to_string()))
        }
    };
    let mut caption = String::from(
        "Each stroke is one crossing-out, and a number takes the tint of the first prime to cross \
         it. The ringed numbers are never crossed out: they are the primes.",
    );
    if last < grid.limit {
        caption += &format!(" Only the numbers up to {last} are drawn.");
    }
    Some(Drawing {
        title: format!("The sieve up to {}", grid.limit),
        caption,
        width: WIDTH,
        height: cell(numbers().next_back()?).bottom() + 2.0,
        body,
    })
}
