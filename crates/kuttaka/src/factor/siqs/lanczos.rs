//! Dependencies among the columns of a large sparse matrix B over GF(2), by Montgomery's block
//! Lanczos method.
//!
//! With A = BᵀB and a random block Y of 64 vectors, it solves AX = AY. A three-term recurrence
//! makes blocks Vᵢ that are A-orthogonal, and X gathers its part along each. A block may be
//! A-orthogonal to itself in some directions, so each step selects the vectors S on which VᵀAV has
//! an inverse W, and the others wait one step. X − Y and the last V span nearly null vectors of B,
//! and a small elimination finishes the job.

use std::array::from_fn;

use super::relations::Lists;
use crate::Stopped;
use crate::control::Poller;

/// More dependencies than this are all but certain to go unused.
const MAX_SETS: usize = 24;

/// A 64×64 matrix, by rows. A block of vectors is a longer slice of such rows.
type Square = [u64; 64];

const IDENTITY: Square = {
    let (mut rows, mut i) = ([0; 64], 0);
    while i < 64 {
        rows[i] = 1 << i;
        i += 1;
    }
    rows
};

/// About how many steps a matrix takes: each selects 63.2 vectors on average.
pub(super) fn iterations(height: usize) -> u64 {
    height as u64 / 63 + 1
}

/// What the recurrence keeps of an earlier step.
struct Step {
    block: Vec<u64>,
    selected: u64,
    inverse: Square,
    /// (I − VᵀAV·W)(VᵀA²V·SSᵀ + VᵀAV).
    correction: Square,
}

/// Sets of `columns`, whose rows are below `height`, that add up to zero.
pub(super) fn dependencies(
    columns: &Lists,
    height: usize,
    random: &mut fastrand::Rng,
    progress: &Poller,
) -> Result<Vec<Vec<u32>>, Stopped> {
    let width = columns.len();
    let times_a = |block: &[u64]| -> Vec<u64> {
        let image = image(columns, height, block);
        let sum = |rows: &[u32]| rows.iter().fold(0, |sum, &row| sum ^ image[row as usize]);
        columns.iter().map(sum).collect()
    };
    let mut solution: Vec<_> = (0..width).map(|_| random.u64(..)).collect();
    let first = times_a(&solution);
    let mut block = first.clone();
    let [mut last, mut older] = from_fn(|_| Step {
        block: vec![0; width],
        selected: u64::MAX,
        inverse: [0; 64],
        correction: [0; 64],
    });

    for _ in 0..2 * iterations(height) + 16 {
        progress.advance(1)?;
        let mut next = times_a(&block);
        let gram = inner_product(&block, &next);
        // Near the end the selection may fail, and what is at hand is then as good as it gets.
        let Some((selected, inverse)) = select(&gram, last.selected) else {
            break;
        };
        let masked = |square: &Square| square.map(|row| row & selected);
        let mixed = sum(&masked(&inner_product(&next, &next)), &gram);
        let of_block = sum(&IDENTITY, &product(&inverse, &mixed));
        let of_last = product(&last.inverse, &masked(&gram));
        let of_older = product(&older.inverse, &masked(&last.correction));

        next.iter_mut().for_each(|row| *row &= selected);
        add_product(&mut next, &block, &of_block);
        add_product(&mut next, &last.block, &of_last);
        add_product(&mut next, &older.block, &of_older);
        add_product(
            &mut solution,
            &block,
            &product(&inverse, &inner_product(&block, &first)),
        );

        let step = Step {
            block: std::mem::replace(&mut block, next),
            selected,
            inverse,
            correction: product(&sum(&IDENTITY, &product(&gram, &inverse)), &mixed),
        };
        older = std::mem::replace(&mut last, step);
    }
    Ok(null_combinations(columns, height, [&solution, &block]))
}

/// B times a block.
fn image(columns: &Lists, height: usize, block: &[u64]) -> Vec<u64> {
    let mut image = vec![0; height];
    for (rows, &bits) in columns.iter().zip(block) {
        rows.iter().for_each(|&row| image[row as usize] ^= bits);
    }
    image
}

/// The mask S of as many vectors as possible on which `gram` is invertible, and that inverse.
/// `None` if there are none, or if S leaves out a vector that `last_selected` also did.
fn select(gram: &Square, last_selected: u64) -> Option<(u64, Square)> {
    let mut order: [usize; 64] = from_fn(|i| i);
    order.sort_by_key(|&i| (last_selected >> i) & 1);
    // Gauss-Jordan elimination on [gram | I].
    let mut rows: [[u64; 2]; 64] = from_fn(|i| [gram[i], IDENTITY[i]]);
    let mut selected = 0;
    for (done, &column) in order.iter().enumerate() {
        let has_one = |row: &[u64; 2], half: usize| (row[half] >> column) & 1 == 1;
        let pivot_in = |half| {
            order[done..]
                .iter()
                .find(|&&i| has_one(&rows[i], half))
                .map(|&i| (i, half))
        };
        let (found, half) = pivot_in(0).or_else(|| pivot_in(1))?;
        rows.swap(found, column);
        let pivot = rows[column];
        for row in &mut rows {
            let mask = u64::from(has_one(row, half)).wrapping_neg();
            *row = [row[0] ^ pivot[0] & mask, row[1] ^ pivot[1] & mask];
        }
        if half == 0 {
            rows[column] = pivot;
            selected |= 1 << column;
        }
    }
    (selected != 0 && selected | last_selected == u64::MAX)
        .then(|| (selected, rows.map(|row| row[1])))
}

/// The combinations of 128 vectors that B sends to zero, as sets of columns.
fn null_combinations(columns: &Lists, height: usize, blocks: [&[u64]; 2]) -> Vec<Vec<u32>> {
    let joined = |[low, high]: [&[u64]; 2]| -> Vec<u128> {
        (low.iter().zip(high))
            .map(|(&low, &high)| u128::from(high) << 64 | u128::from(low))
            .collect()
    };
    let is_odd = |bits: u128| bits.count_ones() % 2 == 1;
    let [low, high] = blocks.map(|block| image(columns, height, block));
    let mut combinations: Vec<_> = (0..128).map(|i| 1u128 << i).collect();
    for row in joined([&low, &high]) {
        if let Some(index) = combinations.iter().position(|&it| is_odd(it & row)) {
            let pivot = combinations.remove(index);
            for combination in combinations.iter_mut().filter(|it| is_odd(**it & row)) {
                *combination ^= pivot;
            }
        }
    }
    let vectors = joined(blocks);
    let members = |combination: u128| -> Vec<u32> {
        (0..vectors.len() as u32)
            .filter(|&i| is_odd(vectors[i as usize] & combination))
            .collect()
    };
    let sets = combinations.into_iter().map(members);
    sets.filter(|set| !set.is_empty()).take(MAX_SETS).collect()
}

fn sum(a: &Square, b: &Square) -> Square {
    from_fn(|i| a[i] ^ b[i])
}

fn product(a: &Square, b: &Square) -> Square {
    let mut product = [0; 64];
    add_product(&mut product, a, b);
    product
}

/// `out += block · square`, a byte of each row at a time, by tables.
fn add_product(out: &mut [u64], block: &[u64], square: &Square) {
    let mut tables = [[0; 256]; 8];
    for (table, rows) in tables.iter_mut().zip(square.as_chunks::<8>().0) {
        for (bit, row) in rows.iter().enumerate() {
            let (without, with) = table.split_at_mut(1 << bit);
            with.iter_mut()
                .zip(without)
                .for_each(|(with, without)| *with = *without ^ row);
        }
    }
    for (out, row) in out.iter_mut().zip(block) {
        let parts = tables.iter().zip(row.to_le_bytes());
        *out = parts.fold(*out, |sum, (table, byte)| sum ^ table[usize::from(byte)]);
    }
}

/// aᵀb. The rows of `b` are first summed by the value of each byte of `a`.
fn inner_product(a: &[u64], b: &[u64]) -> Square {
    let mut tables = [[0; 256]; 8];
    for (a, b) in a.iter().zip(b) {
        for (table, byte) in tables.iter_mut().zip(a.to_le_bytes()) {
            table[usize::from(byte)] ^= b;
        }
    }
    let mut square = [0; 64];
    for (table, rows) in tables.iter_mut().zip(square.as_chunks_mut::<8>().0) {
        for (bit, row) in rows.iter_mut().enumerate().rev() {
            let (without, with) = table.split_at_mut(1 << bit);
            for (without, with) in without.iter_mut().zip(with) {
                *row ^= *with;
                *without ^= *with;
            }
        }
    }
    square
}
