//! Seeded, carry-heavy operands for kuttaka's tests and benchmarks.
//!
//! Uniform limbs almost never ripple a carry, tie in a comparison or overshoot a quotient estimate.
//! Long runs of equal bits and extreme limbs do all of these often.

mod rounding;

use std::ops::RangeBounds;

use num_bigint::BigUint;

pub use rounding::for_each_directed_rounding;

/// The oracle's view of little-endian limbs.
pub fn big(limbs: &[u64]) -> BigUint {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigUint::from_bytes_le(&bytes)
}

/// The low `len` limbs of `value`.
pub fn limbs_of(value: &BigUint, len: usize) -> Vec<u64> {
    let mut limbs = value.to_u64_digits();
    limbs.resize(len, 0);
    limbs
}

/// A source of operands that depends on its seed alone.
pub struct Operands(fastrand::Rng);

impl Operands {
    /// Starts the sequence of `seed`.
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// A uniform choice.
    pub fn pick(&mut self, range: impl RangeBounds<usize>) -> usize {
        self.0.usize(range)
    }

    /// A fair coin.
    pub fn flip(&mut self) -> bool {
        self.0.bool()
    }

    /// A length from 1 to `max`, with every order of magnitude equally likely.
    pub fn length(&mut self, max: usize) -> usize {
        (((max + 1) as f64).powf(self.0.f64()) as usize).clamp(1, max)
    }

    /// `len` uniform limbs.
    pub fn uniform(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.0.u64(..)).collect()
    }

    /// A word that is often at or beside a power of two.
    pub fn word(&mut self) -> u64 {
        let nudge = self.0.i64(-2..=2);
        match self.pick(..5) {
            0 => 0u64.wrapping_add_signed(nudge),
            1 => (1u64 << 63).wrapping_add_signed(nudge),
            2 => (1u64 << self.pick(..64)).wrapping_add_signed(nudge),
            3 => self.0.u64(..) >> self.pick(..64),
            _ => self.0.u64(..),
        }
    }

    /// `len` carry-heavy limbs, of which the leading ones may be zero.
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        match self.pick(..8) {
            0 => vec![u64::MAX; len],
            1 | 2 => self.uniform(len),
            3 | 4 => (0..len).map(|_| self.word()).collect(),
            _ => self.runs(len),
        }
    }

    /// A carry-heavy number of exactly `len` limbs.
    pub fn number(&mut self, len: usize) -> Vec<u64> {
        let mut limbs = self.limbs(len);
        if let Some(top @ 0) = limbs.last_mut() {
            *top = self.word().max(1);
        }
        limbs
    }

    /// Alternating runs of zeros and ones, which also straddle the borders of 52-bit digits.
    fn runs(&mut self, len: usize) -> Vec<u64> {
        let mut limbs = vec![if self.flip() { u64::MAX } else { 0 }; len];
        let longest = self.length(64 * len + 1).max(len / 16);
        let mut start = self.pick(..=longest);
        while start < 64 * len {
            let end = (start + self.pick(1..=longest)).min(64 * len);
            while start < end {
                let width = (64 - start % 64).min(end - start);
                limbs[start / 64] ^= (u64::MAX >> (64 - width)) << (start % 64);
                start += width;
            }
            start += self.pick(1..=longest);
        }
        limbs
    }
}
