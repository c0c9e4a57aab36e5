//! Eight modular powers at once. The exponents differ, so the windows are of a fixed width.

use crate::arch::avx512::intrinsics::*;

use super::super::digits::{LANES, splat};
use super::ring::{Digits, Ring, gather, mul, scatter, square};
use crate::{LanePower, limbs};

const MAX_WINDOW_BITS: u64 = 5;

avx512! {
    pub(super) fn pow<const N: usize>(powers: &mut [LanePower]) {
        assert!((1..=LANES).contains(&powers.len()));
        // Spare lanes repeat a problem.
        let lanes: [&LanePower; LANES] = std::array::from_fn(|lane| &powers[lane % powers.len()]);
        let ring = Ring::<N>::new(spread(lanes.map(|power| power.modulus)));
        let radix_squared = spread(lanes.map(|power| power.radix_squared));
        let exponents = lanes.map(|power| power.exponent);
        let bits = exponents.map(limbs::bit_length).into_iter().max().unwrap_or(0);
        let cost = |width: &u64| (1 << width) + bits / width;
        let width = (1..=MAX_WINDOW_BITS).min_by_key(cost).unwrap_or(1);

        let mut table = Vec::with_capacity(1 << width);
        table.push(ring.decode(&radix_squared));
        table.push(mul(&ring, &spread(lanes.map(|power| &*power.value)), &radix_squared));
        for i in 2..1 << width {
            table.push(if i % 2 == 0 { square(&ring, &table[i / 2]) } else { mul(&ring, &table[i - 1], &table[1]) });
        }

        let entries = |window: u64| exponents.map(|e| &table[(limbs::bits_at(e, window * width) % (1 << width)) as usize]);
        let top = bits.saturating_sub(1) / width;
        let mut power = select(entries(top));
        for window in (0..top).rev() {
            for _ in 0..width {
                power = square(&ring, &power);
            }
            power = mul(&ring, &power, &select(entries(window)));
        }
        let power = ring.decode(&power);
        for (lane, problem) in powers.iter_mut().enumerate() {
            gather(problem.value, &power, lane);
        }
    }

    /// Lane i from entry i. Masked loads are several times faster than a gather.
    #[inline]
    fn select<const N: usize>(entries: [&Digits<N>; LANES]) -> Digits<N> {
        std::array::from_fn(|j| {
            (1..LANES).fold(entries[0][j], |digits, lane| _mm512_mask_mov_epi64(digits, 1 << lane, entries[lane][j]))
        })
    }

    fn spread<const N: usize>(numbers: [&[u64]; LANES]) -> Digits<N> {
        let mut digits = [splat(0); N];
        for (lane, limbs) in numbers.into_iter().enumerate() {
            scatter(&mut digits, lane, limbs);
        }
        digits
    }
}
