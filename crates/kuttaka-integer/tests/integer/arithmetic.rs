use std::hash::{BuildHasher, RandomState};

use kuttaka_integer::Integer;
use kuttaka_kernels::MAX_VECTOR_LIMBS;
use num_bigint::BigInt;

use crate::{
    around, boundaries, boundary_pairs, integer, natural, on_all_paths, on_tuned_tiers, oracle,
};

fn check_ring(a: &Integer, b: &Integer) {
    let (x, y) = (oracle(a), oracle(b));
    for sum in [a + b, a.clone() + b] {
        assert_eq!(oracle(&sum), &x + &y);
    }
    for difference in [a - b, a.clone() - b] {
        assert_eq!(oracle(&difference), &x - &y);
    }
    let product = &x * &y;
    for found in [a * b, a.clone() * b, a * b.clone()] {
        assert_eq!(oracle(&found), product);
    }
    assert_eq!(oracle(&a.square()), &x * &x);
    assert_eq!(a.cmp(b), x.cmp(&y));
    assert_eq!(a.cmp_abs(b), x.magnitude().cmp(y.magnitude()));
}

#[test]
fn sums_and_products_are_right_at_word_boundaries() {
    boundary_pairs().for_each(|(a, b)| check_ring(&a, &b));
}

#[test]
fn sums_and_products_match_the_oracle() {
    on_all_paths(2000, |operands| {
        check_ring(&integer(operands, 300), &integer(operands, 300))
    });
}

#[test]
fn products_are_right_on_both_sides_of_every_threshold() {
    on_tuned_tiers(|limits, operands| {
        let thresholds = [
            limits.vector_mul,
            limits.vector_square,
            limits.karatsuba_mul,
            limits.karatsuba_square,
            limits.fft_mul,
            limits.fft_square,
            MAX_VECTOR_LIMBS,
        ];
        for len in thresholds.into_iter().flat_map(around) {
            for other in [
                len,
                len + 1,
                2 * len - 2,
                2 * len - 1,
                2 * len,
                6 * len - 1,
                6 * len,
                900,
            ] {
                check_ring(&natural(operands, len), &natural(operands, other));
            }
            let ones = (Integer::ONE << (64 * len)) - 1;
            check_ring(&ones, &ones.clone());
        }
    });
}

#[test]
fn an_assigned_product_forgets_the_value_before_it() {
    let mut product = Integer::ZERO;
    on_all_paths(3000, |operands| {
        let max_len = [3, 9, 20, 100][operands.pick(..4)];
        let (a, b) = (integer(operands, max_len), integer(operands, max_len));
        let b = if operands.pick(..4) == 0 { &a } else { &b };
        product.assign_product(&a, b);
        assert_eq!(oracle(&product), oracle(&a) * oracle(b));
        assert_eq!(
            product,
            Integer::from_limbs(product.limbs()) * product.signum()
        );
    });
}

#[test]
fn products_reuse_memory_that_suits_them() {
    for len in [3, 12, 40, 3000] {
        let a: Integer = (Integer::ONE << (64 * len - 8)) - 1u8;
        let mut product = &a * &a;
        let memory = product.limbs().as_ptr();
        product.assign_product(&a, &-&a);
        product *= -3;
        product = 5u8 * product;
        assert_eq!(product.limbs().as_ptr(), memory);
        assert_eq!(oracle(&product), oracle(&a).pow(2) * 15);
    }
}

#[test]
fn a_difference_that_cancels_equals_and_hashes_as_the_small_number() {
    let (long, hasher) = (Integer::ONE << 6400, RandomState::new());
    for small in boundaries() {
        let cancelled: Integer = &long + &small - &long;
        assert_eq!(cancelled, small);
        assert_eq!(hasher.hash_one(&cancelled), hasher.hash_one(&small));
    }
}

#[test]
fn primitives_convert_exactly_when_they_fit() {
    macro_rules! check {
        ($($primitive:ty)*) => {$(
            for n in boundaries() {
                let expected = <$primitive>::try_from(oracle(&n)).ok();
                assert_eq!(<$primitive>::try_from(&n).ok(), expected);
                for p in [<$primitive>::MIN, 1, <$primitive>::MAX] {
                    assert_eq!(oracle(&(&n * p)), oracle(&n) * p);
                    assert_eq!(oracle(&(p - &n)), p - oracle(&n));
                    assert_eq!(n.partial_cmp(&p), oracle(&n).partial_cmp(&p.into()));
                }
            }
        )*};
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn powers_match_the_oracle() {
    for (base, exponent) in boundaries()
        .iter()
        .flat_map(|n| (0..20).map(move |k| (n, k)))
    {
        assert_eq!(
            oracle(&base.pow(exponent.into())),
            oracle(base).pow(exponent)
        );
    }
    assert_eq!(Integer::from(-1).pow(u64::MAX), -1);
    assert_eq!(Integer::ZERO.pow(u64::MAX), 0);
}

#[test]
fn iterators_sum_and_multiply() {
    for n in [0, 1, 2, 50, 1000u32] {
        let (sum, product): (Integer, Integer) = ((1..=n).sum(), (1..=n).product());
        assert_eq!(sum, n * (n + 1) / 2);
        assert_eq!(oracle(&product), (1..=n).map(BigInt::from).product());
    }
}
