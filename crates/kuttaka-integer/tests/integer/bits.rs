use kuttaka_integer::Integer;

use crate::{boundary_pairs, integer, on_tuned_tiers, oracle};

fn check_bits(a: &Integer, b: &Integer, count: u64) {
    let (x, y) = (oracle(a), oracle(b));
    assert_eq!(oracle(&(a & b)), &x & &y);
    assert_eq!(oracle(&(a | b)), &x | &y);
    assert_eq!(oracle(&(a ^ b)), &x ^ &y);
    assert_eq!(oracle(&!a), !&x);
    assert_eq!(oracle(&(a << count)), &x << count);
    assert_eq!(oracle(&(a >> count)), &x >> count);
    assert_eq!(
        (a.bit_length(), a.trailing_zeros()),
        (x.bits(), x.trailing_zeros())
    );
    assert_eq!(a.count_ones(), x.to_biguint().map(|x| x.count_ones()));
    assert_eq!(a.bit(count), x.bit(count));
    for value in [false, true] {
        let (mut a, mut x) = (a.clone(), x.clone());
        a.set_bit(count, value);
        x.set_bit(count, value);
        assert_eq!(oracle(&a), x);
    }
}

#[test]
fn bit_operations_are_right_at_word_boundaries() {
    for ((a, b), count) in
        boundary_pairs().zip([0, 1, 63, 64, 65, 127, 128, 129, 300].iter().cycle())
    {
        check_bits(&a, &b, *count);
    }
}

#[test]
fn bit_operations_match_the_oracle() {
    on_tuned_tiers(|_, operands| {
        for _ in 0..3000 {
            let count = operands.length(2000) as u64 - 1;
            check_bits(&integer(operands, 20), &integer(operands, 20), count);
        }
    });
}

#[test]
fn enormous_shift_counts_are_fine_where_the_result_is_small() {
    assert_eq!(Integer::ZERO << u128::MAX, 0);
    assert_eq!(Integer::from(5) >> u128::MAX, 0);
    assert_eq!(Integer::from(-5) >> u64::MAX, -1);
}

#[test]
fn a_number_grows_and_shrinks_a_bit_at_a_time() {
    for step in [1, 63, 64, 65, 130] {
        let (mut n, mut expected) = (Integer::ZERO, oracle(&Integer::ZERO));
        let indices = (0..12).map(|i| 125 + i * step);
        let setting = indices.clone().map(|index| (index, true));
        for (index, value) in setting.chain(indices.rev().map(|index| (index, false))) {
            n.set_bit(index, value);
            expected.set_bit(index, value);
            assert_eq!(oracle(&n), expected);
        }
    }
}
