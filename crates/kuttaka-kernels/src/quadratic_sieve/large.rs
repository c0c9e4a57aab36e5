//! The large primes, which hit a block at most about once.
//!
//! A hit is one 32-bit entry: the position, and above it the prime's place in its *slice*, a run of
//! primes that share a logarithm. The same entries later tell which primes divide a candidate.

use std::array::from_fn;

use super::lanes::{LARGE_LANES, Roots, SieveLanes, U32x16, Vector, set_bits, slots};
use super::{Block, MAX_INTERVAL, PRIME_GROUP, Shape, SignFlip, add_at, rounded_log};

const POSITION_BITS: u32 = MAX_INTERVAL.ilog2() + 1;
const POSITION_MASK: u32 = (1 << POSITION_BITS) - 1;
const MAX_GROUPS_IN_SLICE: usize = (1 << (u32::BITS - POSITION_BITS)) / LARGE_LANES;

struct Slice {
    /// The index of its first prime among all the primes.
    first: usize,
    groups: usize,
    /// The most hits that one root has in the interval.
    rounds: usize,
    log: u8,
}

/// Entries, slice by slice. A slice's are padded to whole vectors with a position in no block.
struct Hits {
    /// Long enough for the worst case, so it cannot overflow.
    vectors: Vec<U32x16>,
    /// For each slice: its first vector, and its number of entries.
    extents: Vec<(usize, usize)>,
}

impl Hits {
    fn new(slices: &[Slice]) -> Self {
        let capacity = slices.iter().map(|it| 2 * it.groups * it.rounds + 2);
        Self {
            vectors: bytemuck::zeroed_vec(capacity.sum()),
            extents: Vec::with_capacity(slices.len()),
        }
    }

    /// Adds a slice. `write` puts its entries at the front of its argument, and counts them.
    #[inline(always)]
    fn push(&mut self, write: impl FnOnce(&mut [u32]) -> usize) {
        let start =
            (self.extents.last()).map_or(0, |(start, len)| start + len.div_ceil(LARGE_LANES));
        let entries = bytemuck::cast_slice_mut(&mut self.vectors[start..]);
        let len = write(entries);
        *slots(entries, len) = [POSITION_MASK; LARGE_LANES];
        self.extents.push((start, len));
    }

    /// Each slice's vectors, and its number of entries.
    #[inline(always)]
    fn slices(&self) -> impl Iterator<Item = (&[U32x16], usize)> {
        (self.extents.iter())
            .map(|&(start, len)| (&self.vectors[start..][..len.div_ceil(LARGE_LANES)], len))
    }
}

pub(super) struct LargePrimes {
    shape: Shape,
    pub(super) roots: Roots<u32, LARGE_LANES>,
    slices: Vec<Slice>,
    in_interval: Hits,
    /// The hits in the current block, with positions from its start.
    bucket: Hits,
}

impl LargePrimes {
    /// `first` is the index of `primes[0]` among all the primes.
    pub(super) fn new(primes: &[u32], first: usize, shape: Shape) -> Self {
        let mut slices = Vec::<Slice>::new();
        let firsts = (first..).step_by(LARGE_LANES);
        for (group, first) in primes.chunks(LARGE_LANES).zip(firsts) {
            let rounds = shape.interval().div_ceil(group[0] as usize);
            let log = rounded_log(group[0]);
            match slices.last_mut() {
                Some(slice)
                    if (slice.rounds, slice.log) == (rounds, log)
                        && slice.groups < MAX_GROUPS_IN_SLICE =>
                {
                    slice.groups += 1;
                }
                _ => slices.push(Slice {
                    first,
                    groups: 1,
                    rounds,
                    log,
                }),
            }
        }
        Self {
            shape,
            roots: Roots::new(primes),
            in_interval: Hits::new(&slices),
            bucket: Hits::new(&slices),
            slices,
        }
    }

    /// `group` counts in units of [`PRIME_GROUP`].
    #[inline(always)]
    pub(super) fn set_roots(&mut self, group: usize, rows: &[[u32; PRIME_GROUP]]) {
        const PARTS: usize = PRIME_GROUP / LARGE_LANES;
        for part in 0..PARTS {
            let rows = rows.iter().map(|row| row.as_chunks().0[part]);
            self.roots.set(PARTS * group + part, rows);
        }
    }

    #[inline(always)]
    pub(super) fn start_interval(&mut self, cpu: impl SieveLanes, flip: Option<SignFlip>) {
        let hits = if self.shape.blocks == 1 {
            &mut self.bucket
        } else {
            &mut self.in_interval
        };
        let end = cpu.splat(self.shape.interval() as u32);
        let next_places = cpu.splat((LARGE_LANES as u32) << POSITION_BITS);
        let mut groups = self.roots.flipped(cpu, flip);
        hits.extents.clear();
        for slice in &self.slices {
            hits.push(
                #[inline(always)]
                |entries| {
                    let mut places = Vector(from_fn(|lane| (lane as u32) << POSITION_BITS));
                    let (mut len, rounds) = (0, slice.rounds);
                    for (primes, mut pair) in groups.by_ref().take(slice.groups) {
                        for _ in 0..rounds {
                            for positions in &mut pair {
                                let values = cpu.add(*positions, places);
                                len += cpu.pack(slots(entries, len), values, *positions, end);
                                *positions = cpu.add(*positions, primes);
                            }
                        }
                        places = cpu.add(places, next_places);
                    }
                    len
                },
            );
        }
    }

    #[inline(always)]
    pub(super) fn fill_bucket(&mut self, cpu: impl SieveLanes, block: usize) {
        if self.shape.blocks == 1 {
            return;
        }
        let start = cpu.splat((block * self.shape.block_len) as u32);
        let end = cpu.splat(self.shape.block_len as u32);
        let mask = cpu.splat(POSITION_MASK);
        self.bucket.extents.clear();
        for (vectors, _) in self.in_interval.slices() {
            self.bucket.push(
                #[inline(always)]
                |entries| {
                    let mut len = 0;
                    for &vector in vectors {
                        // A position before the block wraps round to one far beyond it.
                        let values = cpu.sub(vector, start);
                        len += cpu.pack(slots(entries, len), values, cpu.and(values, mask), end);
                    }
                    len
                },
            );
        }
    }

    #[inline(never)]
    pub(super) fn sieve(&self, block: &mut Block) {
        for (slice, (vectors, len)) in self.slices.iter().zip(self.bucket.slices()) {
            let entries: &[u32] = bytemuck::cast_slice(vectors);
            add_at(block, &entries[..len], |entry| entry as u16, slice.log);
        }
    }

    #[inline(always)]
    pub(super) fn divisors(&self, cpu: impl SieveLanes, offset: u16, indices: &mut Vec<u32>) {
        let offset = cpu.splat(u32::from(offset));
        let (mask, one) = (cpu.splat(POSITION_MASK), cpu.splat(1));
        for (slice, (vectors, _)) in self.slices.iter().zip(self.bucket.slices()) {
            for vector in vectors {
                let distances = cpu.and(cpu.sub(*vector, offset), mask);
                for lane in set_bits(cpu.below(distances, one).into()) {
                    indices.push(slice.first as u32 + (vector.0[lane] >> POSITION_BITS));
                }
            }
        }
    }
}
