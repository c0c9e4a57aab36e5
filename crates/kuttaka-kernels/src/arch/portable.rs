//! The portable tier, and the primitives in plain Rust that the assembly is tested against.

use super::Cpu;
use super::scalar::{Primitives, Window, for_blocks, with_width};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Cpu for Portable {
    fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

impl crate::prime_count::CountLoops for Portable {}
impl crate::wheel::WheelLoops for Portable {}

impl Primitives for Portable {
    // Elsewhere nothing keeps the compiler from undoing their gain.
    const PREFERS_COLUMNS: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

    #[inline(always)]
    fn base(self) -> impl Primitives {
        self
    }

    #[inline(always)]
    fn row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64, addend: u64) -> u64 {
        let a = &a[..W];
        let (lowest, mut carry) = a[0].carrying_mul_add(b, window[0], addend);
        for i in 1..W {
            (window[i - 1], carry) = a[i].carrying_mul_add(b, window[i], carry);
        }
        window[W - 1] = carry;
        lowest
    }

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        let (mut spill, mut carry) = (0, false);
        for ([low, high], &limb) in out.as_chunks_mut().0.iter_mut().zip(a) {
            let square = limb.carrying_mul(limb, spill);
            let doubled = (*low << 1, *high << 1 | *low >> 63);
            spill = *high >> 63;
            (*low, carry) = doubled.0.carrying_add(square.0, carry);
            (*high, carry) = doubled.1.carrying_add(square.1, carry);
        }
    }

    #[inline(always)]
    fn add_and_reduce<const W: usize>(
        self,
        out: &mut [u64],
        mut window: Window,
        a: &[u64],
        modulus: &[u64],
    ) {
        let (mut carry, mut reaches) = (false, true);
        for i in 0..W {
            (window[i], carry) = window[i].carrying_add(a[i], carry);
        }
        for i in 0..W {
            (out[i], reaches) = window[i].carrying_add(!modulus[i], reaches);
        }
        let keep_sum = u64::from(carry | reaches).wrapping_sub(1);
        for i in 0..W {
            out[i] ^= (out[i] ^ window[i]) & keep_sum;
        }
    }

    #[inline]
    fn add_or_sub<const SUB: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        assert!(out.len() == b.len() && a.is_none_or(|a| a.len() == b.len()));
        let mut carry = false;
        // The compiler keeps a carry in the flag only through straight-line code.
        for_blocks!(out.len(), start, W => {
            let (out, b) = (&mut out[start..][..W], &b[start..][..W]);
            let a = a.map(|a| &a[start..][..W]);
            for i in 0..W {
                let limb = a.map_or(out[i], |a| a[i]);
                (out[i], carry) = if SUB {
                    limb.borrowing_sub(b[i], carry)
                } else {
                    limb.carrying_add(b[i], carry)
                };
            }
        });
        carry
    }
}
