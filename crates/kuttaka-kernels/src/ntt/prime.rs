//! The primes, and the bound that makes a product modulo them exact.

use crate::word::{Reciprocal, inverse_mod_2_64, split};

/// Each prime has roots of unity for transforms of up to 2^30 points.
pub const MAX_DEPTH: u32 = 30;

/// The largest primes 2^50 − k·2^30 + 1. Four times one fits a 52-bit digit, and each is so near
/// 2^50 that a limb's top 14 bits fold into its low 50 with one product.
pub static PRIMES: [Prime; 4] = {
    const VALUES: [u64; 4] = [candidate(51), candidate(52), candidate(69), candidate(76)];
    const_table!(4, |index| Prime::new(&VALUES, index))
};

const fn candidate(k: u64) -> u64 {
    (1 << 50) - (k << MAX_DEPTH) + 1
}

/// How many products of two limbs a coefficient may sum, with either sign, on 3 or 4 primes.
///
/// Recombining reads the top mixed-radix digit as signed, so it is exact while
/// terms·B² ≤ p₀p₁(p₂ − 1)/2, which allows just under 2^21 terms. A fourth prime allows 2^71, but
/// the carries are 128-bit numbers, so 2^40 is the limit there.
pub fn max_terms(primes: usize) -> u64 {
    if primes > 3 {
        return 1 << 40;
    }
    let [p0, p1, p2] = [0, 1, 2].map(|i| u128::from(PRIMES[i].value));
    ((((p0 * p1) >> 64) * (p2 / 2)) >> 64) as u64
}

/// A constant factor w < p, with Shoup's quotient ⌊w·2^52/p⌋.
#[derive(Clone, Copy)]
pub struct Twiddle {
    pub(crate) value: u64,
    pub(crate) quotient: u64,
}

/// One of [`PRIMES`], with its constants.
#[derive(Clone, Copy)]
pub struct Prime {
    pub(crate) value: u64,
    /// 1/p mod B.
    pub(crate) inverse: u64,
    pub(crate) half: Twiddle,
    pub(super) minus_one: Twiddle,
    /// Of order 2^[`MAX_DEPTH`].
    pub(super) root: u64,
    pub(super) reciprocal: Reciprocal,
    /// Garner's digit for this prime is its residue over the product of the earlier primes, plus
    /// each earlier digit j times `garner[j]`.
    pub(crate) garner: [Twiddle; 3],
    over_earlier_primes: u64,
}

impl Prime {
    const fn new(values: &[u64; 4], index: usize) -> Self {
        let p = values[index];
        let mut non_residue = 2;
        while pow(non_residue, p / 2, p) == 1 {
            non_residue += 1;
        }
        let mut garner = [twiddle(0, p); 3];
        let (mut earlier, mut over_earlier_primes) = (index, 1);
        while earlier > 0 {
            earlier -= 1;
            over_earlier_primes = mul(over_earlier_primes, pow(values[earlier], p - 2, p), p);
            garner[earlier] = twiddle(p - over_earlier_primes, p);
        }
        Self {
            value: p,
            inverse: inverse_mod_2_64(p),
            half: twiddle(p / 2 + 1, p),
            minus_one: twiddle(p - 1, p),
            root: pow(non_residue, p >> MAX_DEPTH, p),
            reciprocal: Reciprocal::new(p),
            garner,
            over_earlier_primes,
        }
    }

    /// The prime itself.
    pub fn value(&self) -> u64 {
        self.value
    }

    #[inline]
    pub(super) fn twiddle(&self, value: u64) -> Twiddle {
        let [low, high] = split(u128::from(value) << 52);
        Twiddle {
            value,
            quotient: self.reciprocal.div_rem_wide(low, high).0,
        }
    }

    /// The factor of this prime's residue in Garner's digit, times 2^(`shift` − `depth`).
    pub(crate) fn rescaling(&self, shift: u32, depth: u32) -> Twiddle {
        let halvings = self.value - ((self.value - 1) >> depth);
        let factors = [halvings, 1 << (shift / 2), 1 << shift.div_ceil(2)];
        let product = |product, factor| self.reciprocal.mul_mod(product, factor);
        self.twiddle(factors.into_iter().fold(self.over_earlier_primes, product))
    }
}

const fn twiddle(value: u64, p: u64) -> Twiddle {
    Twiddle {
        value,
        quotient: (((value as u128) << 52) / p as u128) as u64,
    }
}

const fn mul(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn pow(base: u64, exponent: u64, p: u64) -> u64 {
    if exponent == 0 {
        return 1;
    }
    let even = pow(mul(base, base, p), exponent / 2, p);
    if exponent % 2 == 1 {
        mul(even, base, p)
    } else {
        even
    }
}
