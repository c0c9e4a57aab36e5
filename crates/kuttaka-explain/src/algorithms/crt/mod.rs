//! The Chinese remainder theorem.

mod merge;
mod sum;

use super::numbers::{answer_class, class_line};
use crate::algorithms::prelude::*;
use crate::figure::{GridLine, ResidueGrid};

methods! { merge, sum }

pub(super) const TOPIC: Topic =
    Topic::new("crt", "R1 M1...", METHODS, problem).with_fast_path(|n, options| {
        let classes = n
            .chunks_exact(2)
            .map(|pair| kuttaka::ResidueClass::new(&pair[0], &pair[1]));
        let classes: Vec<_> = classes.collect::<Result<_, _>>().map_err(invalid)?;
        printed_if_any(options, kuttaka::crt(&classes).map(class_line))
    });

fn problem(n: &[Integer]) -> String {
    written(&pairs(n))
}

/// A residue and its modulus.
type Congruence = (Integer, Integer);

fn pairs(operands: &[Integer]) -> Vec<Congruence> {
    operands
        .chunks_exact(2)
        .map(|pair| (pair[0].clone(), pair[1].clone()))
        .collect()
}

fn written(system: &[Congruence]) -> String {
    join_shown(system, ", ", |(r, m)| text!("$x ≡ {} (mod {})$", r, m))
}

/// Names and draws the problem, and returns its congruences with their residues reduced.
fn state_problem(
    board: &mut Board,
    system: &[Congruence],
    method: &str,
) -> Working<Vec<Congruence>> {
    title!(board, "{} by {}", written(system), method);
    bound!(
        board,
        system.len(),
        "At most {}: each is taken in once, with one run of the extended Euclidean algorithm."
    );
    for (_, m) in system {
        require_at_least("a modulus", m, 1)?;
    }
    let reduce = |(r, m): &Congruence| {
        board.spend(division_work(r, m))?;
        Ok((r.rem_euclid(m), m.clone()))
    };
    let system: Vec<_> = system.iter().map(reduce).collect::<Working<_>>()?;
    if let [first, second, ..] = &system[..] {
        figure!(board, residue_grid(first, second));
    }
    Ok(system)
}

/// The picture of the two congruences that every method takes in at its first two lines.
fn residue_grid(first: &Congruence, second: &Congruence) -> Figure {
    let line = |(r, m): &Congruence, moment| GridLine {
        residue: r.clone(),
        modulus: m.clone(),
        moment,
    };
    let (row, column) = (line(first, 1), line(second, 2));
    Figure::Residues(ResidueGrid { row, column })
}

fn conclude(board: &mut Board, system: &[Congruence], x: &Integer, period: &Integer) {
    answer_class(board, x, period);
    check!(
        board,
        system.iter().all(|(r, m)| x % m == *r),
        "{}",
        join(
            system
                .iter()
                .map(|(r, m)| text!("${} = {}·{} + {}$", x, x / m, m, r)),
            ", "
        )
    );
}
