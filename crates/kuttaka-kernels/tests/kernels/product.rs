use kuttaka_kernels::{Kernels, MAX_VECTOR_LIMBS, ShortProducts};
use kuttaka_testkit::big;

use crate::{for_each_case, unwritten};

fn check_products(kernels: &Kernels, longer: &[u64], shorter: &[u64]) {
    let (product, square) = (big(longer) * big(shorter), big(longer).pow(2));
    let check = |len, expected, routine: &dyn Fn(&mut [u64])| {
        let mut out = unwritten(len);
        routine(&mut out);
        assert_eq!(&big(&out), expected, "{longer:x?} and {shorter:x?}");
    };
    let (product_len, square_len) = (longer.len() + shorter.len(), 2 * longer.len());
    check(product_len, &product, &|out| {
        kernels.scalar.mul(out, longer, shorter)
    });
    check(square_len, &square, &|out| {
        kernels.scalar.square(out, longer)
    });
    if ShortProducts::covers(longer.len()) {
        for (a, b) in [(longer, shorter), (shorter, longer)] {
            check(product_len, &product, &|out| {
                assert_eq!(kernels.short.mul(out, a, b), out[product_len - 1]);
            });
        }
        check(square_len, &square, &|out| {
            assert_eq!(kernels.short.square(out, longer), out[square_len - 1]);
        });
    }
    if let Some(vector) = kernels.vector {
        check(product_len, &product, &|out| {
            vector.mul(out, longer, shorter)
        });
        check(product_len, &product, &|out| {
            vector.mul(out, shorter, longer)
        });
        check(square_len, &square, &|out| vector.square(out, longer));
    }
}

#[test]
fn products_of_every_small_shape_match_the_oracle() {
    for_each_case(1..=56, 3, |kernels, operands, len| {
        for shorter in 1..=len {
            check_products(kernels, &operands.limbs(len), &operands.limbs(shorter));
        }
    });
}

#[test]
fn long_products_match_the_oracle() {
    for_each_case(57..=MAX_VECTOR_LIMBS, 1, |kernels, operands, len| {
        let shorter = operands.pick(1..=len);
        check_products(kernels, &operands.limbs(len), &operands.limbs(shorter));
    });
}

#[test]
fn the_fullest_columns_do_not_overflow_a_lane() {
    let ones = [u64::MAX; MAX_VECTOR_LIMBS];
    Kernels::available().for_each(|kernels| check_products(&kernels, &ones, &ones));
}

#[test]
fn carries_run_through_every_short_product() {
    for_each_case(1..=25, 1, |kernels, _, len| {
        for shorter in 1..=len {
            check_products(kernels, &vec![u64::MAX; len], &vec![u64::MAX; shorter]);
        }
    });
}
