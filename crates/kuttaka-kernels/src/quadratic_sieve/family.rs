//! The roots of a family's first polynomial, and how they move, modulo many primes at once.
//!
//! With t² ≡ N, the roots of (2Ax + B)² − N are (±t/A − B/A)/2, and B/A is a sum of fractions γ/q.
//! So one inversion of A, and a few products for each q, give all that is needed. The arithmetic is
//! in doubles, which every tier vectorises: a product of residues below 2^25 is exact.

use std::array::from_fn;

use super::PRIME_GROUP;

/// Adding this rounds a double to an integer, which then stands in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) type Residues = [f64; PRIME_GROUP];

/// The polynomials (2Ax + B)² − N with A = Πq and B = A·(whole + Σ ±γ/q). The middle of the
/// interval is x = 0.
#[derive(Clone, Debug)]
pub struct Family {
    /// The pairs (q, γ), each below 2^25.
    pub terms: Vec<(u32, u32)>,
    /// Whether the whole part is 1.
    pub whole: bool,
}

struct Moduli<'a> {
    words: &'a [u32; PRIME_GROUP],
    primes: Residues,
    reciprocals: Residues,
}

impl Moduli<'_> {
    /// Products, at most a prime in magnitude whichever way the quotient is rounded.
    #[inline(always)]
    fn mul(&self, a: &Residues, b: &Residues) -> Residues {
        let mut products = [0.0; PRIME_GROUP];
        for lane in 0..PRIME_GROUP {
            let product = a[lane] * b[lane];
            let quotient = product * self.reciprocals[lane] + ROUNDER - ROUNDER;
            products[lane] = product - quotient * self.primes[lane];
        }
        products
    }

    #[inline(always)]
    fn scale(&self, a: &Residues, factor: u32) -> Residues {
        self.mul(a, &[factor.into(); PRIME_GROUP])
    }

    /// The least non-negative form of products.
    #[inline(always)]
    fn normalized(&self, a: &Residues) -> [u32; PRIME_GROUP] {
        let mut normal = [0; PRIME_GROUP];
        for lane in 0..PRIME_GROUP {
            let signed = (a[lane] + ROUNDER).to_bits() as u32;
            let prime = self.words[lane];
            normal[lane] = signed
                .min(signed.wrapping_add(prime))
                .min(signed.wrapping_sub(prime));
        }
        normal
    }

    /// `a^(p − 2)`, which is the inverse, or zero.
    #[inline(always)]
    fn inverse(&self, mut a: Residues) -> Residues {
        let (primes, mut power) = (self.words, a);
        for bit in 1..=primes[PRIME_GROUP - 1].ilog2() {
            a = self.mul(&a, &a);
            let product = self.mul(&power, &a);
            for lane in 0..PRIME_GROUP {
                let is_set = (primes[lane] - 2) & (1 << bit) != 0;
                power[lane] = std::hint::select_unpredictable(is_set, product[lane], power[lane]);
            }
        }
        power
    }
}

impl Family {
    /// Fills `rows` with the two roots as positions in the interval, and then each term's γ/q.
    #[inline(always)]
    pub(super) fn solve(
        &self,
        primes: &[u32; PRIME_GROUP],
        square_roots: &[u32; PRIME_GROUP],
        half_interval: u32,
        rows: &mut [[u32; PRIME_GROUP]],
        prefixes: &mut Vec<Residues>,
    ) {
        let moduli = Moduli {
            words: primes,
            primes: from_fn(|lane| primes[lane].into()),
            reciprocals: from_fn(|lane| f64::from(primes[lane]).recip()),
        };
        prefixes.clear();
        let mut product = [1.0; PRIME_GROUP];
        for &(q, _) in &self.terms {
            prefixes.push(product);
            product = moduli.scale(&product, q);
        }
        let mut inverse = moduli.inverse(product);
        let spread = moduli.mul(&inverse, &from_fn(|lane| square_roots[lane].into()));

        // Twice the middle between the roots. `inverse` is that of the q still to come.
        let mut center = [f64::from(2 * half_interval) - f64::from(self.whole); PRIME_GROUP];
        let (roots, shifts) = rows.split_at_mut(2);
        for ((&(q, gamma), prefix), shift) in self.terms.iter().zip(&*prefixes).zip(shifts).rev() {
            let fraction = moduli.scale(&moduli.mul(&inverse, prefix), gamma);
            inverse = moduli.scale(&inverse, q);
            *shift = moduli.normalized(&fraction);
            center = from_fn(|lane| center[lane] - fraction[lane]);
        }
        let center = moduli.scale(&center, 1);
        let half = from_fn(|lane| (moduli.primes[lane] + 1.0) / 2.0);
        for (root, sign) in roots.iter_mut().zip([1.0, -1.0]) {
            let twice = from_fn(|lane| center[lane] + sign * spread[lane]);
            *root = moduli.normalized(&moduli.mul(&twice, &half));
        }
    }
}
