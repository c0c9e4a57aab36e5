//! Montgomery products for a modulus so short that they stay in registers, where latency is all.
//!
//! An element has D digits. As in `montgomery`, a table removes the low digits tᵢ of a product T,
//! but here all F = D + 1 at once, and with no quotient digit to wait for:
//!
//! ```text
//! T/β^F ≡ ⌊T/β^F⌋ + Σ tᵢ·(β^(i−F) mod m)    (mod m)
//! ```
//!
//! **Bound.** Let factors be below 64βm ≤ β^D. Then the first term is below 64m, and the second
//! below Fβm. For F < 32, the sum of two products is a factor again.

use crate::arch::avx512::intrinsics::*;

use super::digits::{Carry, DIGIT_BITS, DIGIT_MASK, LANES, load, splat, store, unpack_block};
use super::montgomery::{add_elements, pack_element, unpack_element};
use crate::word::{inverse_mod_2_64, join};
use crate::{Multiplier, VectorMontgomery, limbs};

const HEADROOM_BITS: u64 = DIGIT_BITS as u64 + 6;
const MAX_BLOCKS: usize = 3;

/// Evaluates `$body` with `$i` from 0 to below `$count`, in straight-line code.
macro_rules! each_digit {
    ($i:ident < $count:expr => $body:expr) => {
        each_digit!($i < $count => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)
    };
    ($i:ident < $count:expr => $body:expr; $($n:literal)*) => {{$(
        if const { $n < $count } {
            let $i: usize = $n;
            $body;
        }
    )*}};
}

avx512! {
    /// The products modulo an odd number above 1, if it is short enough.
    pub(super) fn prepare(modulus: &[u64]) -> Option<Box<dyn VectorMontgomery>> {
        let bits = limbs::bit_length(modulus) + HEADROOM_BITS;
        macro_rules! first_that_fits {
            ($($digits:literal)*) => {$(
                if bits <= $digits * DIGIT_BITS as u64 {
                    const BLOCKS: usize = usize::div_ceil($digits, LANES);
                    return Some(Box::new(InRegisters::<$digits, BLOCKS>::new(modulus)));
                }
            )*};
        }
        first_that_fits!(9 10 11 14 16 19 21 23);
        None
    }

    /// The last `count` lanes of `below`, and then the first ones of `above`.
    #[inline]
    fn slide_up(below: __m512i, above: __m512i, count: usize) -> __m512i {
        macro_rules! by_count {
            ($($count:literal)*) => {
                match count {
                    0 => above,
                    $($count => _mm512_alignr_epi64::<{ 8 - $count }>(above, below),)*
                    _ => below,
                }
            };
        }
        by_count!(1 2 3 4 5 6 7)
    }
}

/// An odd modulus, for elements of D digits in V blocks. It proves the CPU's extensions.
struct InRegisters<const D: usize, const V: usize> {
    /// The length of the modulus in limbs.
    limbs: usize,
    /// The rows β^−F, …, β^−1 mod m.
    table: Vec<[__m512i; V]>,
}

impl<const D: usize, const V: usize> InRegisters<D, V> {
    avx512! {
        fn new(modulus: &[u64]) -> Self {
            assert!(modulus[0] % 2 == 1);
            let (mut table, mut power) = (vec![[splat(0); V]; D + 1], vec![0; modulus.len()]);
            let inverse = inverse_mod_2_64(modulus[0]).wrapping_neg();
            power[0] = 1;
            for row in table.iter_mut().rev() {
                divide_by_radix(&mut power, modulus, inverse);
                for (index, block) in row.iter_mut().enumerate() {
                    *block = unpack_block(&power, index);
                }
            }
            Self { limbs: modulus.len(), table }
        }

        /// `a = a·b / R`, where `None` stands for `a` itself.
        #[inline(never)]
        fn product(&self, a: &mut [u64], b: Option<&[u64]>) {
            let (a, zero) = (&mut a[..LANES * V], splat(0));
            // Between zeros.
            let mut factor = [zero; MAX_BLOCKS + 2];
            let blocks = b.unwrap_or(a)[..LANES * V].as_chunks().0;
            for v in 0..V {
                factor[v + 1] = load(&blocks[v]);
            }

            // A high half belongs a column up, so it takes the factor one lane further up. Short
            // products would wait on two sums for each block, so theirs take turns.
            let mut sums = [[zero; 4]; 2 * MAX_BLOCKS + 1];
            each_digit!(i < D => {
                let (digit, turn) = (splat(a[i]), if V < MAX_BLOCKS { i % 2 } else { 0 });
                for v in 0..V + 1 {
                    let (shift, sums) = (i % LANES, &mut sums[i / LANES + v]);
                    if LANES * v < D + shift {
                        let shifted = slide_up(factor[v], factor[v + 1], shift);
                        sums[turn] = _mm512_madd52lo_epu64(sums[turn], shifted, digit);
                    }
                    if LANES * v <= D + shift && (v > 0 || shift + 1 < LANES) {
                        let shifted = slide_up(factor[v], factor[v + 1], shift + 1);
                        sums[2 + turn] = _mm512_madd52hi_epu64(sums[2 + turn], shifted, digit);
                    }
                }
            });
            let (mut digits, mut carry) = ([zero; 2 * MAX_BLOCKS + 1], Carry::new(zero));
            for v in 0..(2 * D).div_ceil(LANES) {
                let [w, x, y, z] = sums[v];
                digits[v] = carry.digits(_mm512_add_epi64(_mm512_add_epi64(w, x), _mm512_add_epi64(y, z)));
            }

            let (table, mut sums) = (&self.table[..=D], [[zero; 4]; V]);
            each_digit!(i < D + 1 => {
                let digit = _mm512_permutexvar_epi64(splat((i % LANES) as u64), digits[i / LANES]);
                for v in 0..(D - 1).div_ceil(LANES) {
                    sums[v][i % 2] = _mm512_madd52lo_epu64(sums[v][i % 2], table[i][v], digit);
                    sums[v][2 + i % 2] = _mm512_madd52hi_epu64(sums[v][2 + i % 2], table[i][v], digit);
                }
            });
            let (mut below, mut carry) = (zero, Carry::new(zero));
            for (v, out) in a.as_chunks_mut().0.iter_mut().enumerate() {
                let (first, [w, x, y, z]) = ((D + 1) / LANES + v, sums[v]);
                let unfolded = slide_up(digits[first], digits[first + 1], LANES - (D + 1) % LANES);
                let (low, high) = (_mm512_add_epi64(_mm512_add_epi64(w, x), unfolded), _mm512_add_epi64(y, z));
                store(out, carry.digits(_mm512_add_epi64(low, slide_up(below, high, 1))));
                below = high;
            }
        }
    }
}

/// `power = power/β mod m`, by Montgomery's step. `inverse` is −1/m mod B.
fn divide_by_radix(power: &mut [u64], modulus: &[u64], inverse: u64) {
    let quotient = power[0].wrapping_mul(inverse) & DIGIT_MASK;
    let (mut below, mut carry) = quotient.carrying_mul_add(modulus[0], power[0], 0);
    for i in 1..power.len() {
        let limb;
        (limb, carry) = quotient.carrying_mul_add(modulus[i], power[i], carry);
        (power[i - 1], below) = ((join(below, limb) >> DIGIT_BITS) as u64, limb);
    }
    power[modulus.len() - 1] = (join(below, carry) >> DIGIT_BITS) as u64;
}

impl<const D: usize, const V: usize> Multiplier for InRegisters<D, V> {
    fn width(&self) -> usize {
        LANES * V
    }

    fn scratch_len(&self) -> usize {
        0
    }

    intrinsic_methods! {
        fn mul(&self, a: &mut [u64], b: &[u64], _scratch: &mut [u64]) -> () {
            self.product(a, Some(b))
        }

        fn square(&self, a: &mut [u64], _scratch: &mut [u64]) -> () {
            self.product(a, None)
        }
    }
}

impl<const D: usize, const V: usize> VectorMontgomery for InRegisters<D, V> {
    fn radix_bits(&self) -> u64 {
        (DIGIT_BITS * (D + 1)) as u64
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
