//! The thresholds of the CPUs that share the AVX2 tier, but not its balance of vectors and limbs.
//!
//! They are derived from the measured columns, and have not been timed on such CPUs.

use crate::{Thresholds, Tier};

/// The thresholds of a tier that this CPU has.
pub(crate) fn thresholds(tier: Tier) -> Thresholds {
    #[cfg(target_arch = "x86_64")]
    if tier == Tier::Avx2 {
        #[allow(unused_unsafe, reason = "older compilers ask for it")]
        // SAFETY: every x86-64 CPU has the instruction, and this leaf.
        let signature = unsafe { std::arch::x86_64::__cpuid(1) }.eax;
        return of_avx2(Tier::Adx.detect().is_some(), has_half_width(signature));
    }
    Thresholds::for_tier(tier)
}

/// Whether AVX2 runs as two halves: on AMD's Excavator, Zen and Zen+, and on Hygon's Zen.
#[cfg(target_arch = "x86_64")]
fn has_half_width(signature: u32) -> bool {
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    let model = signature >> 12 & 0xf0 | signature >> 4 & 0xf;
    matches!((family, model), (0x15 | 0x18, _) | (0x17, ..0x30))
}

/// The ADX tier has the same limb loops, with vectors of half the width and no FMA; so half width
/// lies about midway to it. Losing ADX moves a threshold half as far as it does from that tier to the
/// portable, whose crossings lie where the costs are more nearly parallel.
#[cfg(target_arch = "x86_64")]
fn of_avx2(has_adx: bool, has_half_width: bool) -> Thresholds {
    let [mut portable, mut adx, mut own] =
        [Tier::Portable, Tier::Adx, Tier::Avx2].map(Thresholds::for_tier);
    for ((_, own), ((_, &mut adx), (_, &mut portable))) in
        own.by_name().zip(adx.by_name().zip(portable.by_name()))
    {
        if has_half_width {
            *own = own.checked_mul(adx).map_or(*own, usize::isqrt);
        }
        if !has_adx {
            let square = own
                .checked_mul(*own)
                .and_then(|it| it.checked_mul(portable));
            *own = square.map_or(*own, |it| (it / adx.max(1)).isqrt());
        }
    }
    own
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn half_width_is_told_from_the_signature() {
        let (excavator, zen, zen_plus, hygon) = (0x66_0f51, 0x80_0f12, 0x81_0f81, 0x90_0f01);
        let (haswell, zen_2, zen_3, zen_5) = (0x3_06c3, 0x83_0f10, 0xa0_0f11, 0xb0_0f21);
        assert_eq!(
            [excavator, zen, zen_plus, hygon].map(has_half_width),
            [true; 4]
        );
        assert_eq!(
            [haswell, zen_2, zen_3, zen_5].map(has_half_width),
            [false; 4]
        );
    }

    #[test]
    fn the_transform_starts_later_on_slow_vectors_and_sooner_beside_slow_limbs() {
        let usual = of_avx2(true, false);
        assert_eq!(usual, Thresholds::for_tier(Tier::Avx2));
        assert!(of_avx2(true, true).fft_mul > usual.fft_mul);
        assert!(of_avx2(false, false).fft_mul < usual.fft_mul);
        assert_eq!(of_avx2(false, true).vector_mul, usual.vector_mul);
    }
}
