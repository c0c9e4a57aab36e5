use kuttaka_kernels::Kernels;
use kuttaka_kernels::word::{Reciprocal2, join};
use kuttaka_testkit::{big, limbs_of};

use crate::{for_each_case, unwritten};

/// Builds the numerator from the answer, so that the test chooses the hard quotients.
fn check_division(kernels: &Kernels, quotient: &[u64], divisor: &[u64], remainder: &[u64]) {
    let len = divisor.len();
    let numerator = big(quotient) * big(divisor) + big(remainder);
    let mut numerator = limbs_of(&numerator, quotient.len() + len);
    let reciprocal = Reciprocal2::new(join(divisor[len - 2], divisor[len - 1]));
    let mut found = unwritten(quotient.len());
    kernels
        .scalar
        .divide(&mut found, &mut numerator, divisor, &reciprocal);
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
    for_each_case(2..40, 100, |kernels, operands, len| {
        let mut divisor = operands.limbs(len);
        divisor[len - 1] |= 1 << 63;
        let quotient_len = operands.pick(..2 * len);
        let quotient = operands.limbs(quotient_len);
        let any = big(&operands.limbs(len)) % big(&divisor);
        for remainder in [any, big(&[]), big(&divisor) - 1u8] {
            check_division(kernels, &quotient, &divisor, &limbs_of(&remainder, len));
        }
    });
}
