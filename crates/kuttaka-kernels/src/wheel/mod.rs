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
//! | the same, in a short run | `marks`, `first_hits` | all hits at once, into a bitmap of the run |
//!
//! `bits` reads the result.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bits;
mod buckets;
mod first_hits;
mod marks;
mod patterns;
mod turns;

pub use bits::{count, extract};
pub use marks::MAX_MARKED_BYTES;
pub use patterns::Patterns;

use self::buckets::Buckets;
use self::first_hits::FirstHits;
use self::marks::{Leap, Marks};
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

    /// Writes the bits of a leap's hits from the byte `place` on, and returns how many lie in the
    /// first `len` bytes. Neither `place` nor `quotient` exceeds `len`.
    #[inline(always)]
    fn leap(self, leap: &Leap, place: u32, quotient: u32, len: u32, out: &mut [u32; 8]) -> usize {
        leap.singly(place, quotient, len, out)
    }
}

/// How a [`Sieve`] divides its work. Any values give the same bits.
#[derive(Clone, Copy)]
pub struct Shape {
    /// A segment has 2 to this power bytes, and at most 2^23.
    pub segment_bits: u32,
    /// What crosses off the smallest primes.
    pub patterns: &'static Patterns,
    /// The primes that come next, which take turns of seven times their length.
    pub long_band: Band,
    /// Any other belongs to the first band that admits it, or else to the buckets.
    pub bands: [Band; 3],
    /// If the run starts at this byte or later, and has at most [`MAX_MARKED_BYTES`], a bitmap of
    /// it takes the place of the buckets.
    pub min_marked_origin: u64,
}

/// Primes that are crossed off by whole turns.
#[derive(Clone, Copy)]
pub struct Band {
    /// The greatest of them.
    pub max_prime: u32,
    /// They all pass over this many bytes before any goes on, and write up to a turn further.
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
    long_band: Turns<7>,
    bands: [Turns<1>; 3],
    great_primes: GreatPrimes,
}

/// What deals with the primes beyond the bands.
enum GreatPrimes {
    Buckets(Buckets),
    Marks(Marks),
}

impl Sieve {
    /// A sieve for the `len` bytes from the one whose index has the limbs `origin`.
    pub fn new(kernels: &'static Kernels, shape: Shape, origin: &[u64], len: u64) -> Self {
        assert!(shape.segment_bits <= u32::BITS - first_hits::STEP_BITS);
        let great_primes = match *origin {
            [word] if word >= shape.min_marked_origin && len <= MAX_MARKED_BYTES => {
                GreatPrimes::Marks(Marks::new(shape.segment_bits, word, len))
            }
            _ => GreatPrimes::Buckets(Buckets::new(shape.segment_bits, len)),
        };
        Self {
            kernels,
            shape,
            origin: if origin.is_empty() { &[0] } else { origin }.to_vec(),
            remaining: len,
            bytes: vec![u8::MAX; patterns::STRIP.max(1 << shape.segment_bits)],
            finished: 0,
            long_band: Turns::default(),
            bands: Default::default(),
            great_primes,
        }
    }

    /// Puts more primes to work, from the coming segment on. They must ascend, from call to call
    /// too, and exceed 7.
    pub fn add_primes(&mut self, mut primes: &[u32]) {
        self.drop_finished();
        let segment = patterns::STRIP.max(1 << self.shape.segment_bits);
        let mut take = |band: &Band| {
            let own;
            (own, primes) = primes.split_at(primes.partition_point(|&p| p <= band.max_prime));
            own
        };
        let (origin, bytes) = (&self.origin, &mut self.bytes);
        (self.long_band).add(take(&self.shape.long_band), origin, bytes, segment);
        for (band, turns) in self.shape.bands.iter().zip(&mut self.bands) {
            turns.add(take(band), origin, bytes, segment);
        }
        match &mut self.great_primes {
            GreatPrimes::Buckets(it) => it.add(self.kernels, primes, &self.origin, self.remaining),
            GreatPrimes::Marks(it) => it.add(self.kernels, primes),
        }
    }

    /// Sieves the next segment and returns it. After the last, it is empty.
    pub fn advance(&mut self) -> &mut [u8] {
        self.drop_finished();
        let len = self.remaining.min(1 << self.shape.segment_bits) as usize;
        if len > 0 {
            let strips = &mut self.bytes[..len.next_multiple_of(patterns::STRIP)];
            (self.shape.patterns).cross_off(self.kernels, strips, &self.origin);
            (self.long_band).cross_off(&mut self.bytes, len, self.shape.long_band.block);
            for (band, turns) in self.shape.bands.iter().zip(&mut self.bands) {
                turns.cross_off(&mut self.bytes, len, band.block);
            }
            match &mut self.great_primes {
                GreatPrimes::Buckets(it) => it.cross_off(&mut self.bytes),
                GreatPrimes::Marks(it) => it.cross_off(&mut self.bytes),
            }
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

#[inline(always)]
fn prefetch<T>(place: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it faults on no address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(place.cast());
    }
    let _ = place;
}

/// For each multiple in a turn of `prime`, its byte and the mask that clears its bit.
#[inline(always)]
fn turn_of(prime: u32) -> [(usize, u8); 8] {
    SPOKES.map(|spoke| {
        let multiple = u64::from(prime) * u64::from(spoke);
        ((multiple / SPAN) as usize, !bit_of(multiple))
    })
}

/// Hides where `value` came from. The compiler would otherwise keep a pointer for each spoke, and
/// spend more on setting up and advancing those than on the stores.
#[inline(always)]
pub(crate) fn opaque(#[allow(unused_mut)] mut value: usize) -> usize {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}
