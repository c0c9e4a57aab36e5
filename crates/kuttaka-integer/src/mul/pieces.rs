//! Sharing the passes of a transform among threads, and stopping between their pieces.

use crate::control::checkpoint;
use crate::control::pool::Pool;

/// Words that one thread takes at a time.
const PIECE: usize = 1 << 13;

/// A thread that works alone cuts a pass only so that it can stop in between.
pub(super) fn longest_piece(pool: Pool) -> usize {
    if pool.is_parallel() {
        PIECE
    } else {
        64 * PIECE
    }
}

/// Runs two jobs of about `len` words each.
pub(super) fn join(
    pool: Pool,
    len: usize,
    first: impl FnOnce() + Send,
    second: impl FnOnce() + Send,
) {
    if len >= PIECE / 2 {
        pool.join(first, second);
    } else {
        first();
        second();
    }
}

/// Gives `work` matching pieces of equally long slices, with their position, on all threads.
pub(super) fn in_pieces<const N: usize>(
    pool: Pool,
    start: usize,
    slices: [&mut [u64]; N],
    work: &(impl Fn(usize, [&mut [u64]; N]) + Sync),
) {
    let len = slices[0].len();
    if len == 0 {
        return;
    }
    if len * N <= 2 * longest_piece(pool) {
        checkpoint((len * N) as u64);
        return work(start, slices);
    }
    let middle = len.next_power_of_two() / 2;
    let mut high = slices;
    let low = high
        .each_mut()
        .map(|slice| slice.split_off_mut(..middle).expect("one length"));
    pool.join(
        || in_pieces(pool, start, low, work),
        || in_pieces(pool, start + middle, high, work),
    );
}

/// The halves or the quarters of a block.
pub(super) fn parts<const N: usize>(mut block: &mut [u64]) -> [&mut [u64]; N] {
    let len = block.len() / N;
    std::array::from_fn(|_| block.split_off_mut(..len).expect("that many parts"))
}
