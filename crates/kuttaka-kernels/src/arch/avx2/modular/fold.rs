//! Montgomery's reduction by a table, with no quotient digits to wait for.
//!
//! The digits are balanced, as in `digits`. A *fold* removes the low S digits tᵢ of a product T:
//!
//! ```text
//! T/β^S ≡ ⌊T/β^S⌋ + Σ tᵢ·(β^(i−S) mod m)    (mod m)
//! ```
//!
//! That is a vector times a matrix, whose products are all independent. Folds repeat until N digits
//! are gone, so R = β^N. The modulus has n < N digits, and an element n + 1.
//!
//! Winograd's identity for inner products halves the products, each of which costs four operations:
//!
//! ```text
//! t·r + t′·r′ = (t + r′)(t′ + r) − t·t′ − r·r′
//! ```
//!
//! Here t·t′ is common to all columns, and r·r′ is known in advance. Both are subtracted first.
//!
//! **Size.** The table's rows are at most m/2 and a hair, so a fold adds at most Sβm/4, and later
//! folds shrink what earlier ones added. Let factors be at most 32βm, β^n ≥ 2^7·m and S ≤ 31. Then a
//! product is at most (32βm)²/R + 31βm/4 < 16βm, and the sum of two is a factor again. Its top digit
//! is at most β/4.
//!
//! **Exactness.** At any time a column is a sum of at most 2N products of digits. With Nβ < 2^52,
//! its high part is below 2^51·β. It takes 2.5N low parts, which with the carry stay below 2^53.

use std::arch::x86_64::*;
use std::mem;

use bytemuck::{Pod, Zeroable, cast, cast_ref, cast_slice_mut};

use super::super::Avx2;
use super::super::digits::{Column, Radix, Registers};
use crate::limbs;
use crate::word::inverse_mod_2_64;

pub(super) type Vector = __m256d;
pub(super) type Sums = Column<Vector>;

// SAFETY: two vectors.
unsafe impl Zeroable for Sums {}
// SAFETY: two vectors, with no padding.
unsafe impl Pod for Sums {}

pub(super) const LANES: usize = 4;

const SPARE_BITS: u64 = 7;
const MAX_FOLD_DIGITS: usize = 31;
/// The columns that stay in registers while the rows pass: two registers each.
const MAX_TILE: usize = 5;

/// log₂ β for R = β^`digits`.
pub(super) fn digit_bits(digits: usize) -> u32 {
    51 - digits.ilog2()
}

/// n, for a modulus of `bits` bits and R = β^`digits`, if that R serves.
pub(super) fn modulus_digits(bits: u64, digits: usize) -> Option<usize> {
    let len = (bits + SPARE_BITS).div_ceil(digit_bits(digits).into());
    (len < digits as u64).then_some(len as usize)
}

/// How the work is cut up, for vectors that hold `DIGITS` digits of a number: 1 or 4.
#[derive(Clone, Copy)]
struct Shape<const DIGITS: usize> {
    /// The vectors in a row.
    width: usize,
    /// N and S, in pairs of digits. The last fold may be narrower.
    all_pairs: usize,
    fold_pairs: usize,
    /// The tiles of columns are even, since a narrow one waits on its few sums. The first
    /// `wide_tiles` have a column more than `tile_width`.
    tiles: usize,
    wide_tiles: usize,
    tile_width: usize,
}

impl<const DIGITS: usize> Shape<DIGITS> {
    fn new(digits: usize, len: usize) -> Self {
        let step = if DIGITS == 1 { 2 } else { DIGITS };
        let (width, steps) = (len.div_ceil(DIGITS), digits / step);
        let tiles = width.div_ceil(MAX_TILE);
        Self {
            width,
            all_pairs: digits / 2,
            fold_pairs: steps.div_ceil(steps.div_ceil(MAX_FOLD_DIGITS / step)) * step / 2,
            tiles,
            wide_tiles: width % tiles,
            tile_width: width / tiles,
        }
    }

    #[inline(always)]
    fn tile_widths(self) -> impl Iterator<Item = usize> {
        (0..self.tiles).map(move |tile| self.tile_width + usize::from(tile < self.wide_tiles))
    }
}

/// The rows β^−S, …, β^−1 mod m.
pub(super) struct Table<const DIGITS: usize> {
    pub(super) radix: Radix,
    shape: Shape<DIGITS>,
    /// Tile by tile, and within a tile by pairs of rows. An entry is one column of such a pair.
    entries: Vec<[Vector; 2]>,
    /// What each column of a product starts from: minus all the r·r′ that the folds will add.
    pub(super) start: Vec<Sums>,
}

impl<const DIGITS: usize> Table<DIGITS> {
    /// The table for `moduli` of `len` digits that fill the lanes, and R = β^`digits`, which makes
    /// whole pairs and whole vectors.
    pub(super) fn new(cpu: Avx2, digits: usize, len: usize, moduli: &[&[u64]]) -> Self {
        let shape = Shape::new(digits, len);
        let (width, pairs) = (shape.width, shape.fold_pairs);
        let radix = Radix::new(cpu, digit_bits(digits));
        let mut entries = vec![[Vector::splat(0.0); 2]; pairs * width];
        let slots: &mut [[[f64; LANES]; 2]] = cast_slice_mut(&mut entries);
        for (lane, modulus) in moduli.iter().enumerate() {
            let mut power = InversePower::new(radix, modulus, width * DIGITS);
            for row in (0..2 * pairs).rev() {
                let (mut vectors, mut first) = (power.next().as_chunks::<DIGITS>().0.iter(), 0);
                for tile in shape.tile_widths() {
                    for (slot, digits) in slots[first + row / 2 * tile..][..tile]
                        .iter_mut()
                        .zip(&mut vectors)
                    {
                        slot[row % 2][lane..][..DIGITS]
                            .copy_from_slice(&digits.map(|it| it as f64));
                    }
                    first += pairs * tile;
                }
            }
        }
        let start = vec![radix.column(); (2 * digits / DIGITS).next_multiple_of(LANES)];
        let mut table = Self {
            radix,
            shape,
            entries,
            start,
        };
        radix.cpu.with_nearest_rounding(
            #[inline(always)]
            || table.subtract_row_products(),
        );
        table
    }

    #[inline(always)]
    fn subtract_row_products(&mut self) {
        let (radix, shape, mut done) = (self.radix, self.shape, 0);
        while done < shape.all_pairs {
            let pairs = shape.fold_pairs.min(shape.all_pairs - done);
            done += pairs;
            let (mut columns, mut entries) =
                (&mut self.start[2 * done / DIGITS..], &self.entries[..]);
            for width in shape.tile_widths() {
                let (tile, rows);
                (tile, columns) = columns.split_at_mut(width);
                (rows, entries) = entries.split_at(width * shape.fold_pairs);
                for pair in rows.rchunks(width).take(pairs) {
                    for (sum, &[first, second]) in tile.iter_mut().zip(pair) {
                        radix.add_product(sum, radix.cpu.minus(Vector::splat(0.0), first), second);
                    }
                }
            }
        }
    }

    /// Writes T·`factor`/R to `out`, for a factor of 1 or 2 in each lane. The `columns` are those of
    /// T plus [`start`](Self::start), and there are `out.len()` more than are folded.
    #[inline(always)]
    pub(super) fn reduce(&self, out: &mut [impl Pod], mut columns: &mut [Sums], factor: Vector) {
        let (radix, cpu, shape) = (self.radix, self.radix.cpu, self.shape);
        let mut carry = Carry::<DIGITS>::new(radix);
        let mut left = shape.all_pairs;
        while left > 0 {
            let pairs = left.min(shape.fold_pairs);
            let low;
            (low, columns) = columns.split_at_mut(2 * pairs / DIGITS);
            // Each digit takes the place of its column's low part.
            let mut common = radix.column();
            if DIGITS == 1 {
                for [first, second] in low.as_chunks_mut().0 {
                    (first.low, second.low) = (carry.next(*first), carry.next(*second));
                    radix.add_product(&mut common, first.low, second.low);
                }
            } else {
                for column in &mut *low {
                    column.low = carry.next(*column);
                    radix.add_product(&mut common, column.low, cpu.swap_neighbours(column.low));
                }
            }
            common.high = cpu.minus(common.high, Vector::splat(radix.rounder));
            if DIGITS > 1 {
                common.high = cpu.plus(common.high, cpu.swap_halves(common.high));
                common.low = cpu.plus(common.low, cpu.swap_halves(common.low));
            }
            self.add_rows(&mut columns[..shape.width], low, common);
            left -= pairs;
        }
        let columns = &columns[..out.len()];
        carry.multiple = cpu.times(carry.multiple, factor);
        for (digit, &column) in out.iter_mut().zip(columns) {
            let value = cpu.times(carry.value(column), factor);
            *digit = cast(carry.digit(value));
        }
    }

    #[inline(always)]
    fn add_rows(&self, mut columns: &mut [Sums], digits: &[Sums], common: Sums) {
        let mut entries = &self.entries[..];
        for width in self.shape.tile_widths() {
            let (columns, entries) = (&mut columns, &mut entries);
            match width {
                MAX_TILE => self.add_tile::<MAX_TILE>(columns, entries, digits, common),
                4 => self.add_tile::<4>(columns, entries, digits, common),
                3 => self.add_tile::<3>(columns, entries, digits, common),
                2 => self.add_tile::<2>(columns, entries, digits, common),
                _ => self.add_tile::<1>(columns, entries, digits, common),
            }
        }
    }

    /// Takes the first tile off `columns` and `entries`, and adds to it each digit times its row.
    /// A narrow fold uses the last rows.
    #[inline(always)]
    fn add_tile<const W: usize>(
        &self,
        columns: &mut &mut [Sums],
        entries: &mut &[[Vector; 2]],
        digits: &[Sums],
        common: Sums,
    ) {
        let (tile, rows);
        (tile, *columns) = mem::take(columns)
            .split_first_chunk_mut::<W>()
            .expect("a whole tile");
        (rows, *entries) = entries.split_at(W * self.shape.fold_pairs);
        let rows = rows[rows.len() - digits.len() * DIGITS / 2 * W..]
            .as_chunks::<W>()
            .0;
        let (cpu, mut sums) = (self.radix.cpu, *tile);
        for sum in &mut sums {
            (sum.high, sum.low) = (
                cpu.minus(sum.high, common.high),
                cpu.minus(sum.low, common.low),
            );
        }
        if DIGITS == 1 {
            for ([first, second], rows) in digits.as_chunks().0.iter().zip(rows) {
                cpu.add_crossed_rows(&mut sums, rows, [first.low, second.low]);
            }
        } else {
            for (four, [low, high]) in digits.iter().zip(rows.as_chunks().0) {
                let four: &[f64; LANES] = cast_ref(&four.low);
                cpu.add_crossed_rows(
                    &mut sums,
                    low,
                    [cpu.broadcast(&four[0]), cpu.broadcast(&four[1])],
                );
                cpu.add_crossed_rows(
                    &mut sums,
                    high,
                    [cpu.broadcast(&four[2]), cpu.broadcast(&four[3])],
                );
            }
        }
        *tile = sums;
    }
}

/// Turns columns, from the lowest up, into digits that are balanced but for a hair. No carry waits
/// for another.
pub(super) struct Carry<const DIGITS: usize> {
    radix: Radix,
    /// What the last vector passes on: its high parts over β, and the multiple of β in its value.
    high: Vector,
    multiple: Vector,
}

impl<const DIGITS: usize> Carry<DIGITS> {
    #[inline(always)]
    pub(super) fn new(radix: Radix) -> Self {
        Self {
            radix,
            high: Vector::splat(0.0),
            multiple: Vector::splat(0.0),
        }
    }

    /// For each digit of `present`, the one below it.
    #[inline(always)]
    fn below(&self, last: Vector, present: Vector) -> Vector {
        match DIGITS {
            1 => last,
            _ => self.radix.cpu.slide_up(last, present),
        }
    }

    #[inline(always)]
    fn value(&mut self, column: Sums) -> Vector {
        let high = self.radix.high(column);
        let last = mem::replace(&mut self.high, high);
        self.radix.cpu.plus(column.low, self.below(last, high))
    }

    #[inline(always)]
    fn next(&mut self, column: Sums) -> Vector {
        let value = self.value(column);
        self.digit(value)
    }

    #[inline(always)]
    pub(super) fn digit(&mut self, value: Vector) -> Vector {
        let (digit, multiple) = self.radix.split(value);
        let last = mem::replace(&mut self.multiple, multiple);
        self.radix.carried(self.below(last, multiple), digit)
    }
}

impl Avx2 {
    intrinsic_methods! {
        fn swap_neighbours(self, a: Vector) -> Vector {
            _mm256_permute_pd::<0b0101>(a)
        }

        fn swap_halves(self, a: Vector) -> Vector {
            _mm256_permute2f128_pd::<1>(a, a)
        }

        pub(super) fn broadcast(self, value: &f64) -> Vector {
            _mm256_broadcast_sd(value)
        }

        /// The last two lanes of `below`, and the first two of `above`.
        pub(super) fn slide_up_two(self, below: Vector, above: Vector) -> Vector {
            _mm256_permute2f128_pd::<0x21>(below, above)
        }

        /// The last lane of `below`, and the first three of `above`.
        pub(super) fn slide_up(self, below: Vector, above: Vector) -> Vector {
            _mm256_shuffle_pd::<0b0101>(self.slide_up_two(below, above), above)
        }
    }
}

/// β^−k mod m in balanced digits, for k = 1, 2, …
struct InversePower {
    radix: Radix,
    modulus: Vec<i64>,
    /// −1/m mod B.
    inverse: u64,
    power: Vec<i64>,
}

impl InversePower {
    fn new(radix: Radix, modulus: &[u64], len: usize) -> Self {
        assert!(modulus[0] % 2 == 1);
        assert!(limbs::bit_length(modulus) + SPARE_BITS <= len as u64 * u64::from(radix.bits));
        let mut power = vec![0; len];
        power[0] = 1;
        Self {
            radix,
            modulus: radix
                .digits(modulus)
                .take(len)
                .map(|it| it as i64)
                .collect(),
            inverse: inverse_mod_2_64(modulus[0]).wrapping_neg(),
            power,
        }
    }

    /// Montgomery's step, with a balanced quotient.
    fn next(&mut self) -> &[i64] {
        let (radix, power) = (self.radix, &mut self.power[..]);
        let bits = radix.bits % 64;
        let quotient = radix.balanced(power[0].cast_unsigned().wrapping_mul(self.inverse));
        let mut carry = 0;
        for (i, &digit) in self.modulus.iter().enumerate() {
            let product = i128::from(quotient) * i128::from(digit);
            let low = radix.balanced(product as u64);
            let high = ((product >> bits) as i64) + i64::from(low < 0);
            let sum = power[i] + low + carry;
            let balanced = radix.balanced(sum.cast_unsigned());
            carry = high + ((sum - balanced) >> bits);
            power[i.saturating_sub(1)] = balanced;
        }
        power[power.len() - 1] = carry;
        power
    }
}

/// Writes the element with these digits plus 2^56·m, which is positive, in a limb more than m.
pub(super) fn pack(radix: Radix, out: &mut [u64], digits: impl Iterator<Item = f64>, m: &[u64]) {
    assert_eq!(out.len(), m.len() + 1);
    radix.join(out, digits);
    let mut carry = 0;
    for (limb, &addend) in out.iter_mut().zip(m.iter().chain(&[0])) {
        (*limb, carry) = addend.carrying_mul_add(1 << 56, *limb, carry);
    }
}
