//! What is written, whatever a browser makes of it.

use kuttaka_explain::figure::Figure;
use kuttaka_explain::render;
use kuttaka_explain::trace::Row;

use crate::{comparison, outline, page, trace};

#[test]
fn the_page_of_euclid_is_as_recorded() {
    insta::assert_snapshot!("page", outline(&page("gcd remainder 574 252")));
}

#[test]
fn a_page_of_column_arithmetic_is_as_recorded() {
    insta::assert_snapshot!("digits", outline(&page("div school 1234 56")));
}

#[test]
fn the_page_of_a_comparison_is_as_recorded() {
    let mut comparison = comparison("pow 3 13 7");
    for row in &mut comparison.table.rows {
        if let Row::Step(step) = row {
            *step.cells.last_mut().unwrap() = "(time)".into();
        }
    }
    insta::assert_snapshot!("comparison", outline(&render::comparison_html(&comparison)));
}

#[test]
fn the_picture_in_the_readme_is_what_the_code_draws() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/images/euclid.svg");
    let drawn = render::svg(&trace("gcd remainder 574 252").figures[0]).unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path, &drawn).unwrap();
    }
    let kept = std::fs::read_to_string(path).unwrap();
    assert!(
        kept == drawn,
        "{path} is stale: INSTA_UPDATE=always redraws it"
    );
}

#[test]
fn text_that_looks_like_markup_stays_text() {
    const TEXT: &str = "</title><q a=\"&\">";
    let Some(Figure::Growth(mut chart)) = comparison("xgcd 6 4").figures.pop() else {
        panic!("no chart")
    };
    (chart.x_label, chart.y_label) = (TEXT.into(), TEXT.into());
    chart.curves[0].name = TEXT.into();
    let chart = Figure::Growth(chart);
    let mut trace = trace("gcd remainder 574 252");
    trace.title = TEXT.into();
    trace.sections[0].lead = TEXT.into();
    trace.notes.push(TEXT.into());
    trace.figures.push(chart.clone());
    for markup in [render::html(&trace), render::svg(&chart).unwrap()] {
        assert!(markup.contains("&lt;/title&gt;&lt;q a=&quot;&amp;&quot;&gt;"));
        assert!(!markup.contains("<q"));
    }
}
