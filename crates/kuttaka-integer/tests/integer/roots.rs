use kuttaka_integer::Integer;

use crate::{boundaries, integer, on_all_paths, oracle};

/// Checks the definition: |root|^k ≤ |n| < (|root| + 1)^k.
fn check_root(n: &Integer, k: u32) {
    let (found, exact) = (n.checked_iroot(k.into()), n.exact_root(k.into()));
    if k == 0 || n.is_negative() && k.is_multiple_of(2) {
        return assert_eq!((found, exact), (None, None));
    }
    let (root, target) = (oracle(found.as_ref().unwrap()), oracle(n));
    assert_eq!(root.sign(), target.sign());
    assert!(
        root.magnitude().pow(k) <= *target.magnitude(),
        "root {k} of {n}"
    );
    assert!(
        (root.magnitude() + 1u8).pow(k) > *target.magnitude(),
        "root {k} of {n}"
    );
    assert_eq!(exact, found.filter(|_| root.pow(k) == target));
}

#[test]
fn roots_of_small_numbers_and_word_boundaries_are_floors() {
    for n in (-300..5000).map(Integer::from).chain(boundaries()) {
        (0..9)
            .chain([63, 64, 65, 129])
            .for_each(|k| check_root(&n, k));
    }
    assert_eq!(Integer::from(u128::MAX).iroot(u64::MAX), 1);
}

#[test]
fn roots_change_exactly_at_perfect_powers() {
    on_all_paths(200, |operands| {
        let k = operands.length(40) as u32 + 1;
        let power = integer(operands, 200 / k as usize).pow(k.into());
        for n in [&power - 1, &power + 1, power, integer(operands, 200)] {
            check_root(&n, k);
        }
    });
}

/// Just below a square, the remainder of each half is twice its root, and the quotient overflows.
#[test]
fn square_roots_change_exactly_at_squares() {
    on_all_paths(2000, |operands| {
        let max_len = [3, 8, 70][operands.pick(..3)];
        let square = integer(operands, max_len).square();
        let gap = integer(operands, max_len);
        for n in [&square - 1, &square + 1, &square + gap, square] {
            check_root(&n, 2);
        }
        check_root(&integer(operands, 2 * max_len), 2);
    });
}

/// Roots of a few bits take the search by bits, and longer ones one or more of Newton's steps.
#[test]
fn high_roots_change_exactly_at_perfect_powers() {
    for k in [3u32, 4, 7, 8, 15, 16, 63, 64, 255, 1001] {
        let near_powers_of_two = (4..40).flat_map(|bits| (-1..=1).map(move |d| (1i64 << bits) + d));
        for root in (2..15).chain(near_powers_of_two).map(Integer::from) {
            let power = root.pow(k.into());
            // These straddle the gap below which the leading bits decide nothing.
            let gaps = [0, 60, 75].map(|bits| (&power >> (root.bit_length() + bits)) + 1u8);
            for gap in gaps.into_iter().chain([Integer::ONE]) {
                let (below, above) = (&power - &gap, &power + &gap);
                assert_eq!(above.iroot(k.into()), root, "k = {k}");
                assert_eq!(above.exact_root(k.into()), None, "{root}^{k}");
                assert_eq!(below.iroot(k.into()), &root - 1, "k = {k}");
            }
            assert_eq!(power.iroot(k.into()), root, "k = {k}");
            assert_eq!(power.exact_root(k.into()), Some(root), "k = {k}");
        }
    }
}

/// ⌊2^(10^7/k)⌋, from PARI/GP. A whole power for each bit tried would take seconds.
#[test]
fn high_roots_of_millions_of_bits_need_only_the_leading_ones() {
    let n = Integer::ONE << 10_000_000u32;
    for (k, root) in [
        (100_003, 1_265_017_412_634_056_102_034_634_182_330u128),
        (333_331, 1_073_898_131),
        (1_000_003, 1_023),
        (6_000_001, 3),
    ] {
        assert_eq!(n.iroot(k), root);
        assert_eq!((&n + 1u8).exact_root(k), None);
    }
}
