//! Euclid's step counts for all small pairs, with the golden-ratio ridges.

use std::collections::BTreeMap;
use std::fmt::Write;

use maud::{Markup, html};

use super::scale::{Scale, axes};
use super::shapes::{Area, Point, circle, line, rect, text};
use super::{Drawing, Timeline, WIDTH};
use crate::figure::HeatMap;

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
/// No lower count gets the full colour, so that a tiny map is not one dark block.
const LEAST_FULL_COUNT: u8 = 4;
const PLOT: Area = Area::new(46.0, 22.0, 300.0, 300.0);
const KEY_Y: f64 = PLOT.y + PLOT.height + 50.0;

/// For each count, a path whose stroke covers its cells, in units of a cell. One path for each
/// count, with relative moves, is a tenth the size of one element for each cell.
fn paths(rows: std::slice::Chunks<u8>) -> BTreeMap<u8, String> {
    let mut pens = BTreeMap::new();
    for (y, row) in (0i64..).zip(rows) {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let (path, pen) = pens
                .entry(run[0])
                .or_insert((String::from("M0 .5"), (0, 0)));
            let length = run.len() as i64;
            write!(path, "m{} {}h{length}", x - pen.0, y - pen.1).expect("a String takes any text");
            x += length;
            *pen = (x, y);
        }
    }
    pens.into_iter()
        .map(|(count, (path, _))| (count, path))
        .collect()
}

fn locate(scale: &Scale, (a, b): Point) -> Point {
    PLOT.point(scale.share(a), scale.share(b))
}

/// The line along which one number is φ times the other, and its mirror image.
fn ridges(scale: &Scale, size: f64) -> Markup {
    let (near, far) = (0.5, size + 0.5);
    let [start, left] =
        [(near * GOLDEN_RATIO, near), (near, near * GOLDEN_RATIO)].map(|pair| locate(scale, pair));
    let [right, top] =
        [(far, far / GOLDEN_RATIO), (far / GOLDEN_RATIO, far)].map(|pair| locate(scale, pair));
    html! {
        (line("k-ridge", &[start, right]))
        (line("k-ridge", &[left, top]))
        (text("k-small k-start", (right.0 + 7.0, right.1), "a = φb"))
        (text("k-small", (top.0, top.1 - 11.0), "b = φa"))
    }
}

pub(super) fn draw(map: &HeatMap, timeline: &Timeline) -> Option<Drawing> {
    let (size, side) = (map.size, map.size as usize);
    if !(1..=HeatMap::MAX_SIZE).contains(&size) || map.divisions.len() != side * side {
        return None;
    }
    let paths = paths(map.divisions.chunks(side));
    let most = *paths.keys().next_back()?;
    // Most pairs take a middling count, so squaring keeps them pale and lets the ridges stand out.
    let strength = |count: u8| {
        let share = f64::from(count) / f64::from(most.max(LEAST_FULL_COUNT));
        format!("{:.2}", 0.03 + 0.97 * share * share)
    };
    let cell = PLOT.width / f64::from(size);
    let to_cells = format!(
        "translate({} {}) scale({cell:.4} -{cell:.4})",
        PLOT.x,
        PLOT.bottom()
    );
    let scale = Scale::linear(0.5, f64::from(size) + 0.5);
    let swatch = (220.0 / paths.len() as f64).min(24.0);
    let marks = map
        .marks
        .iter()
        .filter(|(a, b, _)| [a, b].iter().all(|n| (1..=size).contains(n)));

    let body = html! {
        g.k-heat transform=(to_cells) {
            @for (&count, path) in &paths { path opacity=(strength(count)) d=(path) {} }
        }
        (axes(PLOT, (&scale, "a"), (&scale, "b"), 0.0))
        (ridges(&scale, size.into()))
        @for &(a, b, moment) in marks.clone() {
            @let centre = locate(&scale, (a.into(), b.into()));
            @let radius = (cell * 0.4).max(5.0);
            (timeline.at(moment, html! {
                (circle("k-halo", centre, radius))
                (circle("k-outline", centre, radius))
            }))
        }
        (text("k-small k-end", (PLOT.x + 66.0, KEY_Y + 6.0), "divisions"))
        @for (index, &count) in paths.keys().enumerate() {
            @let area = Area::new(PLOT.x + 74.0 + index as f64 * swatch, KEY_Y, swatch, 12.0);
            g opacity=(strength(count)) { (rect("k-swatch", area)) }
            (text("k-small k-muted", (area.centre().0, KEY_Y + 23.0), &count.to_string()))
        }
    };
    let rings = if marks.count() > 0 {
        " Rings mark the pairs in the working."
    } else {
        ""
    };
    Some(Drawing {
        title: format!("Euclid’s divisions for every pair up to {size}"),
        caption: format!(
            "The stronger the colour, the more divisions. The slowest pairs lie along the dashed \
             lines, where one number is φ = 1.618… times the other.{rings}"
        ),
        width: WIDTH,
        height: KEY_Y + 34.0,
        body,
    })
}
