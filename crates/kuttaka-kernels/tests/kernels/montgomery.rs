use kuttaka_kernels::word::inverse_mod_2_64;
use kuttaka_kernels::{MAX_VECTOR_LIMBS, REGISTER_LIMBS};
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
fn chains_of_vector_products_stay_congruent_and_bounded() {
    let lengths = (1..140).chain((140..=MAX_VECTOR_LIMBS).rev().step_by(11));
    for_each_case(lengths, 4, |kernels, operands, len| {
        let Some(vector) = kernels.vector else { return };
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
        assert_eq!(value(&x), big(&b));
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
            assert!(value(&x) < &m * 64u8);
            assert_eq!(
                (value(&x) << ring.radix_bits()) % &m,
                product % &m,
                "{modulus:x?}"
            );
        }
    });
}
