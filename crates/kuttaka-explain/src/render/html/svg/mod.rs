//! Figures as SVG. This file picks the drawing; each sibling draws one kind.
//!
//! A drawing is about [`WIDTH`] units across, so that a unit is roughly a pixel on a phone. It
//! takes its colours from classes in `figure.css`, and has no ids, so any number can share a page.

mod growth;
mod heat_map;
mod numbers;
mod rectangle;
mod residues;
mod scale;
mod shapes;
mod sieve;
mod square;
mod tree;

use maud::{Markup, PreEscaped, html};

use super::timeline::{END, Timeline};
use crate::figure::Figure;
use shapes::{Area, rect, round};

pub(super) const STYLE: &str = include_str!("figure.css");

const WIDTH: f64 = 400.0;

struct Drawing {
    title: String,
    /// How to read the picture, and what it leaves out.
    caption: String,
    width: f64,
    height: f64,
    body: Markup,
}

/// `None` when there is nothing to show, as for a rectangle with a side of 0.
fn draw(figure: &Figure, timeline: &Timeline) -> Option<Drawing> {
    match figure {
        Figure::Rectangle(rectangle) => rectangle::draw(rectangle, timeline),
        Figure::Sieve(grid) => sieve::draw(grid, timeline),
        Figure::Square(square) => square::draw(square, timeline),
        Figure::Tree(tree) => tree::draw(tree, timeline),
        Figure::Residues(grid) => residues::draw(grid, timeline),
        Figure::HeatMap(map) => heat_map::draw(map, timeline),
        Figure::Growth(chart) => growth::draw(chart),
    }
}

/// The figure with its caption, for a page that carries [`STYLE`].
pub(super) fn captioned(figure: &Figure, timeline: &Timeline) -> Option<Markup> {
    let drawing = draw(figure, timeline)?;
    let view = format!("0 0 {} {}", round(drawing.width), round(drawing.height));
    // A tree is too tall to shrink into the room above the lines, so stepping pans over it.
    let class = matches!(figure, Figure::Tree(_)).then_some("k-panned");
    Some(html! {
        figure class=[class] {
            svg.k-drawing role="img" viewBox=(view) {
                title { (drawing.title) }
                (drawing.body)
            }
            figcaption { b { (drawing.title) "." } " " (drawing.caption) }
        }
    })
}

/// The finished figure as an SVG file, or `None` if it has nothing to show.
///
/// It follows the reader's light or dark scheme and brings its own background, so it is legible on
/// any page. Costs a few divisions of the figure's numbers for each part drawn.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sieve::square(&30.into(), &Default::default())?;
/// let file = kuttaka_explain::render::svg(&trace.figures[0]).unwrap();
/// assert!(file.contains("<title>The sieve up to 30</title>"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn svg(figure: &Figure) -> Option<String> {
    const MARGIN: f64 = 12.0;
    const PIXELS_PER_UNIT: f64 = 1.25;

    let drawing = draw(figure, &Timeline::default())?;
    let sheet = Area::new(0.0, 0.0, drawing.width, drawing.height).inset(-MARGIN);
    let view = [sheet.x, sheet.y, sheet.width, sheet.height].map(|n| round(n).to_string());
    let file = html! {
        svg.kuttaka xmlns="http://www.w3.org/2000/svg" role="img" viewBox=(view.join(" "))
            width=(round(sheet.width * PIXELS_PER_UNIT))
            height=(round(sheet.height * PIXELS_PER_UNIT))
        {
            title { (drawing.title) }
            desc { (drawing.caption) }
            style { (PreEscaped(STYLE)) }
            g.k-drawing { (rect("k-paper", sheet)) (drawing.body) }
        }
        "\n"
    };
    Some(file.into_string())
}
