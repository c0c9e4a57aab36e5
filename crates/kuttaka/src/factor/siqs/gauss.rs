//! Dependencies among the columns of a small matrix over GF(2), by elimination.

use kuttaka_kernels::Kernels;

use super::relations::Lists;

/// Vectors are worked on in pieces of this many words, which one instruction can take.
const PIECE: usize = 4;

/// Sets of `columns`, whose rows are below `height`, that add up to zero.
pub(super) fn dependencies(columns: &Lists, height: usize) -> Vec<Vec<u32>> {
    Kernels::active().with_features(
        #[inline(always)]
        || eliminate(columns, height),
    )
}

/// A vector is a record of the columns that were added to make it, and above that their sum. The
/// sum loses its highest 1 at each step. The high rows are the sparse ones, so it fills in late.
#[inline(always)]
fn eliminate(columns: &Lists, height: usize) -> Vec<Vec<u32>> {
    let record_len = columns.len().div_ceil(64);
    let len = (record_len + height.div_ceil(64)).next_multiple_of(PIECE);
    let mut pivots = vec![0u64; height * len];
    let (mut vector, mut sets) = (vec![0u64; len], Vec::new());
    'columns: for (index, rows) in columns.iter().enumerate() {
        vector.fill(0);
        vector[index / 64] = 1 << (index % 64);
        for &row in rows {
            vector[record_len + row as usize / 64] ^= 1 << (row % 64);
        }
        for word in (record_len..len).rev() {
            let mut leading = vector[word];
            while leading != 0 {
                let row = 64 * (word - record_len) + leading.ilog2() as usize;
                let pivot = &mut pivots[row * len..][..len];
                if pivot[word] == 0 {
                    pivot.copy_from_slice(&vector);
                    continue 'columns;
                }
                leading ^= pivot[word];
                let pieces = vector.as_chunks_mut::<PIECE>().0[..=word / PIECE].iter_mut();
                for (piece, addend) in pieces.zip(pivot.as_chunks::<PIECE>().0) {
                    *piece = std::array::from_fn(|i| piece[i] ^ addend[i]);
                }
            }
        }
        let is_member = |&column: &u32| (vector[column as usize / 64] >> (column % 64)) & 1 == 1;
        sets.push((0..=index as u32).filter(is_member).collect());
    }
    sets
}
