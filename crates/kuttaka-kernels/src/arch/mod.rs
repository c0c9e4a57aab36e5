//! The routines of each tier.
//!
//! `generic` writes the scalar algorithms once, over a few primitives; `portable` and `adx` supply
//! those. `avx512` holds the vector algorithms.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod generic;
mod portable;

use crate::{ScalarRoutines, Tier, VectorRoutines};

type Routines = (
    &'static dyn ScalarRoutines,
    Option<&'static dyn VectorRoutines>,
);

/// The routines of `tier`, if this CPU can run them.
pub(crate) fn routines(tier: Tier) -> Option<Routines> {
    match tier {
        Tier::Portable => Some((&portable::Portable, None)),
        #[cfg(target_arch = "x86_64")]
        Tier::Adx => Some((adx::Adx::<false>::detect()?, None)),
        #[cfg(target_arch = "x86_64")]
        Tier::Avx2 => Some((adx::Adx::<true>::detect()?, None)),
        #[cfg(target_arch = "x86_64")]
        Tier::Avx512 => Some((adx::Adx::<true>::detect()?, Some(avx512::Avx512::detect()?))),
        #[cfg(not(target_arch = "x86_64"))]
        _ => None,
    }
}
