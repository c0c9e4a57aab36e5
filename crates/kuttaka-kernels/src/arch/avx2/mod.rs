//! The tier of AVX2 with FMA. Its widest multiplier is that of doubles.

mod digits;
mod doubles;
mod field;
mod long;
mod modular;
mod pack;
mod short;

use super::adx::HasAdx;
use super::{Cpu, Portable, to_static, transform};
use crate::fft::FftRoutines;
use crate::ntt::TransformRoutines;
use crate::quadratic_sieve::SieveLanes;
use crate::{LaneTask, ModularVectors, ScalarRoutines, float_mode};

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Cpu for Avx2 {
    x86_extensions!("bmi1" "bmi2" "lzcnt" "popcnt" "avx2" "fma");

    fn scalar(self) -> &'static dyn ScalarRoutines {
        Avx2WithAdx::detect().map_or(&Portable, |cpu| to_static(cpu))
    }

    fn fft(self) -> &'static dyn FftRoutines {
        super::fft::routines(self)
    }

    fn modular(self) -> Option<&'static dyn ModularVectors> {
        Some(to_static(self))
    }

    fn transform(self) -> &'static dyn TransformRoutines {
        transform::routines::<field::DoubleField>(self)
    }

    #[inline(always)]
    fn sieve_lanes(self) -> impl SieveLanes {
        self
    }

    #[inline]
    fn in_short_lanes<T: LaneTask>(self, modulus: u128, task: &mut T) -> Option<T::Output> {
        Some(short::run(self, modulus, task))
    }

    fn in_long_lanes<T: LaneTask>(self, modulus: &[u64], task: &mut T) -> Option<T::Output> {
        Some(task.run(&long::LongRing::new(self, modulus)?))
    }
}

/// The token of the tier's loops on limbs. Haswell and Excavator lack ADX, and take the portable ones.
#[derive(Clone, Copy)]
struct Avx2WithAdx(());

impl Cpu for Avx2WithAdx {
    x86_extensions!("adx" "bmi1" "bmi2" "lzcnt" "popcnt" "avx2" "fma");
}

impl crate::prime_count::CountLoops for Avx2WithAdx {}
impl crate::wheel::WheelLoops for Avx2WithAdx {}

// SAFETY: both are among its extensions.
unsafe impl HasAdx for Avx2WithAdx {}

impl Avx2 {
    /// [`Cpu::with_features`] for the kernels whose bounds hold only when doubles
    /// round to nearest.
    #[inline(always)]
    fn with_nearest_rounding<R>(self, work: impl FnOnce() -> R) -> R {
        float_mode::with_nearest_rounding(
            #[inline(always)]
            move || self.with_features(work),
        )
    }
}
