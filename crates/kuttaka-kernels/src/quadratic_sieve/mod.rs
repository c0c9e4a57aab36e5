//! The inner loops of the quadratic sieve.
//!
//! A polynomial's value at position x of the interval is divisible by the prime p when x is one of
//! two *roots* modulo p. The sieve adds log p at every such *hit*, a block at a time, and reports
//! the positions whose sum is high. Primes fall into four classes:
//!
//! | Class | Treatment |
//! |---|---|
//! | tiny | not sieved; tested against their roots at the reported positions |
//! | small | a plain loop over the hits |
//! | medium, below 2^15 | 32 at a time, the hits of a block are packed into a list |
//! | large | 16 at a time, the hits of the interval are packed, then dealt into a block's bucket |
//!
//! A packed list costs little more than the addition itself, and no branch depends on a root.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod family;
mod lanes;
mod large;
mod medium;

pub use family::Family;

pub(crate) use lanes::SieveLanes;
use lanes::{MEDIUM_LANES, Vector};
use large::LargePrimes;
use medium::MediumPrimes;

use crate::Kernels;
use crate::arch::Cpu;

/// The number of primes is a multiple of this.
pub const PRIME_GROUP: usize = MEDIUM_LANES;

/// The longest block, which is also the bound on medium primes: their sum fits 16 bits.
pub const MAX_BLOCK_LEN: usize = 1 << 15;

/// The longest interval.
pub const MAX_INTERVAL: usize = 1 << 19;

/// The most primes that go unsieved.
pub const MAX_TINY_PRIMES: usize = 2 * MEDIUM_LANES;

/// Every 16-bit offset is in bounds. What lies past the block's length is never read.
type Block = [u8; 1 << 16];

/// The interval, and where the classes of primes begin.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// A multiple of 64, at most [`MAX_BLOCK_LEN`].
    pub block_len: usize,
    /// The blocks in the interval.
    pub blocks: usize,
    /// How many primes are tiny: at most [`MAX_TINY_PRIMES`].
    pub tiny: usize,
    /// How many are tiny or small: a multiple of [`PRIME_GROUP`], and all below 2^15.
    pub small: usize,
}

impl Shape {
    /// The length of the interval.
    pub fn interval(&self) -> usize {
        self.block_len.saturating_mul(self.blocks)
    }
}

/// A position whose sum reached the threshold.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// Where it is in its block.
    pub offset: u16,
    /// Roughly log₂ of the product of the primes that hit it, tiny ones included.
    pub bits: f32,
}

/// One thread's sieve.
pub struct Sieve {
    kernels: &'static Kernels,
    shape: Shape,
    primes: Vec<u32>,
    square_roots: Vec<u32>,
    medium: MediumPrimes,
    large: LargePrimes,
    block: Vec<Vector<u8, 64>>,
    /// How many terms the family has.
    terms: usize,
    /// The change of polynomial that the next interval begins with.
    flip: Option<SignFlip>,
    next_block: usize,
}

/// A change in the sign of one term of B.
#[derive(Clone, Copy)]
struct SignFlip {
    term: usize,
    to_negative: bool,
}

/// `with_cpu!`, with `$lanes` bound to the tier's [`SieveLanes`].
macro_rules! with_lanes {
    ($kernels:expr, |$lanes:ident| $body:expr) => {
        with_cpu!($kernels, |cpu| {
            let $lanes = cpu.sieve_lanes();
            $body
        })
    };
}

impl Sieve {
    /// A sieve for the number N, given ascending odd `primes` below 2^25 and a square root of N
    /// modulo each.
    pub fn new(
        kernels: &'static Kernels,
        primes: &[u32],
        square_roots: &[u32],
        shape: Shape,
    ) -> Self {
        assert!(primes.len().is_multiple_of(PRIME_GROUP) && primes.len() == square_roots.len());
        assert!(primes.is_sorted() && primes.iter().all(|p| (3..1 << 25).contains(p)));
        assert!(shape.block_len.is_multiple_of(64) && shape.block_len <= MAX_BLOCK_LEN);
        assert!((1..=MAX_INTERVAL).contains(&shape.interval()));
        let below = primes.partition_point(|&p| (p as usize) < MAX_BLOCK_LEN);
        let (medium, large) = primes.split_at(below - below % PRIME_GROUP);
        Self {
            kernels,
            shape,
            primes: primes.to_vec(),
            square_roots: square_roots.to_vec(),
            medium: MediumPrimes::new(medium, shape),
            large: LargePrimes::new(large, medium.len(), shape),
            block: bytemuck::zeroed_vec(size_of::<Block>() / 64),
            terms: 0,
            flip: None,
            next_block: 0,
        }
    }

    /// Goes to the first block of the first polynomial of `family`, whose terms are all positive.
    ///
    /// The primes with the indices `silent` are neither sieved nor reported. They must be tiny or
    /// small, and include all that divide A or N, since those do not have two roots.
    pub fn start_family(&mut self, family: &Family, silent: &[u32]) {
        self.medium.silence(silent);
        let terms = family.terms.len();
        self.medium.roots.resize(terms);
        self.large.roots.resize(terms);
        let middle = self.shape.interval() as u32 / 2;
        let groups = (self.primes.as_chunks().0.iter()).zip(self.square_roots.as_chunks().0);
        let mut rows = vec![[0; PRIME_GROUP]; terms + 2];
        let mut prefixes = Vec::with_capacity(terms);
        for (group, (primes, square_roots)) in groups.enumerate() {
            with_cpu!(self.kernels, |_cpu| {
                family.solve(primes, square_roots, middle, &mut rows, &mut prefixes);
                match group.checked_sub(self.medium.groups()) {
                    None => self.medium.set_roots(group, &rows),
                    Some(group) => self.large.set_roots(group, &rows),
                }
            });
        }
        (self.terms, self.flip, self.next_block) = (terms, None, 0);
    }

    /// Goes to the first block of the polynomial in which `term` has changed its sign. At least
    /// one block of the last polynomial must have been sieved.
    pub fn flip(&mut self, term: usize, to_negative: bool) {
        assert!(self.flip.is_none() && term < self.terms);
        (self.flip, self.next_block) = (Some(SignFlip { term, to_negative }), 0);
    }

    /// Sieves the next block, and lists the positions whose sum reaches `threshold` ≤ 128 bits.
    /// A sum that passes it by 128 bits is missed.
    pub fn sieve_block(&mut self, threshold: u8, candidates: &mut Vec<Candidate>) {
        assert!(self.next_block < self.shape.blocks && threshold <= 128);
        let (kernels, bias) = (self.kernels, 128 - threshold);
        if self.next_block == 0 {
            let flip = self.flip.take();
            with_lanes!(kernels, |cpu| self.medium.start_interval(cpu, flip));
            with_lanes!(kernels, |cpu| self.large.start_interval(cpu, flip));
        }
        with_lanes!(kernels, |cpu| self.large.fill_bucket(cpu, self.next_block));
        self.next_block += 1;

        let block: &mut Block = (bytemuck::cast_slice_mut(&mut self.block).try_into())
            .expect("the block is allocated whole");
        block[..self.shape.block_len].fill(bias);
        self.medium.sieve_small(block);
        with_lanes!(kernels, |cpu| self.medium.sieve_medium(cpu, block));
        self.large.sieve(block);
        with_lanes!(kernels, |cpu| self.scan(cpu, bias, candidates));
    }

    #[inline(always)]
    fn scan(&self, cpu: impl SieveLanes, bias: u8, candidates: &mut Vec<Candidate>) {
        candidates.clear();
        for (line, sums) in self.block[..self.shape.block_len / 64].iter().enumerate() {
            for lane in lanes::set_bits(cpu.top_bits(sums)) {
                let offset = (64 * line + lane) as u16;
                let bits = f32::from(sums.0[lane] - bias) + self.medium.tiny_bits(cpu, offset);
                candidates.push(Candidate { offset, bits });
            }
        }
    }

    /// Appends the indices of the primes that hit `offset` in the block last sieved.
    pub fn divisors(&self, offset: u16, indices: &mut Vec<u32>) {
        assert!(usize::from(offset) < self.shape.block_len);
        with_lanes!(self.kernels, |cpu| {
            self.medium.divisors(cpu, offset, indices);
            self.large.divisors(cpu, offset, indices);
        });
    }
}

/// What the sieve adds for `prime`.
fn rounded_log(prime: u32) -> u8 {
    // ⌊log₂(2p²)⌋ / 2 = ⌊log₂ p + ½⌋.
    ((2 * u64::from(prime).pow(2)).ilog2() / 2) as u8
}

/// Adds `log` at each offset of `hits`.
#[inline(always)]
fn add_at<T: Copy>(block: &mut Block, hits: &[T], offset: impl Fn(T) -> u16, log: u8) {
    let mut add = |hit| {
        let sum = &mut block[usize::from(offset(hit))];
        *sum = sum.wrapping_add(log);
    };
    let (runs, rest) = hits.as_chunks::<8>();
    runs.iter()
        .for_each(|run| run.iter().copied().for_each(&mut add));
    rest.iter().copied().for_each(add);
}
