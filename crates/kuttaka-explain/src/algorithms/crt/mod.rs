//! The Chinese remainder theorem.

mod merge;
mod sum;

use super::numbers::{Listed, class_line};
use crate::algorithms::prelude::*;
use crate::figure::{GridLine, Moment, ResidueGrid};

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

/// Names the problem, and returns its congruences with their residues reduced.
fn open(board: &mut Board, system: &[Congruence], method: &str) -> Working<Vec<Congruence>> {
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
        board.spend(division(r, m))?;
        Ok((r.rem_euclid(m), m.clone()))
    };
    system.iter().map(reduce).collect()
}

/// Draws the first two congruences, which are taken in at the lines given.
fn draw(board: &mut Board, system: &[Congruence], moments: [Moment; 2]) {
    let class = |index: usize| GridLine {
        residue: system[index].0.clone(),
        modulus: system[index].1.clone(),
        moment: moments[index],
    };
    if system.len() >= 2 {
        figure!(
            board,
            Figure::Residues(ResidueGrid {
                row: class(0),
                column: class(1)
            })
        );
    }
}

fn conclude(board: &mut Board, system: &[Congruence], x: &Integer, period: &Integer) {
    answer!(
        board,
        Listed([x, period], " "),
        "$x ≡ {} (mod {})$",
        x,
        period
    );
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
