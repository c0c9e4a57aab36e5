//! The SVG elements that drawings are made of. The origin is at the top left.

use maud::{Markup, html};

pub(super) type Point = (f64, f64);

/// The width of a digit of `k-small` text in the widest of the common fonts.
pub(super) const SMALL_DIGIT: f64 = 7.6;

#[derive(Clone, Copy)]
pub(super) struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    pub fn right(self) -> f64 {
        self.x + self.width
    }

    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub fn centre(self) -> Point {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// The point at these shares of the width and the height, from the bottom left.
    pub fn point(self, across: f64, up: f64) -> Point {
        (
            self.x + across * self.width,
            self.bottom() - up * self.height,
        )
    }

    pub fn inset(self, margin: f64) -> Self {
        let (width, height) = (self.width - 2.0 * margin, self.height - 2.0 * margin);
        Self::new(self.x + margin, self.y + margin, width, height)
    }
}

/// A coordinate to a tenth of a unit, which keeps the output short.
pub(super) fn round(value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * 10.0).round() / 10.0 + 0.0
}

/// An upper estimate of the width of `k-small` text.
pub(super) fn small_width(text: &str) -> f64 {
    let digits = |c| match c {
        ' ' => 0.5,
        '…' | '×' | '=' | '−' | '+' | '≡' => 1.5,
        _ => 1.0,
    };
    text.chars().map(digits).sum::<f64>() * SMALL_DIGIT
}

pub(super) fn rect(class: &str, area: Area) -> Markup {
    html! {
        rect class=(class) x=(round(area.x)) y=(round(area.y))
            width=(round(area.width)) height=(round(area.height)) {}
    }
}

pub(super) fn circle(class: &str, (x, y): Point, radius: f64) -> Markup {
    html! { circle class=(class) cx=(round(x)) cy=(round(y)) r=(round(radius)) {} }
}

/// Straight lines from point to point.
pub(super) fn line(class: &str, points: &[Point]) -> Markup {
    let pair = |&(x, y): &Point| format!("{},{}", round(x), round(y));
    let points: Vec<_> = points.iter().map(pair).collect();
    html! { polyline class=(class) points=(points.join(" ")) {} }
}

/// Text centred on a point, unless its class is `k-start` or `k-end`.
pub(super) fn text(class: &str, (x, y): Point, content: &str) -> Markup {
    let class = (!class.is_empty()).then_some(class);
    html! { text class=[class] x=(round(x)) y=(round(y)) dy=".35em" { (content) } }
}

/// Text that reads upwards.
pub(super) fn upright_text(class: &str, (x, y): Point, content: &str) -> Markup {
    let turn = format!("translate({} {}) rotate(-90)", round(x), round(y));
    html! { g transform=(turn) { (text(class, (0.0, 0.0), content)) } }
}
