//! The sieve's constants and estimates of cost. Any values give right answers.
//!
//! Sizes suit a level-1 data cache of 32 KiB and a level-2 cache of 1 MiB. Times are nanoseconds.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::wheel::{Band, Patterns, SPAN, Shape};

use crate::Cached;
use crate::Integer;
use crate::prime::table;

/// A segment, and most of what the last band writes beyond it, fit the level-2 cache.
const SEGMENT_BITS: u32 = 18;

/// The numbers in a full segment.
pub(super) const SEGMENT_WIDTH: u64 = SPAN << SEGMENT_BITS;

/// Long turns spare a seventh of the stores. From here on they would gain little, and run too far
/// out of the level-1 cache.
const LONG_BAND: Band = Band {
    max_prime: 5 << 10,
    block: 20 << 10,
};

/// A long turn takes longer to start, so the window must have this many bytes for each unit of `p`.
const MIN_LAPS_FOR_LONG_TURNS: u64 = 64;

/// Where the sieving primes reach this many times the bytes of a window, a bitmap of the window
/// takes less time than buckets, and at most three quarters of their memory.
const MIN_ROOT_PER_MARKED_BYTE: u64 = 4;

/// In the first two bands a block, and most of a turn beyond it, fit the level-1 cache. The third
/// ends where a turn leaves the level-2 cache so far that a hit from a bucket is cheaper.
const BANDS: [Band; 3] = [
    Band {
        max_prime: 8 << 10,
        block: 26 << 10,
    },
    Band {
        max_prime: 36 << 10,
        block: 24 << 10,
    },
    Band {
        max_prime: 1 << 20,
        block: 1 << SEGMENT_BITS,
    },
];

/// A pattern costs about two cycles for 64 bytes, as do the `440/p` stores at this limit. Longer
/// periods would come from the level-2 cache, at the cost of two short ones.
fn full_patterns() -> &'static Patterns {
    static CACHED: Cached<Patterns> = Cached::new();
    CACHED.get_or_compute(|| patterns(200, 12_000))
}

/// For windows too short to repay building the full set.
fn quick_patterns() -> &'static Patterns {
    static CACHED: Cached<Patterns> = Cached::new();
    CACHED.get_or_compute(|| patterns(100, 1024))
}

const MIN_BYTES_FOR_FULL_PATTERNS: u64 = 1 << 16;

/// Windows grow until they are this many times all before them. Setting up is repeated for each.
pub(super) const GROWTH: u64 = 3;

/// Once a window this many times wider would be sieved completely, growth ends in one long window.
/// It bounds the share of the time spent on tests before a long sieve begins.
pub(super) const FORESIGHT: u64 = 8;

/// Beyond this depth a partial sieve removes too few survivors to be worth its memory.
const MAX_PARTIAL_DEPTH: f64 = (1 << 26) as f64;

/// Bytes read out at a time by one thread: their primes fit the level-1 cache.
pub(super) const READ_BYTES: usize = 2 << 10;

/// Bytes that a counter indexes at a time: with their ranks, they fit the level-1 cache.
pub(super) const RANKED_BYTES: usize = 8 << 10;

/// Bytes listed in one step of a stream, which hides the cost of its lock and of a write; and the
/// most that its threads take in all, which bounds the memory.
pub(super) const STREAM_BYTES: usize = 32 << 10;
pub(super) const STREAM_BYTES_IN_ALL: usize = 512 << 10;

/// The windows that a stream sieves ahead. With more, its one writer could not keep up.
pub(super) const MAX_STREAM_WINDOWS: usize = 8;

/// The time for which survivors are tested in one go, and the least that is worth a thread.
const STEP_TIME: f64 = 1e6;
pub(super) const MIN_THREAD_TIME: f64 = 3e5;

/// A count gives each thread up to this many windows, to even out their speeds, so long as setting
/// up takes no more than this share of each.
pub(super) const MAX_WINDOWS_PER_THREAD: f64 = 32.0;
pub(super) const MAX_SETUP_SHARE: f64 = 0.01;

/// Below this, a prime is found in so few tests that most lanes would be wasted.
const MIN_LANE_TEST_BITS: u64 = 256;

/// To find a sieving prime and its first multiple, if the window starts at a word.
const SETUP_TIME: f64 = 5.0;

/// To show that a word without small factors is composite.
const WORD_TEST_TIME: f64 = 250.0;

/// A prime takes this many times as long to test as a composite.
const PRIME_TEST_RATIO: f64 = 3.0;

/// The share of numbers that survive a partial sieve: `0.56/ln depth`, which varies slowly.
const SURVIVING_SHARE: f64 = 0.04;

fn patterns(limit: u32, max_period: usize) -> Patterns {
    let primes = table::PRIMES[3..].iter().map(|&prime| u32::from(prime));
    Patterns::new(primes.take_while(|&prime| prime <= limit), max_period)
}

/// How to sieve a window of `len` bytes. No turn is longer than the window.
pub(super) fn shape(len: u64) -> Shape {
    Shape {
        segment_bits: len.next_power_of_two().ilog2().min(SEGMENT_BITS),
        patterns: match len {
            ..MIN_BYTES_FOR_FULL_PATTERNS => quick_patterns(),
            _ => full_patterns(),
        },
        long_band: Band {
            max_prime: (len / MIN_LAPS_FOR_LONG_TURNS).min(LONG_BAND.max_prime.into()) as u32,
            ..LONG_BAND
        },
        bands: BANDS.map(|band| Band {
            max_prime: len.min(band.max_prime.into()) as u32,
            ..band
        }),
        min_marked_origin: (len.saturating_mul(MIN_ROOT_PER_MARKED_BYTE)).saturating_pow(2) / SPAN,
    }
}

/// The first window spans about three mean gaps between primes, or more where that is free.
pub(super) fn first_width(bits: u64) -> u64 {
    (2 * bits).max(512)
}

/// The width of a window near `n` whose bytes must all be kept: enough to hide its setting up,
/// within 64 MiB.
pub(super) fn kept_width(n: &Integer) -> u64 {
    let root = u64::try_from(n).map_or(0, u64::isqrt);
    (64 * root).clamp(4 * SEGMENT_WIDTH, SPAN << 26)
}

/// How many bytes have survivors of `bits` bits that take one step to test. They fill the lanes.
pub(super) fn tested_bytes(bits: u64) -> usize {
    let bytes = STEP_TIME / (SPAN as f64 * SURVIVING_SHARE * test_time(bits));
    (bytes as usize).max(match test_lanes(bits) {
        1 => 1,
        lanes => 4 * lanes,
    })
}

/// How many survivors of `bits` bits are best tested together.
pub(super) fn test_lanes(bits: u64) -> usize {
    let vectors = Kernels::active()
        .modular
        .filter(|_| bits >= MIN_LANE_TEST_BITS);
    vectors
        .and_then(|it| it.power_lanes(bits))
        .map_or(1, |lanes| lanes.count)
}

/// To show that a survivor of `bits` bits is composite.
pub(super) fn test_time(bits: u64) -> f64 {
    match bits.div_ceil(64) as f64 {
        ..=1.0 => WORD_TEST_TIME,
        limbs => bits as f64 * (8.0 + 0.5 * limbs * limbs),
    }
}

/// The depth at which a prime costs as much to set up as it saves in tests of a window's
/// `width/p` multiples. It is halved, since the caller may not read to the end.
pub(super) fn partial_depth(width: f64, bits: u64) -> u64 {
    let setup = match bits {
        ..=64 => SETUP_TIME,
        // Lanes make the tests cheaper, which comes to the same as dearer primes.
        _ => (25.0 + bits as f64 / 200.0) * (test_lanes(bits) as f64 / 2.5).max(1.0),
    };
    (0.5 * width * SURVIVING_SHARE * test_time(bits) / setup).min(MAX_PARTIAL_DEPTH) as u64
}

/// To sieve `width` numbers of `bits` bits partly, and test the survivors.
pub(super) fn partial_time(width: f64, bits: u64) -> f64 {
    let prime_share = 1.0 / (bits.max(2) as f64 * std::f64::consts::LN_2);
    width * (SURVIVING_SHARE + PRIME_TEST_RATIO * prime_share) * test_time(bits)
}

/// To set up every prime to `root`.
pub(super) fn setup_time(root: u64) -> f64 {
    SETUP_TIME * root as f64 / (root.max(3) as f64).ln()
}

/// To sieve `width` numbers by every prime to `root`. Each doubling of the root adds about the same
/// time: greater primes hit less often, but further from the processor.
pub(super) fn complete_time(width: f64, root: u64) -> f64 {
    setup_time(root) + width * 0.02 * ((root.max(1) as f64).log2() - 13.0).max(2.5)
}
