//! The sieve's parameters. Any values give right answers. These were tuned on Zen 3 up to 232
//! bits, and follow the trend from there.

use kuttaka_kernels::quadratic_sieve::{MAX_BLOCK_LEN, PRIME_GROUP, Shape};

/// Primes beyond about 3,000 hit a block so seldom that listing their hits beats a loop for each.
const SMALL_PRIMES: usize = 7 * PRIME_GROUP;

#[derive(Clone, Copy, Debug)]
pub(super) struct Parameters {
    /// The odd primes in the factor base. More give more relations, and need more.
    pub(super) primes: usize,
    pub(super) block_len: usize,
    /// A longer interval has larger values, but spreads the cost of changing the polynomial.
    pub(super) blocks: usize,
    /// The primes that are not sieved. They would take most of the time, and add little.
    pub(super) tiny: usize,
    /// How far short of the threshold a sum may fall, in the hope that tiny primes make it up.
    pub(super) tiny_bits: u32,
    /// The bound on a large prime, over the greatest prime of the base.
    pub(super) large_ratio: u32,
    /// The length of the longest cofactor that is split into two large primes, or 0 for none.
    pub(super) pair_bits: u32,
}

/// Bits, and then the fields of [`Parameters`], with the interval in KiB.
const TABLE: &[(u64, [u32; 6])] = &[
    (64, [64, 4, 4, 8, 16, 0]),
    (80, [96, 8, 4, 10, 16, 0]),
    (96, [160, 10, 12, 12, 20, 0]),
    (112, [320, 14, 14, 15, 30, 0]),
    (128, [544, 18, 24, 17, 45, 0]),
    (144, [1088, 26, 30, 18, 60, 0]),
    (166, [2560, 32, 36, 21, 90, 0]),
    (200, [8800, 36, 44, 24, 100, 0]),
    (224, [14500, 80, 44, 22, 100, 41]),
    (232, [17000, 96, 44, 22, 100, 42]),
    (266, [44000, 192, 48, 22, 110, 48]),
    (299, [80000, 320, 56, 22, 120, 51]),
    (333, [130000, 512, 64, 22, 140, 54]),
];

impl Parameters {
    /// Interpolates in the table.
    pub(super) fn for_bits(bits: u64) -> Self {
        let above = TABLE
            .partition_point(|row| row.0 < bits)
            .clamp(1, TABLE.len() - 1);
        let ((low_bits, low), (high_bits, high)) = (TABLE[above - 1], TABLE[above]);
        let share =
            ((bits as f64 - low_bits as f64) / (high_bits - low_bits) as f64).clamp(0.0, 1.0);
        let [primes, kibibytes, tiny, tiny_bits, large_ratio, pair_bits] =
            std::array::from_fn(|i| {
                let (low, high) = (f64::from(low[i]), f64::from(high[i]));
                match low == 0.0 {
                    true if share < 1.0 => 0,
                    true => high as u32,
                    false => (low * (high / low).powf(share)).round() as u32,
                }
            });
        let interval = kibibytes as usize * 1024;
        Self {
            primes: (primes as usize + PRIME_GROUP / 2) / PRIME_GROUP * PRIME_GROUP,
            block_len: interval.min(MAX_BLOCK_LEN),
            blocks: ((interval + MAX_BLOCK_LEN / 2) / MAX_BLOCK_LEN).max(1),
            tiny: tiny as usize,
            tiny_bits,
            large_ratio,
            pair_bits,
        }
    }

    pub(super) fn shape(&self) -> Shape {
        Shape {
            block_len: self.block_len,
            blocks: self.blocks,
            tiny: self.tiny,
            small: SMALL_PRIMES.min(self.primes),
        }
    }
}
