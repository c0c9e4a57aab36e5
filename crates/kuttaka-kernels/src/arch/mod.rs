//! The routines of each tier.
//!
//! `generic` writes the scalar algorithms once, over a few primitives; `portable` and `adx` supply
//! those. `transform` writes the number-theoretic transform once, over a field; `word_field`,
//! `avx2` and `avx512` supply those. `avx512` also holds the other vector algorithms.

/// Defines methods whose bodies are intrinsics on registers.
#[cfg(target_arch = "x86_64")]
macro_rules! on_registers {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident $parameters:tt -> $Output:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name $parameters -> $Output {
            // SAFETY: the receiver proves the extensions, and the body touches no raw memory.
            unsafe { $body }
        }
    )*};
}

/// Compiles each function with the extensions that [`avx512::Avx512`] proves.
#[cfg(target_arch = "x86_64")]
macro_rules! avx512 {
    ($($function:item)*) => {$(
        #[cfg_attr(
            not(emulate_avx512),
            target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma"),
            target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")
        )]
        #[target_feature(enable = "avx2,fma,adx,bmi1,bmi2,lzcnt,popcnt")]
        $function
    )*};
}

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod generic;
mod portable;
mod transform;
mod word_field;

use portable::Portable;
use transform::Transforms;
use word_field::WordField;

use crate::ntt::TransformRoutines;
use crate::{Kernels, ScalarRoutines, Tier, VectorRoutines};

type Routines = (
    &'static dyn ScalarRoutines,
    Option<&'static dyn VectorRoutines>,
    &'static dyn TransformRoutines,
);

/// The routines of `tier`, if this CPU can run them.
pub(crate) fn routines(tier: Tier) -> Option<Routines> {
    match tier {
        Tier::Portable => Some((
            &Portable,
            None,
            transforms::<WordField<Portable>>(&Portable),
        )),
        #[cfg(target_arch = "x86_64")]
        Tier::Adx => {
            let adx = adx::Adx::<false>::detect()?;
            Some((adx, None, transforms::<WordField<_>>(adx)))
        }
        #[cfg(target_arch = "x86_64")]
        Tier::Avx2 => {
            let adx = adx::Adx::<true>::detect()?;
            Some((adx, None, transforms::<avx2::DoubleField>(adx)))
        }
        #[cfg(target_arch = "x86_64")]
        Tier::Avx512 => {
            let (adx, avx512) = (adx::Adx::<true>::detect()?, avx512::Avx512::detect()?);
            Some((adx, Some(avx512), transforms::<avx512::DigitField>(avx512)))
        }
        #[cfg(not(target_arch = "x86_64"))]
        _ => None,
    }
}

/// See [`Kernels::with_features`].
#[inline(always)]
pub(crate) fn with_features<R>(kernels: &Kernels, work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        if let Some(cpu) = avx512::Avx512::of(kernels) {
            return cpu.with_features(work);
        } else if let Some(cpu) = avx2::Avx2::of(kernels) {
            return cpu.with_features(work);
        }
    }
    let _ = kernels;
    work()
}

/// A proof has no size, so nothing is allocated or leaked.
fn transforms<F: transform::Field + 'static>(cpu: &F::Cpu) -> &'static dyn TransformRoutines {
    Box::leak(Box::new(Transforms::<F>(*cpu)))
}
