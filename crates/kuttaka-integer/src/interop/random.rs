//! Uniformly random integers, from any generator of rand.

use rand::Rng;
use rand::distr::Distribution;
use rand::distr::uniform::{Error, SampleBorrow, SampleUniform, UniformSampler};

use crate::Integer;

/// The uniform distribution on `0..2^bits`. A sample costs O(n). Needs the `rand` feature.
///
/// # Examples
/// ```
/// # use kuttaka::{Integer, RandomBits};
/// use rand::{RngExt, SeedableRng, rngs::SmallRng};
///
/// let n: Integer = SmallRng::seed_from_u64(1).sample(RandomBits::new(200));
/// assert!(n.bit_length() <= 200);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RandomBits {
    bits: u64,
}

impl RandomBits {
    /// The distribution on the non-negative integers of at most `bits` bits.
    #[must_use]
    pub const fn new(bits: u64) -> Self {
        Self { bits }
    }
}

impl Distribution<Integer> for RandomBits {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Integer {
        let top = match self.bits % 64 {
            0 => 0,
            bits => rng.next_u64() >> (64 - bits),
        };
        let len = usize::try_from(self.bits / 64).expect("the integer must fit in memory");
        Integer::from_words((0..len).map(|_| rng.next_u64()), top)
    }
}

/// The sampler behind rand's `Uniform<Integer>` and `random_range`. Needs the `rand` feature.
///
/// It has no bias: a draw past the range is thrown away, which happens less than half the time.
///
/// # Examples
/// ```
/// # use kuttaka::Integer;
/// use rand::{RngExt, SeedableRng, rngs::SmallRng};
///
/// let range = Integer::from(-5)..Integer::from(10).pow(50);
/// assert!(range.contains(&SmallRng::seed_from_u64(1).random_range(range.clone())));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniformInteger {
    low: Integer,
    max_offset: Integer,
}

impl UniformSampler for UniformInteger {
    type X = Integer;

    fn new<L, H>(low: L, high: H) -> Result<Self, Error>
    where
        L: SampleBorrow<Integer>,
        H: SampleBorrow<Integer>,
    {
        Self::new_inclusive(low, high.borrow() - 1u8)
    }

    fn new_inclusive<L, H>(low: L, high: H) -> Result<Self, Error>
    where
        L: SampleBorrow<Integer>,
        H: SampleBorrow<Integer>,
    {
        let low = low.borrow().clone();
        let max_offset = high.borrow() - &low;
        if max_offset.is_negative() {
            return Err(Error::EmptyRange);
        }
        Ok(Self { low, max_offset })
    }

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Integer {
        let offsets = RandomBits::new(self.max_offset.bit_length());
        loop {
            let offset = offsets.sample(rng);
            if offset <= self.max_offset {
                return offset + &self.low;
            }
        }
    }
}

impl SampleUniform for Integer {
    type Sampler = UniformInteger;
}
