//! The inner loops of the sieve of Eratosthenes.
//!
//! Byte `i` stands for the numbers `30i..30i + 30`, with a bit for each of the eight that are
//! coprime to 30. A prime `p` need cross off only `p·q` for `q` coprime to 30. As `q` makes one
//! *turn* round those eight spokes of the wheel, the multiples advance exactly `p` bytes.
//!
//! | Primes | File | Method |
//! |---|---|---|
//! | the smallest | `patterns` | stored periods, combined by vectors |
//! | up to a few segments | `turns` | whole turns, unrolled, a cache-sized block at a time |
//! | the rest | `buckets`, `first_hits` | filed under the next segment that they hit |
//!
//! `bits` reads the result.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod bits;
mod buckets;
mod first_hits;
mod patterns;
mod turns;

pub use bits::{count, extract};
pub use patterns::Patterns;

use self::buckets::Buckets;
use self::first_hits::FirstHits;
use self::patterns::Cursor;
use self::turns::Turns;
use crate::word::Reciprocal;
use crate::{Kernels, limbs};

/// The numbers that one byte stands for.
pub const SPAN: u64 = 30;

/// The residues that the bits of a byte stand for.
pub const SPOKES: [u8; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// For each `r` up to 30, how many spokes are below `r`. For a spoke, that is its bit.
pub const SPOKES_BELOW: [u8; 31] = {
    let mut table = [0; 31];
    let mut r = 1;
    while r < table.len() {
        let previous = table[r - 1];
        table[r] = previous + (SPOKES[previous as usize] < r as u8) as u8;
        r += 1;
    }
    table
};

/// The bit of `n`, which is coprime to 30, within its byte.
#[inline(always)]
pub const fn bit_of(n: u64) -> u8 {
    1 << SPOKES_BELOW[(n % SPAN) as usize]
}

/// The loops that a tier may override.
pub(crate) trait WheelLoops: Copy {
    /// [`patterns::apply`] with the widest vectors.
    #[inline(always)]
    fn apply_patterns(self, strips: &mut [u8], cursors: &mut [Cursor]) {
        patterns::apply(strips, cursors, |a: [u64; 2], b| [a[0] & b[0], a[1] & b[1]]);
    }

    /// [`extract`], once `numbers` has room for 64 more than there are.
    #[inline(always)]
    fn extract(self, bytes: &[u8], start: u32, numbers: &mut Vec<u32>) {
        // SAFETY: the decoder goes on until it has written a number for each set bit.
        unsafe { bits::extract_with(bytes, start, numbers, bits::decode_by_eights) }
    }

    /// [`FirstHits::find`] for the leading primes that fill vectors. Returns how many hits it has
    /// stored, and how many primes it has done.
    #[inline(always)]
    fn first_hits(self, _: &mut FirstHits, _: &[u32], _: u64, _: u64) -> (usize, usize) {
        (0, 0)
    }
}

#[cfg(target_arch = "x86_64")]
impl WheelLoops for crate::arch::Avx2 {
    intrinsic_methods! {
        fn apply_patterns(self, strips: &mut [u8], cursors: &mut [Cursor]) -> () {
            use std::arch::x86_64::_mm256_and_si256;
            patterns::apply(strips, cursors, #[inline(always)] |a, b| _mm256_and_si256(a, b))
        }
    }
}

/// How a [`Sieve`] divides its work. Any values give the same bits.
#[derive(Clone, Copy)]
pub struct Shape {
    /// A segment has 2 to this power bytes, and at most 2^23.
    pub segment_bits: u32,
    /// What crosses off the smallest primes.
    pub patterns: &'static Patterns,
    /// A prime belongs to the first band that admits it, or else to the buckets.
    pub bands: [Band; 3],
}

/// Primes that are crossed off by whole turns.
#[derive(Clone, Copy)]
pub struct Band {
    /// The greatest of them.
    pub max_prime: u32,
    /// They all pass over this many bytes before any goes on, and write up to `max_prime` further.
    pub block: usize,
}

/// Crosses off the multiples of the primes that it is given, themselves included, in a run of
/// bytes, a segment at a time.
pub struct Sieve {
    kernels: &'static Kernels,
    shape: Shape,
    /// The index of `bytes[0]` among all bytes, in one limb or more.
    origin: Vec<u64>,
    /// How many bytes of the run there are from `origin` on.
    remaining: u64,
    /// A whole segment, and after it room for a turn of the greatest prime in a band.
    bytes: Vec<u8>,
    /// How many of `bytes` are a finished segment.
    finished: usize,
    bands: [Turns; 3],
    buckets: Buckets,
}

impl Sieve {
    /// A sieve for the `len` bytes from the one whose index has the limbs `origin`.
    pub fn new(kernels: &'static Kernels, shape: Shape, origin: &[u64], len: u64) -> Self {
        let buckets = Buckets::new(shape.segment_bits, len);
        Self {
            kernels,
            shape,
            origin: if origin.is_empty() { &[0] } else { origin }.to_vec(),
            remaining: len,
            bytes: vec![u8::MAX; patterns::STRIP.max(1 << shape.segment_bits)],
            finished: 0,
            bands: Default::default(),
            buckets,
        }
    }

    /// Puts more primes to work, from the coming segment on. They must ascend, from call to call
    /// too, and exceed 7.
    pub fn add_primes(&mut self, mut primes: &[u32]) {
        self.drop_finished();
        let segment = patterns::STRIP.max(1 << self.shape.segment_bits);
        for (band, turns) in self.shape.bands.iter().zip(&mut self.bands) {
            let own;
            (own, primes) = primes.split_at(primes.partition_point(|&p| p <= band.max_prime));
            if let Some(&greatest) = own.last() {
                let room = self.bytes.len().max(segment + greatest as usize);
                self.bytes.resize(room, u8::MAX);
                turns.add(own, &self.origin, &mut self.bytes);
            }
        }
        (self.buckets).add(self.kernels, primes, &self.origin, self.remaining);
    }

    /// Sieves the next segment and returns it. After the last, it is empty.
    pub fn advance(&mut self) -> &mut [u8] {
        self.drop_finished();
        let len = self.remaining.min(1 << self.shape.segment_bits) as usize;
        if len > 0 {
            let strips = &mut self.bytes[..len.next_multiple_of(patterns::STRIP)];
            (self.shape.patterns).cross_off(self.kernels, strips, &self.origin);
            for (band, turns) in self.shape.bands.iter().zip(&mut self.bands) {
                let block = band.block.max(1);
                for start in (0..len).step_by(block) {
                    turns.cross_off(&mut self.bytes[start..], block.min(len - start));
                }
            }
            self.buckets.cross_off(&mut self.bytes);
        }
        self.finished = len;
        &mut self.bytes[..len]
    }

    /// What [`Sieve::advance`] last returned, unless primes have been added since.
    #[inline]
    pub fn segment(&self) -> &[u8] {
        &self.bytes[..self.finished]
    }

    /// Moves what has been crossed off beyond the finished segment to the front.
    fn drop_finished(&mut self) {
        let len = std::mem::take(&mut self.finished);
        if len == 0 {
            return;
        }
        let kept = self.bytes.len() - len;
        self.bytes.copy_within(len.., 0);
        self.bytes[kept..].fill(u8::MAX);
        self.remaining -= len as u64;
        if limbs::add_word(&mut self.origin, len as u64) {
            self.origin.push(1);
        }
    }
}

/// How far the byte `origin` is into a period of that many bytes.
#[inline(always)]
fn phase(origin: &[u64], period: u64) -> u64 {
    match origin {
        [word] => word % period,
        _ => Reciprocal::new(period).remainder(origin),
    }
}

/// For each multiple in a turn of `prime`, its byte and the mask that clears its bit.
#[inline(always)]
fn turn_of(prime: u32) -> [(usize, u8); 8] {
    SPOKES.map(|spoke| {
        let multiple = u64::from(prime) * u64::from(spoke);
        ((multiple / SPAN) as usize, !bit_of(multiple))
    })
}
