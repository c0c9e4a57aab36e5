//! Curves of cost against size, told apart by marker as well as by colour.

use maud::{Markup, html};

use super::numbers::shortened;
use super::scale::{Scale, axes};
use super::shapes::{Area, Point, line, round, small_width, text};
use super::{Drawing, WIDTH};
use crate::figure::{Curve, GrowthChart};

const PLOT: Area = Area::new(70.0, 10.0, WIDTH - 92.0, 230.0);
/// Values that span a greater ratio get a logarithmic axis.
const LINEAR_SPAN: f64 = 200.0;
/// Sizes that span a greater ratio are out of an exponential cost's reach.
const MANY_SIZES: f64 = 15.0;
const KEY_LINE: f64 = 20.0;
const KEY_SAMPLE: f64 = 26.0;
/// A longer curve has markers on only some of its points.
const MOST_MARKERS: usize = 12;
/// Paths from a marker's centre: a disc, a square, a triangle, a diamond, a cross, a triangle on
/// its point, and a plus.
const MARKERS: [&str; GrowthChart::MAX_CURVES] = [
    "m-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0z",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-3.8l3.5 6h-7z",
    "m0-4l3.5 4-3.5 4-3.5-4z",
    "m-3-3l6 6m0-6l-6 6",
    "m0 3.8l3.5-6h-7z",
    "m-4 0h8m-4-4v8",
];

fn points(curve: &Curve) -> impl Iterator<Item = Point> + Clone {
    let is_drawable = |value: f64| value.is_finite() && value >= 0.0;
    curve
        .points
        .iter()
        .copied()
        .filter(move |&(x, y)| is_drawable(x) && is_drawable(y))
}

fn series(index: usize, path: &[Point], marked: impl IntoIterator<Item = Point>) -> Markup {
    let marker = |(x, y): Point| format!("M{} {}{}", round(x), round(y), MARKERS[index]);
    html! {
        g class={ "k-series k-series" (index + 1) } {
            (line("k-curve", path))
            path d=(marked.into_iter().map(marker).collect::<String>()) {}
        }
    }
}

pub(super) fn draw(chart: &GrowthChart) -> Option<Drawing> {
    let drawable = chart
        .curves
        .iter()
        .filter(|curve| points(curve).next().is_some());
    let curves: Vec<_> = drawable.take(GrowthChart::MAX_CURVES).collect();
    if curves.is_empty() {
        return None;
    }
    let all = curves.iter().flat_map(|curve| points(curve));
    let up = Scale::fitting(all.clone().map(|(_, y)| y), LINEAR_SPAN);
    // A cost that can be followed over many sizes is a power, and two logarithms show which.
    let span = if up.is_logarithmic {
        MANY_SIZES
    } else {
        LINEAR_SPAN
    };
    let across = Scale::fitting(all.map(|(x, _)| x), span);
    let locate = |(x, y)| PLOT.point(across.share(x), up.share(y));

    let (x_label, y_label) = (shortened(&chart.x_label, 45), shortened(&chart.y_label, 33));
    let mut parts = vec![axes(PLOT, (&across, &x_label), (&up, &y_label), PLOT.width)];
    let (mut x, mut y) = (PLOT.x, PLOT.bottom() + 58.0);
    for (index, curve) in curves.iter().enumerate() {
        let path: Vec<_> = points(curve).map(locate).collect();
        let marked = path
            .iter()
            .copied()
            .rev()
            .step_by(path.len().div_ceil(MOST_MARKERS));
        parts.push(series(index, &path, marked));

        let name = shortened(&curve.name, 39);
        let width = KEY_SAMPLE + 6.0 + small_width(&name);
        if x > PLOT.x && x + width > WIDTH {
            (x, y) = (PLOT.x, y + KEY_LINE);
        }
        let middle = (x + KEY_SAMPLE / 2.0, y);
        parts.push(series(index, &[(x, y), (x + KEY_SAMPLE, y)], [middle]));
        parts.push(text("k-small k-start", (x + KEY_SAMPLE + 6.0, y), &name));
        x += width + 8.0;
    }
    let caption = match (across.is_logarithmic, up.is_logarithmic) {
        (false, false) => "Both axes are linear.",
        (false, true) => "The vertical axis is logarithmic: a straight rise is exponential growth.",
        (true, false) => {
            "The horizontal axis is logarithmic: a straight rise is logarithmic growth."
        }
        (true, true) => {
            "Both axes are logarithmic: a straight rise is a power, with its exponent as the slope."
        }
    };
    Some(Drawing {
        title: format!("Growth of {} with {}", chart.y_label, chart.x_label),
        caption: caption.to_owned(),
        width: WIDTH,
        height: y + 12.0,
        body: html! { @for part in parts { (part) } },
    })
}
