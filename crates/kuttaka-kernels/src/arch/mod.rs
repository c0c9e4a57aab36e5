//! The tiers, each a token that implements [`Cpu`].
//!
//! `scalar` writes the algorithms on limbs once, over a few primitives; `portable` and `adx` supply
//! those. `transform` writes the number-theoretic transform once, over a field; `word_field`,
//! `avx2` and `avx512` supply those. `fft` does the same for the Fourier transform, over vectors of
//! doubles. `avx512` also holds the other vector algorithms.

/// Implements [`Cpu::detect`] and [`Cpu::with_features`] from one list, so that they agree.
#[cfg(target_arch = "x86_64")]
macro_rules! x86_extensions {
    ($($name:tt)*) => {
        fn detect() -> Option<Self> {
            ($(std::arch::is_x86_feature_detected!($name))&&*).then_some(Self(()))
        }

        #[inline(always)]
        fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
            #[target_feature($(enable = $name),*)]
            fn run<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            // SAFETY: a token exists only once its extensions were found.
            unsafe { run(work) }
        }
    };
}

/// Defines methods of a token whose bodies would be safe, were the extensions enabled.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsic_methods {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident $parameters:tt -> $Output:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name $parameters -> $Output {
            // SAFETY: the receiver proves the extensions, and the body touches no raw memory.
            unsafe { $body }
        }
    )*};
}

/// Compiles each function with the extensions that [`Avx512`] proves.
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

/// Defines methods of [`Avx512`] whose bodies, closures included, are compiled with `avx512!`.
#[cfg(target_arch = "x86_64")]
macro_rules! avx512_methods {
    ($($(#[$doc:meta])* fn $name:ident $(<const $FLAG:ident: bool>)?
       (self, $($argument:ident: $Type:ty),* $(,)?) $(-> $Output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $FLAG: bool>)? (self, $($argument: $Type),*) $(-> $Output)? {
            avx512! { fn $name $(<const $FLAG: bool>)? ($($argument: $Type),*) $(-> $Output)? $body }
            // SAFETY: the receiver proves the extensions.
            unsafe { $name $(::<$FLAG>)? ($($argument),*) }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod fft;
#[cfg(target_arch = "x86_64")]
mod lane_power;
mod portable;
pub(crate) mod scalar;
mod transform;
mod word_field;

pub(crate) use portable::Portable;
#[cfg(target_arch = "x86_64")]
pub(crate) use {adx::Adx, avx2::Avx2, avx512::Avx512};

use crate::fft::FftRoutines;
use crate::ntt::TransformRoutines;
use crate::prime_count::CountLoops;
use crate::quadratic_sieve::SieveLanes;
use crate::wheel::WheelLoops;
use crate::{LaneTask, ModularVectors, ScalarRoutines, VectorRoutines};

/// The token of a tier: a zero-sized proof that the CPU has its extensions.
///
/// Every kernel has a portable default, here or in a supertrait. A tier overrides those it can beat.
pub(crate) trait Cpu: CountLoops + WheelLoops + Sync + 'static {
    /// Probes the CPU. Any other token must come from one that proves at least as much.
    fn detect() -> Option<Self>;

    /// Runs `work`, letting the compiler use the extensions for what is inlined into it.
    fn with_features<R>(self, work: impl FnOnce() -> R) -> R;

    fn scalar(self) -> &'static dyn ScalarRoutines {
        &Portable
    }

    fn vector(self) -> Option<&'static dyn VectorRoutines> {
        None
    }

    fn fft(self) -> &'static dyn FftRoutines {
        fft::routines(Portable)
    }

    fn modular(self) -> Option<&'static dyn ModularVectors> {
        None
    }

    fn transform(self) -> &'static dyn TransformRoutines {
        transform::routines::<word_field::WordField<Self>>(self)
    }

    #[inline(always)]
    fn sieve_lanes(self) -> impl SieveLanes {
        Portable
    }

    fn in_short_lanes<T: LaneTask>(self, _modulus: u128, _: &mut T) -> Option<T::Output> {
        None
    }

    fn in_long_lanes<T: LaneTask>(self, _modulus: &[u64], _: &mut T) -> Option<T::Output> {
        None
    }
}

/// A token is zero-sized, so this neither allocates nor leaks.
fn to_static<T>(token: T) -> &'static T {
    const { assert!(size_of::<T>() == 0) };
    Box::leak(Box::new(token))
}
