//! The inverse of every residue.

mod euclid;
mod recurrence;

use std::fmt;

use super::numbers::{Listed, MAX_FAST_LIST};
use crate::algorithms::prelude::*;

methods! { recurrence, euclid }

pub(super) const TOPIC: Topic =
    Topic::new("inverses", "M", METHODS, problem).with_fast_path(|n, options| {
        let Ok(m @ ..=MAX_FAST_LIST) = u64::try_from(&n[0]) else {
            return Ok(Outcome::OverBudget);
        };
        let inverses = kuttaka::inverses(m).map_err(invalid)?;
        let table: Vec<Inverse> = inverses.map(|x| Inverse(x.unwrap_or(0) as u32)).collect();
        printed(options, Listed(&table, "\n"))
    });

fn problem(n: &[Integer]) -> String {
    text!("every inverse modulo ${}$", n[0])
}

/// An entry of the table, or 0 where there is no inverse.
#[derive(Clone, Copy)]
struct Inverse(u32);

impl fmt::Display for Inverse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0 => f.write_str("none"),
            inverse => inverse.fmt(f),
        }
    }
}

/// Concludes with `table`, which holds the inverses of 1 to `m − 1`.
fn conclude(board: &mut Board, m: u64, table: &[Inverse]) {
    if m == 1 {
        return answer!(
            board,
            "",
            "Modulo 1 there is no residue but 0, so the table is empty."
        );
    }
    let subject = || match m {
        2 => "inverse of 1 is".to_owned(),
        _ => format!("inverses of 1 to {} are", m - 1),
    };
    answer!(
        board,
        Listed(table, "\n"),
        "Modulo {}, the {} {}.",
        m,
        subject(),
        join_shown(table, ", ", Inverse::to_string)
    );
    let is_right = |(x, a): (&Inverse, u64)| match x.0 {
        0 => kuttaka::gcd(a, m) > 1,
        x => a * u64::from(x) % m == 1,
    };
    check!(
        board,
        table.iter().zip(1..).all(is_right),
        "$a·a^[−1] ≡ 1 (mod {})$ for every $a$ that is coprime to {0}.",
        m
    );
}
