//! The polynomials g(x) = (u² − kn)/4A, with u = 2Ax + B.
//!
//! With A near √(kn/2)/M, the values for |x| ≤ M stay below M·√(kn/8). A is a product of s primes q
//! of the base, so B² ≡ kn (mod 4A) has 2^(s−1) solutions up to sign: B = Σ ±γ·A/q, plus A if that
//! is needed to make it odd. Taken in Gray code order, each differs from the last in one sign.

use kuttaka_kernels::quadratic_sieve::Family;
use kuttaka_kernels::word::{Montgomery64, inverse_mod_2_64, join};
use rustc_hash::FxHashSet;

use super::base::FactorBase;
use super::parameters::Parameters;
use crate::Integer;

/// A family has at least 2^(this − 1) polynomials, which repays the inversions that start it.
const MIN_FACTORS: usize = 3;

/// The ratio to its ideal size within which A is sought at first, in bits.
const FIRST_TOLERANCE: f64 = 0.15;

/// A source of leading coefficients A, none of which comes twice.
pub(super) struct Leaders<'a> {
    base: &'a FactorBase,
    /// The indices of the primes that A may have, with their logarithms.
    pool: Vec<(u32, f64)>,
    ideal_bits: f64,
    factors: usize,
    /// How far a prime, and A, may stray from the ideal. It grows when new A get scarce.
    tolerance: f64,
    used: FxHashSet<Vec<u32>>,
    random: fastrand::Rng,
}

impl<'a> Leaders<'a> {
    pub(super) fn new(
        base: &'a FactorBase,
        parameters: &Parameters,
        random: fastrand::Rng,
    ) -> Self {
        let shape = parameters.shape();
        let pool: Vec<_> = (0..shape.small)
            .filter(|&index| base.square_roots[index] != 0)
            .map(|index| (index as u32, f64::from(base.primes[index]).log2()))
            .collect();
        let ideal_bits =
            (to_f64(&base.multiple) * 2.0).log2() / 2.0 - (shape.interval() as f64).log2();
        // A prime of A has one root instead of two, so larger ones lose less.
        let greatest_typical_bits = pool[pool.len() * 3 / 4].1;
        Self {
            base,
            ideal_bits,
            factors: ((ideal_bits / greatest_typical_bits).ceil() as usize).max(MIN_FACTORS),
            pool,
            tolerance: FIRST_TOLERANCE,
            used: FxHashSet::default(),
            random,
        }
    }

    /// The indices of the primes of a new A.
    pub(super) fn next(&mut self) -> Vec<u32> {
        loop {
            for _ in 0..64 {
                if let Some(indices) = self.draw()
                    && self.used.insert(indices.clone())
                {
                    return indices;
                }
            }
            self.tolerance *= 1.25;
            if self.tolerance > self.ideal_bits {
                (self.factors, self.tolerance) = (self.factors + 1, FIRST_TOLERANCE);
                assert!(
                    self.factors < self.base.primes.len(),
                    "the polynomials cannot run out"
                );
            }
        }
    }

    /// Draws each prime from near the size that those still to come should average.
    fn draw(&mut self) -> Option<Vec<u32>> {
        let (mut indices, mut missing_bits) = (Vec::with_capacity(self.factors), self.ideal_bits);
        for left in (1..=self.factors).rev() {
            let spread = self.tolerance * if left == 1 { 1.0 } else { 6.0 };
            let place = |bits| self.pool.partition_point(|&(_, log)| log < bits);
            let mean = missing_bits / left as f64;
            let near = self.pool[place(mean - spread)..place(mean + spread)].iter();
            let &(index, log) = self.random.choice(near)?;
            if indices.contains(&index) {
                return None;
            }
            indices.push(index);
            missing_bits -= log;
        }
        indices.sort_unstable();
        Some(indices)
    }
}

/// The current member of a family.
pub(super) struct Polynomial {
    /// The indices of the primes of A.
    pub(super) factors: Vec<u32>,
    pub(super) family: Family,
    /// Its place in the family.
    rank: u32,
    twice_a: Integer,
    twice_terms: Vec<Integer>,
    b: Integer,
    /// 2A, B and kn, by their leading bits and by their last.
    leading: [f64; 3],
    trailing: [u128; 3],
    /// 1/A modulo 2^64.
    inverse: u64,
}

impl Polynomial {
    pub(super) fn first(base: &FactorBase, factors: Vec<u32>) -> Self {
        let prime = |index: u32| u64::from(base.primes[index as usize]);
        let a = factors
            .iter()
            .fold(Integer::ONE, |a, &index| a * prime(index));
        let (mut b, mut terms, mut twice_terms) = (Integer::ZERO, Vec::new(), Vec::new());
        for &index in &factors {
            let (q, root) = (prime(index), base.square_roots[index as usize]);
            let (rest, field) = (&a / q, Montgomery64::new(q));
            let inverse = field.pow(field.encode(rest.rem_euclid_u64(q)), q - 2);
            let gamma = field.mul(inverse, root.into());
            let gamma = gamma.min(q - gamma);
            let term = rest * gamma;
            b += &term;
            terms.push((q as u32, gamma as u32));
            twice_terms.push(term << 1u32);
        }
        let whole = b.is_even();
        if whole {
            b += &a;
        }
        let twice_a = &a << 1u32;
        Self {
            factors,
            family: Family { terms, whole },
            rank: 0,
            leading: [&twice_a, &b, &base.multiple].map(to_f64),
            trailing: [&twice_a, &b, &base.multiple].map(low_bits),
            inverse: inverse_mod_2_64(a.limbs()[0]),
            twice_a,
            twice_terms,
            b,
        }
    }

    /// Goes to the next member, if there is one. Returns the term that changes its sign, and
    /// whether it turns negative.
    pub(super) fn advance(&mut self) -> Option<(usize, bool)> {
        let rank = self.rank + 1;
        let term = rank.trailing_zeros() as usize;
        if term + 1 == self.factors.len() {
            return None;
        }
        let to_negative = (rank >> term) & 2 == 0;
        if to_negative {
            self.b -= &self.twice_terms[term];
        } else {
            self.b += &self.twice_terms[term];
        }
        (self.rank, self.leading[1], self.trailing[1]) = (rank, to_f64(&self.b), low_bits(&self.b));
        Some((term, to_negative))
    }

    pub(super) fn u(&self, x: i32) -> Integer {
        &self.twice_a * x + &self.b
    }

    /// g(x), nearly.
    #[inline]
    pub(super) fn estimate(&self, x: i32) -> f64 {
        let [twice_a, b, multiple] = self.leading;
        ((twice_a * f64::from(x) + b).powi(2) - multiple) / (2.0 * twice_a)
    }

    /// g(x) modulo 2^64.
    #[inline]
    pub(super) fn low_word(&self, x: i32) -> u64 {
        let [twice_a, b, multiple] = self.trailing;
        let u = twice_a.wrapping_mul(x as u128).wrapping_add(b);
        ((u.wrapping_mul(u).wrapping_sub(multiple) >> 2) as u64).wrapping_mul(self.inverse)
    }
}

/// For numbers far below 2^1024.
pub(super) fn to_f64(n: &Integer) -> f64 {
    let magnitude = (n.limbs().iter()).rfold(0.0, |high, &limb| high * 2f64.powi(64) + limb as f64);
    magnitude * f64::from(n.signum())
}

/// `n` modulo 2^128.
fn low_bits(n: &Integer) -> u128 {
    let limb = |index| n.limbs().get(index).copied().unwrap_or(0);
    join(limb(0), limb(1)).wrapping_mul(n.signum() as u128)
}
