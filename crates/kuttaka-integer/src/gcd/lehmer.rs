//! Lehmer's algorithm: find a limb's worth of Euclid's steps from the leading 128 bits, and apply
//! them all to the whole numbers in one pass.

use kuttaka_kernels::word::{Reciprocal, join};
use kuttaka_kernels::{Buffer, Kernels, Matrix, limbs};

use super::matrix::{self, QuotientObserver};
use crate::Integer;
use crate::div::Divisor;

/// Follows the steps of a reduction. Word-sized quotients come singly, and again as a matrix.
pub(super) trait Observer: QuotientObserver {
    /// The pair has been multiplied by `matrix`.
    fn matrix(&mut self, _kernels: &Kernels, _matrix: &Matrix) {}

    /// The number at `place` has lost `quotient` times the other, in a step of its own.
    fn division(&mut self, _kernels: &Kernels, _place: usize, _quotient: &[u64]) {}
}

impl QuotientObserver for () {}
impl Observer for () {}

/// Two numbers, padded to one length.
pub(super) struct Pair([Buffer; 2]);

impl Pair {
    pub(super) fn new(a: &[u64], b: &[u64]) -> Self {
        let len = a.len().max(b.len());
        Self([Buffer::padded(a, len), Buffer::padded(b, len)])
    }

    pub(super) fn into_integers(self) -> [Integer; 2] {
        self.0.map(|limbs| Integer::from_buffer(false, limbs))
    }

    /// Takes Euclid's steps until both numbers fit in `goal_len >= 1` limbs or one is zero.
    pub(super) fn reduce(
        &mut self,
        kernels: &Kernels,
        goal_len: usize,
        observer: &mut impl Observer,
    ) {
        let [a, b] = &mut self.0;
        let (mut a, mut b) = (&mut a[..], &mut b[..]);
        while a.len() > goal_len {
            let top = a.len() - 1;
            if a[top] | b[top] == 0 {
                (a, b) = (&mut a[..top], &mut b[..top]);
                continue;
            }
            let shift = (a[top] | b[top]).leading_zeros();
            let leading = [leading_part(a, shift), leading_part(b, shift)];
            if let Some(matrix) = matrix::from_leading_parts(leading, observer) {
                kernels.scalar.cross_subtract(a, b, &matrix);
                observer.matrix(kernels, &matrix);
            } else if !divide(kernels, a, b, observer) {
                return;
            }
        }
    }
}

/// The top 128 bits of `limbs << shift`.
#[inline(always)]
fn leading_part(limbs: &[u64], shift: u32) -> u128 {
    let (low, middle, high) = match *limbs {
        [.., low, middle, high] => (low, middle, high),
        [middle, high] => (0, middle, high),
        _ => unreachable!("a single limb needs no reduction"),
    };
    let word = |low, high| (join(low, high) << (shift % 64) >> 64) as u64;
    join(word(low, middle), word(middle, high))
}

/// Reduces the larger modulo the smaller, unless that is zero. Returns whether it did.
fn divide(kernels: &Kernels, a: &mut [u64], b: &mut [u64], observer: &mut impl Observer) -> bool {
    let (place, larger, smaller) = if limbs::compare(a, b).is_ge() {
        (0, a, b)
    } else {
        (1, b, a)
    };
    let (quotient, remainder) = match *limbs::trimmed(smaller) {
        [] => return false,
        [word] => {
            let mut quotient = Buffer::from(&*larger);
            let remainder = Reciprocal::new(word).divide(&mut quotient);
            (quotient, Buffer::from(&[remainder][..]))
        }
        ref divisor => Divisor::new(kernels, divisor).div_rem(kernels, larger),
    };
    limbs::copy_padded(larger, &remainder);
    observer.division(kernels, place, limbs::trimmed(&quotient));
    true
}
