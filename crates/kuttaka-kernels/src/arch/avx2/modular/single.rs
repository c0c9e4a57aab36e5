//! One modulus. A vector holds four digits of a number, or four columns of a product.
//!
//! A product takes the vectors of its factors in pairs. Each digit r of the one, repeated in all
//! lanes, multiplies the other and goes to a sum of its own. Only the four sums are shuffled.

use bytemuck::{cast, cast_ref, cast_slice_mut};

use super::super::Avx2;
use super::super::digits::Registers;
use super::fold::{self, Carry, LANES, Sums, Table, Vector};
use crate::{MAX_VECTOR_LIMBS, Multiplier, VectorMontgomery, limbs};

pub(super) struct SingleModulus {
    table: Table<LANES>,
    modulus: Vec<u64>,
    /// N, in vectors.
    vectors: usize,
}

/// Joins the four sums of each vector of columns, from the lowest up. Sum r belongs r columns higher.
struct Aligner {
    cpu: Avx2,
    /// What the last vector had in its sums 1 and 3, and in the joined upper two.
    last: [Vector; 3],
}

impl Aligner {
    #[inline(always)]
    fn join(&mut self, sums: [Vector; 4]) -> Vector {
        let cpu = self.cpu;
        let lower = cpu.plus(sums[0], cpu.slide_up(self.last[0], sums[1]));
        let upper = cpu.plus(sums[2], cpu.slide_up(self.last[1], sums[3]));
        let joined = cpu.plus(lower, cpu.slide_up_two(self.last[2], upper));
        self.last = [sums[1], sums[3], upper];
        joined
    }
}

impl SingleModulus {
    pub(super) fn new(cpu: Avx2, modulus: &[u64]) -> Self {
        assert!(modulus.len() <= MAX_VECTOR_LIMBS);
        let bits = limbs::bit_length(modulus);
        let fit = |vectors| Some((vectors, fold::modulus_digits(bits, LANES * vectors)?));
        let (vectors, len) = (1..).find_map(fit).expect("some length fits");
        Self {
            table: Table::new(cpu, LANES * vectors, len, &[modulus]),
            modulus: modulus.to_vec(),
            vectors,
        }
    }

    /// `a = a·b / R`, where `None` stands for `a` itself.
    #[inline(always)]
    fn product(&self, a: &mut [u64], b: Option<&[u64]>, scratch: &mut [u64]) {
        let (radix, cpu, len) = (self.table.radix, self.table.radix.cpu, self.vectors);
        let a = a[..LANES * len].as_chunks_mut::<LANES>().0;
        let space = limbs::cache_aligned(&mut scratch[..self.scratch_len()]);
        let space: &mut [Vector] = cast_slice_mut(&mut space[..9 * LANES * len]);
        let (repeated, space) = space.split_at_mut(LANES * len);
        let (factor, columns) = space.split_at_mut(len);
        let repeated = repeated.as_chunks_mut::<LANES>().0;
        let columns: &mut [Sums] = cast_slice_mut(columns);

        let b = b.map(|b| b[..LANES * len].as_chunks::<LANES>().0);
        for index in 0..len {
            for lane in 0..LANES {
                repeated[index][lane] = cpu.broadcast(cast_ref(&a[index][lane]));
            }
            factor[index] = match b {
                Some(b) => cast(b[index]),
                None => cpu.plus(cast(a[index]), cast(a[index])),
            };
        }

        // The high parts start at ±C, so that their total has it once.
        let (zero, rounder) = (Vector::splat(0.0), Vector::splat(radix.rounder));
        let negative = Vector::splat(-radix.rounder);
        let mut highs = Aligner {
            cpu,
            last: [negative, negative, zero],
        };
        let mut lows = Aligner {
            cpu,
            last: [zero; 3],
        };
        for (k, (column, &start)) in columns.iter_mut().zip(&self.table.start).enumerate() {
            let empty = |high| Sums { high, low: zero };
            let mut sums = [start, empty(negative), empty(rounder), empty(negative)];
            let first = (k + 1).saturating_sub(len);
            let end = if b.is_some() {
                len.min(k + 1)
            } else {
                k.div_ceil(2)
            };
            for i in first..end {
                // SAFETY: i and k − i are below `len`, the length of both.
                let (row, vector) =
                    unsafe { (repeated.get_unchecked(i), *factor.get_unchecked(k - i)) };
                cpu.add_row(&mut sums, row, vector);
            }
            if b.is_none() && k % 2 == 0 {
                cpu.add_row(&mut sums, &repeated[k / 2], cast(a[k / 2]));
            }
            let [w, x, y, z] = sums;
            column.high = cpu.plus(highs.join([w.high, x.high, y.high, z.high]), rounder);
            column.low = lows.join([w.low, x.low, y.low, z.low]);
        }
        self.table.reduce(a, columns, Vector::splat(1.0));
    }
}

impl Multiplier for SingleModulus {
    fn width(&self) -> usize {
        LANES * self.vectors
    }

    /// The repeated digits, the other factor and the columns of a product, and a cache line to align them.
    fn scratch_len(&self) -> usize {
        9 * self.width() + 8
    }

    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        (self.table.radix.cpu).with_nearest_rounding(
            #[inline(always)]
            || self.product(a, Some(b), scratch),
        );
    }

    fn square(&self, a: &mut [u64], scratch: &mut [u64]) {
        (self.table.radix.cpu).with_nearest_rounding(
            #[inline(always)]
            || self.product(a, None, scratch),
        );
    }
}

impl VectorMontgomery for SingleModulus {
    fn add(&self, a: &mut [u64], b: Option<&[u64]>) {
        let (cpu, mut carry) = (self.table.radix.cpu, Carry::<LANES>::new(self.table.radix));
        let b = b.map(|b| b[..self.width()].as_chunks::<LANES>().0);
        cpu.with_nearest_rounding(
            #[inline(always)]
            || {
                for (index, block) in a[..self.width()]
                    .as_chunks_mut::<LANES>()
                    .0
                    .iter_mut()
                    .enumerate()
                {
                    let addend = b.map_or(*block, |b| b[index]);
                    *block = cast(carry.digit(cpu.plus(cast(*block), cast(addend))));
                }
            },
        );
    }

    fn radix_bits(&self) -> u64 {
        self.width() as u64 * u64::from(self.table.radix.bits)
    }

    fn unpack(&self, element: &mut [u64], limbs: &[u64]) {
        assert!(element.len() == self.width() && limbs.len() <= self.modulus.len());
        for (word, digit) in element.iter_mut().zip(self.table.radix.digits(limbs)) {
            *word = digit.to_bits();
        }
    }

    fn pack(&self, limbs: &mut [u64], element: &[u64]) {
        assert_eq!(element.len(), self.width());
        let digits = element.iter().map(|&word| f64::from_bits(word));
        fold::pack(self.table.radix, limbs, digits, &self.modulus);
    }
}
