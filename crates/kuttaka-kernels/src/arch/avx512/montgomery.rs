//! Montgomery products whose reduction is a table look-up rather than a chain of quotients.
//!
//! The usual reduction finds one quotient digit after another, and the vector units wait for each.
//! Here a *fold* removes the low S digits tᵢ of T at once, with a table of β^−k mod m:
//!
//! ```text
//! X = Σ tᵢ·(β^(i−S+1) mod m)        T/β^S ≡ ⌊T/β^S⌋ + (X + q·m)/β   (mod m)
//! ```
//!
//! The products in X are independent, need no shuffles, and are as many as before; only the last
//! step has a quotient digit, q = −X/m mod β. Folds repeat until n digits are gone, so R = β^n.
//!
//! **Bound.** A fold adds less than S·m + 1, and later folds shrink what earlier ones added. With
//! factors below 128m and R ≥ 2^12·m, a product is below (128m)²/R + (S + 1)·m ≤ (S + 5)·m.
//! For S ≤ 59, the sum of two is below 128m again.

use crate::arch::avx512::intrinsics::*;

use super::digits::{
    Block, Carry, DIGIT_BITS, DIGIT_MASK, LANES, blocks_for, load, pack_block, splat, store,
    unpack_block,
};
use super::product;
use crate::word::inverse_mod_2_64;
use crate::{MAX_VECTOR_LIMBS, Multiplier, VectorMontgomery, limbs};

const HEADROOM_BITS: usize = 12;
const MAX_FOLD_DIGITS: usize = 59;
/// Folds are made narrower until their table leaves room in a 32 KiB first-level cache, but no
/// narrower than this, where their fixed cost takes over.
const TABLE_BLOCKS: usize = 400;
const MIN_FOLD_DIGITS: usize = 16;
/// Blocks summed at a time, with two accumulators each.
const GROUP: usize = 10;

/// An odd modulus, prepared. Only [`FoldingMontgomery::new`] makes one, so it proves the CPU's extensions.
pub(super) struct FoldingMontgomery {
    modulus: Vec<__m512i>,
    /// −1/m mod β.
    inverse: u64,
    /// The length of the modulus in limbs.
    limbs: usize,
    /// n.
    digits: usize,
    /// S, for every fold but the last, which may be narrower.
    fold_digits: usize,
    /// The rows β^(1−S), …, β^−2, β^−1 mod m, each as long as the modulus.
    table: Vec<__m512i>,
}

/// The scratch space of a product.
struct Scratch<'a> {
    /// T, followed by a zero block so that a shifted read of its top stays inside.
    product: &'a mut [Block],
    /// The sums of low halves and of high halves that make up X + q·m.
    sums: &'a mut [[Block; 2]],
}

impl FoldingMontgomery {
    avx512! {
        pub(super) fn new(modulus: &[u64]) -> Self {
            assert!(modulus[0] % 2 == 1 && modulus.len() <= MAX_VECTOR_LIMBS);
            let digits = (limbs::bit_length(modulus) as usize + HEADROOM_BITS).div_ceil(DIGIT_BITS);
            let blocks = digits.div_ceil(LANES);
            let widest = (TABLE_BLOCKS / blocks).clamp(MIN_FOLD_DIGITS, MAX_FOLD_DIGITS);
            let mut folding = Self {
                modulus: (0..blocks).map(|index| unpack_block(modulus, index)).collect(),
                inverse: inverse_mod_2_64(modulus[0]).wrapping_neg() & DIGIT_MASK,
                limbs: modulus.len(),
                digits,
                fold_digits: digits.div_ceil(digits.div_ceil(widest)),
                table: Vec::new(),
            };
            folding.table = folding.inverse_powers();
            folding
        }

        /// A fold of one digit needs no table, and divides by β without leaving [0, m).
        fn inverse_powers(&self) -> Vec<__m512i> {
            let blocks = self.modulus.len();
            let mut table = vec![_mm512_setzero_si512(); (self.fold_digits - 1) * blocks];
            let mut scratch = crate::Buffer::zeroed(self.scratch_len() + LANES);
            let mut work = self.work(limbs::cache_aligned(&mut scratch));
            work.product[0][0] = 1;
            for row in table.chunks_exact_mut(blocks).rev() {
                self.fold(&mut work, 1, blocks);
                for (entry, block) in row.iter_mut().zip(&*work.product) {
                    *entry = load(block);
                }
            }
            table
        }

        /// `a = a·b / R`, where `None` stands for `a` itself.
        #[inline]
        fn product(&self, a: &mut [u64], b: Option<&[u64]>, scratch: &mut [u64]) {
            let blocks = self.modulus.len();
            let a = &mut a.as_chunks_mut().0[..blocks];
            let mut work = self.work(scratch);
            let emit = |index: usize, digits| store(&mut work.product[index], digits);
            match b {
                Some(b) => product::mul(a, &b.as_chunks().0[..blocks], 2 * blocks, emit),
                None => product::square(a, 2 * blocks, emit),
            }
            work.product[2 * blocks] = [0; LANES];

            let mut left = self.digits;
            while left > self.fold_digits {
                left -= self.fold_digits;
                let len = (left + LANES * blocks).div_ceil(LANES);
                self.fold(&mut work, self.fold_digits, len);
            }
            self.sum_rows(&mut work, left);
            let high = work.product.as_flattened()[left..].as_chunks().0;
            let mut carry = work.first_carry();
            for (index, (out, high)) in a.iter_mut().zip(high).enumerate() {
                store(out, carry.digits(_mm512_add_epi64(load(high), work.columns(index))));
            }
        }

        /// Divides T by β^`width` in place. The result must fit in `len` blocks.
        #[inline]
        fn fold(&self, work: &mut Scratch, width: usize, len: usize) {
            self.sum_rows(work, width);
            let mut carry = work.first_carry();
            for index in 0..len {
                let high = &work.product.as_flattened()[width + LANES * index..];
                let mut columns = load(high.first_chunk().expect("T is followed by a zero block"));
                if index < self.modulus.len() {
                    columns = _mm512_add_epi64(columns, work.columns(index));
                }
                store(&mut work.product[index], carry.digits(columns));
            }
            work.product[len] = [0; LANES];
        }

        /// Fills `work.sums` with X + q·m for the low `width` digits of T.
        #[inline]
        fn sum_rows(&self, work: &mut Scratch, width: usize) {
            let digits = &work.product.as_flattened()[..width];
            let mut quotient = _mm512_setzero_si512();
            let mut start = 0;
            while start < self.modulus.len() {
                // Even groups, since a narrow one waits on its few accumulators.
                let left = self.modulus.len() - start;
                let size = if left <= GROUP { left } else { left.div_ceil(left.div_ceil(GROUP)) };
                macro_rules! sum_group {
                    ($($size:literal)*) => {
                        match size {
                            $($size => self.sum_group::<$size>(work.sums, digits, start, &mut quotient),)*
                            _ => unreachable!(),
                        }
                    };
                }
                sum_group!(1 2 3 4 5 6 7 8 9 10);
                start += size;
            }
        }

        /// Sums the `N` blocks from `start`. The lowest group finds `quotient` for the others.
        #[inline]
        fn sum_group<const N: usize>(
            &self,
            sums: &mut [[Block; 2]],
            digits: &[u64],
            start: usize,
            quotient: &mut __m512i,
        ) {
            let blocks = self.modulus.len();
            let zero = _mm512_setzero_si512();
            let (&last, digits) = digits.split_last().expect("a fold removes a digit");
            let mut halves = [[zero; 2]; N];
            let add_row = |halves: &mut [[__m512i; 2]; N], row: &[__m512i], digit| {
                for ([low, high], &entry) in halves.iter_mut().zip(&row[start..][..N]) {
                    *low = _mm512_madd52lo_epu64(*low, entry, digit);
                    *high = _mm512_madd52hi_epu64(*high, entry, digit);
                }
            };
            if start == 0 {
                // The last digit's row is β⁰.
                halves[0][0] = _mm512_maskz_set1_epi64(1, last as i64);
            }
            let mut rows = &self.table[self.table.len() - digits.len() * blocks..];
            for &digit in digits {
                let row;
                (row, rows) = rows.split_at(blocks);
                add_row(&mut halves, row, splat(digit));
            }
            if start == 0 {
                let product = _mm512_madd52lo_epu64(zero, halves[0][0], splat(self.inverse));
                *quotient = _mm512_permutexvar_epi64(zero, product);
            }
            add_row(&mut halves, &self.modulus, *quotient);
            for ([low, high], halves) in sums[start..][..N].iter_mut().zip(halves) {
                store(low, halves[0]);
                store(high, halves[1]);
            }
        }
    }

    #[inline(always)]
    fn work<'a>(&self, scratch: &'a mut [u64]) -> Scratch<'a> {
        let blocks = self.modulus.len();
        let (product, sums) = scratch.as_chunks_mut().0.split_at_mut(2 * blocks + 2);
        Scratch {
            product,
            sums: &mut sums.as_chunks_mut().0[..blocks],
        }
    }
}

impl Scratch<'_> {
    avx512! {
        /// The carry out of the lowest column of X + q·m, whose digit is zero.
        #[inline]
        fn first_carry(&self) -> Carry {
            Carry::new(_mm512_srli_epi64::<52>(splat(self.sums[0][0][0])))
        }

        /// Block `index` of (X + q·m)/β, uncarried: the high halves are in place already, and
        /// the low halves move down a lane.
        #[inline]
        fn columns(&self, index: usize) -> __m512i {
            let [low, high] = &self.sums[index];
            let above = self.sums.get(index + 1).map_or(_mm512_setzero_si512(), |[low, _]| load(low));
            _mm512_add_epi64(_mm512_alignr_epi64::<1>(above, load(low)), load(high))
        }
    }
}

impl Multiplier for FoldingMontgomery {
    fn width(&self) -> usize {
        LANES * self.modulus.len()
    }

    fn scratch_len(&self) -> usize {
        4 * self.width() + 2 * LANES
    }

    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        // SAFETY: `self` proves the extensions.
        unsafe { self.product(a, Some(b), scratch) }
    }

    fn square(&self, a: &mut [u64], scratch: &mut [u64]) {
        // SAFETY: `self` proves the extensions.
        unsafe { self.product(a, None, scratch) }
    }
}

impl VectorMontgomery for FoldingMontgomery {
    fn radix_bits(&self) -> u64 {
        (DIGIT_BITS * self.digits) as u64
    }

    intrinsic_methods! {
        fn add(&self, a: &mut [u64], b: Option<&[u64]>) -> () {
            add_elements(&mut a[..self.width()], b)
        }

        fn unpack(&self, element: &mut [u64], limbs: &[u64]) -> () {
            assert!(element.len() == self.width() && limbs.len() <= self.limbs);
            unpack_element(element, limbs)
        }

        fn pack(&self, limbs: &mut [u64], element: &[u64]) -> () {
            assert!(element.len() == self.width() && limbs.len() > self.limbs);
            pack_element(limbs, element)
        }
    }
}

avx512! {
    /// `a = a + b`, which must fit, where `None` stands for `a` itself.
    pub(super) fn add_elements(a: &mut [u64], b: Option<&[u64]>) {
        let (b, mut carry) = (b.map(|b| b.as_chunks().0), Carry::new(splat(0)));
        for (index, block) in a.as_chunks_mut().0.iter_mut().enumerate() {
            let addend = load(b.map_or(&*block, |b| &b[index]));
            store(block, carry.digits(_mm512_add_epi64(load(block), addend)));
        }
    }

    pub(super) fn unpack_element(element: &mut [u64], limbs: &[u64]) {
        for (index, block) in element.as_chunks_mut().0.iter_mut().enumerate() {
            store(block, unpack_block(limbs, index));
        }
    }

    pub(super) fn pack_element(limbs: &mut [u64], element: &[u64]) {
        let blocks = element.as_chunks().0;
        for index in 0..blocks_for(limbs.len()) {
            pack_block(limbs, index, load(blocks.get(index).unwrap_or(&[0; LANES])));
        }
    }
}
