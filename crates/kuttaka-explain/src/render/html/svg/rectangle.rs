//! Euclid's rectangle cut into squares.
//!
//! Squares come off the left and the top, so what is left always keeps the bottom right corner.
//! When the squares grow too small to label, a further panel enlarges that corner.

use kuttaka::Integer;
use maud::{Markup, html};

use super::numbers::{IN_PROSE, label, ratio};
use super::shapes::{Area, line, rect, small_width, text, upright_text};
use super::{Drawing, Timeline, WIDTH};
use crate::figure::{Cut, Rectangle};

const MAX_PANELS: usize = 3;
/// The room for the first panel, inside its two dimensions.
const FIRST_PANEL: Area = Area::new(24.0, 24.0, WIDTH - 26.0, 230.0);
const ENLARGED_HEIGHT: f64 = 120.0;
/// The lines that lead from a corner to its enlargement.
const GUIDE_HEIGHT: f64 = 24.0;
/// A smaller square is enlarged.
const LEGIBLE_SIDE: f64 = 24.0;
/// Smaller squares merge into a band.
const VISIBLE_SIDE: f64 = 2.5;
/// A strip of more squares is broken: it keeps `HEAD` and `TAIL` of them, either side of a gap.
const LONGEST_STRIP: u8 = 12;
const HEAD: u8 = 3;
const TAIL: u8 = 2;
/// The gap's length, in squares.
const GAP: f64 = 2.0;

/// A cut, with the sides of the rectangle that it is made in.
struct Stage<'a> {
    cut: &'a Cut,
    long: Integer,
    short: Integer,
    /// Whether the long side is vertical in the first panel.
    upright: bool,
    tint: &'static str,
}

/// The cuts in order, as far as each fits what the earlier ones left.
fn stages(rectangle: &Rectangle) -> Vec<Stage<'_>> {
    let mut long = (&rectangle.width).max(&rectangle.height).clone();
    let mut short = (&rectangle.width).min(&rectangle.height).clone();
    let mut turns = 0;
    let mut stages = Vec::new();
    let cuts = rectangle.cuts.iter().take(Rectangle::MAX_CUTS);
    for cut in cuts.filter(|cut| cut.count.is_positive()) {
        let rest = &long - &cut.side * &cut.count;
        if cut.side != short || !short.is_positive() || rest.is_negative() {
            break;
        }
        let tint = match long.is_multiple_of(&short) {
            true => "k-tile k-answer",
            false => ["k-tile k-tint1", "k-tile k-tint2", "k-tile k-tint3"][turns % 3],
        };
        let upright = turns % 2 == 1;
        stages.push(Stage {
            cut,
            long,
            short: short.clone(),
            upright,
            tint,
        });
        long = rest;
        if long < short {
            (long, short) = (short, long);
            turns += 1;
        }
    }
    stages
}

/// One view of what is left at some stage, with its long side across.
struct Panel<'a> {
    first: &'a Stage<'a>,
    area: Area,
    broken: bool,
}

impl<'a> Panel<'a> {
    /// As large as fits `room`.
    fn new(first: &'a Stage<'a>, room: Area) -> Self {
        let (squares, rest) = first.long.div_rem(&first.short);
        let broken = squares > LONGEST_STRIP;
        let aspect = match broken {
            true => f64::from(HEAD + TAIL) + GAP + ratio(&rest, &first.short),
            false => ratio(&first.long, &first.short),
        };
        let height = room.height.min(room.width / aspect);
        let area = Area::new(
            room.x + (room.width - height * aspect) / 2.0,
            room.y,
            height * aspect,
            height,
        );
        Self {
            first,
            area,
            broken,
        }
    }

    fn length(&self, length: &Integer) -> f64 {
        ratio(length, &self.first.short) * self.area.height
    }

    /// Where the rectangle of `stage` lies, for a stage past any break.
    fn corner(&self, stage: &Stage) -> Area {
        let (mut width, mut height) = (self.length(&stage.long), self.length(&stage.short));
        if stage.upright != self.first.upright {
            (width, height) = (height, width);
        }
        Area::new(
            self.area.right() - width,
            self.area.bottom() - height,
            width,
            height,
        )
    }

    fn squares(&self, stage: &Stage) -> Markup {
        if self.broken && stage.short == self.first.short {
            return self.broken_strip(stage);
        }
        let (corner, side) = (self.corner(stage), self.length(&stage.short));
        let along = |start: f64, length: f64| match stage.upright == self.first.upright {
            true => Area::new(corner.x + start, corner.y, length, side),
            false => Area::new(corner.x, corner.y + start, side, length),
        };
        if side < VISIBLE_SIDE {
            let band = self.length(&(&stage.short * &stage.cut.count));
            return html! { @if band >= 1.0 { (rect(stage.tint, along(0.0, band))) } };
        }
        let count = u32::try_from(&stage.cut.count).expect("visible squares are few");
        html! { @for index in 0..count { (square(stage, along(f64::from(index) * side, side))) } }
    }

    /// The share of a broken strip that `stage` cuts; subtraction may cut it in several stages.
    fn broken_strip(&self, stage: &Stage) -> Markup {
        let Area {
            x, y, height: side, ..
        } = self.area;
        let total = self.first.long.div_floor(&stage.short);
        let start = &total - stage.long.div_floor(&stage.short);
        let taken = start.clone()..start + &stage.cut.count;
        let place = |slot: f64, length: f64| Area::new(x + slot * side, y, length * side, side);
        let gap = place(HEAD.into(), GAP);
        let (middle, level) = gap.centre();
        html! {
            @for slot in (0..HEAD).filter(|&slot| taken.contains(&Integer::from(slot))) {
                (square(stage, place(slot.into(), 1.0)))
            }
            @for slot in (0..TAIL).filter(|&slot| taken.contains(&(&total - TAIL + slot))) {
                (square(stage, place(f64::from(HEAD + slot) + GAP, 1.0)))
            }
            @if taken.contains(&Integer::from(HEAD)) {
                (text("k-small", (middle, level - 8.0), &label(&(&total - HEAD - TAIL), 9)))
                (text("k-small k-muted", (middle, level + 8.0), "more"))
            }
        }
    }

    fn outline(&self) -> Markup {
        let (area, side) = (self.area, self.area.height);
        if !self.broken {
            return rect("k-outline", area);
        }
        let (top, bottom) = (area.y, area.bottom());
        let gap_start = area.x + f64::from(HEAD) * side;
        let gap_end = gap_start + GAP * side;
        html! {
            @for (open, shut) in [(gap_start, area.x), (gap_end, area.right())] {
                (line("k-outline", &[(open, top), (shut, top), (shut, bottom), (open, bottom)]))
            }
            @for y in [top, bottom] { (line("k-guide", &[(gap_start, y), (gap_end, y)])) }
        }
    }

    /// The stage at which to enlarge, if any: that of the first square too small to label, or the
    /// one before if that saves turning the picture.
    fn enlargement(&self, stages: &[Stage]) -> Option<usize> {
        let is_later = |stage: &Stage| stage.short != self.first.short;
        let is_small = |stage: &Stage| is_later(stage) && self.length(&stage.short) < LEGIBLE_SIDE;
        let is_labelled = |stage: &Stage| side_label(stage, self.length(&stage.short)).is_some();
        if stages.iter().all(is_labelled) {
            return None;
        }
        let small = stages.iter().position(is_small)?;
        let unturned = stages[..=small]
            .iter()
            .rposition(|s| s.upright == self.first.upright)?;
        let start = stages
            .iter()
            .position(|s| s.short == stages[unturned].short)?;
        let worthwhile = self.length(&stages[start].short) < ENLARGED_HEIGHT / 2.0;
        Some(if is_later(&stages[start]) && worthwhile {
            start
        } else {
            small
        })
    }
}

/// The longest label that fits a square of this `width`, if any does.
fn side_label(stage: &Stage, width: f64) -> Option<String> {
    let mut labels = [15, 11, 7]
        .into_iter()
        .map(|room| label(&stage.short, room));
    labels.find(|side| small_width(side).max(12.0) + 2.0 <= width)
}

fn square(stage: &Stage, area: Area) -> Markup {
    html! {
        (rect(stage.tint, area))
        @if let Some(side) = side_label(stage, area.width) {
            @let is_roomy = area.width > 1.5 * small_width(&side) + 20.0;
            (text(if is_roomy { "" } else { "k-small" }, area.centre(), &side))
        }
    }
}

/// The frame of an enlarged panel, with lines back to the corner that it shows.
fn enlarged_frame(panel: &Panel, source: &Panel) -> Markup {
    let (corner, area) = (source.corner(panel.first), panel.area);
    let (long, short) = (label(&panel.first.long, 11), label(&panel.first.short, 11));
    let turned = if panel.first.upright == source.first.upright {
        ""
    } else {
        " and turned"
    };
    let note = format!("{long} × {short}, enlarged{turned}");
    html! {
        (line("k-guide", &[(corner.x, area.y - GUIDE_HEIGHT), (area.x, area.y)]))
        (line("k-guide", &[(corner.right(), area.y - GUIDE_HEIGHT), (area.right(), area.y)]))
        (panel.outline())
        (text("k-small k-muted k-end", (area.right(), area.bottom() + 12.0), &note))
    }
}

pub(super) fn draw(rectangle: &Rectangle, timeline: &Timeline) -> Option<Drawing> {
    let stages = stages(rectangle);
    let mut rest = &stages[..];
    let mut panel = Panel::new(rest.first()?, FIRST_PANEL);
    let Stage { long, short, .. } = panel.first;
    let (area, middle) = (panel.area, panel.area.centre());
    let mut parts = vec![html! {
        (text("", (middle.0, area.y - 13.0), &label(long, 31)))
        @match label(short, if area.height > 120.0 { 13 } else { 7 }) {
            side if side.len() <= 2 => (text("k-end", (area.x - 5.0, middle.1), &side)),
            side => (upright_text("", (area.x - 13.0, middle.1), &side)),
        }
        (panel.outline())
    }];
    let mut height = area.bottom() + 2.0;
    let mut is_complete = false;
    for count in 1..=MAX_PANELS {
        let seen = rest.iter().filter(|stage| panel.length(&stage.long) >= 1.0);
        parts.extend(seen.map(|stage| timeline.at(stage.cut.moment, panel.squares(stage))));
        let next = panel.enlargement(rest);
        let last = stages.last()?;
        is_complete =
            last.long.is_multiple_of(&last.short) && panel.length(&last.short) >= VISIBLE_SIDE;
        let Some(next) = next.filter(|_| count < MAX_PANELS) else {
            break;
        };
        let top = height + GUIDE_HEIGHT;
        let room = Area::new(FIRST_PANEL.x, top, FIRST_PANEL.width, ENLARGED_HEIGHT);
        let mut enlarged = Panel::new(&rest[next], room);
        enlarged.area.x = (panel.area.right() - enlarged.area.width).max(room.x);
        parts.push(timeline.at(rest[next].cut.moment, enlarged_frame(&enlarged, &panel)));
        (panel, rest) = (enlarged, &rest[next..]);
        height = panel.area.bottom() + 20.0;
    }
    let ending = match is_complete {
        true => "The last square fits exactly, so it tiles all the others: its side is the gcd.",
        false => "The last squares are too small to draw; the side of the very last is the gcd.",
    };
    Some(Drawing {
        title: format!(
            "{} by {}, cut into squares",
            label(long, IN_PROSE),
            label(short, IN_PROSE)
        ),
        caption: format!("Cut off the largest squares that fit, and go on with the rest. {ending}"),
        width: WIDTH,
        // The label of a thin strip's side reaches below it.
        height: height.max(middle.1 + 36.0),
        body: html! { @for part in parts { (part) } },
    })
}
