//! The tier of AVX-512 with IFMA.
//!
//! One instruction multiplies eight pairs of 52-bit *digits* and adds the low or the high 52 bits
//! of each product to a 64-bit lane. β stands for 2^52. Lanes have twelve spare bits, so sums of
//! products pile up without carrying, and one pass carries at the end.

mod digits;
mod doubles;
mod field;
#[cfg(emulate_avx512)]
#[path = "emulated.rs"]
pub(crate) mod intrinsics;
mod lanes;
mod montgomery;
mod product;
mod register_montgomery;

use std::arch::is_x86_feature_detected as detected;
#[cfg(not(emulate_avx512))]
pub(crate) use std::arch::x86_64 as intrinsics;

use super::{Avx2, Cpu, to_static, transform};
use crate::fft::FftRoutines;
use crate::ntt::TransformRoutines;
use crate::quadratic_sieve::SieveLanes;
use crate::{
    LanePower, LaneTask, ModularVectors, PowerLanes, REGISTER_LIMBS, ScalarRoutines,
    VectorMontgomery, VectorRoutines,
};

#[derive(Clone, Copy)]
pub(crate) struct Avx512(Avx2);

impl Cpu for Avx512 {
    fn detect() -> Option<Self> {
        let found = detected!("avx512f")
            && detected!("avx512bw")
            && detected!("avx512dq")
            && detected!("avx512vl")
            && detected!("avx512ifma")
            && detected!("avx512vbmi")
            && detected!("avx512vbmi2")
            && detected!("avx512vpopcntdq");
        ((found || cfg!(emulate_avx512)) && detected!("adx")).then_some(Self(Avx2::detect()?))
    }

    #[inline(always)]
    fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
        avx512! {
            fn run<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
        // SAFETY: `self` proves the extensions.
        unsafe { run(work) }
    }

    fn scalar(self) -> &'static dyn ScalarRoutines {
        self.0.scalar()
    }

    fn vector(self) -> Option<&'static dyn VectorRoutines> {
        Some(to_static(self))
    }

    fn fft(self) -> &'static dyn FftRoutines {
        super::fft::routines(self)
    }

    fn modular(self) -> Option<&'static dyn ModularVectors> {
        Some(to_static(self))
    }

    fn transform(self) -> &'static dyn TransformRoutines {
        transform::routines::<field::DigitField>(self)
    }

    #[inline(always)]
    fn sieve_lanes(self) -> impl SieveLanes {
        self
    }

    #[inline]
    fn in_short_lanes<T: LaneTask>(self, modulus: u128, task: &mut T) -> Option<T::Output> {
        Some(lanes::short::run(self, modulus, task))
    }

    fn in_long_lanes<T: LaneTask>(self, modulus: &[u64], task: &mut T) -> Option<T::Output> {
        Some(task.run(&lanes::long::LongRing::new(self, modulus)?))
    }
}

impl VectorRoutines for Avx512 {
    intrinsic_methods! {
        fn mul(&self, product: &mut [u64], a: &[u64], b: &[u64]) -> () {
            product::mul_limbs(product, a, b)
        }

        fn square(&self, square: &mut [u64], a: &[u64]) -> () {
            product::square_limbs(square, a)
        }
    }
}

impl ModularVectors for Avx512 {
    fn min_products(&self, len: usize) -> u64 {
        if len <= REGISTER_LIMBS { 48 } else { 1 }
    }

    fn power_lanes(&self, bits: u64) -> Option<PowerLanes> {
        lanes::power::lanes(bits)
    }

    fn pow(&self, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64)) {
        lanes::power::pow(*self, lanes, powers, poll);
    }

    intrinsic_methods! {
        fn montgomery(&self, modulus: &[u64]) -> Box<dyn VectorMontgomery> {
            register_montgomery::prepare(modulus)
                .unwrap_or_else(|| Box::new(montgomery::FoldingMontgomery::new(modulus)))
        }
    }
}
