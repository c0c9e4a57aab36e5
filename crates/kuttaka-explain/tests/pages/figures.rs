//! What the figures show.

use kuttaka_explain::figure::Figure;
use kuttaka_explain::render;

use crate::{comparison, outline, page, trace};

/// Problems with a picture, from the least to the huge, and a part of each one's caption.
pub const ILLUSTRATED: [(&str, &str); 28] = [
    ("gcd remainder 1 1", "1 by 1, cut"),
    ("gcd subtraction 89 55", "its side is the gcd"),
    ("gcd subtraction 10^30 1", "its side is the gcd"),
    ("gcd remainder 10^500+7 10^30", "its side is the gcd"),
    ("gcd remainder fib(3000) fib(2999)", "too small to draw"),
    ("xgcd recursive -162 60", "162 by 60, cut"),
    ("sieve square 2", "The sieve up to 2"),
    ("sieve odd 1000", "Only the numbers up to 210"),
    ("sieve plain 10^5", "Only the numbers up to 210"),
    ("quadratic complete-square 1 1", "x² + x = 1"),
    ("quadratic complete-square 10 39", "x² + 10x = 39"),
    ("quadratic complete-square 10^40+1 3", "Not to scale"),
    ("quadratic complete-square 3 10^400", "Not to scale"),
    (
        "quadratic complete-square 3^90*7^30 3^180*7^61",
        "Completing the square",
    ),
    ("mul karatsuba -91 19", "split without its sign"),
    ("mul karatsuba 10 0", "tree for 10 × 0"),
    (
        "mul karatsuba 12345678 87654321",
        "tree for 12345678 × 87654321",
    ),
    ("mul karatsuba 3^200 7^100", "of the 7 halvings"),
    ("crt merge 0 1 0 1", "Row 0 meets column 0 at 0"),
    ("crt merge 2 3 3 5 2 7", "Row 2 meets column 3 at 8"),
    ("crt merge 1 4 2 6", "there is no solution"),
    ("crt sum 3 12 7 13", "Row 3 meets column 7 at 111"),
    ("crt merge 5 10^30 7 10^30+1", "Only the cells near"),
    ("worst-case lame 2", "every pair up to 2"),
    ("worst-case lame 99", "every pair up to 99"),
    ("worst-case lame 10^30", "every pair up to 144"),
    ("average remainder 1", "every pair up to 1"),
    ("average remainder 200", "every pair up to 144"),
];

fn drawing(problem: &str) -> String {
    render::svg(trace(problem).figures.last().expect(problem)).expect(problem)
}

/// The texts in a drawing, in order.
fn labels(drawing: &str) -> Vec<&str> {
    let texts = drawing.split("<text").skip(1);
    texts
        .map(|text| text.split(['>', '<']).nth(1).unwrap())
        .collect()
}

#[test]
fn pictures_are_there_and_stay_small_whatever_the_operands() {
    for (problem, caption) in ILLUSTRATED {
        let drawing = drawing(problem);
        assert!(
            drawing.contains(caption) && page(problem).contains(caption),
            "{problem}"
        );
        assert!(
            drawing.len() < 200_000,
            "{problem}: {} bytes",
            drawing.len()
        );
        assert!(
            !drawing.contains("NaN") && !drawing.contains("inf"),
            "{problem}"
        );
    }
}

#[test]
fn a_problem_with_nothing_to_draw_has_no_figure() {
    for problem in [
        "gcd remainder 0 5",
        "sieve square 1",
        "mul karatsuba 7 8",
        "crt merge 1 2",
    ] {
        assert!(!page(problem).contains("<figure"), "{problem}");
    }
}

#[test]
fn the_drawings_are_as_recorded() {
    for (name, problem) in [
        ("strip", "gcd remainder 1000 7"),
        ("sieve", "sieve square 12"),
        ("square", "quadratic complete-square 10 39"),
        ("tree", "mul karatsuba 12 34"),
        ("residues", "crt merge 1 2 2 3"),
        ("heat_map", "worst-case lame 8"),
    ] {
        insta::assert_snapshot!(name, outline(&drawing(problem)));
    }
}

#[test]
fn the_squares_of_a_rectangle_cover_it() {
    let attribute = |element: &str, name: &str| -> f64 {
        let value = element.split_once(&format!(" {name}=\"")).unwrap().1;
        value.split('"').next().unwrap().parse().unwrap()
    };
    let area = |element: &str| attribute(element, "width") * attribute(element, "height");
    // Up to 12, one panel shows every square.
    for (a, b) in (1..=12).flat_map(|a| (1..=12).map(move |b| (a, b))) {
        for method in ["remainder", "subtraction"] {
            let drawing = drawing(&format!("gcd {method} {a} {b}"));
            let total = |class| drawing.split(class).skip(1).map(area).sum::<f64>();
            let covered = total("class=\"k-tile") / total("class=\"k-outline");
            assert!((covered - 1.0).abs() < 0.005, "{method} {a} {b}: {covered}");
        }
    }
}

#[test]
fn the_residue_grid_has_each_number_in_its_row_and_column() {
    for (m, n) in (1..=9).flat_map(|m| (1..=9).map(move |n| (m, n))) {
        let cells = (0..m).flat_map(|row| (0..n).map(move |column| (row, column)));
        let least = |(row, column)| (0..m * n).find(|x| x % m == row && x % n == column);
        let expected: Vec<_> = cells.filter_map(least).map(|x| x.to_string()).collect();
        let drawing = drawing(&format!("crt merge 0 {m} 0 {n}"));
        // The two axes' names and their residues come first.
        assert_eq!(labels(&drawing)[2 + m + n..], expected, "{m} by {n}");
    }
}

#[test]
fn a_shortened_root_is_still_a_true_formula() {
    let drawing = drawing("quadratic complete-square 10^40+1 3");
    assert_eq!(
        labels(&drawing).last(),
        Some(&"x = (√1000…0013 − 1000…0001)/2")
    );
}

#[test]
fn data_that_breaks_its_rules_is_not_drawn() {
    macro_rules! spoilt {
        ($source:expr, $kind:ident, |$data:ident| $change:expr) => {{
            let Some(Figure::$kind(mut $data)) = $source.figures.pop() else {
                panic!("no such figure")
            };
            $change;
            Figure::$kind($data)
        }};
    }
    let rectangle = |height: i32, side: i32, count: i32| {
        spoilt!(trace("gcd remainder 6 2"), Rectangle, |rectangle| {
            rectangle.height = height.into();
            (rectangle.cuts[0].side, rectangle.cuts[0].count) = (side.into(), count.into())
        })
    };
    let heat_map = |size, cells| {
        spoilt!(trace("worst-case lame 2"), HeatMap, |map| {
            (map.size, map.divisions) = (size, vec![1; cells])
        })
    };
    for figure in [
        rectangle(0, 0, 1),
        rectangle(-2, -2, 1),
        rectangle(2, 3, 1),
        rectangle(2, 2, 4),
        spoilt!(trace("sieve odd 2"), Sieve, |grid| grid.limit = 0),
        heat_map(0, 0),
        heat_map(2, 3),
        spoilt!(comparison("xgcd 6 4"), Growth, |chart| {
            chart.curves.truncate(1);
            chart.curves[0].points = vec![(f64::NAN, 1.0), (1.0, f64::INFINITY), (-1.0, 1.0)]
        }),
    ] {
        assert_eq!(render::svg(&figure), None, "{figure:?}");
    }
}
