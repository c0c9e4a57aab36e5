//! The order of a transform's work: depth first, so that it stays in the caches; and in pieces,
//! which threads can share and between which it can stop.
//!
//! A block is multiplied and merged as soon as it is split, while it is still in the cache.

use kuttaka_kernels::ntt::Direction::{self, Forward, Inverse};
use kuttaka_kernels::ntt::Pointwise;

use crate::control::checkpoint;
use crate::control::pool::Pool;

/// Words that one thread takes at a time.
const PIECE: usize = 1 << 13;

/// Blocks of up to this many words, 28 KiB, leave room in the first-level cache for their roots.
const CACHED_BLOCK: usize = 7 << 9;

/// Words of each part that are loaded before they are split.
const STRETCH: usize = 1 << 10;

/// What is done with the values of a block.
#[derive(Clone, Copy)]
pub(super) enum Job<'a> {
    /// They are found, and kept.
    Keep,
    /// They are found if the product needs them, multiplied, and merged.
    Multiply(Pointwise<'a>),
}

impl Job<'_> {
    pub(super) fn splits(self) -> bool {
        !matches!(
            self,
            Self::Multiply(Pointwise::Sum(_) | Pointwise::Difference(_))
        )
    }

    pub(super) fn merges(self) -> bool {
        matches!(self, Self::Multiply(_))
    }
}

/// A transform as a tree of blocks, in which block j has the halves 2j and 2j + 1. Lengths and
/// positions are in words.
pub(super) trait Blocks: Sync + Sized {
    fn pool(&self) -> Pool;

    /// Fills the `piece` of a block that begins at `start`, from an operand that fits the block.
    fn load(&self, start: usize, piece: &mut [u64], limbs: &[u64]);

    /// Whether a block is cut in halves, not in quarters.
    fn splits_in_two(&self, index: usize) -> bool;

    /// Splits or merges a block, on matching pieces of its halves or quarters.
    fn pass(&self, direction: Direction, index: usize, pieces: &mut [&mut [u64]]);

    /// Loads matching pieces of the halves or quarters of a block, and splits it.
    fn load_and_split(
        &self,
        index: usize,
        starts: &[usize],
        pieces: &mut [&mut [u64]],
        limbs: &[u64],
    ) {
        load_then_split(self, index, starts, pieces, limbs);
    }

    /// Does the whole job on a block that fits the cache.
    fn in_cache(&self, index: usize, block: &mut [u64], job: Job);

    /// Does a job on a block. If it has a `source`, that is loaded on the way.
    fn descend(&self, index: usize, block: &mut [u64], source: Option<&[u64]>, job: Job) {
        if block.len() <= CACHED_BLOCK {
            checkpoint(block.len() as u64);
            source.inspect(|limbs| self.load(0, block, limbs));
            self.in_cache(index, block, job);
        } else if self.splits_in_two(index) {
            self.descend_in::<2>(index, block, source, job);
        } else {
            self.descend_in::<4>(index, block, source, job);
        }
    }

    fn descend_in<const N: usize>(
        &self,
        index: usize,
        block: &mut [u64],
        source: Option<&[u64]>,
        job: Job,
    ) {
        if job.splits() {
            self.split::<N>(index, block, source);
        }
        self.descend_each(N * index, N, block, job);
        if job.merges() {
            in_pieces::<N>(self.pool(), 0, parts(block), &|_, mut pieces| {
                self.pass(Inverse, index, &mut pieces)
            });
        }
    }

    /// Splits a block into N, after loading each stretch from the `source` if there is one.
    fn split<const N: usize>(&self, index: usize, block: &mut [u64], source: Option<&[u64]>) {
        let part_len = block.len() / N;
        in_pieces::<N>(self.pool(), 0, parts(block), &|start, mut pieces| {
            let Some(limbs) = source else {
                return self.pass(Forward, index, &mut pieces);
            };
            let len = pieces[0].len();
            for offset in (0..len).step_by(STRETCH) {
                let range = offset..len.min(offset + STRETCH);
                let mut stretches = pieces.each_mut().map(|piece| &mut piece[range.clone()]);
                let starts =
                    std::array::from_fn::<_, N, _>(|part| part * part_len + start + offset);
                self.load_and_split(index, &starts, &mut stretches, limbs);
            }
        });
    }

    /// Descends into `count` blocks, from `first` on.
    fn descend_each(&self, first: usize, count: usize, blocks: &mut [u64], job: Job) {
        if count == 1 {
            return self.descend(first, blocks, None, job);
        }
        let ([low, high], half) = (parts(blocks), count / 2);
        join(
            self.pool(),
            low.len(),
            || self.descend_each(first, half, low, job),
            || self.descend_each(first + half, half, high, job),
        );
    }
}

/// What [`Blocks::load_and_split`] does where it has no shorter way.
pub(super) fn load_then_split(
    blocks: &impl Blocks,
    index: usize,
    starts: &[usize],
    pieces: &mut [&mut [u64]],
    limbs: &[u64],
) {
    for (&start, piece) in starts.iter().zip(&mut *pieces) {
        blocks.load(start, piece, limbs);
    }
    blocks.pass(Forward, index, pieces);
}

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
