//! al-Khwarizmi's completed square.

use kuttaka::Integer;
use maud::html;

use super::numbers::{IN_PROSE, formula, label, ratio};
use super::shapes::{Area, line, rect, text, upright_text};
use super::{Drawing, Timeline, WIDTH};
use crate::figure::CompletedSquare;

const WHOLE: Area = Area::new(60.0, 26.0, 280.0, 280.0);
/// Neither x nor b/2 takes less of the side than this, so that their labels fit.
const LEAST_SHARE: f64 = 0.25;

/// `numerator / denominator` as a label: a whole number if it is one.
fn fraction(numerator: &Integer, denominator: u8) -> String {
    match numerator.div_rem(&denominator.into()) {
        (whole, rest) if rest.is_zero() => label(&whole, 7),
        _ => format!("{}/{denominator}", label(numerator, 5)),
    }
}

pub(super) fn draw(square: &CompletedSquare, timeline: &Timeline) -> Option<Drawing> {
    let (b, c) = (&square.linear, &square.constant);
    if !b.is_positive() || !c.is_positive() {
        return None;
    }
    // The whole side is √(b²/4 + c), of which b/2 is the strip's.
    let true_share = 1.0 - 1.0 / (1.0 + 4.0 * ratio(c, &b.square())).sqrt();
    let share = true_share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
    let (x, strip) = (WHOLE.width * share, WHOLE.width * (1.0 - share));
    let inner = Area::new(WHOLE.x, WHOLE.y, x, x);
    let right = Area::new(inner.right(), WHOLE.y, strip, x);
    let below = Area::new(WHOLE.x, inner.bottom(), x, strip);
    let corner = Area::new(inner.right(), inner.bottom(), strip, strip);

    let coefficient = |room| {
        if b.is_one() {
            String::new()
        } else {
            label(b, room)
        }
    };
    let half = fraction(b, 2);
    let strip_area = match half.as_str() {
        "1" => "x".to_owned(),
        _ if b.is_odd() => format!("{}x/2", coefficient(5)),
        _ => format!("{half}x"),
    };
    let size = if strip_area.len() > 5 { "k-small" } else { "" };
    let (above, beside, under) = (WHOLE.y - 14.0, WHOLE.x - 14.0, WHOLE.bottom() + 14.0);
    let middle = WHOLE.centre().0;
    let side = format!("x + {half} = {}", formula(&square.side, 9));
    let root = format!("x = {}", formula(&square.root, 9));

    let body = html! {
        (rect("k-tile k-tint1", inner))
        (text("", inner.centre(), "x²"))
        (text("", (inner.centre().0, above), "x"))
        (text("k-end", (beside + 4.0, inner.centre().1), "x"))
        (timeline.at(square.strips_moment, html! {
            @for area in [right, below] {
                (rect("k-tile k-tint2", area))
                (text(size, area.centre(), &strip_area))
            }
            (text("", (right.centre().0, above), &half))
            @if half.len() <= 4 {
                (text("k-end", (beside + 4.0, below.centre().1), &half))
            } @else {
                (upright_text("", (beside, below.centre().1), &half))
            }
        }))
        (timeline.at(square.corner_moment, html! {
            (rect("k-tile k-answer k-added", corner))
            (text(size, corner.centre(), &fraction(&b.square(), 4)))
        }))
        (timeline.at(square.side_moment, html! {
            (line("k-rule", &[(WHOLE.x, under), (WHOLE.right(), under)]))
            @for end in [WHOLE.x, WHOLE.right()] {
                (line("k-rule", &[(end, under - 5.0), (end, under + 5.0)]))
            }
            (text("", (middle, under + 16.0), &side))
        }))
        (timeline.at(square.root_moment, text("k-strong", (middle, under + 40.0), &root)))
    };
    let (coefficient, area) = (coefficient(IN_PROSE), label(c, IN_PROSE));
    let scale = if share == true_share {
        ""
    } else {
        " Not to scale."
    };
    Some(Drawing {
        title: format!("Completing the square for x² + {coefficient}x = {area}"),
        caption: format!(
            "The square x² and the two strips together have area {area}. Adding the dashed corner \
             makes a square of known area, and so of known side.{scale}"
        ),
        width: WIDTH,
        height: under + 54.0,
        body,
    })
}
