//! The matrix over GF(2), with a column for each cycle and a row for each prime.

use super::relations::{Lists, Relations};
use super::{gauss, lanczos};
use crate::control::Poller;
use crate::{Control, Stage, Stopped};

/// From this many rows, Lanczos's quadratic cost beats Gauss's cubic one.
const MIN_ROWS_FOR_LANCZOS: usize = 700;

/// How many more columns than rows are wanted. Each gives an even chance of a factor, and Lanczos's
/// method loses a few.
pub(super) fn surplus_for(rows: usize) -> usize {
    if rows < MIN_ROWS_FOR_LANCZOS { 10 } else { 48 }
}

pub(super) struct Matrix {
    /// The rows in which each column has a 1.
    columns: Lists,
    /// The cycle of each column.
    cycles: Vec<u32>,
    height: usize,
}

impl Matrix {
    /// Leaves out the cycles that can be in no dependency, and the rows that are then empty.
    pub(super) fn new(relations: &Relations, cycles: &Lists, rows: usize) -> Self {
        let all = odd_primes(relations, cycles, rows);
        let mut weights = vec![0u32; rows];
        all.iter()
            .flatten()
            .for_each(|&row| weights[row as usize] += 1);

        // A column with the only 1 of a row goes, which may leave other such rows.
        let mut kept: Vec<_> = (0..all.len() as u32).collect();
        loop {
            let before = kept.len();
            kept.retain(|&cycle| {
                let column = all.get(cycle as usize);
                let is_lone = column.iter().any(|&row| weights[row as usize] == 1);
                if is_lone {
                    column.iter().for_each(|&row| weights[row as usize] -= 1);
                }
                !is_lone
            });
            if kept.len() == before {
                break;
            }
        }

        let mut height = 0;
        let new_rows: Vec<_> = (weights.iter())
            .map(|&weight| {
                height += u32::from(weight > 0);
                height.wrapping_sub(1)
            })
            .collect();
        let (mut columns, mut column) = (Lists::default(), Vec::new());
        for &cycle in &kept {
            column.clear();
            column.extend(
                all.get(cycle as usize)
                    .iter()
                    .map(|&row| new_rows[row as usize]),
            );
            columns.push(&column);
        }
        Self {
            columns,
            cycles: kept,
            height: height as usize,
        }
    }

    pub(super) fn height(&self) -> usize {
        self.height
    }

    pub(super) fn width(&self) -> usize {
        self.cycles.len()
    }

    /// Sets of cycles whose columns add up to zero. With bad luck there are none.
    pub(super) fn dependencies(
        &self,
        random: &mut fastrand::Rng,
        bits: u64,
        control: &Control,
    ) -> Result<Vec<Vec<u32>>, Stopped> {
        let mut sets = if self.height < MIN_ROWS_FOR_LANCZOS {
            gauss::dependencies(&self.columns, self.height)
        } else {
            let iterations = lanczos::iterations(self.height);
            let progress = Poller::of_stage(control, Stage::LinearAlgebra, bits, Some(iterations));
            lanczos::dependencies(&self.columns, self.height, random, &progress)?
        };
        for column in sets.iter_mut().flatten() {
            *column = self.cycles[*column as usize];
        }
        Ok(sets)
    }
}

/// For each cycle, the primes that occur in it an odd number of times.
fn odd_primes(relations: &Relations, cycles: &Lists, rows: usize) -> Lists {
    let (mut columns, mut column) = (Lists::default(), Vec::new());
    let mut is_odd = vec![false; rows];
    for cycle in cycles.iter() {
        column.clear();
        for &relation in cycle {
            column.extend_from_slice(relations.all.columns.get(relation as usize));
        }
        column.iter().for_each(|&row| is_odd[row as usize] ^= true);
        let mut len = 0;
        for index in 0..column.len() {
            column[len] = column[index];
            len += usize::from(std::mem::take(&mut is_odd[column[index] as usize]));
        }
        columns.push(&column[..len]);
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_find_many_true_and_distinct_dependencies() {
        let (random, control) = (&mut fastrand::Rng::with_seed(5), Control::new());
        for height in [
            1,
            63,
            64,
            65,
            MIN_ROWS_FOR_LANCZOS - 1,
            MIN_ROWS_FOR_LANCZOS,
            1000,
            3001,
        ] {
            let (width, mut columns) = (height + surplus_for(height), Lists::default());
            for _ in 0..width {
                // Row i is as likely as a prime near i is to divide a number.
                let rows: Vec<_> = (0..height as u32)
                    .filter(|row| random.u32(..row + 6) < 3)
                    .collect();
                columns.push(&rows);
            }
            let matrix = Matrix {
                columns,
                cycles: (0..width as u32).collect(),
                height,
            };
            let mut sets = matrix.dependencies(random, 0, &control).unwrap();
            for set in &sets {
                let mut sum = vec![false; height];
                let ones = set
                    .iter()
                    .flat_map(|&column| matrix.columns.get(column as usize));
                ones.for_each(|&row| sum[row as usize] ^= true);
                assert!(!set.is_empty() && !sum.contains(&true));
            }
            sets.sort();
            sets.dedup();
            assert!(sets.len() >= 10, "{height}: {}", sets.len());
        }
    }
}
