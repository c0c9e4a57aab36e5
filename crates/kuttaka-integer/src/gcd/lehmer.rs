//! Lehmer's algorithm: find a limb's worth of Euclid's steps from the leading 128 bits, and apply
//! them all to the whole numbers in one pass. Long pairs go to the half-gcd first.

use kuttaka_kernels::word::{Reciprocal, join};
use kuttaka_kernels::{Buffer, Kernels, Matrix, limbs};

use super::half::{self, Steps};
use super::matrix::{self, QuotientObserver};
use crate::control::checkpoint;
use crate::{Integer, div, mul};

/// A shorter gcd leaves it to its caller's loop to stop.
const MIN_CHECKED_LIMBS: usize = 16;

/// Follows the steps of a reduction. Each quotient comes singly, modulo B, and again as part of
/// one of these.
pub(super) trait Observer: QuotientObserver {
    /// The pair has been multiplied by `matrix`.
    fn matrix(&mut self, _kernels: &Kernels, _matrix: &Matrix) {}

    /// The number at `place` has lost `quotient` times the other, in a step of its own.
    fn division(&mut self, _kernels: &Kernels, _place: usize, _quotient: &[u64]) {}

    /// The pair has been multiplied by a matrix of long entries.
    fn steps(&mut self, _kernels: &Kernels, _steps: &Steps) {}
}

impl QuotientObserver for () {}
impl Observer for () {}

/// Two numbers, padded to the length of the longer.
pub(super) struct Pair([Buffer; 2]);

impl Pair {
    /// For numbers of which the longer has no leading zero.
    #[inline(always)]
    pub(super) fn new(a: &[u64], b: &[u64]) -> Self {
        let len = a.len().max(b.len());
        Self([Buffer::padded(a, len), Buffer::padded(b, len)])
    }

    pub(super) fn into_integers(self) -> [Integer; 2] {
        self.0.map(|limbs| Integer::from_buffer(false, limbs))
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0[0].len()
    }

    /// The numbers, if both are positive words.
    #[inline]
    pub(super) fn positive_words(&self) -> Option<[u64; 2]> {
        match (&self.0[0][..], &self.0[1][..]) {
            (&[a @ 1..=u64::MAX], &[b @ 1..=u64::MAX]) => Some([a, b]),
            _ => None,
        }
    }

    /// Whether both numbers reach B^`floor`.
    pub(super) fn is_above(&self, floor: usize) -> bool {
        self.0
            .iter()
            .all(|number| limbs::trimmed(number).len() > floor)
    }

    pub(super) fn top(&self, start: usize) -> Self {
        Self::new(&self.0[0][start..], &self.0[1][start..])
    }

    pub(super) fn low(&self, end: usize) -> mul::Column<'_> {
        self.0.each_ref().map(|number| &number[..end])
    }

    /// Becomes `top`·B^`start` + `low`, which must not be negative, or longer than this pair.
    pub(super) fn join(&mut self, kernels: &Kernels, top: &Self, start: usize, low: [Integer; 2]) {
        for ((number, top), low) in self.0.iter_mut().zip(&top.0).zip(low) {
            number[..start].fill(0);
            limbs::copy_padded(&mut number[start..], top);
            if low.is_negative() {
                kernels.sub_assign(number, low.limbs());
            } else {
                kernels.add_assign(number, low.limbs());
            }
        }
        self.trim();
    }

    /// Takes Euclid's steps until both numbers fit in `goal_len >= 1` limbs or one is zero.
    pub(super) fn reduce(
        &mut self,
        kernels: &Kernels,
        goal_len: usize,
        observer: &mut impl Observer,
    ) {
        if self.len() >= MIN_CHECKED_LIMBS {
            checkpoint((self.len().min(1 << 16) as u64).pow(2));
        }
        while self.len() >= kernels.thresholds.recursive_gcd.max(goal_len + 2) {
            if let Some(steps) = half::reduce_by_top(kernels, self, self.len() / 2, observer) {
                observer.steps(kernels, &steps);
            } else if !self.divide(kernels, None, observer) {
                return;
            }
        }
        while self.len() > goal_len
            && (self.lehmer_step(kernels, observer) || self.divide(kernels, None, observer))
        {
        }
    }

    /// Takes steps that leave both numbers at or above B^`floor`, until they fit in
    /// `goal_len > floor` limbs. Returns whether they do.
    pub(super) fn reduce_above(
        &mut self,
        kernels: &Kernels,
        floor: usize,
        goal_len: usize,
        observer: &mut impl Observer,
    ) -> bool {
        // One of Lehmer's steps leaves both numbers within 64 bits of the longer's length.
        while self.len() > goal_len {
            if !self.lehmer_step(kernels, observer) && !self.divide(kernels, Some(floor), observer)
            {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn trim(&mut self) {
        let [a, b] = &mut self.0;
        while let (Some(0), Some(0)) = (a.last(), b.last()) {
            let len = a.len() - 1;
            a.truncate(len);
            b.truncate(len);
        }
    }

    /// Returns whether the leading parts allowed any step.
    #[inline(always)]
    fn lehmer_step(&mut self, kernels: &Kernels, observer: &mut impl Observer) -> bool {
        let [a, b] = &mut self.0;
        let top = a.len() - 1;
        let shift = (a[top] | b[top]).leading_zeros();
        let leading = [leading_part(a, shift), leading_part(b, shift)];
        let Some(matrix) = matrix::from_leading_parts(leading, observer) else {
            return false;
        };
        kernels.scalar.cross_subtract(a, b, &matrix);
        observer.matrix(kernels, &matrix);
        self.trim();
        true
    }

    /// Reduces the larger modulo the smaller, but not below B^`floor`. Returns whether it changed.
    #[inline(never)]
    fn divide(
        &mut self,
        kernels: &Kernels,
        floor: Option<usize>,
        observer: &mut impl Observer,
    ) -> bool {
        let [a, b] = &mut self.0;
        let (place, larger, smaller) = if limbs::compare(a, b).is_ge() {
            (0, a, b)
        } else {
            (1, b, a)
        };
        let (mut quotient, remainder) = match *limbs::trimmed(smaller) {
            [] => return false,
            [word] => {
                let mut quotient = larger.clone();
                let remainder = Reciprocal::new(word).divide(&mut quotient);
                (quotient, Buffer::from(&[remainder][..]))
            }
            ref divisor => div::div_rem(kernels, larger, divisor),
        };
        limbs::copy_padded(larger, &remainder);
        if floor.is_some_and(|floor| limbs::trimmed(&remainder).len() <= floor) {
            kernels.scalar.add_assign(larger, smaller);
            limbs::sub_word(&mut quotient, 1);
        }
        let quotient @ [low, ..] = limbs::trimmed(&quotient) else {
            return false;
        };
        observer.quotient(place, *low);
        observer.division(kernels, place, quotient);
        self.trim();
        true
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
