//! Four long moduli side by side, in doubles.
//! Vector i holds digit i of all four numbers, so nothing is shuffled.
//!
//! A product is summed four columns at a time, which share each digit of one factor. The other
//! factor lies between zeros, so that the four have the same number of terms.

use std::arch::x86_64::_mm256_blend_pd;

use bytemuck::{cast, cast_mut};

use super::super::Avx2;
use super::super::digits::{Radix, Registers};
use super::fold::{self, LANES, Sums, Table, Vector};
use crate::arch::Cpu;
use crate::arch::lane_power::{self, Moduli};
use crate::{LanePower, PowerLanes, float_mode};

/// About 5,700 bits, beyond which the operands crowd the first-level cache.
const MAX_DIGITS: usize = 126;

/// The columns that are summed together.
const TILE: usize = 4;

/// The zeros on either side of a factor.
const MARGIN: usize = TILE - 1;

pub(super) fn lanes(bits: u64) -> Option<PowerLanes> {
    let fewest = usize::try_from(bits / 50).ok()?.max(2);
    let fit = |digits: usize| fold::modulus_digits(bits, digits.next_multiple_of(2));
    let digits =
        (fewest..=MAX_DIGITS).find(|&digits| fit(digits).is_some_and(|len| len < digits))?;
    let folded = digits.next_multiple_of(2);
    Some(PowerLanes {
        count: LANES,
        // One long modulus fills the vectors nearly as well.
        min_count: if digits <= 28 { 3 } else { LANES },
        min_exponent_bits: match digits {
            ..18 => 96,
            18..60 => 32,
            _ => 256,
        },
        digits,
        radix_bits: folded as u64 * u64::from(fold::digit_bits(folded)),
    })
}

pub(super) fn pow(cpu: Avx2, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64)) {
    let len = lanes.digits;
    let moduli: [_; LANES] = lane_power::by_lane(powers, |it| it.modulus);
    let table = Table::new(cpu, len.next_multiple_of(2), len - 1, &moduli);
    let mut moduli = LongModuli {
        factor: vec![Vector::splat(0.0); len + 2 * MARGIN],
        columns: table.start.clone(),
        table,
    };
    float_mode::with_nearest_rounding(|| lane_power::pow(&mut moduli, powers, poll));
}

/// Its products need rounding to nearest.
struct LongModuli {
    table: Table<1>,
    /// The second factor of a product, within its margins.
    factor: Vec<Vector>,
    columns: Vec<Sums>,
}

/// Adds to column c of a tile the products `a[a.len() − 1 − i]·b[i + c]`.
///
/// # Safety
/// `b` is at least [`MARGIN`] longer than `a`.
#[inline(always)]
unsafe fn add_products(radix: Radix, sums: &mut [Sums; TILE], a: &[Vector], mut b: &[Vector]) {
    for &digit in a.iter().rev() {
        // SAFETY: the caller's promise, which each step keeps.
        let (row, rest) = unsafe { (b.get_unchecked(..TILE), b.get_unchecked(1..)) };
        radix.cpu.add_row(sums, row, digit);
        b = rest;
    }
}

/// Each tile of columns, with what it starts from.
#[inline(always)]
fn tiles<'a>(
    columns: &'a mut [Sums],
    table: &'a Table<1>,
) -> impl Iterator<Item = (&'a mut [Sums; TILE], &'a [Sums; TILE])> {
    (columns.as_chunks_mut().0.iter_mut()).zip(table.start.as_chunks().0)
}

impl LongModuli {
    /// The terms aᵢ·2aⱼ with i < j, and aᵢ². Those with i < k/2 are common to the tile from column k,
    /// which is twice `half`.
    #[inline(always)]
    fn square_times(&mut self, a: &mut [Vector], factor: Vector) {
        let (radix, cpu, len) = (self.table.radix, self.table.radix.cpu, a.len());
        let twice = &mut self.factor[..len + 2 * MARGIN];
        for (twice, &digit) in twice[MARGIN..].iter_mut().zip(&*a) {
            *twice = cpu.plus(digit, digit);
        }
        let columns = &mut self.columns[..TILE * len.div_ceil(2)];
        for (index, (tile, &(mut sums))) in tiles(columns, &self.table).enumerate() {
            let half = TILE / 2 * index;
            let start = (2 * half + 1).saturating_sub(len);
            // SAFETY: start ≤ half < len, and `twice` has `len + 2·MARGIN` digits.
            let (first, below, above) = unsafe {
                (
                    *a.get_unchecked(half),
                    a.get_unchecked(start..half),
                    twice.get_unchecked(MARGIN + half + 1..),
                )
            };
            // SAFETY: `above` has len − half + MARGIN − 1 digits, and `below` under len − half.
            let diagonal = unsafe {
                add_products(radix, &mut sums, below, above);
                above.get_unchecked(..MARGIN)
            };
            let second = cpu.times(diagonal[0], Vector::splat(0.5));
            radix.add_product(&mut sums[0], first, first);
            cpu.add_row::<MARGIN>(
                sums.last_chunk_mut().expect("three columns"),
                diagonal,
                first,
            );
            radix.add_product(&mut sums[2], second, second);
            radix.add_product(&mut sums[3], diagonal[1], second);
            *tile = sums;
        }
        self.table.reduce(a, &mut self.columns, factor);
    }
}

impl Moduli<LANES> for LongModuli {
    type Element = Vec<Vector>;

    fn spread(&self, numbers: [&[u64]; LANES]) -> Vec<Vector> {
        let mut digits = vec![Vector::splat(0.0); self.factor.len() - 2 * MARGIN];
        for (lane, limbs) in numbers.into_iter().enumerate() {
            for (digit, value) in digits.iter_mut().zip(self.table.radix.digits(limbs)) {
                cast_mut::<_, [f64; LANES]>(digit)[lane] = value;
            }
        }
        digits
    }

    fn gather(&self, out: &mut [u64], a: &Vec<Vector>, lane: usize, modulus: &[u64]) {
        let digits = a.iter().map(|&it| cast::<_, [f64; LANES]>(it)[lane]);
        fold::pack(self.table.radix, out, digits, modulus);
    }

    #[inline(never)]
    fn mul(&mut self, a: &mut Vec<Vector>, factors: [&Vec<Vector>; LANES]) {
        let (radix, len) = (self.table.radix, a.len());
        with_features!(radix.cpu, {
            let b = &mut self.factor[..len + 2 * MARGIN];
            let [w, x, y, z] = factors;
            for (i, digit) in b[MARGIN..][..len].iter_mut().enumerate() {
                *digit = radix.cpu.diagonal([w[i], x[i], y[i], z[i]]);
            }
            for (index, (tile, &(mut sums))) in tiles(&mut self.columns, &self.table).enumerate() {
                let k = TILE * index;
                let (start, end) = ((k + 1).saturating_sub(len), len.min(k + TILE));
                let (a, b) = (&a[start..end], &b[MARGIN + k + 1 - end..]);
                // SAFETY: `b` has len + MARGIN + end − k − 1 digits, and start ≥ k + 1 − len.
                unsafe { add_products(radix, &mut sums, a, b) };
                *tile = sums;
            }
            self.table.reduce(a, &mut self.columns, Vector::splat(1.0));
        });
    }

    fn square(&mut self, a: &mut Vec<Vector>) {
        self.square_and_double(a, 0);
    }

    #[inline(never)]
    fn square_and_double(&mut self, a: &mut Vec<Vector>, mask: u8) {
        static FACTORS: [[f64; LANES]; 16] = const_table!(16, |mask| const_table!(
            LANES,
            |lane| (1 + (mask >> lane & 1)) as f64
        ));
        let factor = &FACTORS[usize::from(mask) % 16];
        with_features!(self.table.radix.cpu, self.square_times(a, cast(*factor)));
    }

    fn can_double(&self, _: u64) -> bool {
        true
    }
}

impl Avx2 {
    intrinsic_methods! {
        /// Lane i of vector i.
        fn diagonal(self, vectors: [Vector; LANES]) -> Vector {
            let low = _mm256_blend_pd::<0b0010>(vectors[0], vectors[1]);
            _mm256_blend_pd::<0b1100>(low, _mm256_blend_pd::<0b1000>(vectors[2], vectors[3]))
        }
    }
}
