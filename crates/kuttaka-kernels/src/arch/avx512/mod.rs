//! Products on AVX-512 IFMA.
//!
//! One instruction multiplies eight pairs of 52-bit *digits* and adds the low or the high 52 bits
//! of each product to a 64-bit lane. β stands for 2^52. Lanes have twelve spare bits, so sums of
//! products pile up without carrying, and one pass carries at the end.

pub(crate) mod digits;
#[cfg(emulate_avx512)]
mod emulated;
mod field;
mod lanes;
mod montgomery;
mod product;

/// The instructions, real or emulated.
pub(crate) mod intrinsics {
    #[cfg(not(emulate_avx512))]
    pub use std::arch::x86_64::*;

    #[cfg(emulate_avx512)]
    pub use super::emulated::*;
}

use std::arch::is_x86_feature_detected as detected;

pub(super) use field::DigitField;

use crate::{Kernels, Tier, VectorMontgomery, VectorRoutines};

/// Proof that the CPU has the extensions of the AVX-512 tier.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<&'static Self> {
        let found = detected!("avx512f")
            && detected!("avx512bw")
            && detected!("avx512dq")
            && detected!("avx512vl")
            && detected!("avx512ifma")
            && detected!("avx512vbmi")
            && detected!("avx512vbmi2")
            && detected!("avx512vpopcntdq");
        super::adx::Adx::<true>::detect()?;
        (found || cfg!(emulate_avx512)).then_some(&Self(()))
    }

    /// The proof, if these are the kernels of the AVX-512 tier.
    #[inline]
    pub(crate) fn of(kernels: &Kernels) -> Option<Self> {
        (kernels.tier() == Tier::Avx512).then_some(Self(()))
    }

    /// Runs `work`, letting the compiler use the extensions for what is inlined into it.
    #[inline(always)]
    pub(crate) fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
        avx512! {
            fn run<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
        // SAFETY: `self` proves the extensions.
        unsafe { run(work) }
    }
}

impl VectorRoutines for Avx512 {
    fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]) {
        // SAFETY: `self` proves the extensions.
        unsafe { product::mul_limbs(product, a, b) }
    }

    fn square(&self, square: &mut [u64], a: &[u64]) {
        // SAFETY: `self` proves the extensions.
        unsafe { product::square_limbs(square, a) }
    }

    fn montgomery(&self, modulus: &[u64]) -> Box<dyn VectorMontgomery> {
        // SAFETY: `self` proves the extensions.
        Box::new(unsafe { montgomery::Folding::new(modulus) })
    }
}
