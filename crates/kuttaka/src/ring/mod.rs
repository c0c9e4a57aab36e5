//! Arithmetic modulo an odd `n > 1`, behind one trait, so that an algorithm is written once and
//! compiled for one word, two words and any size. The first two never allocate.

mod big;
mod one_lane;
mod one_word;
pub(crate) mod sqrt;
mod two_words;

use std::hint::select_unpredictable;

pub(crate) use one_lane::{in_lanes, in_short_lanes};
pub(crate) use two_words::Montgomery128;

use crate::control::Poller;
use crate::{Integer, Stopped, bits};

/// The integers modulo an odd `n > 1`. Elements are fully reduced, so `==` compares residues.
pub(crate) trait Ring {
    type Element: Clone + Eq;

    fn zero(&self) -> Self::Element;

    fn one(&self) -> Self::Element;

    fn element(&self, value: u64) -> Self::Element;

    /// The element for `value ≥ 0`, of any size.
    fn encode_integer(&self, value: &Integer) -> Self::Element {
        let radix = self.square(&self.element(1 << 32));
        value.limbs().iter().rfold(self.zero(), |high, &limb| {
            self.add(&self.mul(&high, &radix), &self.element(limb))
        })
    }

    /// The least non-negative number that `a` stands for.
    fn to_integer(&self, a: &Self::Element) -> Integer;

    /// The element for `0 ≤ value < n` times a unit of the ring's choice, which can save a product.
    fn encode_scaled(&self, value: &Integer) -> Self::Element {
        self.encode_integer(value)
    }

    /// The inverse of [`encode_scaled`](Self::encode_scaled).
    fn decode_scaled(&self, a: &Self::Element) -> Integer {
        self.to_integer(a)
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    #[inline]
    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }

    /// `gcd(a, n)`, which is `n` for zero.
    fn gcd_with_modulus(&self, a: &Self::Element) -> Integer;

    /// `2^exponent`, for `0 ≤ exponent < n`.
    fn power_of_two(
        &self,
        exponent: &Integer,
        poller: &mut Poller,
    ) -> Result<Self::Element, Stopped> {
        let mut power = self.one();
        for bit in bits::from_top(exponent) {
            poller.step()?;
            power = self.square(&power);
            let doubled = self.add(&power, &power);
            power = select_unpredictable(bit, doubled, power);
        }
        Ok(power)
    }

    /// V(k) and V(k + 1) of the Lucas sequence of `x² − Px + 1`, for an odd `k > 0`.
    #[inline]
    fn lucas_pair(
        &self,
        p: &Self::Element,
        k: &Integer,
        poller: &mut Poller,
    ) -> Result<[Self::Element; 2], Stopped> {
        lucas_ladder(self, p, k, poller)
    }
}

/// V(2i) = V(i)² − 2, and V(2i + 1) = V(i)·V(i + 1) − P. Holding the pair by the parity of the
/// index, not by its order, leaves one selection for each bit and no branch.
#[inline]
fn lucas_ladder<R: Ring + ?Sized>(
    ring: &R,
    p: &R::Element,
    k: &Integer,
    poller: &mut Poller,
) -> Result<[R::Element; 2], Stopped> {
    let two = ring.add(&ring.one(), &ring.one());
    let (mut even, mut odd, mut i_is_odd) = (two.clone(), p.clone(), false);
    for bit in bits::from_top(k) {
        poller.step()?;
        let next_odd = ring.sub(&ring.mul(&even, &odd), p);
        let half = select_unpredictable(bit == i_is_odd, even, odd);
        (even, odd, i_is_odd) = (ring.sub(&ring.square(&half), &two), next_odd, bit);
    }
    Ok([odd, even])
}

/// Evaluates `$body` with `$ring` bound to the narrowest [`Ring`] for the odd `&Integer` `$n > 1`.
macro_rules! with_ring {
    ($n:expr, |$ring:ident| $body:expr) => {
        match *$n.limbs() {
            [word] => {
                let $ring = &kuttaka_kernels::word::Montgomery64::new(word);
                $body
            }
            [low, high] => {
                let $ring =
                    &$crate::ring::Montgomery128::new(u128::from(high) << 64 | u128::from(low));
                $body
            }
            _ => {
                let modulus = $crate::Modulus::new($n).expect("the modulus is positive");
                let $ring = &&modulus;
                $body
            }
        }
    };
}
pub(crate) use with_ring;
