use kuttaka_integer::Integer;
use kuttaka_testkit::Operands;
use num_integer::Integer as _;
use num_traits::Euclid;

use crate::{around, boundary_pairs, integer, natural, on_all_paths, on_tuned_tiers, oracle};

fn check_roundings(a: &Integer, b: &Integer) {
    let (x, y) = (oracle(a), oracle(b));
    assert_eq!(a.is_multiple_of(b), x.is_multiple_of(&y));
    let exact = (!b.is_zero() && x.is_multiple_of(&y)).then(|| &x / &y);
    assert_eq!(a.div_exact(b).as_ref().map(oracle), exact);
    if b.is_zero() {
        return assert_eq!(a.checked_div_rem(b), None);
    }
    // Any result will do for a division that is not exact, but there must be one.
    let assumed = oracle(&a.div_assuming_exact(b));
    assert!(exact.is_none_or(|quotient| quotient == assumed));
    let both = |(q, r): (Integer, Integer)| (oracle(&q), oracle(&r));
    for found in [a.div_rem(b), (a / b, a % b)] {
        assert_eq!(both(found), x.div_rem(&y));
    }
    for found in [a.div_rem_floor(b), (a.div_floor(b), a.rem_floor(b))] {
        assert_eq!(both(found), x.div_mod_floor(&y));
    }
    for found in [a.div_rem_euclid(b), (a.div_euclid(b), a.rem_euclid(b))] {
        assert_eq!(both(found), x.div_rem_euclid(&y));
    }
    if let Ok(word) = u64::try_from(b) {
        assert_eq!(x.mod_floor(&y), a.rem_euclid_u64(word).into());
    }
}

/// The extreme remainders are what make an estimated quotient miss.
fn check_built_division(operands: &mut Operands, quotient_len: usize, divisor_len: usize) {
    let (quotient, divisor) = (
        natural(operands, quotient_len),
        natural(operands, divisor_len),
    );
    let product = &quotient * &divisor;
    assert!(product.div_assuming_exact(&divisor) == quotient);
    for remainder in [
        Integer::ZERO,
        natural(operands, divisor_len - 1),
        &divisor - 1,
    ] {
        let numerator = &product + &remainder;
        assert!(-&numerator / &divisor == -&quotient);
        let found = numerator.div_rem(&divisor);
        assert!(
            found == (quotient.clone(), remainder),
            "{quotient_len} by {divisor_len} limbs"
        );
    }
}

#[test]
fn every_rounding_is_right_at_word_boundaries() {
    boundary_pairs().for_each(|(a, b)| check_roundings(&a, &b));
}

#[test]
fn every_rounding_matches_the_oracle() {
    on_all_paths(1000, |operands| {
        check_roundings(&integer(operands, 200), &integer(operands, 100))
    });
}

#[test]
fn division_recovers_what_a_numerator_was_built_from() {
    on_all_paths(2000, |operands| {
        let (quotient_len, divisor_len) = (operands.length(300), operands.length(300));
        check_built_division(operands, quotient_len, divisor_len);
    });
}

#[test]
fn division_is_right_on_both_sides_of_every_threshold() {
    on_tuned_tiers(|limits, operands| {
        for len in [limits.recursive_div, limits.newton_div]
            .into_iter()
            .flat_map(around)
        {
            for other in [len - 1, len, len + 1, 2 * len, 3 * len + 1] {
                check_built_division(operands, len, other);
                check_built_division(operands, other, len);
            }
        }
    });
}

#[test]
fn exact_division_recovers_a_factor_of_every_short_shape() {
    on_tuned_tiers(|_, operands| {
        for (quotient_len, divisor_len) in (1..56).flat_map(|q| (1..60).map(move |d| (q, d))) {
            let ones = |len: usize| (Integer::ONE << (64 * len)) - 1u8;
            let quotients = [-natural(operands, quotient_len), ones(quotient_len)];
            // The last loses the most when its low limbs are cut off.
            let divisors = [
                -natural(operands, divisor_len) << operands.length(200),
                ones(divisor_len),
                ones(divisor_len) * 2u8 + 1u8,
            ];
            for (quotient, divisor) in quotients
                .iter()
                .flat_map(|q| divisors.iter().map(move |d| (q, d)))
            {
                let found = (quotient * divisor).div_assuming_exact(divisor);
                assert!(found == *quotient, "{quotient:x} by {divisor:x}");
            }
        }
    });
}

#[test]
#[should_panic = "division by zero"]
fn dividing_by_zero_panics_as_a_primitive_does() {
    let _ = (Integer::ONE << 200) % 0;
}
