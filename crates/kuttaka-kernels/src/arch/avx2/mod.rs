//! The routines for AVX2 with FMA. Its widest multiplier is that of doubles.

mod digits;
mod field;
mod long;
mod pack;
mod short;

pub(super) use field::DoubleField;

use super::adx::Adx;
use super::generic::Primitives;
use crate::Kernels;

/// Proof that the CPU has the extensions of the AVX2 tier.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(Adx<true>);

impl Avx2 {
    /// The proof, if these are the kernels of the AVX2 tier or above.
    #[inline]
    pub(crate) fn of(kernels: &Kernels) -> Option<Self> {
        Adx::<true>::of(kernels).map(Self)
    }

    /// Runs `work`, letting the compiler use the extensions for what is inlined into it.
    #[inline(always)]
    pub(crate) fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.with_features(work)
    }
}
