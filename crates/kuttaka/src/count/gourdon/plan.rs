//! The parameters of a count. All tuning is here, and any values give right answers.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::prime_count::{SPAN, Sifter};

/// y must reach the primes of the wheel: this is 5³.
pub(super) const MIN_X: u64 = 125;

/// α_y = y / ∛x. The sieves cost x / y and the hard leaves about y^1.5 / log² y, so the best factor
/// grows slowly: this is 17 at 10^13 and 32 at 10^16. The cap bounds the memory, of about y bytes.
fn alpha_y(x: f64) -> f64 {
    (1.15 * x.powf(0.09)).min(48.0)
}

/// α_z = z / y. Raising z shortens only one sieve, and raising y both, for the same hard leaves.
const ALPHA_Z: f64 = 1.0;

/// The bits of the hard leaves' sieve, which with a pattern and a batch fill a 32 KiB L1 cache.
const HARD_SEGMENT_BYTES: u64 = 24 << 10;

/// The bits of the easy leaves' sieve. Their table of ranks is twice as large, and fits that cache.
const EASY_SEGMENT_BYTES: u64 = 16 << 10;

/// Entries of the factor table that are filtered at once. Some 4 KiB of divisors come of them.
const BATCH: usize = 4096;

/// Indexing a segment takes as long as scanning it for one leaf in every so many numbers.
const NUMBERS_PER_SCANNED_LEAF: u64 = 500;

/// Entries of the factor table that are sieved at once, with 6 bytes each in the L2 cache.
const FACTOR_BLOCK: usize = 1 << 16;

/// Shorter chunks of the sieve for P₂ would spend much of their time on starting.
const SEMIPRIME_CHUNK: u64 = 1 << 23;

/// The numbers whose primes are listed at once for P₂: under 1 MiB of them.
const SEMIPRIME_WINDOW: u64 = 1 << 21;

/// Each of the five parts starts its threads anew, so a thread needs this many ns of work to pay.
const WORK_PER_THREAD: f64 = 500_000.0;

/// The steps of progress, of about 1/64 ns, that each kind of work counts for.
pub(super) mod steps {
    pub const LEAF: u64 = 48;
    pub const FACTOR_ENTRY: u64 = 16;
    pub const SIEVED_NUMBER: u64 = 9;
}

/// The nanoseconds that π(`x`) is expected to take on one thread; infinite below [`MIN_X`].
pub(in crate::count) fn cost(x: u64) -> f64 {
    if x < MIN_X {
        return f64::INFINITY;
    }
    let x = x as f64;
    20_000.0 + 35.0 * (x.cbrt() / x.ln()).powi(2)
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub x: u64,
    pub y: u64,
    pub z: u64,
    pub square_root: u64,
    pub cube_root: u64,
    /// The lengths of segments, in numbers: multiples of [`SPAN`].
    pub hard_segment: u64,
    pub easy_segment: u64,
    pub batch: usize,
    pub numbers_per_scanned_leaf: u64,
    pub factor_block: usize,
    pub semiprime_chunk: u64,
    pub semiprime_window: u64,
    pub pattern_limit: u32,
    pub max_threads: usize,
}

impl Plan {
    pub fn new(x: u64) -> Self {
        Self::with_alphas(x, alpha_y(x as f64), ALPHA_Z)
    }

    pub fn with_alphas(x: u64, alpha_y: f64, alpha_z: f64) -> Self {
        assert!(x >= MIN_X);
        let (square_root, cube_root) = (x.isqrt(), cube_root(x));
        // A divisor shares 32 bits with its sign.
        let scaled = |n, alpha| ((n as f64 * alpha) as u64).clamp(n, square_root.min(1 << 30));
        let y = scaled(cube_root, alpha_y);
        Self {
            x,
            y,
            z: scaled(y, alpha_z),
            square_root,
            cube_root,
            hard_segment: (30 * HARD_SEGMENT_BYTES).next_multiple_of(SPAN),
            easy_segment: (30 * EASY_SEGMENT_BYTES).next_multiple_of(SPAN),
            batch: BATCH,
            numbers_per_scanned_leaf: NUMBERS_PER_SCANNED_LEAF,
            factor_block: FACTOR_BLOCK,
            semiprime_chunk: SEMIPRIME_CHUNK,
            semiprime_window: SEMIPRIME_WINDOW,
            pattern_limit: Sifter::pattern_limit(Kernels::active()),
            max_threads: ((cost(x) / WORK_PER_THREAD) as usize).max(1),
        }
    }
}

/// ⌊∛x⌋. The double is far less than ½ off, so rounding it gives that or one more.
pub(super) fn cube_root(x: u64) -> u64 {
    let root = (x as f64).cbrt().round() as u64;
    root - u64::from(root.checked_pow(3).is_none_or(|cube| cube > x))
}
