//! Eight modular powers at once, in code that was compiled for the digit count.

use crate::arch::avx512::intrinsics::*;

use super::super::Avx512;
use super::super::digits::{DIGIT_BITS, DIGIT_MASK, LANES, splat};
use super::ring::{Digits, Ring, gather, mul, scatter, square};
use crate::arch::Cpu;
use crate::arch::lane_power::{self, Moduli};
use crate::{LanePower, PowerLanes};

/// The digit counts that powers are compiled for: every multiple of 128 bits to 1,024 and of 512
/// bits to 2,048 fits one with little to spare.
macro_rules! with_digit_counts {
    ($macro:ident) => {
        $macro!(2 3 4 5 6 8 10 13 15 18 20 25 30 35 40)
    };
}

pub(crate) fn lanes(bits: u64) -> Option<PowerLanes> {
    macro_rules! list {
        ($($digits:literal)*) => { [$($digits),*] };
    }
    let lanes = with_digit_counts!(list).map(|digits| PowerLanes {
        count: LANES,
        min_count: LANES / 2,
        min_exponent_bits: 1,
        digits,
        radix_bits: (digits * DIGIT_BITS) as u64,
    });
    lanes.into_iter().find(|it| it.radix_bits - 2 >= bits)
}

pub(crate) fn pow(cpu: Avx512, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64)) {
    macro_rules! dispatch {
        ($($digits:literal)*) => {
            match lanes.digits {
                $($digits => with_features!(cpu, {
                    let moduli = spread(lane_power::by_lane(powers, |it| it.modulus));
                    // SAFETY: `cpu` proves the extensions.
                    lane_power::pow(&mut unsafe { Ring::<$digits>::new(moduli) }, powers, poll)
                }),)*
                _ => panic!("not the lanes of this tier"),
            }
        };
    }
    with_digit_counts!(dispatch);
}

/// A ring exists only where the CPU has the extensions.
impl<const N: usize> Moduli<LANES> for Ring<N> {
    type Element = Digits<N>;

    fn spread(&self, numbers: [&[u64]; LANES]) -> Digits<N> {
        spread(numbers)
    }

    fn gather(&self, out: &mut [u64], a: &Digits<N>, lane: usize, _: &[u64]) {
        gather(out, a, lane);
    }

    /// The square of a number below 4m is below 2m if R ≥ 16m.
    fn can_double(&self, bits: u64) -> bool {
        bits + 4 <= (N * DIGIT_BITS) as u64
    }

    intrinsic_methods! {
        fn mul(&mut self, a: &mut Digits<N>, factors: [&Digits<N>; LANES]) -> () {
            *a = mul(self, a, &select(factors))
        }

        fn square(&mut self, a: &mut Digits<N>) -> () {
            *a = square(self, a)
        }

        fn square_and_double(&mut self, a: &mut Digits<N>, mask: u8) -> () {
            *a = doubled(square(self, a), mask)
        }
    }
}

#[inline(never)]
fn spread<const N: usize>(numbers: [&[u64]; LANES]) -> Digits<N> {
    let mut digits = [bytemuck::Zeroable::zeroed(); N];
    for (lane, limbs) in numbers.into_iter().enumerate() {
        scatter(&mut digits, lane, limbs);
    }
    digits
}

avx512! {
    /// Lane i from entry i. Masked loads are several times faster than a gather.
    #[inline(never)]
    fn select<const N: usize>(entries: [&Digits<N>; LANES]) -> Digits<N> {
        std::array::from_fn(|j| {
            (1..LANES).fold(entries[0][j], |digits, lane| _mm512_mask_mov_epi64(digits, 1 << lane, entries[lane][j]))
        })
    }

    #[inline]
    fn doubled<const N: usize>(mut a: Digits<N>, mask: u8) -> Digits<N> {
        let mut carry = splat(0);
        for digit in &mut a {
            let twice = _mm512_mask_add_epi64(*digit, mask, *digit, *digit);
            *digit = _mm512_or_si512(_mm512_and_si512(twice, splat(DIGIT_MASK)), carry);
            carry = _mm512_srli_epi64::<52>(twice);
        }
        a
    }
}
