//! The smallest primes have the most multiples, but their patterns repeat soon. A load and an AND
//! apply a stored pattern to 64 bytes, where crossing off would take `512/p` stores.

use bytemuck::Pod;

use super::{WheelLoops, phase, turn_of};
use crate::Kernels;

/// Bytes are handled this many at a time: eight of the widest vectors.
pub(super) const STRIP: usize = 512;

/// Patterns applied in one pass. Theirs are the only tables that compete for the level-1 cache.
const PATTERNS_PER_PASS: usize = 16;

/// The multiples of a few primes.
pub struct Patterns {
    /// Each is a whole number of periods, and of at least a strip, and then a strip more.
    tables: Vec<Vec<u8>>,
    greatest: u32,
}

impl Patterns {
    /// The patterns of the ascending `primes`, all above 5. Neighbours share one while its period,
    /// their product, is at most `max_period` bytes.
    pub fn new(primes: impl IntoIterator<Item = u32>, max_period: usize) -> Self {
        let mut groups: Vec<(usize, Vec<u32>)> = Vec::new();
        let mut greatest = 5;
        for prime in primes {
            match groups.last_mut() {
                Some((period, group)) if period.saturating_mul(prime as usize) <= max_period => {
                    *period *= prime as usize;
                    group.push(prime);
                }
                _ => groups.push((prime as usize, vec![prime])),
            }
            greatest = prime;
        }
        let table = |(period, group): (usize, Vec<u32>)| {
            let mut table = vec![u8::MAX; STRIP.next_multiple_of(period) + STRIP];
            for prime in group {
                for (offset, mask) in turn_of(prime) {
                    let multiples = table.iter_mut().skip(offset).step_by(prime as usize);
                    multiples.for_each(|byte| *byte &= mask);
                }
            }
            table
        };
        let tables = groups.into_iter().map(table).collect();
        Self { tables, greatest }
    }

    /// The greatest prime that they, or the wheel itself, cross off.
    pub fn greatest_prime(&self) -> u32 {
        self.greatest
    }

    /// Applies them to whole strips, which start at the byte `origin`.
    pub(super) fn cross_off(&self, kernels: &Kernels, strips: &mut [u8], origin: &[u64]) {
        for tables in self.tables.chunks(PATTERNS_PER_PASS) {
            let mut cursors: [Cursor; PATTERNS_PER_PASS] = Default::default();
            for (cursor, table) in cursors.iter_mut().zip(tables) {
                let phase = phase(origin, (table.len() - STRIP) as u64) as usize;
                *cursor = Cursor { table, phase };
            }
            let cursors = &mut cursors[..tables.len()];
            with_cpu!(kernels, |cpu| cpu.apply_patterns(strips, cursors));
        }
    }
}

#[derive(Default)]
pub(crate) struct Cursor<'a> {
    table: &'a [u8],
    phase: usize,
}

/// Keeps eight vectors in registers while every pattern passes over them.
#[inline(always)]
pub(super) fn apply<V: Pod>(strips: &mut [u8], cursors: &mut [Cursor], and: impl Fn(V, V) -> V) {
    let width = size_of::<[V; 8]>();
    for bytes in strips.chunks_exact_mut(width) {
        let mut sums: [V; 8] = bytemuck::pod_read_unaligned(bytes);
        for Cursor { table, phase } in cursors.iter_mut() {
            let masks: [V; 8] = bytemuck::pod_read_unaligned(&table[*phase..*phase + width]);
            for (sum, mask) in sums.iter_mut().zip(masks) {
                *sum = and(*sum, mask);
            }
            let next = *phase + width;
            *phase = next.min(next.wrapping_sub(table.len() - STRIP));
        }
        bytes.copy_from_slice(bytemuck::bytes_of(&sums));
    }
}
