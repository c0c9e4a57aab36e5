//! The primes, and the bound that makes a product modulo them exact.

use crate::word::{Reciprocal, inverse_mod_2_64};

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

/// How a tier holds a [`Twiddle`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// w in [0, p), and Shoup's quotient ⌊w·2^52/p⌋.
    Words,
    /// The bits of two doubles: w in (−p/2, p/2), and w/p to within 2^−55 + 2^−64.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    Doubles,
}

/// A constant factor w, with its quotient by the prime.
#[derive(Clone, Copy)]
pub(crate) struct Twiddle {
    pub(crate) value: u64,
    pub(crate) quotient: u64,
}

/// One of [`PRIMES`], with its constants.
#[derive(Clone, Copy)]
pub struct Prime {
    pub(crate) value: u64,
    /// 1/p mod B.
    pub(crate) inverse: u64,
    /// Of order 2^[`MAX_DEPTH`].
    pub(super) root: u64,
    pub(super) reciprocal: Reciprocal,
    index: usize,
    /// Entry j is one over the product of the primes from j up to, and without, this one.
    over_earlier_primes: [u64; 4],
}

impl Prime {
    const fn new(values: &[u64; 4], index: usize) -> Self {
        let p = values[index];
        let mut non_residue = 2;
        while pow(non_residue, p / 2, p) == 1 {
            non_residue += 1;
        }
        let (mut earlier, mut over_earlier_primes) = (index, [1; 4]);
        while earlier > 0 {
            earlier -= 1;
            let inverse = pow(values[earlier], p - 2, p);
            over_earlier_primes[earlier] = mul(over_earlier_primes[earlier + 1], inverse, p);
        }
        Self {
            value: p,
            inverse: inverse_mod_2_64(p),
            root: pow(non_residue, p >> MAX_DEPTH, p),
            reciprocal: Reciprocal::new(p),
            index,
            over_earlier_primes,
        }
    }

    /// The prime itself.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// For `value < p`. No step rounds, so the result is the same in any floating-point mode.
    #[inline]
    pub(crate) fn twiddle(&self, form: Form, value: u64) -> Twiddle {
        let fraction = self.reciprocal.div_rem_wide(0, value).0;
        let (value, quotient) = match form {
            Form::Words => (value, fraction >> 12),
            Form::Doubles => {
                let centred = value.wrapping_sub((fraction >> 63) * self.value) as i64;
                let quotient = ((fraction as i64 + (1 << 9)) >> 10) as f64 / (1u64 << 54) as f64;
                ((centred as f64).to_bits(), quotient.to_bits())
            }
        };
        Twiddle { value, quotient }
    }

    /// What a twiddle was made from.
    #[inline]
    pub(super) fn residue(&self, form: Form, twiddle: Twiddle) -> u64 {
        match form {
            Form::Words => twiddle.value,
            Form::Doubles => {
                let centred = f64::from_bits(twiddle.value) as i64;
                (centred + i64::from(centred < 0) * self.value as i64) as u64
            }
        }
    }

    /// The factors whose products sum to this prime's digit in Garner's method: that of each
    /// earlier digit, and then that of its own residue, times 2^(`shift` − `depth`).
    pub(crate) fn garner(&self, form: Form, shift: u32, depth: u32) -> [Twiddle; 4] {
        let halvings = self.value - ((self.value - 1) >> depth);
        let scalings = [halvings, 1 << (shift / 2), 1 << shift.div_ceil(2)];
        let product = |product, factor| self.reciprocal.mul_mod(product, factor);
        let mut factors = self.over_earlier_primes.map(|inverse| self.value - inverse);
        factors[self.index] = (scalings.into_iter()).fold(self.over_earlier_primes[0], product);
        factors.map(|factor| self.twiddle(form, factor))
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
