//! One column of the matrix of Euclid's steps: the magnitudes of one operand's two cofactors.

use kuttaka_kernels::{Buffer, Kernels, Matrix, limbs};

use super::half::Steps;
use super::lehmer::Observer;
use super::matrix::QuotientObserver;
use crate::{Integer, mul};

pub(super) struct Cofactors {
    /// Zero from `len` up.
    magnitudes: [Buffer; 2],
    len: usize,
}

impl Cofactors {
    /// The cofactors of the operand at `place` before any step. They must stay within `max_len` limbs.
    #[inline(always)]
    pub(super) fn new(max_len: usize, place: usize) -> Self {
        let start = |row| Buffer::padded(&[(row == place).into()], max_len + 2);
        Self {
            magnitudes: [start(0), start(1)],
            len: 1,
        }
    }

    pub(super) fn magnitudes(&self) -> mul::Column<'_> {
        self.magnitudes.each_ref().map(|limbs| &limbs[..self.len])
    }

    #[inline(always)]
    pub(super) fn into_integers(self) -> [Integer; 2] {
        let [first, second] = self.magnitudes;
        [
            Integer::from_buffer(false, first),
            Integer::from_buffer(false, second),
        ]
    }

    /// Moves on to later magnitudes.
    pub(super) fn set(&mut self, later: mul::Column) {
        self.len = self.len.max(later[0].len()).max(later[1].len());
        for (magnitude, later) in self.magnitudes.iter_mut().zip(later) {
            limbs::copy_padded(&mut magnitude[..self.len], later);
        }
    }

    /// Multiplies columns by the matrix of `later` steps.
    pub(super) fn follow<const N: usize>(
        kernels: &Kernels,
        columns: [&mut Self; N],
        later: &Steps,
    ) {
        let products = mul::cross(
            kernels,
            later.rows(),
            columns.each_ref().map(|column| column.magnitudes()),
            false,
        );
        for (column, product) in columns.into_iter().zip(&products) {
            column.set(product.each_ref().map(Integer::limbs));
        }
    }
}

impl QuotientObserver for Cofactors {}

impl Observer for Cofactors {
    #[inline]
    fn matrix(&mut self, kernels: &Kernels, matrix: &Matrix) {
        let ([first, second], len) = (&mut self.magnitudes, self.len);
        [first[len], second[len]] =
            kernels
                .scalar
                .cross_add(&mut first[..len], &mut second[..len], matrix);
        self.len += usize::from(first[len] | second[len] != 0);
    }

    fn division(&mut self, kernels: &Kernels, place: usize, quotient: &[u64]) {
        let other = limbs::trimmed(&self.magnitudes[1 - place][..self.len]);
        if other.is_empty() {
            return;
        }
        let mut product = Buffer::dirty(other.len() + quotient.len());
        mul::mul(kernels, &mut product, other, quotient);
        let reach = self.len.max(product.len()) + 1;
        let sum = &mut self.magnitudes[place][..reach];
        kernels.add_assign(sum, &product);
        self.len = self.len.max(limbs::trimmed(sum).len());
    }

    fn steps(&mut self, kernels: &Kernels, steps: &Steps) {
        Self::follow(kernels, [self], steps);
    }
}
