//! Loops over limb slices and vector lanes: the bottom layer of kuttaka, and its only `unsafe`.
//!
//! This crate has **no stable API**. Depend on `kuttaka` instead.
//!
//! A number is a little-endian slice of 64-bit *limbs*; `B` stands for 2^64. [`Kernels::active`]
//! gives the routines for this CPU. Every public function is safe: it panics on lengths that do
//! not fit, and a routine that needs a CPU extension is reachable only after the probe found it.

#![allow(unsafe_code)]

/// The constant array whose entry `$index` is `$entry`, as `array::from_fn` is not `const`.
macro_rules! const_table {
    ($len:expr, |$index:ident| $entry:expr) => {{
        let mut $index: usize = 0;
        let mut table = [$entry; $len];
        while $index < $len {
            table[$index] = $entry;
            $index += 1;
        }
        table
    }};
}

#[macro_use]
mod tier;
#[macro_use]
mod arch;
mod buffer;
mod cpu_model;
mod dispatch;
pub mod fft;
mod float_mode;
mod lanes;
pub mod limbs;
pub mod memory;
mod modular;
pub mod ntt;
pub mod prime_count;
pub mod quadratic_sieve;
mod routines;
#[cfg(unix)]
pub mod signal;
mod thresholds;
pub mod wheel;
pub mod word;

pub use buffer::Buffer;
pub use dispatch::{Kernels, for_each_tier};
pub use float_mode::with_default_float_mode;
pub use lanes::*;
pub use modular::*;
pub use routines::*;
pub use thresholds::Thresholds;
pub use tier::{Tier, UnknownTier};

/// A cache line of lanes.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Aligned<T, const N: usize>([T; N]);

macro_rules! plain_data {
    ($($Line:ty),*) => {$(
        // SAFETY: the lanes are integers.
        unsafe impl bytemuck::Zeroable for $Line {}
        // SAFETY: the lanes are integers that fill the 64 bytes, so there is no padding.
        unsafe impl bytemuck::Pod for $Line {}
    )*};
}
plain_data!(Aligned<u8, 64>, Aligned<u16, 32>, Aligned<u32, 16>);
