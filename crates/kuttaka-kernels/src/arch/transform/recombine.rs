//! From residues to limbs, by Garner's method: c = v₀ + p₀(v₁ + p₁(v₂ + …)).

use std::array;

use bytemuck::{Zeroable, cast_slice};

use super::Field;
use crate::ntt::PRIMES;
use crate::word::{split, wide_mul};

#[inline(always)]
pub(super) fn recombine<F: Field, const K: usize>(
    cpu: F::Cpu,
    limbs: &mut [u64],
    residues: [&[u64]; K],
    depth: u32,
) -> i128 {
    let len = limbs.len().div_ceil(F::LANES);
    let residues = residues.map(|words| &cast_slice::<u64, F::Point>(words)[..len]);
    let rescalings: [_; K] = array::from_fn(|i| PRIMES[i].rescaling(F::PRODUCT_SHIFT, depth));
    // Digits are found a stretch ahead, so that the scalar loads never wait for a vector store.
    const STRETCH: usize = 16;
    let mut digits = [[F::Point::zeroed(); STRETCH]; K];
    let mut carry = 0;
    for (stretch, limbs) in limbs.chunks_mut(STRETCH * F::LANES).enumerate() {
        for offset in 0..limbs.len().div_ceil(F::LANES) {
            let mut found = [F::Point::zeroed(); K];
            for i in 0..K {
                let field = F::new(cpu, &PRIMES[i]);
                let residue = residues[i][stretch * STRETCH + offset];
                let mut digit = field.scale(residue, field.factor(&rescalings[i]));
                for (&earlier, weight) in found[..i].iter().zip(&PRIMES[i].garner) {
                    digit =
                        field.narrow(field.add(digit, field.scale(earlier, field.factor(weight))));
                }
                found[i] = field.canonical(digit);
                digits[i][offset] = field.words(found[i]);
            }
        }
        let words: [&[u64]; K] = array::from_fn(|i| &cast_slice(&digits[i])[..limbs.len()]);
        for (position, limb) in limbs.iter_mut().enumerate() {
            (*limb, carry) = add_coefficient::<K>(array::from_fn(|i| words[i][position]), carry);
        }
    }
    carry
}

/// The low limb of c + `carry`, and the rest. The bound of `max_terms` keeps c/p₀ within an `i128`.
#[inline(always)]
fn add_coefficient<const K: usize>(digits: [u64; K], carry: i128) -> (u64, i128) {
    let prime = |i: usize| PRIMES[i].value;
    let (top, top_prime) = (digits[K - 1] as i64, prime(K - 1) as i64);
    let mut upper = i128::from(top - if top > top_prime / 2 { top_prime } else { 0 });
    for i in (1..K - 1).rev() {
        upper = upper * i128::from(prime(i) as i64) + i128::from(digits[i]);
    }
    let [low, high] =
        split(wide_mul(upper as u64, prime(0)) + u128::from(digits[0]) + u128::from(carry as u64));
    let upper_high = i128::from((upper >> 64) as i64) * i128::from(prime(0) as i64);
    (low, upper_high + i128::from(high) + (carry >> 64))
}
