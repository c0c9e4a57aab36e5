//! The tiny, small and medium primes, whose roots fit 16-bit lanes.

use std::array::from_fn;
use std::ops::Range;

use super::lanes::{MEDIUM_LANES, Roots, SieveLanes, U16x32, Vector, set_bits, slots};
use super::{
    Block, MAX_BLOCK_LEN, MAX_TINY_PRIMES, PRIME_GROUP, Shape, SignFlip, add_at, rounded_log,
};
use crate::word::inverse_mod_2_64;

/// Hits are added once about this many are listed, so that the list leaves L1 to the block.
const HITS_IN_RUN: usize = 1024;

/// A tiny prime's logarithm is counted in half bits, and has this many binary places.
const LOG_PLACES: usize = 5;

/// What stays the same for a group of primes.
struct GroupConstants {
    /// p divides d < 2^16 exactly when d times this, modulo 2^16, is below the limit.
    inverses: U16x32,
    /// Zero for a silent prime.
    limits: U16x32,
    /// Minus the block's length, modulo p.
    block_shifts: U16x32,
}

/// Groups of medium primes that share a logarithm and a list.
struct Run {
    groups: Range<usize>,
    /// The most hits that one root has in a block.
    rounds: usize,
    log: u8,
}

#[derive(Clone, Copy)]
struct SmallPrime {
    /// The most hits that one root has in a block.
    rounds: u16,
    /// Zero for a silent prime.
    log: u8,
}

pub(super) struct MediumPrimes {
    shape: Shape,
    pub(super) roots: Roots<u16, MEDIUM_LANES>,
    /// The roots as offsets into the next block to be sieved.
    block_roots: Vec<[U16x32; 2]>,
    constants: Vec<GroupConstants>,
    small: Vec<SmallPrime>,
    runs: Vec<Run>,
    hits: Vec<u16>,
    /// For each binary place, the tiny primes whose logarithm has a 1 there.
    tiny_log_places: [u64; LOG_PLACES],
    silent: Vec<u32>,
}

impl MediumPrimes {
    pub(super) fn new(primes: &[u32], shape: Shape) -> Self {
        assert!(shape.tiny <= MAX_TINY_PRIMES.min(shape.small) && shape.small <= primes.len());
        assert!(shape.small.is_multiple_of(PRIME_GROUP));
        assert!(primes.iter().all(|&p| (p as usize) < MAX_BLOCK_LEN));
        let groups = primes.as_chunks::<MEDIUM_LANES>().0;
        let rounds = |prime: u32| shape.block_len.div_ceil(prime as usize);

        let mut runs = Vec::<Run>::new();
        for (index, group) in groups.iter().enumerate().skip(shape.small / MEDIUM_LANES) {
            let (rounds, log) = (rounds(group[0]), rounded_log(group[MEDIUM_LANES / 2]));
            match runs.last_mut() {
                Some(run)
                    if (run.rounds, run.log) == (rounds, log) && run.capacity() < HITS_IN_RUN =>
                {
                    run.groups.end += 1;
                }
                _ => runs.push(Run {
                    groups: index..index + 1,
                    rounds,
                    log,
                }),
            }
        }
        let half_bits = |index: usize| (2.0 * (primes[index] as f32).log2()).round() as u64;
        let half_bits: Vec<_> = (0..shape.tiny).map(half_bits).collect();
        Self {
            shape,
            roots: Roots::new(&primes.iter().map(|&p| p as u16).collect::<Vec<_>>()),
            block_roots: bytemuck::zeroed_vec(groups.len()),
            constants: (groups.iter())
                .map(|group| GroupConstants {
                    inverses: Vector(group.map(|p| inverse_mod_2_64(p.into()) as u16)),
                    limits: Vector(group.map(quotient_limit)),
                    block_shifts: Vector(group.map(|p| (p - shape.block_len as u32 % p) as u16)),
                })
                .collect(),
            small: (primes[..shape.small].iter())
                .map(|&p| SmallPrime {
                    rounds: rounds(p) as u16,
                    log: rounded_log(p),
                })
                .collect(),
            hits: vec![0; runs.iter().map(Run::capacity).max().unwrap_or(0)],
            runs,
            tiny_log_places: from_fn(|place| {
                (half_bits.iter().rev()).fold(0, |mask, log| mask << 1 | (log >> place) & 1)
            }),
            silent: Vec::new(),
        }
    }

    pub(super) fn groups(&self) -> usize {
        self.constants.len()
    }

    /// Makes these the only silent primes.
    pub(super) fn silence(&mut self, silent: &[u32]) {
        for (indices, is_heard) in [(&self.silent[..], true), (silent, false)] {
            for index in indices.iter().map(|&index| index as usize) {
                let (group, lane) = (index / MEDIUM_LANES, index % MEDIUM_LANES);
                let prime = self.roots.primes[group].0[lane].into();
                self.small[index].log = u8::from(is_heard) * rounded_log(prime);
                self.constants[group].limits.0[lane] = u16::from(is_heard) * quotient_limit(prime);
            }
        }
        silent.clone_into(&mut self.silent);
    }

    #[inline(always)]
    pub(super) fn set_roots(&mut self, group: usize, rows: &[[u32; PRIME_GROUP]]) {
        let narrowed = |row: &[u32; PRIME_GROUP]| from_fn(|lane| row[lane] as u16);
        self.roots.set(group, rows.iter().map(narrowed));
    }

    #[inline(always)]
    pub(super) fn start_interval(&mut self, cpu: impl SieveLanes, flip: Option<SignFlip>) {
        let flipped = self.roots.flipped(cpu, flip);
        for (slot, (_, pair)) in self.block_roots.iter_mut().zip(flipped) {
            *slot = pair;
        }
    }

    #[inline(never)]
    pub(super) fn sieve_small(&self, block: &mut Block) {
        for (index, small) in self.small.iter().enumerate().skip(self.shape.tiny) {
            let (group, lane) = (index / MEDIUM_LANES, index % MEDIUM_LANES);
            let prime = usize::from(self.roots.primes[group].0[lane]);
            let roots = &self.block_roots[group];
            let roots = [usize::from(roots[0].0[lane]), usize::from(roots[1].0[lane])];
            // The last round may land past the block, which costs less than a test would.
            let rounds = usize::from(small.rounds);
            assert!(roots[0].max(roots[1]) < prime && rounds * prime <= block.len());
            for round in 0..rounds {
                for root in roots {
                    // SAFETY: the index is below `rounds · prime`.
                    let sum = unsafe { block.get_unchecked_mut(round * prime + root) };
                    *sum = sum.wrapping_add(small.log);
                }
            }
        }
    }

    /// Also moves all the roots on to the next block.
    #[inline(always)]
    pub(super) fn sieve_medium(&mut self, cpu: impl SieveLanes, block: &mut Block) {
        let end = cpu.splat(self.shape.block_len as u16);
        let hits = &mut self.hits[..];
        for run in &self.runs {
            let mut len = 0;
            let primes = &self.roots.primes[run.groups.clone()];
            let pairs = self.block_roots[run.groups.clone()].iter().copied();
            for (&primes, mut pair) in primes.iter().zip(pairs) {
                for _ in 0..run.rounds {
                    for offsets in &mut pair {
                        len += cpu.pack(slots(hits, len), *offsets, *offsets, end);
                        // Held at the end, so that the lane cannot overflow.
                        *offsets = cpu.add(cpu.min(*offsets, end), primes);
                    }
                }
            }
            add_at(block, &hits[..len], |offset| offset, run.log);
        }
        let groups = self.roots.primes.iter().zip(&self.constants);
        for (pair, (&primes, constants)) in self.block_roots.iter_mut().zip(groups) {
            for roots in pair {
                *roots = cpu.add_mod(*roots, constants.block_shifts, primes);
            }
        }
    }

    /// The mask of the primes of `group` that hit `offset` in the block last sieved: those that
    /// divide the distance from there to a root in the next block.
    #[inline(always)]
    fn primes_hitting(&self, cpu: impl SieveLanes, group: usize, offset: u16) -> u64 {
        let to_end = cpu.splat(self.shape.block_len as u16 - offset);
        let constants = &self.constants[group];
        let [first, second] = self.block_roots[group];
        let first = cpu.mul(cpu.add(first, to_end), constants.inverses);
        let second = cpu.mul(cpu.add(second, to_end), constants.inverses);
        cpu.below(cpu.min(first, second), constants.limits).into()
    }

    /// log₂ of the product of the tiny primes that hit `offset`.
    #[inline(always)]
    pub(super) fn tiny_bits(&self, cpu: impl SieveLanes, offset: u16) -> f32 {
        let mut mask = self.primes_hitting(cpu, 0, offset);
        if self.shape.tiny > MEDIUM_LANES {
            mask |= self.primes_hitting(cpu, 1, offset) << MEDIUM_LANES;
        }
        let places = self.tiny_log_places.iter().enumerate();
        let half_bits: u32 = places
            .map(|(place, primes)| (mask & primes).count_ones() << place)
            .sum();
        half_bits as f32 / 2.0
    }

    #[inline(always)]
    pub(super) fn divisors(&self, cpu: impl SieveLanes, offset: u16, indices: &mut Vec<u32>) {
        for group in 0..self.groups() {
            for lane in set_bits(self.primes_hitting(cpu, group, offset)) {
                indices.push((group * MEDIUM_LANES + lane) as u32);
            }
        }
    }
}

impl Run {
    fn capacity(&self) -> usize {
        2 * MEDIUM_LANES * self.groups.len() * self.rounds
    }
}

fn quotient_limit(prime: u32) -> u16 {
    (u32::from(u16::MAX) / prime + 1) as u16
}
