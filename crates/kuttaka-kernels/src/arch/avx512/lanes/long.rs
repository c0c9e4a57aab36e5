//! The lane ring for a modulus of up to 40 digits. Each operation is a call to code that was
//! compiled for the digit count, so an algorithm above it is compiled only once.

use std::arch::x86_64::__m512i;

use super::super::Avx512;
use super::super::digits::LANES;
use super::lazy::{self, broadcast, repeated};
use super::ring::{self, Digits, Ring, gather, scatter};
use crate::{LaneRing, limbs};

const MAX_DIGITS: usize = 40;

trait RingOperations: Sync {
    fn add(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]);
    fn sub(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]);
    fn mul(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]);
    fn square(&self, out: &mut [__m512i], a: &[__m512i]);
}

/// Exists only where the CPU has the extensions.
struct SizedRing<const N: usize> {
    ring: Ring<N>,
    twice_modulus: Digits<N>,
}

impl<const N: usize> SizedRing<N> {
    avx512! {
        fn new(modulus: &[u64]) -> Self {
            let (modulus, mut twice_modulus) = (broadcast(modulus), [repeated(0); N]);
            lazy::add(&mut twice_modulus, &modulus, &modulus);
            Self { ring: Ring::new(modulus), twice_modulus }
        }
    }
}

#[inline(always)]
fn sized<S: TryInto<A>, A>(digits: S) -> A {
    (digits.try_into().ok()).expect("an element of this ring")
}

impl<const N: usize> RingOperations for SizedRing<N> {
    intrinsic_methods! {
        fn add(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]) -> () {
            lazy::add::<N>(sized(out), sized(a), sized(b))
        }

        fn sub(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]) -> () {
            lazy::sub(sized(out), sized(a), sized(b), &self.twice_modulus)
        }

        fn mul(&self, out: &mut [__m512i], a: &[__m512i], b: &[__m512i]) -> () {
            mul_into(&self.ring, sized(out), sized(a), sized(b))
        }

        fn square(&self, out: &mut [__m512i], a: &[__m512i]) -> () {
            square_into(&self.ring, sized(out), sized(a))
        }
    }
}

avx512! {
    fn mul_into<const N: usize>(ring: &Ring<N>, out: &mut Digits<N>, a: &Digits<N>, b: &Digits<N>) {
        *out = ring::mul(ring, a, b);
    }

    fn square_into<const N: usize>(ring: &Ring<N>, out: &mut Digits<N>, a: &Digits<N>) {
        *out = ring::square(ring, a);
    }
}

/// Exists only where the CPU has the extensions.
pub(crate) struct LongRing {
    operations: Box<dyn RingOperations>,
    digits: usize,
}

impl LongRing {
    pub(crate) fn new(_: Avx512, modulus: &[u64]) -> Option<Self> {
        let bits = limbs::bit_length(modulus);
        macro_rules! first_that_fits {
            ($($digits:literal)*) => {$(
                if bits <= lazy::max_bits($digits) {
                    // SAFETY: the argument proves the extensions.
                    let operations = Box::new(unsafe { SizedRing::<$digits>::new(modulus) });
                    return Some(Self { operations, digits: $digits });
                }
            )*};
        }
        first_that_fits!(2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 18 20 22 25 30 35 40);
        None
    }
}

type Element = Vec<__m512i>;

impl LaneRing for LongRing {
    const LANES: usize = LANES;
    type Element = Element;

    fn zero(&self) -> Element {
        vec![repeated(0); self.digits]
    }

    fn write(&self, a: &mut Element, lane: usize, limbs: &[u64]) {
        scatter(a, lane, limbs);
    }

    fn read<T>(&self, a: &Element, lane: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        let limbs = &mut [0; MAX_DIGITS][..self.digits];
        gather(limbs, a, lane);
        reader(limbs)
    }

    intrinsic_methods! {
        fn exchange_lanes(&self, out: &mut Element, a: &Element, distance: usize) -> () {
            lazy::exchange_lanes(out, a, distance)
        }
    }

    #[inline]
    fn add(&self, out: &mut Element, a: &Element, b: &Element) {
        self.operations.add(out, a, b);
    }

    #[inline]
    fn sub(&self, out: &mut Element, a: &Element, b: &Element) {
        self.operations.sub(out, a, b);
    }

    #[inline]
    fn mul(&self, out: &mut Element, a: &Element, b: &Element) {
        self.operations.mul(out, a, b);
    }

    #[inline]
    fn square(&self, out: &mut Element, a: &Element) {
        self.operations.square(out, a);
    }
}
