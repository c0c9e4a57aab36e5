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
