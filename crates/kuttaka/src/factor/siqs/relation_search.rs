//! One thread's search for relations: sieving, and then factoring the values that stand out.
//!
//! No value is ever formed in full. The sieve names the primes that divide it, and what they leave
//! is of use only if it fits a word. So the divisions are made modulo 2^64, by inverses, while a
//! floating-point estimate follows along to show that the word is the whole quotient.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::quadratic_sieve::{Candidate, Sieve};
use kuttaka_kernels::word::Montgomery64;

use super::base::{FIRST_ODD_COLUMN, FactorBase, SIGN_COLUMN, TWO_COLUMN};
use super::parameters::Parameters;
use super::polynomial::{Polynomial, to_f64};
use super::relations::Batch;

/// The blocks sieved between two visits to the shared store: a few hundred microseconds' worth
/// for long numbers, and a small share of the whole for short ones.
const PRIMES_PER_BLOCK_OF_STEP: usize = 128;
const MAX_BLOCKS_IN_STEP: usize = 64;

/// How much of a value may be repeated primes, or lost in rounding logarithms.
const SLACK_BITS: f32 = 2.0;

pub(super) struct RelationSearch<'a> {
    base: &'a FactorBase,
    parameters: &'a Parameters,
    sieve: Sieve,
    polynomial: Option<Polynomial>,
    /// The primes of k and of A, which the sieve does not report.
    silent: Vec<u32>,
    threshold: u8,
    max_large_prime: u64,
    max_cofactor: u64,
    candidates: Vec<Candidate>,
    indices: Vec<u32>,
    columns: Vec<u32>,
    found: Batch,
}

impl<'a> RelationSearch<'a> {
    pub(super) fn new(base: &'a FactorBase, parameters: &'a Parameters) -> Self {
        let (shape, greatest) = (parameters.shape(), base.greatest_prime());
        // Below the square, what the base leaves is prime.
        let max_large_prime = greatest * greatest.min(parameters.large_ratio.into());
        let max_cofactor = max_large_prime.max(1 << parameters.pair_bits);
        let max_value = shape.interval() as f64 * (to_f64(&base.multiple) / 32.0).sqrt();
        let threshold = (max_value / max_cofactor as f64).log2() - f64::from(parameters.tiny_bits);
        Self {
            base,
            parameters,
            sieve: Sieve::new(Kernels::active(), &base.primes, &base.square_roots, shape),
            polynomial: None,
            silent: Vec::new(),
            threshold: (threshold.round() as u8).min(128),
            max_large_prime,
            max_cofactor,
            candidates: Vec::new(),
            indices: Vec::new(),
            columns: Vec::new(),
            found: Batch::default(),
        }
    }

    /// Sieves a few polynomials, and returns their relations for the caller to drain.
    pub(super) fn next_batch(&mut self, next_leader: impl Fn() -> Vec<u32>) -> &mut Batch {
        let blocks =
            (self.base.primes.len() / PRIMES_PER_BLOCK_OF_STEP).clamp(1, MAX_BLOCKS_IN_STEP);
        for _ in 0..blocks.div_ceil(self.parameters.blocks) {
            let polynomial = self.next_polynomial(&next_leader);
            self.sieve_interval(&polynomial);
            self.polynomial = Some(polynomial);
        }
        &mut self.found
    }

    fn next_polynomial(&mut self, next_leader: impl Fn() -> Vec<u32>) -> Polynomial {
        if let Some(mut polynomial) = self.polynomial.take()
            && let Some((term, to_negative)) = polynomial.advance()
        {
            self.sieve.flip(term, to_negative);
            return polynomial;
        }
        let polynomial = Polynomial::first(self.base, next_leader());
        let small = 0..self.parameters.shape().small as u32;
        self.silent.clone_from(&polynomial.factors);
        self.silent
            .extend(small.filter(|&index| self.base.square_roots[index as usize] == 0));
        self.sieve.start_family(&polynomial.family, &self.silent);
        polynomial
    }

    fn sieve_interval(&mut self, polynomial: &Polynomial) {
        let shape = self.parameters.shape();
        let max_bits_left = (self.max_cofactor as f32).log2() + SLACK_BITS;
        let mut candidates = std::mem::take(&mut self.candidates);
        for block in 0..shape.blocks {
            let start = (block * shape.block_len) as i32 - (shape.interval() / 2) as i32;
            self.sieve.sieve_block(self.threshold, &mut candidates);
            for candidate in &candidates {
                let x = start + i32::from(candidate.offset);
                let twos = polynomial.low_word(x).trailing_zeros() as f32;
                if rough_log(polynomial.estimate(x)) - twos - candidate.bits <= max_bits_left
                    && let Some(cofactor) = self.divide(polynomial, x, candidate.offset)
                    && let Some(large_primes) = self.large_primes(cofactor)
                {
                    self.columns
                        .extend(polynomial.factors.iter().map(|it| it + FIRST_ODD_COLUMN));
                    self.found
                        .push(polynomial.u(x), &self.columns, large_primes);
                }
            }
        }
        self.candidates = candidates;
    }

    /// Lists the columns of g(x), and returns what they leave of it, if that fits a word.
    fn divide(&mut self, polynomial: &Polynomial, x: i32, offset: u16) -> Option<u64> {
        let (estimate, mut rest) = (polynomial.estimate(x), polynomial.low_word(x));
        self.indices.clear();
        self.sieve.divisors(offset, &mut self.indices);
        self.columns.clear();
        let mut product = 1.0;
        for &index in &self.indices {
            rest = rest.wrapping_mul(self.base.inverses[index as usize]);
            product *= f64::from(self.base.primes[index as usize]);
            self.columns.push(index + FIRST_ODD_COLUMN);
        }
        if estimate < 0.0 {
            rest = rest.wrapping_neg();
            self.columns.push(SIGN_COLUMN);
        }
        // A quotient that does not fit is at least twice its low word.
        if rest == 0 || (estimate.abs() / (product * rest as f64) - 1.0).abs() > 0.25 {
            return None;
        }

        let twos = rest.trailing_zeros();
        rest >>= twos;
        self.columns.extend((0..twos).map(|_| TWO_COLUMN));
        for &index in self.indices.iter().chain(&self.silent) {
            while let Some(quotient) = self.base.divisors[index as usize].quotient(rest) {
                rest = quotient;
                self.columns.push(index + FIRST_ODD_COLUMN);
            }
        }
        Some(rest)
    }

    /// The primes of a cofactor, with 1 for none, if they are at most two and small enough.
    fn large_primes(&self, cofactor: u64) -> Option<[u32; 2]> {
        if cofactor <= self.max_large_prime {
            return Some([1, cofactor as u32]);
        }
        if cofactor > self.max_cofactor || cofactor < self.base.greatest_prime().pow(2) {
            return None;
        }
        let field = Montgomery64::new(cofactor);
        if field.pow(field.add(field.one(), field.one()), cofactor - 1) == field.one() {
            return None;
        }
        let divisor = crate::factor::split_word(cofactor);
        let pair = [divisor, cofactor / divisor];
        (pair[0].max(pair[1]) <= self.max_large_prime).then(|| pair.map(|prime| prime as u32))
    }
}

/// log₂ |value|, low by at most 0.09: the exponent, with the mantissa as its fraction.
#[inline]
fn rough_log(value: f64) -> f32 {
    (value.abs().to_bits() >> 44) as f32 / 256.0 - 1023.0
}
