//! Modular powers, one in each lane, written once over the [`Moduli`] of a tier.
//!
//! The exponents differ, so the windows are of a fixed width, and each lane picks its own entry of
//! the table. Powers of 2 need no table: a lane doubles its square where its exponent has a one.

use crate::word::split;
use crate::{LanePower, limbs};

const MAX_WINDOW_BITS: u64 = 6;

/// Montgomery's arithmetic with an odd modulus in each of `LANES` lanes.
pub(super) trait Moduli<const LANES: usize> {
    /// A number in each lane, not always reduced.
    type Element: Clone;

    /// The element of these reduced numbers.
    fn spread(&self, numbers: [&[u64]; LANES]) -> Self::Element;

    /// Writes a number that is congruent to one lane, in a limb more than its `modulus`.
    fn gather(&self, out: &mut [u64], a: &Self::Element, lane: usize, modulus: &[u64]);

    /// `a = a·b / R`, where lane i of b is that of `factors[i]`.
    fn mul(&mut self, a: &mut Self::Element, factors: [&Self::Element; LANES]);

    /// `a = a² / R`.
    fn square(&mut self, a: &mut Self::Element);

    /// [`square`](Self::square), and then doubles the lanes whose bits are set in `mask`.
    fn square_and_double(&mut self, a: &mut Self::Element, mask: u8);

    /// Whether R is so far above these moduli that a doubled number may be squared.
    fn can_double(&self, bits: u64) -> bool;
}

/// The problem of each lane. Spare lanes repeat one.
#[inline(always)]
pub(super) fn by_lane<'a, const LANES: usize>(
    powers: &'a [LanePower],
    part: impl Fn(&'a LanePower) -> &'a [u64],
) -> [&'a [u64]; LANES] {
    assert!((1..=LANES).contains(&powers.len()));
    std::array::from_fn(|lane| part(powers.get(lane).unwrap_or(&powers[0])))
}

#[inline(always)]
pub(super) fn pow<const LANES: usize, M: Moduli<LANES>>(
    moduli: &mut M,
    powers: &mut [LanePower],
    poll: fn(u64),
) {
    let longest =
        |numbers: [&[u64]; LANES]| numbers.map(limbs::bit_length).into_iter().fold(1, u64::max);
    let exponents = by_lane(powers, |it| it.exponent);
    let (bits, modulus_bits) = (
        longest(exponents),
        longest(by_lane(powers, |it| it.modulus)),
    );
    let product_cost = LANES as u64 * modulus_bits.div_ceil(64).pow(2);
    let radix_squared = moduli.spread(by_lane(powers, |it| it.radix_squared));
    let unit = moduli.spread([&[1]; LANES]);
    let mut power = radix_squared.clone();
    moduli.mul(&mut power, [&unit; LANES]);

    if powers.iter().all(|it| it.base == [2]) && moduli.can_double(modulus_bits) {
        for start in (0..bits.div_ceil(64)).rev().map(|limb| 64 * limb) {
            let words = exponents.map(|exponent| limbs::bits_at(exponent, start));
            for bit in (0..(bits - start).min(64)).rev() {
                let mask = words
                    .iter()
                    .rfold(0, |mask, word| 2 * mask + (word >> bit & 1) as u8);
                moduli.square_and_double(&mut power, mask);
            }
            poll(64 * product_cost);
        }
    } else {
        let cost = |width: &u64| (1 << width) + bits / width;
        let width = (1..=MAX_WINDOW_BITS).min_by_key(cost).unwrap_or(1);
        let mut base = moduli.spread(by_lane(powers, |it| it.base));
        moduli.mul(&mut base, [&radix_squared; LANES]);
        let mut table = Vec::with_capacity(1 << width);
        table.extend([power.clone(), base]);
        for i in 1..1 << (width - 1) {
            let mut entry = table[i].clone();
            moduli.square(&mut entry);
            table.push(entry.clone());
            moduli.mul(&mut entry, [&table[1]; LANES]);
            table.push(entry);
        }
        let top = (bits - 1) / width;
        for window in (0..=top).rev() {
            for _ in 0..if window < top { width } else { 0 } {
                moduli.square(&mut power);
            }
            let index = |exponent| limbs::bits_at(exponent, window * width) % (1 << width);
            moduli.mul(&mut power, exponents.map(|it| &table[index(it) as usize]));
            poll(width * product_cost);
        }
    }

    moduli.mul(&mut power, [&unit; LANES]);
    for (lane, problem) in powers.iter_mut().enumerate() {
        assert_eq!(problem.power.len(), problem.modulus.len() + 1);
        moduli.gather(problem.power, &power, lane, problem.modulus);
    }
}

/// Writes the number with these `digits` of `bits` bits to `limbs`, which it must fit.
#[inline]
pub(super) fn join(limbs: &mut [u64], digits: impl Iterator<Item = u64>, bits: usize) {
    limbs.fill(0);
    for (digit, position) in digits.zip((0..).step_by(bits)) {
        let parts = split(u128::from(digit) << (position % 64));
        for (limb, part) in limbs.iter_mut().skip(position / 64).zip(parts) {
            *limb |= part;
        }
    }
}
