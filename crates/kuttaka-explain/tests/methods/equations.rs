//! Reads a trace as a student would, and works out every equation that is all numbers.

use kuttaka::Integer;
use kuttaka::expr::Evaluator;
use kuttaka_explain::Trace;
use kuttaka_explain::trace::{Align, Layout, Row, Span, Text};

fn formulas(text: &Text) -> Vec<String> {
    let is_prose = |span: &Span| matches!(span, Span::Prose(_));
    let spans = text.spans();
    let stretches = spans.chunk_by(|a, b| is_prose(a) == is_prose(b));
    let stretches = stretches.filter(|stretch| !is_prose(&stretch[0]));
    stretches
        .map(|stretch| stretch.iter().map(Span::to_string).collect())
        .collect()
}

fn value(side: &str) -> Option<Integer> {
    let expression = side
        .replace('−', "-")
        .replace('·', "*")
        .replace("F(", "fib(")
        .replace("C(", "binomial(");
    // Division would round, and the fractions of a quadratic do not.
    let is_exact = !expression.contains(['/', '.']);
    Evaluator::new()
        .with_max_bits(1 << 12)
        .evaluate(&expression)
        .ok()
        .filter(|_| is_exact)
}

/// Whether the sides that have a value agree; `None` if fewer than two have one.
fn holds(formula: &str) -> Option<bool> {
    let formula = formula.rsplit(':').next()?;
    let (sides, modulus) = match formula.split_once("(mod ") {
        Some((sides, modulus)) => (sides, Some(value(modulus.trim_end().strip_suffix(')')?)?)),
        None if formula.contains('≡') => return None,
        None => (formula, None),
    };
    let reduce = |n: Integer| modulus.as_ref().map_or(n.clone(), |m| n.rem_euclid(m));
    let values: Vec<Integer> = sides
        .split(['=', '≡'])
        .filter_map(value)
        .map(reduce)
        .collect();
    (values.len() > 1).then(|| values.iter().all(|value| *value == values[0]))
}

/// Returns how many equations were worked out.
pub fn assert_true(trace: &Trace) -> usize {
    let mut all: Vec<String> = trace
        .check
        .iter()
        .chain([&trace.conclusion])
        .chain(&trace.notes)
        .flat_map(formulas)
        .collect();
    for section in &trace.sections {
        all.extend(formulas(&section.lead));
        for row in &section.rows {
            let Row::Step(step) = row else { continue };
            all.extend(step.cells.iter().flat_map(formulas));
            if section.layout == Layout::Equations {
                let cells = step
                    .cells
                    .iter()
                    .zip(&section.columns)
                    .filter(|(_, column)| column.align != Align::Words);
                all.push(cells.map(|(cell, _)| format!("{cell} ")).collect());
            }
        }
    }
    let worked = all
        .iter()
        .filter(|formula| formula.contains(['=', '≡']))
        .filter_map(|formula| Some((formula, holds(formula)?)));
    worked
        .inspect(|(formula, holds)| assert!(holds, "{}: {formula}", trace.title))
        .count()
}

#[test]
fn a_false_equation_would_be_noticed() {
    assert_eq!(holds("574 = 2·252 + 70"), Some(true));
    assert_eq!(holds("574 = 2·252 + 71"), Some(false));
    assert_eq!(holds("3^13 ≡ −3 (mod 7)"), Some(false));
    assert!(assert_true(&crate::explain("xgcd recursive 162 60")) >= 10);
}
