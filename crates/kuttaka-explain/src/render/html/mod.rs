//! One self-contained web page: its styles, script and pictures are all inline.
//!
//! The markup is complete without the script, which only hides what lies ahead of the reader.
//! Everything stands in one `.kuttaka` element that has no ids and styles nothing outside itself,
//! so that any number of them can be set into another page.

mod notation;
mod svg;
mod timeline;
mod working;

use maud::{DOCTYPE, Markup, PreEscaped, html};

pub use svg::svg;

use super::{closing, comparison_closing, opening};
use crate::figure::Figure;
use crate::trace::{Section, Text};
use crate::{Comparison, Trace};
use notation::typeset;
use timeline::Timeline;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("stepper.js");
/// Has the browser itself refuse every request that the page might make.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A longer title, in characters, is set smaller.
const LONGEST_HEADLINE: usize = 80;

/// Sets a trace and its figures as a web page that needs no network, in time linear in its size.
///
/// With JavaScript, buttons and the arrow keys step through the working, and the figures follow.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::html(&trace).contains("574 by 252, cut into squares"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn html(trace: &Trace) -> String {
    let timeline = Timeline::of(&trace.sections);
    let content = html! {
        dl { (labelled(&opening(trace))) }
        div {
            (board(&trace.sections, &trace.figures, &timeline))
            dl.k-closing data-stop=[timeline.stop(timeline::END)] {
                (labelled(&closing(trace)))
                @if let Some(result) = trace.unabbreviated_result() {
                    dt { "In full" }
                    dd.k-full { (result) }
                }
            }
            @if !timeline.is_empty() { (controls()) }
        }
        @if !timeline.is_empty() { script { (PreEscaped(SCRIPT)) } }
    };
    page(&trace.title, content)
}

/// Sets a comparison and its growth curves as a web page that needs no network and has no script,
/// in time linear in its size.
///
/// # Examples
/// ```
/// let comparison = kuttaka_explain::compare("fib", &[30.into()], &Default::default())?;
/// assert!(kuttaka_explain::render::comparison_html(&comparison).contains("binet"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn comparison_html(comparison: &Comparison) -> String {
    let table = std::slice::from_ref(&comparison.table);
    let content = html! {
        (board(table, &comparison.figures, &Timeline::default()))
        dl.k-closing { (labelled(&comparison_closing(comparison))) }
    };
    page(&comparison.title, content)
}

fn page(title: &Text, content: Markup) -> String {
    let is_long = title.width() > LONGEST_HEADLINE;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="color-scheme" content="light dark";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) }
                style { "body { margin: 0; } .kuttaka { min-height: 100vh; }" }
            }
            body.k-page {
                article.kuttaka {
                    style { (PreEscaped(svg::STYLE)) (PreEscaped(STYLE)) }
                    div.k-sheet { h1.k-long[is_long] { (typeset(title)) } (content) }
                }
            }
        }
        "\n"
    };
    page.into_string()
}

fn labelled(paragraphs: &[(&str, &Text)]) -> Markup {
    html! { @for (label, text) in paragraphs { dt { (label) } dd { (typeset(text)) } } }
}

/// The working with its figures, which stay in view while the reader steps through it.
fn board(sections: &[Section], figures: &[Figure], timeline: &Timeline) -> Markup {
    let drawn = |figure| svg::captioned(figure, timeline);
    let figures: Vec<Markup> = figures.iter().filter_map(drawn).collect();

    let is_split = !figures.is_empty() && sections.iter().all(working::fits_beside_a_figure);
    let figures = html! {
        @if !figures.is_empty() { div.k-figures { @for figure in figures { (figure) } } }
    };
    let working = html! { div.k-working { (working::sections(sections, timeline)) } };
    html! {
        div.k-board.k-split[is_split] {
            // On a narrow screen, a figure can follow the reader down the lines only from above.
            @if timeline.is_empty() { (working) (figures) } @else { (figures) (working) }
        }
    }
}

/// Hidden until the script has brought them to life.
fn controls() -> Markup {
    html! {
        div.k-controls role="group" aria-label="Step through the working" hidden {
            button type="button" data-move="start" { "Start" }
            button type="button" data-move="back" aria-label="Back" title="Back (←)" { "←" }
            button type="button" data-move="next" aria-label="Next" title="Next (→)" { "→" }
            button type="button" data-move="end" { "End" }
            output {}
        }
    }
}
