//! Karatsuba's tree, growing to the right so that its many leaves stack down the page.

use maud::{Markup, html};

use super::numbers::{IN_PROSE, label};
use super::shapes::{Area, line, rect, small_width, text};
use super::{Drawing, Timeline, WIDTH};
use crate::figure::{Product, ProductTree};

const LINE_HEIGHT: f64 = 15.0;
const PADDING: f64 = 4.0;
const LEAST_GAP: f64 = 16.0;
const WIDEST_GAP: f64 = 56.0;
/// A tree that would be larger loses its lowest level.
const MAX_WIDTH: f64 = 470.0;
const MAX_HEIGHT: f64 = 640.0;

/// A product's text: on one line if it is a short leaf, and else on two or three.
fn lines(product: &Product, is_leaf: bool) -> Vec<String> {
    let (left, right) = (label(&product.left, 9), label(&product.right, 9));
    let value = format!("= {}", label(&product.value, 16));
    match left.chars().count() + right.chars().count() {
        ..=4 if is_leaf => vec![format!("{left} × {right} {value}")],
        ..=8 => vec![format!("{left} × {right}"), value],
        _ => vec![left, format!("× {right}"), value],
    }
}

/// A product at its height on the page.
struct Node<'a> {
    product: &'a Product,
    lines: Vec<String>,
    middle: f64,
    parts: Vec<Node<'a>>,
}

/// The room taken by the nodes placed so far.
#[derive(Default)]
struct Layout {
    column_widths: Vec<f64>,
    height: f64,
}

impl Layout {
    /// Stacks the leaves, and centres every other node on its parts.
    fn place<'a>(&mut self, product: &'a Product, level: usize, depth: usize) -> Node<'a> {
        let shown = if level < depth {
            &product.parts[..]
        } else {
            &[]
        };
        let lines = lines(product, shown.is_empty());
        if self.column_widths.len() == level {
            self.column_widths.push(0.0);
        }
        let widths = lines.iter().map(|line| small_width(line) + 2.0 * PADDING);
        self.column_widths[level] = widths.fold(self.column_widths[level], f64::max);

        let parts: Vec<_> = shown
            .iter()
            .map(|part| self.place(part, level + 1, depth))
            .collect();
        let middle = if let (Some(first), Some(last)) = (parts.first(), parts.last()) {
            self.height += PADDING;
            (first.middle + last.middle) / 2.0
        } else {
            let room = box_height(&lines) + 2.0;
            self.height += room;
            self.height - room / 2.0
        };
        Node {
            product,
            lines,
            middle,
            parts,
        }
    }

    fn width(&self, gap: f64) -> f64 {
        self.column_widths
            .iter()
            .map(|width| width + gap)
            .sum::<f64>()
            - gap
    }
}

fn box_height(lines: &[String]) -> f64 {
    lines.len() as f64 * LINE_HEIGHT + PADDING
}

/// The bare tree is there from the start, and each product is filled in when it is known.
fn branch(node: &Node, x: f64, widths: &[f64], gap: f64, timeline: &Timeline) -> Markup {
    let height = box_height(&node.lines);
    let area = Area::new(x, node.middle - height / 2.0, widths[0], height);
    let (fork, next) = (area.right() + gap / 2.0, area.right() + gap);
    let tint = if node.product.parts.is_empty() {
        "k-tint2"
    } else {
        "k-tint1"
    };
    let row = |index: usize| {
        (
            area.centre().0,
            area.y + PADDING / 2.0 + (index as f64 + 0.5) * LINE_HEIGHT,
        )
    };
    html! {
        (rect("k-cell", area))
        (timeline.at(node.product.moment, html! {
            (rect(tint, area))
            @for (index, content) in node.lines.iter().enumerate() {
                (text("k-small", row(index), content))
            }
        }))
        @for part in &node.parts {
            @let (from, to) = (node.middle, part.middle);
            (line("k-rule", &[(area.right(), from), (fork, from), (fork, to), (next, to)]))
            (branch(part, next, &widths[1..], gap, timeline))
        }
    }
}

fn splits_a_negative(node: &Node) -> bool {
    let is_negative = node.product.left.is_negative() || node.product.right.is_negative();
    (is_negative && !node.parts.is_empty()) || node.parts.iter().any(splits_a_negative)
}

pub(super) fn draw(tree: &ProductTree, timeline: &Timeline) -> Option<Drawing> {
    if tree.root.parts.is_empty() {
        return None;
    }
    let mut depth = ProductTree::MAX_DEPTH as usize;
    let (root, layout) = loop {
        let mut layout = Layout::default();
        let root = layout.place(&tree.root, 0, depth);
        if depth == 1 || (layout.width(LEAST_GAP) <= MAX_WIDTH && layout.height <= MAX_HEIGHT) {
            break (root, layout);
        }
        depth -= 1;
    };
    let levels = layout.column_widths.len() - 1;
    let gap = ((WIDTH - layout.width(0.0)) / levels as f64).clamp(LEAST_GAP, WIDEST_GAP);
    let width = WIDTH.max(layout.width(gap) + 2.0);

    let mut caption = String::from(
        "A product is made from three of half the length, on its right, where the school method \
         would need four.",
    );
    if splits_a_negative(&root) {
        caption += " A negative number is split without its sign.";
    }
    if levels < tree.depth as usize {
        caption += &format!(" Only {levels} of the {} halvings are drawn.", tree.depth);
    }
    let [left, right] = [&tree.root.left, &tree.root.right].map(|n| label(n, IN_PROSE));
    Some(Drawing {
        title: format!("Karatsuba’s tree for {left} × {right}"),
        caption,
        width,
        height: layout.height,
        body: branch(
            &root,
            (width - layout.width(gap)) / 2.0,
            &layout.column_widths,
            gap,
            timeline,
        ),
    })
}
