//! Stepping through a page in a browser.

use serde_json::json;

use crate::chromium::{Chromium, DESKTOP, PHONE};
use crate::page;

const LINES: [&str; 5] = [
    "574= 2·252 + 70",
    "252= 3·70 + 42",
    "70= 1·42 + 28",
    "42= 1·28 + 14",
    "28= 2·14 + 0",
];

fn euclid() -> Chromium {
    let mut browser = Chromium::start();
    browser.resize(DESKTOP);
    browser.open(&page("gcd remainder 574 252"));
    browser
}

/// Each quotient (2, 3, 1, 1, 2) adds as many squares, and the last three are also drawn enlarged.
#[track_caller]
fn assert_shows(browser: &mut Chromium, lines: usize, has_result: bool) {
    assert_eq!(browser.visible("tr"), LINES[..lines]);
    assert_eq!(browser.visible(".k-tile").len(), [0, 2, 5, 7, 9, 13][lines]);
    assert_eq!(browser.visible(".k-closing").len(), usize::from(has_result));
}

#[test]
#[ignore = "needs Chromium"]
fn arrow_keys_step_the_lines_and_the_figure_together() {
    let mut browser = euclid();
    assert_shows(&mut browser, 5, true);
    for lines in 1..=5 {
        browser.press("ArrowRight");
        assert_shows(&mut browser, lines, false);
        assert_eq!(browser.visible(".k-current"), [LINES[lines - 1]]);
        assert_eq!(browser.visible("output"), [format!("Line {lines}")]);
    }
    for _ in 0..2 {
        browser.press("ArrowRight");
        assert_shows(&mut browser, 5, true);
    }
    for lines in [5, 4, 3, 2, 1, 0, 0] {
        browser.press("ArrowLeft");
        assert_shows(&mut browser, lines, false);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn buttons_step_on_a_desktop_and_on_a_phone() {
    let mut browser = euclid();
    for screen in [DESKTOP, PHONE] {
        browser.resize(screen);
        for (button, lines) in [
            ("start", 0),
            ("next", 1),
            ("next", 2),
            ("back", 1),
            ("end", 5),
        ] {
            browser.click(&format!("[data-move={button}]"));
            assert_shows(&mut browser, lines, button == "end");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_current_line_and_the_figure_stay_in_view_across_a_gap() {
    const UNCOVERED: &str = "['.k-current td', 'figure svg', '[data-move=next]'].filter(name => {
        const element = document.querySelector(name), box = element.getBoundingClientRect();
        const isOnTop = y => element.contains(document.elementFromPoint(box.x + box.width / 2, y));
        return !isOnTop(box.top + 2) || !isOnTop(box.bottom - 2);
    })";
    let mut browser = Chromium::start();
    let mut options = kuttaka_explain::Options::default();
    options.max_steps = 40;
    // F(62) and F(61) take 60 divisions.
    let pair = [4_052_739_537_881u64.into(), 2_504_730_781_961u64.into()];
    let trace = kuttaka_explain::gcd::remainder(&pair, &options).unwrap();
    let lines = |range: std::ops::RangeInclusive<u8>| range.map(|line| format!("Line {line}"));
    for screen in [DESKTOP, PHONE, (PHONE.1, PHONE.0)] {
        browser.resize(screen);
        browser.open(&kuttaka_explain::render::html(&trace));
        let gap = "20 lines left out".to_owned();
        let forth = lines(1..=20)
            .chain([gap])
            .chain(lines(41..=60))
            .map(|s| ("ArrowRight", s));
        for (key, status) in forth.chain(lines(41..=59).rev().map(|s| ("ArrowLeft", s))) {
            browser.press(key);
            assert_eq!(
                browser.evaluate(UNCOVERED),
                json!([]),
                "{status} on {screen:?}"
            );
            assert_eq!(browser.visible("output"), [status]);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_figure_of_a_trace_follows_the_lines() {
    let mut browser = Chromium::start();
    for (problem, parts, counts) in [
        // 2, 3 and 5 cross out 14, 8 and 2 numbers from their squares up to 30.
        ("sieve square 30", ".k-strike", [14, 22, 24]),
        ("quadratic complete-square 10 39", ".k-tile", [3, 4, 4]),
        ("mul karatsuba 12 34", ".k-tint2", [0, 1, 2]),
        ("crt merge 2 3 3 5", ".k-tint1, .k-answer", [1, 2, 2]),
        ("worst-case lame 99", ".k-halo", [1, 2, 3]),
    ] {
        browser.open(&page(problem));
        let found = counts.map(|_| {
            browser.press("ArrowRight");
            browser.visible(parts).len()
        });
        assert_eq!(found, counts, "{problem}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn without_javascript_all_is_shown_and_there_are_no_dead_buttons() {
    let mut browser = Chromium::start();
    browser.call(
        "Emulation.setScriptExecutionDisabled",
        json!({ "value": true }),
    );
    browser.open(&page("gcd remainder 574 252"));
    assert_shows(&mut browser, 5, true);
    assert!(browser.visible("button").is_empty());
}

#[test]
#[ignore = "needs Chromium"]
fn print_has_everything_in_dark_ink_even_from_the_middle_of_a_dark_page() {
    const COLOURS: &str = "{ const style = getComputedStyle(document.querySelector('.kuttaka'));
        [style.color, style.backgroundColor].map(colour => colour.match(/\\d+/)[0] < 128) }";
    let mut browser = euclid();
    browser.emulate("screen", "dark");
    browser.press("ArrowRight");
    assert_eq!(browser.evaluate(COLOURS), json!([false, true]));
    browser.emulate("print", "dark");
    assert_eq!(browser.evaluate(COLOURS), json!([true, false]));
    assert_shows(&mut browser, 5, true);
    assert!(browser.visible("button").is_empty());
}

#[test]
#[ignore = "needs Chromium"]
fn fragments_in_another_page_leave_it_and_each_other_alone() {
    const HOST: &str = "<!DOCTYPE html><meta charset=utf-8><div id=host><h1>a</h1><p>b</p>\
        <button>c</button><table><tr><td class=k-right>d</table><dl><dt>e<dd>f</dl></div>";
    const STYLES: &str = "[...document.querySelectorAll('#host *')].map(element => {
        const style = getComputedStyle(element);
        return [...style].map(name => style.getPropertyValue(name)).join();
    })";
    let page = page("gcd remainder 574 252");
    let fragment = &page[page.find("<article").unwrap()..page.find("</body>").unwrap()];
    let mut browser = Chromium::start();
    browser.call("Emulation.setScrollbarsHidden", json!({ "hidden": true }));
    browser.open(HOST);
    let styles = browser.evaluate(STYLES);
    browser.open(&format!(
        "{HOST}<div id=one>{fragment}</div><div id=two>{fragment}</div>"
    ));
    assert!(
        browser.evaluate(STYLES) == styles,
        "the host's styles changed"
    );

    browser.press("ArrowRight");
    browser.click("#one [data-move=start]");
    browser.press("ArrowRight");
    assert_eq!(browser.visible("#one tr"), LINES[..1]);
    assert_eq!(browser.visible("#two tr"), LINES);
}

#[test]
#[ignore = "needs Chromium"]
fn a_tall_tree_stays_legible_on_a_phone_and_shows_its_newest_product() {
    const STATE: &str = "{
        const figure = document.querySelector('figure'), frame = figure.getBoundingClientRect();
        const stop = document.querySelector('.k-current').dataset.stop;
        const part = figure.querySelector(`[data-stop='${stop}']`)?.getBoundingClientRect() ?? frame;
        [figure.querySelector('svg').getScreenCTM().a > 0.7, frame.height < innerHeight / 2,
            part.top > frame.top - 1 && part.bottom < frame.bottom + 1] }";
    let mut browser = Chromium::start();
    browser.resize(PHONE);
    browser.open(&page("mul karatsuba 12345678 87654321"));
    // 27 digit products, and two lines for each of the 13 splits.
    for line in 1..=53 {
        browser.press("ArrowRight");
        assert_eq!(browser.evaluate(STATE), json!([true, true, true]), "{line}");
    }
}
