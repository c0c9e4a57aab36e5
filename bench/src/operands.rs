//! Seeded, uniform operands, in each library's type.

use std::array;

use dashu_int::UBig;
use kuttaka::{Integer, next_prime};
use kuttaka_testkit::Operands;
use malachite_nz::natural::Natural;
use num_bigint::BigUint;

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

/// A uniform number of exactly `digits` decimal digits.
pub fn with_digits(source: &mut Operands, digits: u64) -> Integer {
    let least = Integer::from(10).pow(digits - 1);
    uniform(source, least.bit_length() + 64) % (&least * 9u64) + least
}

/// A product of two primes of equal length, or nearly, that has exactly `bits` bits.
pub fn semiprime_of_bits(source: &mut Operands, bits: u64) -> Integer {
    semiprime(source, bits, uniform, Integer::bit_length)
}

/// The same, by decimal digits.
pub fn semiprime_of_digits(source: &mut Operands, digits: u64) -> Integer {
    semiprime(source, digits, with_digits, |n| n.digit_count(10))
}

fn semiprime(
    source: &mut Operands,
    length: u64,
    draw: fn(&mut Operands, u64) -> Integer,
    measure: fn(&Integer) -> u64,
) -> Integer {
    loop {
        let [p, q] = [length / 2, length.div_ceil(2)].map(|half| next_prime(draw(source, half)));
        let product = p * q;
        if measure(&product) == length {
            return product;
        }
    }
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

    pub fn num_bigint(&self) -> Vec<[BigUint; N]> {
        self.map(|n| BigUint::from_bytes_le(&UBig::from_words(n.limbs()).to_le_bytes()))
    }

    pub fn dashu(&self) -> Vec<[UBig; N]> {
        self.map(|n| UBig::from_words(n.limbs()))
    }
}
