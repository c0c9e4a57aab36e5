use kuttaka_kernels::word::inverse_mod_2_64;
use kuttaka_kernels::{Kernels, MAX_VECTOR_LIMBS, REGISTER_LIMBS};
use kuttaka_testkit::{Operands, big, limbs_of};
use num_bigint::BigUint;

use crate::{base_to, for_each_case, unwritten};

/// An odd modulus above 1, and two reduced operands, of which the second is often the largest.
fn problem(operands: &mut Operands, len: usize) -> [Vec<u64>; 3] {
    let mut modulus = operands.number(len);
    modulus[0] |= if len == 1 { 3 } else { 1 };
    let m = big(&modulus);
    let a = big(&operands.limbs(len)) % &m;
    let b = if operands.flip() {
        &m - 1u8
    } else {
        big(&operands.limbs(len)) % &m
    };
    [modulus, limbs_of(&a, len), limbs_of(&b, len)]
}

#[test]
fn scalar_products_are_reduced_and_divided_by_the_radix() {
    for_each_case(1..42, 40, |kernels, operands, len| {
        let [modulus, a, b] = problem(operands, len);
        let (m, inverse) = (big(&modulus), inverse_mod_2_64(modulus[0]).wrapping_neg());
        let check = |found: &[u64], product: BigUint| {
            assert!(big(found) < m);
            assert_eq!(big(found) * base_to(len) % &m, product % &m);
        };
        let mut out = unwritten(len);
        let mut product = limbs_of(&(big(&a) * big(&b)), 2 * len);
        kernels
            .scalar
            .montgomery_reduce(&mut out, &mut product, &modulus, inverse);
        check(&out, big(&a) * big(&b));
        if len <= REGISTER_LIMBS {
            out.clone_from(&a);
            kernels
                .scalar
                .montgomery_mul(&mut out, &b, &modulus, inverse);
            check(&out, big(&a) * big(&b));
            out.clone_from(&b);
            kernels
                .scalar
                .montgomery_square(&mut out, &modulus, inverse);
            check(&out, big(&b).pow(2));
        }
    });
}

/// Elements are only partly reduced, so a chain is needed to reach their bound.
#[test]
fn chains_of_vector_products_stay_congruent() {
    let lengths = (1..140).chain((140..=MAX_VECTOR_LIMBS).rev().step_by(11));
    for_each_case(lengths, 4, |kernels, operands, len| {
        let Some(vector) = kernels.modular else {
            return;
        };
        let [modulus, a, b] = problem(operands, len);
        let (ring, m) = (vector.montgomery(&modulus), big(&modulus));
        let element = |limbs: &[u64]| {
            let mut element = unwritten(ring.width());
            ring.unpack(&mut element, limbs);
            element
        };
        let value = |element: &[u64]| {
            let mut limbs = unwritten(len + 1);
            ring.pack(&mut limbs, element);
            big(&limbs)
        };
        let (mut x, mut y) = (element(&b), element(&a));
        assert_eq!(value(&x) % &m, big(&b));
        let mut scratch = unwritten(ring.scratch_len());
        for step in 0..6 {
            let product = if step % 2 == 0 {
                let square = value(&x).pow(2);
                ring.square(&mut x, &mut scratch);
                square
            } else {
                std::mem::swap(&mut x, &mut y);
                let product = value(&x) * value(&y);
                ring.mul(&mut x, &y, &mut scratch);
                product
            };
            assert_eq!(
                (value(&x) << ring.radix_bits()) % &m,
                product % &m,
                "{modulus:x?}"
            );
            let (addend, sum) = match step % 3 {
                0 => (Some(element(&b)), value(&x) + big(&b)),
                _ => (None, value(&x) * 2u8),
            };
            ring.add(&mut x, addend.as_deref());
            assert_eq!(value(&x) % &m, sum % &m);
        }
    });
}

/// A column is largest when all digits are: half the radix if they are signed, and else all ones.
#[test]
fn vector_products_of_extreme_digits_are_exact_at_the_top_of_every_length() {
    for vectors in Kernels::available().filter_map(|kernels| kernels.modular) {
        for len in (2..100).step_by(3).chain([172, 343, MAX_VECTOR_LIMBS]) {
            let m = base_to(len) - 0x1235u16;
            let ring = vectors.montgomery(&limbs_of(&m, len));
            let bits = ring.radix_bits() / ring.width() as u64;
            let units: BigUint = (0..64 * len as u64 / bits)
                .map(|i| BigUint::from(1u8) << (bits * i))
                .sum();
            let half = &units << (bits - 1);
            for a in [&half - &units, half, &m - 1u8] {
                let (mut x, mut scratch) = (unwritten(ring.width()), unwritten(ring.scratch_len()));
                ring.unpack(&mut x, &limbs_of(&a, len));
                let (mut y, mut limbs) = (x.clone(), unwritten(len + 1));
                ring.mul(&mut y, &x, &mut scratch);
                ring.square(&mut x, &mut scratch);
                for square in [x, y] {
                    ring.pack(&mut limbs, &square);
                    assert_eq!((big(&limbs) << ring.radix_bits()) % &m, a.pow(2) % &m);
                }
            }
        }
    }
}
