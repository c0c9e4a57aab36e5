//! Choosing a [`LaneRing`], and the rings of one lane that stand in for the vector ones.

use std::array::from_fn;

use kuttaka_kernels::word::{Montgomery64, inverse_mod_2_64};
use kuttaka_kernels::{
    Kernels, LaneRing, LaneTask, REGISTER_LIMBS, ScalarRoutines, Temporaries, limbs,
};

use super::{Montgomery128, Ring};
use crate::{Integer, Modulus};

/// Beyond this length a product outweighs the copying that a [`Modulus`] adds to it.
const MAX_LIMBS: usize = 32;

/// Runs `task` in the fastest ring for an odd `n > 1` that does not allocate at all.
pub(crate) fn in_short_lanes<T: LaneTask>(n: u128, task: &mut T) -> T::Output {
    (Kernels::active().in_short_lanes(n, task)).unwrap_or_else(|| match u64::try_from(n) {
        Ok(word) => task.run(&Montgomery64::new(word)),
        Err(_) => task.run(&OneLane(Montgomery128::new(n))),
    })
}

/// Runs `task` in a ring for an odd modulus above 1, of any size.
pub(crate) fn in_lanes<T: LaneTask>(modulus: &Modulus, task: &mut T) -> T::Output {
    let (kernels, limbs) = (Kernels::active(), modulus.value().limbs());
    kernels.in_long_lanes(limbs, task).unwrap_or_else(|| {
        if limbs.len() > MAX_LIMBS {
            return task.run(&OneLane(modulus));
        }
        task.run(&Limbs {
            scalar: kernels.scalar,
            modulus: limbs,
            inverse: inverse_mod_2_64(limbs[0]).wrapping_neg(),
        })
    })
}

struct OneLane<R>(R);

impl<R: Ring<Element: Send> + Sync> LaneRing for OneLane<R> {
    const LANES: usize = 1;
    type Element = R::Element;

    #[inline]
    fn zero(&self) -> R::Element {
        self.0.zero()
    }

    fn write(&self, a: &mut R::Element, _: usize, limbs: &[u64]) {
        *a = self.0.encode_scaled(&Integer::from_limbs(limbs));
    }

    fn read<T>(&self, a: &R::Element, _: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        reader(self.0.decode_scaled(a).limbs())
    }

    #[inline(always)]
    fn add(&self, out: &mut R::Element, a: &R::Element, b: &R::Element) {
        *out = self.0.add(a, b);
    }

    #[inline(always)]
    fn sub(&self, out: &mut R::Element, a: &R::Element, b: &R::Element) {
        *out = self.0.sub(a, b);
    }

    #[inline(always)]
    fn mul(&self, out: &mut R::Element, a: &R::Element, b: &R::Element) {
        *out = self.0.mul(a, b);
    }

    #[inline(always)]
    fn square(&self, out: &mut R::Element, a: &R::Element) {
        *out = self.0.square(a);
    }

    #[inline(always)]
    fn run<T>(
        &self,
        spare: &mut Temporaries<R::Element>,
        work: impl FnOnce(&mut Temporaries<R::Element>) -> T,
    ) -> T {
        if std::mem::needs_drop::<R::Element>() {
            work(spare)
        } else {
            work(&mut from_fn(|_| self.zero()))
        }
    }
}

/// Montgomery's arithmetic on reduced numbers as long as the modulus, in place.
struct Limbs<'m> {
    scalar: &'static dyn ScalarRoutines,
    modulus: &'m [u64],
    /// −1/m mod 2^64.
    inverse: u64,
}

impl Limbs<'_> {
    #[inline]
    fn reduce(&self, out: &mut [u64], multiply: impl FnOnce(&mut [u64])) {
        let product = &mut [0; 2 * MAX_LIMBS][..2 * out.len()];
        multiply(product);
        (self.scalar).montgomery_reduce(out, product, self.modulus, self.inverse);
    }
}

impl LaneRing for Limbs<'_> {
    const LANES: usize = 1;
    type Element = Vec<u64>;

    fn zero(&self) -> Vec<u64> {
        vec![0; self.modulus.len()]
    }

    fn write(&self, a: &mut Vec<u64>, _: usize, limbs: &[u64]) {
        limbs::copy_padded(a, limbs);
    }

    fn read<T>(&self, a: &Vec<u64>, _: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        reader(a)
    }

    fn add(&self, out: &mut Vec<u64>, a: &Vec<u64>, b: &Vec<u64>) {
        if self.scalar.add(out, a, b) || limbs::compare(out, self.modulus).is_ge() {
            self.scalar.sub_assign(out, self.modulus);
        }
    }

    fn sub(&self, out: &mut Vec<u64>, a: &Vec<u64>, b: &Vec<u64>) {
        if self.scalar.sub(out, a, b) {
            self.scalar.add_assign(out, self.modulus);
        }
    }

    fn mul(&self, out: &mut Vec<u64>, a: &Vec<u64>, b: &Vec<u64>) {
        if out.len() > REGISTER_LIMBS {
            return self.reduce(out, |product| self.scalar.mul(product, a, b));
        }
        out.copy_from_slice(a);
        (self.scalar).montgomery_mul(out, b, self.modulus, self.inverse);
    }

    fn square(&self, out: &mut Vec<u64>, a: &Vec<u64>) {
        if out.len() > REGISTER_LIMBS {
            return self.reduce(out, |square| self.scalar.square(square, a));
        }
        out.copy_from_slice(a);
        (self.scalar).montgomery_square(out, self.modulus, self.inverse);
    }
}
