//! The ring for a modulus below 2^128: Montgomery's arithmetic with `R = 2^128`.

use std::hint::select_unpredictable;

use kuttaka_kernels::word::{gcd_u128, inverse_mod_2_64};

use super::Ring;
use crate::Integer;

/// An odd modulus `n`, up to `2^128 − 1`. The element for `x` is `x·R mod n`.
pub(crate) struct Montgomery128 {
    modulus: u128,
    /// `1/n mod R`.
    inverse: u128,
    /// `R mod n`.
    one: u128,
}

impl Montgomery128 {
    pub(crate) fn new(modulus: u128) -> Self {
        debug_assert!(modulus % 2 == 1);
        // One Newton step doubles the number of correct bits.
        let half = u128::from(inverse_mod_2_64(modulus as u64));
        let inverse = half.wrapping_mul(2u128.wrapping_sub(modulus.wrapping_mul(half)));
        Self {
            modulus,
            inverse,
            one: modulus.wrapping_neg() % modulus,
        }
    }
}

impl Ring for Montgomery128 {
    type Element = u128;

    #[inline]
    fn zero(&self) -> u128 {
        0
    }

    #[inline]
    fn one(&self) -> u128 {
        self.one
    }

    /// By doubling and adding: the values are few and small, and `R² mod n` would cost more.
    fn element(&self, value: u64) -> u128 {
        (0..u64::BITS - value.leading_zeros())
            .rev()
            .fold(0, |high, bit| {
                let doubled = self.add(&high, &high);
                if (value >> bit) & 1 == 1 {
                    self.add(&doubled, &self.one)
                } else {
                    doubled
                }
            })
    }

    fn to_integer(&self, a: &u128) -> Integer {
        self.mul(a, &1).into()
    }

    #[inline]
    fn encode_scaled(&self, value: &Integer) -> u128 {
        u128::try_from(value).expect("the value is below the modulus")
    }

    #[inline]
    fn decode_scaled(&self, a: &u128) -> Integer {
        (*a).into()
    }

    #[inline]
    fn add(&self, a: &u128, b: &u128) -> u128 {
        // a + b could overflow; a − (n − b) cannot.
        self.sub(a, &(self.modulus - b))
    }

    #[inline]
    fn sub(&self, a: &u128, b: &u128) -> u128 {
        let (difference, borrowed) = a.overflowing_sub(*b);
        difference.wrapping_add(select_unpredictable(borrowed, self.modulus, 0))
    }

    #[inline]
    fn mul(&self, a: &u128, b: &u128) -> u128 {
        // q·n has the same low half as a·b, so (a·b − q·n) / R is the difference of the high
        // halves, both of which are below n.
        let (low, high) = widening_mul(*a, *b);
        let (_, multiple) = widening_mul(low.wrapping_mul(self.inverse), self.modulus);
        self.sub(&high, &multiple)
    }

    fn gcd_with_modulus(&self, a: &u128) -> Integer {
        // R is a unit, so it leaves the gcd as it is.
        gcd_u128(*a, self.modulus).into()
    }
}

/// The low and high halves of `a·b`.
#[inline]
fn widening_mul(a: u128, b: u128) -> (u128, u128) {
    let halves = |x: u128| (u128::from(x as u64), x >> 64);
    let ((a0, a1), (b0, b1)) = (halves(a), halves(b));
    // A product of two words plus two more words fits in 128 bits.
    let (word0, carry) = halves(a0 * b0);
    let (partial, first_carry) = halves(a1 * b0 + carry);
    let (word1, second_carry) = halves(a0 * b1 + partial);
    (word1 << 64 | word0, a1 * b1 + first_carry + second_carry)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn carry_heavy() -> impl Strategy<Value = u128> {
        let word = || prop_oneof![any::<u64>(), 0..3u64, u64::MAX - 2.., Just(1 << 63)];
        (word(), word()).prop_map(|(high, low)| u128::from(high) << 64 | u128::from(low))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(128),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn arithmetic_agrees_with_num_bigint(
            n in carry_heavy(), a in carry_heavy(), b in carry_heavy(), word: u64,
        ) {
            let n = n.max(3) | 1;
            let (ring, a, b, big) = (Montgomery128::new(n), a % n, b % n, BigUint::from);
            prop_assert_eq!(big(ring.add(&a, &b)), (big(a) + b) % n);
            prop_assert_eq!(big(ring.sub(&a, &b)), (big(a) + n - b) % n);
            prop_assert_eq!(big(ring.element(word)), (big(word.into()) << 128) % n);
            let product = ring.mul(&a, &b);
            prop_assert!(product < n);
            prop_assert_eq!((big(product) << 128) % n, big(a) * b % n);
        }
    }
}
