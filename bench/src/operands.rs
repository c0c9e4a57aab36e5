//! Seeded, uniform operands, in each library's type.

use std::array;

use dashu_int::UBig;
use kuttaka::Integer;
use kuttaka_testkit::Operands;
use malachite_nz::natural::Natural;

use crate::gmp::Mpz;

/// Problems of N operands each.
pub struct Problems<const N: usize>(pub Vec<[Integer; N]>);

/// A uniform number of exactly `bits` bits.
pub fn uniform(source: &mut Operands, bits: u64) -> Integer {
    let len = bits.div_ceil(64);
    let mut n = Integer::from_limbs(&source.uniform(len as usize)) >> (64 * len - bits);
    n.set_bit(bits - 1, true);
    n
}

impl<const N: usize> Problems<N> {
    /// Too many for a branch predictor to learn, and few enough to stay in the second-level cache.
    pub fn new(bits: [u64; N]) -> Self {
        Self::counted(((1 << 18) / bits[N - 1]).clamp(1, 1024) as usize, bits)
    }

    pub fn counted(count: usize, bits: [u64; N]) -> Self {
        let mut source = Operands::new(bits[0]);
        Self(
            (0..count)
                .map(|_| array::from_fn(|i| uniform(&mut source, bits[i])))
                .collect(),
        )
    }

    /// Makes the last operand odd.
    pub fn with_odd_modulus(mut self) -> Self {
        self.0
            .iter_mut()
            .for_each(|problem| problem[N - 1].set_bit(0, true));
        self
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn map<T>(&self, convert: impl Fn(&Integer) -> T) -> Vec<[T; N]> {
        self.0
            .iter()
            .map(|problem| problem.each_ref().map(&convert))
            .collect()
    }

    pub fn kuttaka(&self) -> Vec<[Integer; N]> {
        self.0.clone()
    }

    pub fn words(&self) -> Vec<[u64; N]> {
        self.map(|n| n.limbs()[0])
    }

    pub fn gmp(&self) -> Vec<[Mpz; N]> {
        self.map(|n| n.into())
    }

    pub fn malachite(&self) -> Vec<[Natural; N]> {
        self.map(|n| Natural::from_limbs_asc(n.limbs()))
    }

    pub fn dashu(&self) -> Vec<[UBig; N]> {
        self.map(|n| UBig::from_words(n.limbs()))
    }
}
