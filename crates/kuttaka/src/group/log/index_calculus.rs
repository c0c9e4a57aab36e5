//! Index calculus modulo a prime `p` below 2^64.
//!
//! Euclid's algorithm, stopped halfway, writes `h·g^α` as `±u/v` with `u` and `v` below `√p`. Where
//! both have only small primes, that is a relation among the logarithms of those primes, `α` and
//! `x`. Relations are eliminated modulo `q` as they come, until one has no prime left. It says that
//! some `h^β·g^α` is a `q`-th power, and if `q²` does not divide `p − 1`, that makes it 1.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::word::{Montgomery64, inverse_mod_2_64};

use super::subgroup::random_word;
use crate::prime::table::PRIMES;

/// The primes go up to `2^(bits/8 + 3)`: 54 of them at 40 bits and 309 at 64. That balances the
/// search, of about 2,000 and 80,000 fractions, with the cubic cost of elimination.
fn smoothness_bound(p: u64) -> u32 {
    ((p as f64).log2() / 8.0 + 3.0).exp2() as u32
}

/// Powers of primes are tested up to this multiple of the bound; higher ones are seldom met.
const POWER_REACH: u32 = 4;

/// A hundred times what is expected, so in effect a guard against a subgroup without relations.
const MAX_FRACTIONS: u32 = 1 << 23;

/// The 32-bit numbers in the widest vector.
const LANES: usize = 16;

/// A relation is `[β, α, exponents of 2, 3, 5...]`.
const FIRST_PRIME: usize = 2;

/// The `x < q` with `g^x ≡ h (mod p)`, where `g` has the odd prime order `q`; or `None` if the
/// method does not apply.
pub(super) fn logarithm(g: u64, h: u64, q: u64, p: u64, seed: u64) -> Option<u64> {
    if ((p - 1) / q).is_multiple_of(q) {
        return None;
    }
    let (field, exponents) = (Montgomery64::new(p), Montgomery64::new(q));
    let base = FactorBase::up_to(smoothness_bound(p));
    let mut echelon = Echelon {
        field: exponents,
        pivots: vec![Vec::new(); FIRST_PRIME + base.primes.len()],
    };
    let stride = 1 + random_word(seed, 0) % (q - 1);
    // A plain number times a form is a plain number.
    let multiplier = field.pow(field.encode(g), stride);
    let (mut point, mut alpha, root) = (h, 0, p.isqrt());
    Kernels::active().with_features(
        #[inline(always)]
        || {
            for _ in 0..MAX_FRACTIONS {
                (point, alpha) = (field.mul(point, multiplier), exponents.add(alpha, stride));
                let (u, v) = as_fraction(point, p, root);
                if !(base.covers(u) && base.covers(v)) {
                    continue;
                }
                let mut relation = vec![1, alpha];
                relation.extend(base.primes.iter().map(|&prime| {
                    exponents.sub(multiplicity(prime.into(), u), multiplicity(prime.into(), v))
                }));
                if let Some(x) = echelon.absorb(relation) {
                    return Some(x);
                }
            }
            None
        },
    )
}

/// Positive `u` and `v`, at most `root = ⌊√p⌋`, with `z ≡ ±u/v (mod p)`.
#[inline(always)]
fn as_fraction(z: u64, p: u64, root: u64) -> (u32, u32) {
    let (mut previous, mut current) = ((p, 0), (z, 1));
    while current.0 > root {
        let (quotient, remainder) = (previous.0 / current.0, previous.0 % current.0);
        (previous, current) = (current, (remainder, previous.1 + quotient * current.1));
    }
    (current.0 as u32, current.1 as u32)
}

#[inline(always)]
fn multiplicity(prime: u32, mut n: u32) -> u64 {
    let mut count = 0;
    while n.is_multiple_of(prime) {
        (n, count) = (n / prime, count + 1);
    }
    count
}

struct FactorBase {
    primes: &'static [u16],
    tests: Vec<Tests>,
}

/// Powers of odd primes. One divides `n` exactly if `n·inverse ≤ max_quotient` modulo 2^32.
struct Tests {
    inverses: [u32; LANES],
    max_quotients: [u32; LANES],
    primes: [u32; LANES],
}

impl FactorBase {
    fn up_to(bound: u32) -> Self {
        let primes = &PRIMES[..PRIMES.partition_point(|&prime| u32::from(prime) <= bound)];
        let mut powers = Vec::new();
        for prime in primes[1..].iter().map(|&prime| u32::from(prime)) {
            let all = std::iter::successors(Some(prime), |power| power.checked_mul(prime));
            let tested = all.take_while(|&power| power <= POWER_REACH * bound);
            powers.extend(tested.map(|power| (power, prime)));
        }
        powers.resize(powers.len().next_multiple_of(LANES), (1, 1));
        let tests = powers.as_chunks::<LANES>().0.iter().map(|chunk| Tests {
            inverses: chunk.map(|(power, _)| inverse_mod_2_64(power.into()) as u32),
            max_quotients: chunk.map(|(power, _)| u32::MAX / power),
            primes: chunk.map(|(_, prime)| prime),
        });
        let tests = tests.collect();
        Self { primes, tests }
    }

    /// Whether `n > 0` is a product of the powers. It has no branch, so it runs in vectors.
    #[inline(always)]
    fn covers(&self, n: u32) -> bool {
        let odd = n >> n.trailing_zeros();
        let mut products = [1u32; LANES];
        for tests in &self.tests {
            for (lane, product) in products.iter_mut().enumerate() {
                let divides = odd.wrapping_mul(tests.inverses[lane]) <= tests.max_quotients[lane];
                *product = product.wrapping_mul(if divides { tests.primes[lane] } else { 1 });
            }
        }
        products.into_iter().fold(1, u32::wrapping_mul) == odd
    }
}

/// Relations modulo `q` in echelon form. The largest primes go first, which keeps them sparse.
/// Entries are read as Montgomery forms, which only scales each relation.
struct Echelon {
    field: Montgomery64,
    /// For each column, nothing, or the entries before a last one that is 1 in that column.
    pivots: Vec<Vec<u64>>,
}

impl Echelon {
    /// Takes in a relation, and returns `x` if it is now known.
    #[inline(always)]
    fn absorb(&mut self, mut relation: Vec<u64>) -> Option<u64> {
        let field = self.field;
        let invert = |x| field.pow(x, field.modulus() - 2);
        while relation.len() > FIRST_PRIME {
            let last = relation.pop().filter(|&last| last != 0);
            let Some(last) = last else { continue };
            let pivot = &mut self.pivots[relation.len()];
            if pivot.is_empty() {
                let inverse = invert(last);
                pivot.extend(relation.iter().map(|&entry| field.mul(entry, inverse)));
                return None;
            }
            for (entry, &other) in relation.iter_mut().zip(&*pivot) {
                *entry = field.sub(*entry, field.mul(last, other));
            }
        }
        let (beta, alpha) = (relation[0], relation[1]);
        (beta != 0).then(|| field.decode(field.mul(field.sub(0, alpha), invert(beta))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rho would hide a failure, so the method is tested alone.
    #[test]
    fn safe_primes_of_every_length_have_enough_relations() {
        for bits in [27, 33, 41, 52, 63, 64] {
            let is_safe = |q: &u64| [*q, 2 * q + 1].into_iter().all(crate::is_prime);
            let q = (0..=u64::MAX >> (65 - bits)).rev().find(is_safe).unwrap();
            let (p, x) = (2 * q + 1, random_word(bits, 1) % q);
            let field = Montgomery64::new(p);
            let h = field.decode(field.pow(field.encode(4), x));
            assert_eq!(logarithm(4, h, q, p, bits), Some(x));
        }
    }
}
