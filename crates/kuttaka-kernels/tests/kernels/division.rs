use kuttaka_kernels::word::Estimator;
use kuttaka_kernels::{Kernels, SHORT_DIVISORS};
use kuttaka_testkit::{big, limbs_of};

use crate::{for_each_case, unwritten};

/// Builds the numerator from the answer, so that the test chooses the hard quotients.
fn check_division(kernels: &Kernels, quotient: &[u64], divisor: &[u64], remainder: &[u64]) {
    let len = divisor.len();
    let numerator = big(quotient) * big(divisor) + big(remainder);
    let mut numerator = limbs_of(&numerator, quotient.len() + len);
    let estimator = Estimator::new(divisor);
    let mut found = unwritten(quotient.len());
    kernels
        .scalar
        .divide(&mut found, &mut numerator, divisor, &estimator);
    assert_eq!(
        (&found[..], &numerator[..len]),
        (quotient, remainder),
        "by {divisor:x?}"
    );
}

/// A remainder just under the divisor makes estimates overshoot, so the divisor is added back; with
/// a quotient of all ones it makes the leading limbs equal.
#[test]
fn division_recovers_the_quotient_and_remainder_it_was_built_from() {
    for_each_case(2..40, 200, |kernels, operands, len| {
        let mut divisor = operands.number(len);
        if operands.flip() {
            divisor[len - 1] |= 1 << 63;
        }
        let quotient_len = operands.pick(..2 * len);
        let quotient = operands.limbs(quotient_len);
        let any = big(&operands.limbs(len)) % big(&divisor);
        for remainder in [any, big(&[]), big(&divisor) - 1u8] {
            check_division(kernels, &quotient, &divisor, &limbs_of(&remainder, len));
        }
    });
}

#[test]
fn short_divisions_need_no_normalised_divisor() {
    for_each_case(SHORT_DIVISORS, 1000, |kernels, operands, len| {
        let (divisor, quotient_len) = (operands.number(len), operands.pick(1..12));
        let near_multiple =
            big(&operands.limbs(quotient_len - 1)) * big(&divisor) + big(&divisor) - 1u8;
        let numerator_len = len + quotient_len - 1;
        for numerator in [
            operands.limbs(numerator_len),
            limbs_of(&near_multiple, numerator_len),
        ] {
            let (mut quotient, mut remainder) = (unwritten(quotient_len), unwritten(len));
            kernels
                .scalar
                .divide_short(&mut quotient, &mut remainder, &numerator, &divisor);
            let (n, d) = (big(&numerator), big(&divisor));
            assert_eq!(
                [big(&quotient), big(&remainder)],
                [&n / &d, &n % &d],
                "{n:x} by {d:x}"
            );
        }
    });
}

/// The reciprocal is at an end of its range just above a power of two, and just below one.
#[test]
fn estimates_hold_for_the_most_extreme_divisors() {
    let ends = |around: u64| (0..6).map(move |i| around.wrapping_add(i).wrapping_sub(3));
    for_each_case([2, 3, 8, 9, 20, 21], 1, |kernels, operands, len| {
        let tops = ends(1 << 63).chain(ends(0)).filter(|&top| top != 0);
        for (top, next) in tops.flat_map(|top| ends(0).map(move |next| (top, next))) {
            for filler in [0, u64::MAX] {
                let mut divisor = vec![filler; len];
                divisor[len - 2..].copy_from_slice(&[next, top]);
                for remainder in [big(&[]), big(&divisor) - 1u8] {
                    for quotient in [operands.limbs(9), operands.uniform(9), vec![u64::MAX; 9]] {
                        check_division(kernels, &quotient, &divisor, &limbs_of(&remainder, len));
                    }
                }
            }
        }
    });
}
